namespace Fluxoid.Expansion;

/// <summary>
/// The modes of a circuit with lines or losses. A mode's zero-point phases are the real parts of v / √(-vᵀ (∂D/∂f) v),
/// which without loss is the usual √(f/2) v for vᵀ K v = 1.
/// </summary>
internal sealed class WaveModes(LocalModel model) : IModes
{
    private readonly Dictionary<int, Phasor<Term>[]> shapes = [];

    public Term Count => Waves.Count;

    private WaveModel Waves => model.Waves;

    public Term Frequency(int mode) => Waves.Pole(mode).Real;

    public Term Linewidth(int mode) =>
        model.Netlist.IsDamped ? 2 * Waves.Pole(mode).Imaginary : ModeTerms.NoWidth(Frequency(mode));

    public ModeTerms Mode(int mode)
    {
        var shape = Shape(mode);
        return new(
            Frequency(mode),
            Arrays.Fill(model.Phases.Length, b => WaveModel.Across(Waves.Layout.RowOf(b), shape).Real)
        );
    }

    /// <summary>
    /// A line's stiffness is its magnetic energy less its electric one, of which only the latter goes as f².
    /// </summary>
    public Term[] Participations(int mode)
    {
        var shares = ModeCouplings.Participations(model, Mode(mode));
        var pole = Waves.Pole(mode);
        var slopes = model.Netlist.Lines.Length > 0 ? Waves.SlopesAt(pole) : [];
        foreach (var (number, line) in model.Netlist.Lines.Index())
        {
            var stiffness = Waves.Form(Waves.EntriesAt(pole), Shape(mode), Waves.Layout.EntriesOf(number));
            var slope = Waves.Form(slopes, Shape(mode), Waves.Layout.EntriesOf(number));
            shares[line.Branch] = ((Term)2 * stiffness / pole - slope).Real;
        }
        return shares;
    }

    public Term Estimate(ModeRequest request) => Waves.Estimate(request);

    private Phasor<Term>[] Shape(int mode)
    {
        if (shapes.TryGetValue(mode, out var known))
            return known;
        Waves.ShownShapes.Add(mode);
        var vector = Waves.Vector(mode);
        var scale = new Phasor<Term>(1) / (-Waves.Form(Waves.SlopesAt(Waves.Pole(mode)), vector)).Sqrt();
        return shapes[mode] = vector.Map(entry => scale * entry);
    }
}
