using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>
/// What the quantum levels give for the approximate quantities that some formulas use, where that is quick.
/// </summary>
internal sealed class ExactValues
{
    /// <summary>The share of the budget that levels may take when nobody asked for them: about a second.</summary>
    public const double BudgetShare = 0.01;

    private const int MostCoordinates = 3;
    private const int MostBranches = 400;

    /// <summary>
    /// A Kerr is a small difference of levels. With one coordinate they can settle to about 10 Hz, and else to a
    /// kilohertz.
    /// </summary>
    private const double FineTolerance = 1e-9;
    private const double CoarseTolerance = 1e-7;

    /// <summary>The numbers of levels to try, until they hold every rung that is needed.</summary>
    private static readonly int[] LevelCounts = [3, 8, 24];

    private readonly OrderedDictionary<string, Func<QuantumProblem, Eigenstates, double>> targets = [];

    public ExactValues(TracedRequest request)
    {
        foreach (var node in request.Quantities.SelectMany(quantity => quantity.Formula.Root.Nodes()))
        {
            if (node is Syntax.Name name)
                AddPortTarget(name.Word.ToLowerInvariant());
            if (node is Syntax.Call call)
                AddModeTarget(call.Function.ToLowerInvariant(), call.Arguments);
        }

        // A name such as F may have been bound as a unit or a parameter, and then has no test.
        var tested = request.Cautions.Select(caution => caution.Concern.Quantity).ToHashSet();
        foreach (string name in targets.Keys.Where(name => !tested.Contains(name)).ToList())
            targets.Remove(name);
    }

    public static IReadOnlyDictionary<string, double> None { get; } = new Dictionary<string, double>();

    public bool IsWanted => targets.Count > 0;

    public static bool IsQuick(Netlist netlist) =>
        !netlist.IsOpenOrDistributed
        && netlist.Capacitances.Modes is > 0 and <= MostCoordinates
        && netlist.Wiring.Ends.Length <= MostBranches;

    /// <summary>
    /// f01 and f12 - f01 of the port's own levels; not numbers if those are not among the levels found.
    /// </summary>
    public static (double Frequency, double Kerr) OfPort(IStates states)
    {
        var freedom = states.Freedom;
        if (freedom.Netlist.Port is not { } port || !freedom.IsDynamic(port.From, port.To))
            return freedom.Dynamic == 1 ? Rungs(new(states, new([1], 1)), 1, 2) : (double.NaN, double.NaN);

        var ladder = new Ladder(states, PortVoltage.Of(states));
        int? first = ladder.Above(0);

        // A light island's sum rule has a term from its bands' curvature, and cannot vouch for a rung; but it has no
        // others.
        bool isIsland = freedom is { Dynamic: 1, Periodic: 1 };
        return Rungs(
            ladder,
            first ?? (isIsland ? 1 : null),
            ladder.Above(first) ?? (isIsland && first is null or 1 ? 2 : null)
        );

        (double, double) Rungs(Ladder on, int? one, int? two) =>
            (on.Height(one), on.Height(two < states.Levels.Length ? two : null) - 2 * on.Height(one));
    }

    /// <summary>The values in GHz, by quantity. Those that the levels cannot give are left out.</summary>
    public IReadOnlyDictionary<string, double> At(Circuit circuit, RunOptions run)
    {
        if (!IsWanted || !IsQuick(circuit.Netlist))
            return None;
        var values = new OrderedDictionary<string, double>();
        try
        {
            Solve(circuit.Netlist, run.Budget * BudgetShare, values);
        }
        catch (NoAnswerException)
        {
            // What was found from fewer levels stands.
        }
        return values;
    }

    private void Solve(Netlist netlist, double budget, OrderedDictionary<string, double> values)
    {
        var network = netlist.Nominal();
        var freedom = new DegreesOfFreedom(netlist, []);
        var arms = BranchedArms.Of(netlist, network);
        if (arms.Folds)
            return;

        var model = QuantumModel.Whole(QuantumTape.Constant(), netlist, arms);
        var problem = new QuantumProblem(model, [], network, budget, PointLog.Aside());
        foreach (int levels in LevelCounts.TakeWhile(_ => values.Count < targets.Count))
        {
            var states = ExactSolver.Solve(
                problem,
                new(levels, freedom.Dynamic == 1 ? FineTolerance : CoarseTolerance)
            );
            foreach (var (name, measure) in targets)
            {
                double value = measure(problem, states);
                if (double.IsFinite(value))
                    values.TryAdd(name, value);
            }
        }
    }

    private void AddPortTarget(string name)
    {
        if (name == "f")
            targets.TryAdd(name, (_, states) => OfPort(states).Frequency);
        if (name == "kerr")
            targets.TryAdd(name, (_, states) => OfPort(states).Kerr);
    }

    private void AddModeTarget(string name, Syntax[] arguments)
    {
        int[] modes = [.. arguments.OfType<Syntax.Number>().Select(number => (int)number.Value - 1)];
        if (name is not ("self_kerr" or "cross_kerr") || modes.Length != arguments.Length)
            return;
        targets.TryAdd(ModeQuantities.Label(name, modes), (problem, states) =>
        {
            if (modes.Max() >= problem.Freedom.Dynamic)
                return double.NaN;
            var oscillators = problem.Oscillators(problem.StiffnessAt(problem.Minima[0]));
            Ladder first = Ladder.OfMode(states, oscillators, modes[0]);
            Ladder second = Ladder.OfMode(states, oscillators, modes[^1]);
            double shift =
                first.Height(second.Above(first.Above(0)))
                - first.Height(first.Above(0))
                - first.Height(second.Above(0));
            return modes is [var i, var j] && i == j ? 2 * shift : shift;
        });
    }
}
