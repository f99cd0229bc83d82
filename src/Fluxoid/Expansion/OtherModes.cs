namespace Fluxoid.Expansion;

/// <summary>
/// How the circuit's other modes spoil the port's one-mode picture. The port is driven at its own frequency f, with
/// every capacitor in place. If the picture holds, that takes no current and the nodes move as they do statically.
/// Another mode makes it take a current -Σ u2, and adds a share N to the kinetic energy. For one such mode exactly,
/// f² then moves by the share 2Σ / (1 + √(1 + 4N)).
/// </summary>
internal sealed class OtherModes
{
    private readonly LocalModel model;
    private readonly PortExpansion port;
    private readonly Term[] shifts;

    public OtherModes(LocalModel model, PortExpansion port)
    {
        this.model = model;
        this.port = port;
        (shifts, Term current, Term capacitance) = model.Netlist.IsOpenOrDistributed ? DrivenWithWaves() : Driven();
        Weight = Term.Max(capacitance / port.Capacitance - 1, 0);
        SignedShift = current / port.Curvature / (1 + Term.Sqrt(1 + 4 * Weight));
    }

    /// <summary>
    /// The branches' shifts as the port's phase swings by 1, the current that it takes, and the kinetic energy as a
    /// capacitance.
    /// </summary>
    private readonly record struct Drive(Term[] Shifts, Term Current, Term Capacitance);

    private Drive Driven()
    {
        var springs = model.SpringsAt(8 * port.Charging * port.Curvature);
        var response = new Kirchhoff(springs, port.Nodes).Solve(new Term[springs.Ends.Length], 1);
        int branches = model.Phases.Length;
        var kinetic = model.Netlist.Capacitances.Values.Select(
            (each, c) => each * Term.Square(response.Shifts[branches + c])
        );
        return new(response.Shifts[..branches], response.PortCurrent, Term.Sum(kinetic));
    }

    /// <summary>A damping of the share d moves the mode by about d²/2, which counts as a current too.</summary>
    private Drive DrivenWithWaves()
    {
        var waves = model.Waves;
        var row = waves.Layout.Row(port.Nodes.From, port.Nodes.To);
        var phases = waves.Solve(new(port.Frequency), waves.Inject([(row, new Phasor<Term>(1))]));
        var current = new Phasor<Term>(1) / WaveModel.Across(row, phases);
        phases = phases.Map(phase => current * phase);
        Term slope = waves.Form(waves.SlopesAt(new(port.Frequency)), phases).Real;
        Term damping = Term.Square(current.Imaginary) / (4 * port.Curvature);
        return new(
            Arrays.Fill(model.Phases.Length, b => WaveModel.Across(waves.Layout.RowOf(b), phases).Real),
            current.Real + Mask.Less(0, current.Real).Choose(damping, -damping),
            -slope / (2 * Math.Tau * Math.Tau * port.Frequency)
        );
    }

    /// <summary>N, the other modes' weight in the port's.</summary>
    public Term Weight { get; }

    /// <summary>How far f is from its mode, as a share.</summary>
    public Term FrequencyShift => Term.Abs(SignedShift);

    /// <summary>The mode's frequency less f.</summary>
    public Term Pull => SignedShift * port.Frequency;

    private Term SignedShift { get; }

    /// <summary>The mode's own Kerr, with its shape taken from the driven response.</summary>
    public Term Kerr => ModeCouplings.CrossKerr(model, Mode, Mode) / 2;

    private ModeTerms Mode =>
        field ??= new(port.Frequency, shifts.Map(shift => shift * (port.PhaseSpread / Term.Sqrt(1 + Weight))));

    /// <summary>The change of g_n, as a share: the port's phase keeps only 1 / √(1 + N) of its spread.</summary>
    public Term RateError(int n) => 1 - Term.Power(1 + Weight, -0.5 * n) + 0.5 * n * FrequencyShift;
}
