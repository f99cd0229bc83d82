using System.Diagnostics;
using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// One arm's part in an equation: Direction (1, -1 or 0) times its phase Φ, plus Weight times its current.
/// </summary>
internal readonly record struct ArmTerm(int Arm, int Direction, Interval Weight)
{
    /// <summary>The term from the arm's phase and current, or its derivative from theirs.</summary>
    public Interval Of(Interval phase, Interval current)
    {
        if (Direction == 0)
            return Weight == 1 ? current
                : Weight == -1 ? -current
                : Weight * current;
        var signed = Direction > 0 ? phase : -phase;
        return Weight.IsZero ? signed : signed + Weight * current;
    }
}

/// <summary>Bounds on a state.</summary>
internal sealed record RootBounds(Interval[] Phases, Interval[] Curvatures, Interval Energy);

/// <summary>Constant + Σ Terms = 0; or, round a loop with a periodic arm in it, any multiple of 2π.</summary>
internal sealed record Equation(ArmTerm[] Terms, Interval Constant, bool IsModular);

/// <summary>
/// A block's equilibrium conditions, with one unknown s_a for each nonlinear arm. The <see cref="LinearNetwork"/>
/// gives the drop of the node phases along arm a, within the clusters at its ends, as d_a + Σ_b R_ab I_b(s_b). What is
/// left is Kirchhoff's current law for each cluster, and flux quantisation round each loop of arms between clusters:
/// <code>
/// cluster:  Σ_a ± I_a(s_a) + Σ ± (source currents)                = 0
/// loop:     Σ_a ± (Φ_a(s_a) - flux_a - d_a - Σ_b R_ab I_b(s_b))   = 2πn
/// </code>
/// A spanning forest of the clusters makes as many independent equations as there are arms.
/// </summary>
internal sealed class ArmEquations
{
    /// <summary>
    /// Finding every arm's shortest loop takes time as the square of their number. A set of them has 128 bits.
    /// </summary>
    private const int MostArmsForShortLoops = 100;

    private readonly Network<Real> network;
    private readonly Flow[] sources;
    private readonly Func<Chain, Interval> restingDrop;
    private readonly Func<Chain, Interval>[] dropPerCurrent;

    /// <summary>The clusters, with the nonlinear arms as edges.</summary>
    private readonly Graph graph;
    private readonly (int From, int To)[] ends;

    public ArmEquations(Network<Real> network, List<Arm> arms, ValueRanges ranges)
    {
        this.network = network;
        Enclosure = network.Map(ranges.Of);
        Arms = [.. arms.Where(arm => !arm.IsLinear)];
        Linear = new(Enclosure, [.. arms.Where(arm => arm.IsLinear)]);
        sources =
        [
            .. Enclosure
                .Branches.Where(branch => branch.Law.IsSource)
                .Select(source => new Flow(source.From, source.To, source.Law.Strength)),
        ];
        restingDrop = Linear.Respond(sources.Concat(Linear.FluxDriven()));
        dropPerCurrent = Arms.Map(arm => Linear.Respond([new(arm.Chain.From, arm.Chain.To, 1)]));

        int[] cluster = Linear.Clusters.Piece;
        ends = Arms.Map(arm => (cluster[arm.Chain.From], cluster[arm.Chain.To]));
        graph = new(Linear.Clusters.Roots.Count, ends);

        var loops = IndependentLoops();
        var shortLoops = ShortLoops(loops).ToList();
        Equation[] balances = [.. graph.Order.Where(node => !graph.IsRoot(node)).Select(Balance)];
        Square = [.. balances, .. loops.Select(Quantisation)];
        Local =
            shortLoops.Count == 0 ? Square : [.. balances, .. Shortest([.. loops, .. shortLoops]).Select(Quantisation)];
        All = [.. Square, .. RedundantBalances(), .. shortLoops.Select(Quantisation)];
        Debug.Assert(Square.Length == Arms.Length, "There is one independent equation for each unknown.");
    }

    /// <summary>The nonlinear arms.</summary>
    public Arm[] Arms { get; }
    public LinearNetwork Linear { get; }

    public Network<Interval> Enclosure { get; }

    /// <summary>As many independent equations as arms.</summary>
    public Equation[] Square { get; }

    /// <summary>
    /// As many again, round the shortest loops, whose turns are settled on wider boxes. Every root meets them, but they
    /// may have roots of their own.
    /// </summary>
    public Equation[] Local { get; }

    /// <summary>
    /// The square ones, then some that add nothing in exact arithmetic, but narrow a box much faster.
    /// </summary>
    public Equation[] All { get; }

    /// <summary>Every branch's phase at the given free phases.</summary>
    public double[] Phases(double[] free, Sector[] sectors)
    {
        var phases = new double[network.Branches.Length];
        var currents = Arrays.Fill(Arms.Length, a => Arms[a].At(free[a], sectors[a], phases).Current);
        foreach (var arm in Linear.Arms)
        {
            double phase = (restingDrop(arm.Chain) + arm.Flux).Middle;
            for (int a = 0; a < Arms.Length; a++)
                phase += dropPerCurrent[a](arm.Chain).Middle * currents[a];
            arm.FillInductors(phase / arm.Inductance.Middle, phases);
        }
        return phases;
    }

