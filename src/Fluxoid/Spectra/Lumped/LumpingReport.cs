using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>
/// One thread's account of what a <see cref="LumpedCircuit"/> leaves out: it adds that to some states' error, and says
/// so where it matters.
/// </summary>
internal sealed class LumpingReport
{
    /// <summary>
    /// A resistor that is left open, or a feed that is taken as a short, may be this far from it. Beyond that the
    /// levels are too wide to be those of any lossless circuit.
    /// </summary>
    private const double MostDamping = 0.5;

    /// <summary>
    /// Every feed moves the levels a little, so only an error of this many tolerances gets a warning.
    /// </summary>
    private const double NotableTolerances = 100;

    /// <summary>A mode counts if it lies within this factor of the top level.</summary>
    private const double ModeMargin = 1.1;

    private readonly LumpedCircuit lumped;
    private readonly Netlist whole;
    private readonly Outside outside;
    private readonly Loss[] resistors;
    private readonly TermTable table;

    public LumpingReport(QuantumTape tape, LumpedCircuit lumped)
    {
        this.lumped = lumped;
        whole = lumped.Whole;
        outside = lumped.Outside!;
        resistors = Array.FindAll(whole.Losses, loss => loss.IsOhmic && loss.From != loss.To);
        table = new(
            tape,
            [
                .. resistors.Select(loss => loss.Strength),
                .. outside.Doors.Select(door => door.Capacitance),
                .. lumped.Degrees.Keys.Select(line => line.Delay),
            ]
        );
    }

    public void Add(DeviceStates states, DeviceGoal goal, PointLog log)
    {
        double[] values = table.At(states.Device.Inputs)[0];
        double[] conductances = values[..resistors.Length];
        double[] delays = values[^lumped.Degrees.Count..];
        double ofLines = lumped.Degrees.Zip(delays, (line, delay) => OfLine(line.Key, line.Value, delay, states)).Sum();
        double ofOpen = Arrays
            .Where(resistors.Length, r => !IsOutside(resistors[r]))
            .Sum(r => OfOpen(resistors[r], conductances[r], states));
        double leastOuter = conductances.Where((_, r) => IsOutside(resistors[r])).DefaultIfEmpty().Min();
        double ofOutside = outside
            .Doors.Select((door, d) => OfDoor(door, values[resistors.Length + d], leastOuter, states))
            .Sum();

        states.Neglected += (ofLines + ofOpen + ofOutside) * states.Height;
        Report(ofLines, "the lines count through their low modes only", goal.Tolerance);
        Report(
            ofOpen + ofOutside,
            "the resistors and feeds are taken as open or as shorts",
            NotableTolerances * goal.Tolerance
        );
        if (LooseOuterLines() is [_, ..] stubs)
        {
            log.Report(
                new Concern(
                    WarningKind.Method,
                    $"a feed is wired straight to {whole.NameAll(stubs)}, so its resonances count as losses and "
                        + "have no levels",
                    "mode(k) and kappa(k) give them"
                )
            );
        }

        void Report(double share, string statement, double least)
        {
            if (share > least)
                log.Report(
                    new Concern(WarningKind.Method, statement) { Wording = SizeWording.Megahertz },
                    share * states.Height
                );
        }
    }

    private static NoAnswerException TooDamped(string name) =>
        new(
            $"{name} is neither a weak loss nor a feed behind a small capacitor, so the circuit has no sharp "
                + "levels; ask for mode(k) and kappa(k), or give the loss as a Q"
        );

    private bool IsOutside(Loss loss) => outside.Holds(loss.From, loss.To);

    /// <summary>The outer lines that have an end with no feed, resistor or other line on it.</summary>
    private int[] LooseOuterLines() =>
        [
            .. from line in whole.Lines
            let ends = whole.Wiring.Ends[line.Branch]
            where lumped.IsOutside(line) && (IsLoose(ends.From) || IsLoose(ends.To))
            select line.Branch,
        ];

    private bool IsLoose(int node) =>
        node == outside.Ground
        || (
            whole.Wiring.Inductive.Leaving(node).Count == 1
            && !resistors.Any(loss => loss.From == node || loss.To == node)
        );

    /// <summary>It counts at its part's fastest mode that can hold a level, or else at the top level.</summary>
    private static double OfLine(TransmissionLine line, int degree, double delay, DeviceStates states)
    {
        int subsystem = states.Device.Model.Subsystems.OfBranch(line.Branch);
        if (subsystem < 0)
            return 0;
        var problem = states.Device.Parts[subsystem].Problem;
        double[] modes = problem.Oscillators(problem.StiffnessAt(problem.Minima[0])).Frequencies;
        double frequency = modes.Where(mode => mode <= ModeMargin * states.Height).DefaultIfEmpty(states.Height).Max();
        return Math.Min(1, LineModes.Error(degree, Math.Tau * frequency * delay));
    }

    /// <summary>
    /// A resistor is weak beside the capacitance or the inductance between its nodes, and moves a level by 1/2Q². Of a
    /// flux line's inductance L, only the small part that it shares with the modes damps them: 1/Q = ωG (L - Lc), with
    /// Lc the clamped inductance. The current lags by ωGL, which moves a level by ωGL / 2Q.
    /// </summary>
    private static double OfOpen(Loss resistor, double conductance, DeviceStates states)
    {
        var form = states.Device.Model.Form;
        var (from, to, inputs) = (resistor.From, resistor.To, states.Device.Inputs);
        double angular = Math.Tau * states.Height;
        List<(double Damping, double Lag)> bounds = [(double.PositiveInfinity, double.PositiveInfinity)];
        if (form.Netlist.Capacitances.Masses.Joins(from, to))
        {
            double capacitance = Units.ChargingTimesCapacitance / states.ChargingBetween(from, to, Orders.None);
            double beside = conductance / (angular * capacitance);
            bounds.Add((beside, beside));
        }
        if (form.Netlist.Wiring.Inductive.Joins(from, to))
        {
            double inductance = form.Inductance(from, to, inputs);
            double shared = Math.Max(0, inductance - form.ClampedInductance(from, to, inputs));
            bounds.Add((angular * conductance * shared, angular * conductance * inductance));
        }
        var (damping, lag) = bounds.Min();
        return damping <= MostDamping ? damping * Math.Min(1, lag) / 2 : throw TooDamped(resistor.Path);
    }

    /// <summary>
    /// Behind Z a capacitance changes by the share ωC Im Z + (ωC Re Z)², and only lines give Z an imaginary part.
    /// </summary>
    private double OfDoor(Capacitor door, double capacitance, double conductance, DeviceStates states)
    {
        double openness = Math.Tau * states.Height * Math.Abs(capacitance) / conductance;
        if (openness > MostDamping)
            throw TooDamped(resistors.Where(IsOutside).First().Path);
        double change = capacitance * (whole.Lines.Any(lumped.IsOutside) ? openness : openness * openness);
        return change
            * states.ChargingBetween(outside.InnerNodeOf(door), outside.Ground, Orders.None)
            / (2 * Units.ChargingTimesCapacitance);
    }
}
