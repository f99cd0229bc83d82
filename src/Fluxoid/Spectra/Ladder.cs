namespace Fluxoid.Spectra;

/// <summary>
/// Finds which levels belong to a phase φ, by climbing: the next rung is the higher level to which φ has its largest
/// matrix element. The sum rule Σ (E_k - E_a) |φ_ka|² = 4 EC says whether that rung can be among the levels found.
/// </summary>
/// <param name="states">The levels.</param>
/// <param name="voltage">The voltage that moves φ.</param>
internal sealed class Ladder(IStates states, PortVoltage voltage)
{
    private readonly double[] levels = states.Levels;

    /// <summary>The ladder of a normal mode of the lowest well.</summary>
    public static Ladder OfMode(Eigenstates states, Oscillators modes, int mode) =>
        new(states, new(modes.Shapes[mode].Map(entry => entry / 8), 1.0 / 8));

    /// <summary>The level one rung up; null if it is not among those found.</summary>
    public int? Above(int? level)
    {
        if (level is not { } from)
            return null;
        var phases = Arrays.Fill(levels.Length, to => Phase(from, to));
        int[] higher = Arrays.Where(levels.Length, to => to > from && phases[to] > 0);
        if (higher.Length == 0)
            return null;

        // What the levels found leave of the sum bounds the element to any level above them.
        double left =
            4 * voltage.Charging - phases.Select((phase, to) => (levels[to] - levels[from]) * phase * phase).Sum();
        int strongest = higher.MaxBy(to => phases[to]);
        return Maths.Square(phases[strongest]) * (states.NextLevel - levels[from]) > left ? strongest : null;
    }

    /// <summary>A level's height above the ground level; not a number for none.</summary>
    public double Height(int? level) => level is { } known ? levels[known] - levels[0] : double.NaN;

    private double Phase(int from, int to)
    {
        if (from == to)
            return 0;
        double element = states.Momentum(voltage.Weights, to, from).Magnitude;
        double phase = PortVoltage.PhaseElement(element, levels[to] - levels[from], states.Error).Value;
        return double.IsNaN(phase) ? 0 : phase;
    }
}