    /// <summary>Bounds on every branch's phase and curvature, and on the stored energy, at any root in a box.</summary>
    public RootBounds Bounds(Interval[] box, Sector[] sectors)
    {
        var phases = new Interval[network.Branches.Length];
        var curvatures = Enclosure.Branches.Map(branch => branch.Law.IsLinear ? branch.Law.Strength : 0);
        var currents = Arrays.Fill(Arms.Length, a => Arms[a].Fill(box[a], sectors[a], phases, curvatures));
        foreach (var arm in Linear.Arms)
        {
            var phase = restingDrop(arm.Chain) + arm.Flux;
            for (int a = 0; a < Arms.Length; a++)
                phase += dropPerCurrent[a](arm.Chain) * currents[a];
            arm.FillInductors(phase / arm.Inductance, phases);
        }
        return new(phases, curvatures, Enclosure.StoredEnergies(phases).Aggregate((sum, part) => sum + part));
    }

    /// <summary>
    /// A loop closes exactly unless a periodic arm is in it, so the forest takes the other arms first.
    /// </summary>
    private List<List<DirectedEdge>> IndependentLoops()
    {
        bool allPeriodic = Array.TrueForAll(Arms, arm => arm.IsPeriodic);
        var forest = allPeriodic
            ? graph
            : Graph.Forest(graph.Nodes, ends, graph.Edges.OrderBy(a => Arms[a].IsPeriodic));
        return [.. graph.Edges.Where(a => !forest.InForest(a)).Select(forest.LoopThrough)];
    }

    /// <summary>The shortest of some loops that are independent, by elimination on their sets of arms.</summary>
    private static IEnumerable<List<DirectedEdge>> Shortest(List<List<DirectedEdge>> loops)
    {
        var taken = new List<UInt128>();
        foreach (var loop in loops.OrderBy(loop => loop.Count))
        {
            var arms = loop.Aggregate(UInt128.Zero, (set, step) => set | (UInt128.One << step.Edge));
            var left = taken.Aggregate(arms, (set, other) => UInt128.Min(set, set ^ other));
            if (left == 0)
                continue;
            taken.Add(left);
            yield return loop;
        }
    }

    /// <summary>The law at each root. With only two clusters it is the other's again, negated.</summary>
    private IEnumerable<Equation> RedundantBalances() =>
        graph.Nodes <= 2 ? [] : graph.Roots.Select(Balance).Where(equation => equation.Terms.Length > 0);

    /// <summary>The shortest loop through each arm, if it is new.</summary>
    private IEnumerable<List<DirectedEdge>> ShortLoops(List<List<DirectedEdge>> known)
    {
        if (Arms.Length is <= 2 or >= MostArmsForShortLoops)
            yield break;
        var seen = known.Select(KeyOf).ToHashSet();
        for (int arm = 0; arm < Arms.Length; arm++)
        {
            var (from, to) = ends[arm];
            var others = new Graph(graph.Nodes, ends, graph.Edges.Except([arm]), from);
            if (!others.Joins(from, to))
                continue;
            var loop = others.LoopThrough(arm);
            if (seen.Add(KeyOf(loop)))
                yield return loop;
        }

        static string KeyOf(List<DirectedEdge> loop) => string.Join(',', loop.Select(step => step.Edge).Order());
    }

    private Equation Balance(int cluster)
    {
        var leaving = graph.Leaving(cluster).Where(step => graph.Head(step) != cluster);
        Interval sourced = 0;
        foreach (var (from, to, current) in sources)
        {
            int outward =
                (Linear.Clusters.Piece[from] == cluster ? 1 : 0) - (Linear.Clusters.Piece[to] == cluster ? 1 : 0);
            sourced += outward * current;
        }
        return new([.. leaving.Select(step => new ArmTerm(step.Edge, 0, step.Sign))], sourced, IsModular: false);
    }

    private Equation Quantisation(List<DirectedEdge> loop)
    {
        int[] directions = new int[Arms.Length];
        var constant = -Round(restingDrop);
        foreach (var (arm, sign) in loop)
        {
            directions[arm] = sign;
            constant -= sign * Arms[arm].Flux;
        }
        var terms = Arrays.Fill(Arms.Length, a => new ArmTerm(a, directions[a], -Round(dropPerCurrent[a])));
        return new(
            Array.FindAll(terms, term => term.Direction != 0 || !term.Weight.IsZero),
            constant,
            loop.Exists(step => Arms[step.Edge].IsPeriodic)
        );

        Interval Round(Func<Chain, Interval> drop)
        {
            // With no cluster of two nodes every drop is exactly 0, which rounding outward would hide.
            if (Linear.Clusters.Roots.Count == Linear.Clusters.Nodes)
                return 0;
            return loop.Aggregate((Interval)0, (sum, step) => sum + step.Sign * drop(Arms[step.Edge].Chain));
        }
    }
}
