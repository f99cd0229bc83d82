using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>One arm's share of an equation: Turns times its phase, plus Weight times its current.</summary>
internal readonly record struct Share(int Arm, int Turns, Interval Weight);

/// <summary>Constant + the shares = 0; round a loop, modulo 2π.</summary>
internal sealed record Equation(Share[] Shares, Interval Constant, bool IsLoop);

/// <summary>
/// A block reduced to one unknown for each nonlinear arm, its free phase. Inductors that are in no such arm are solved
/// away, in intervals, which merges the nodes that they join. What is left is Kirchhoff's current law at the merged nodes
/// and flux quantisation round the loops between them.
/// </summary>
internal sealed class ArmEquations
{
    private readonly Network<Real> network;
    private readonly List<Arm> linear;
    private readonly int[] number;

    // The linear arms' phases when no nonlinear arm carries current, and their change for a unit current in each.
    private readonly Interval[] restPhases;
    private readonly Interval[][] responses;

    public ArmEquations(Network<Real> network, List<Arm> arms)
    {
        this.network = network;
        (Arms, linear) = ([.. arms.Where(arm => !arm.IsLinear)], [.. arms.Where(arm => arm.IsLinear)]);
        var ends = arms.SelectMany(arm => new[] { arm.Chain.From, arm.Chain.To }).ToHashSet();
        var graph = new Graph(network.Nodes, [.. linear.Select(Ends)]);
        int next = 0;
        number = Maths.Fill(network.Nodes, node => graph.IsRoot(node) ? -1 : next++);
        var sources = network.Branches.Where(branch => branch.Law.Kind == LawKind.Source).ToList();

        var stiffness = LinearStiffness();
        var matrix = SparseLdl<Interval>.Of(next, [.. Stamp(stiffness, number)]);
        var atRest = Solve([.. sources.Select(source => (source.From, source.To, (Interval)source.Law.Values[0].Value)),
            .. stiffness.Select(term => (linear[term.A].Chain.From, linear[term.A].Chain.To, term.Value * linear[term.B].Flux))]);
        var perCurrent = Arms.Map(arm => Solve([(arm.Chain.From, arm.Chain.To, 1)]));
        restPhases = [.. linear.Select(arm => Drop(atRest, arm) + arm.Flux)];
        responses = perCurrent.Map(nodes => linear.Select(arm => Drop(nodes, arm)).ToArray());

        var merged = new Graph(graph.Roots.Count, Arms.Map(arm => (graph.Piece[arm.Chain.From], graph.Piece[arm.Chain.To])));
        var loops = Enumerable.Range(0, Arms.Length).Where(a => !merged.InForest(a)).Select(a => Close(merged, a)).ToList();
        Square = [.. merged.Order.Where(node => !merged.IsRoot(node)).Select(Balance), .. loops.Select(Loop)];

        // Short loops and the remaining nodes add nothing in exact arithmetic, but narrow a box much faster.
        var seen = loops.Select(Key).ToHashSet();
        var shortLoops = Enumerable.Range(0, Arms.Length is > 2 and < 100 ? Arms.Length : 0).Select(ShortestLoop).Where(loop => loop is not null && seen.Add(Key(loop)));
        All = [.. Square, .. merged.Roots.Where(node => merged.Leaving(node).Count > 0 && merged.Nodes > 2).Select(Balance).Where(e => e.Shares.Length > 0), .. shortLoops.Select(Loop!)];

        var whole = new Graph(network.Nodes, [.. arms.Select(Ends)]);
        NodeIndex = Maths.Fill(network.Nodes, node => whole.IsRoot(node) || !ends.Contains(node) ? -1 : FreeNodes++);
        LinearHessian = [.. Stamp(stiffness, NodeIndex)];

        Interval[] Solve(List<(int From, int To, Interval Current)> flows)
        {
            var forces = new Interval[next];
            foreach (var (from, to, current) in flows.Where(flow => flow.From != flow.To))
            {
                if (number[from] >= 0) forces[number[from]] -= current;
                if (number[to] >= 0) forces[number[to]] += current;
            }
            return matrix.Solve(forces);
        }

        Equation Balance(int node) => new(
            [.. merged.Leaving(node).Where(stride => merged.Head(stride) != node).Select(stride => new Share(stride.Edge, 0, stride.Sign))],
            sources.Aggregate((Interval)0, (sum, source) =>
                sum + ((graph.Piece[source.From] == node ? 1 : 0) - (graph.Piece[source.To] == node ? 1 : 0)) * source.Law.Values[0].Value),
            IsLoop: false);

        Equation Loop(List<Stride> loop)
        {
            int[] turns = new int[Arms.Length];
            foreach (var (arm, sign) in loop) turns[arm] = sign;
            var shares = Maths.Fill(Arms.Length, a => new Share(a, turns[a], Round(perCurrent[a])));
            return new([.. shares.Where(share => share.Turns != 0 || share.Weight != 0.0)],
                loop.Aggregate(Round(atRest), (sum, stride) => sum - stride.Sign * Arms[stride.Edge].Flux), IsLoop: true);

            Interval Round(Interval[] nodes) => next == 0 ? 0 : loop.Aggregate((Interval)0, (sum, stride) => sum - stride.Sign * Drop(nodes, Arms[stride.Edge]));
        }

        List<Stride>? ShortestLoop(int arm)
        {
            var (from, to) = (merged.Tail(new(arm, 1)), merged.Head(new(arm, 1)));
            var rest = new Graph(merged.Nodes, Maths.Fill(Arms.Length, a => (merged.Tail(new(a, 1)), merged.Head(new(a, 1)))), merged.Edges.Where(a => a != arm), from);
            return rest.Piece[from] == rest.Piece[to] ? Close(rest, arm) : null;
        }

        static List<Stride> Close(Graph graph, int arm) => [new(arm, 1), .. graph.Path(graph.Head(new(arm, 1)), graph.Tail(new(arm, 1)))];
        static string Key(List<Stride> loop) => string.Join(',', loop.Select(stride => stride.Edge).Order());
        static (int, int) Ends(Arm arm) => (arm.Chain.From, arm.Chain.To);
    }

    public Arm[] Arms { get; }

    /// <summary>As many independent equations as arms.</summary>
    public Equation[] Square { get; }

    /// <summary>Those, then redundant ones.</summary>
    public Equation[] All { get; }

    /// <summary>The rows of the Hessian over the arms' ends, -1 for a held node, and the linear arms' part of its lower triangle.</summary>
    public int[] NodeIndex { get; }

    public int FreeNodes { get; private set; }
    public (int Row, int Column, Interval Value)[] LinearHessian { get; }

    /// <summary>Cuts a block into arms. Sources, coupled inductors and elements with several humps end them.</summary>
    public static List<Arm> Cut(Network<Real> network, int[] families, ShapeCache shapes)
    {
        var ends = network.Branches.Where((branch, b) => branch.Law.Kind == LawKind.Source || (branch.Law.IsPeriodic && !shapes.Of(branch.Law).SingleHump)
            || Array.Exists(network.Couplings, c => c.A == b || c.B == b)).SelectMany(branch => new[] { branch.From, branch.To }).ToHashSet();
        return [.. network.InductiveGraph().Chains(ends.Contains).Select(chain => new Arm(network, chain, families, shapes))];
    }

    /// <summary>Every branch's phase at the given free phases.</summary>
    public double[] Phases(double[] free, Sector[] sectors)
    {
        var phases = new double[network.Branches.Length];
        var currents = Maths.Fill(Arms.Length, a => Arms[a].At(free[a], sectors[a], phases).Current);
        for (int l = 0; l < linear.Count; l++)
        {
            double phase = restPhases[l].Middle;
            for (int a = 0; a < Arms.Length; a++) phase += responses[a][l].Middle * currents[a];
            linear[l].FillInductors(phase / linear[l].Inductance.Middle, phases);
        }
        return phases;
    }

    private Interval Drop(Interval[] nodes, Arm arm) => arm.Chain.From == arm.Chain.To ? 0
        : (number[arm.Chain.From] < 0 ? 0 : nodes[number[arm.Chain.From]]) - (number[arm.Chain.To] < 0 ? 0 : nodes[number[arm.Chain.To]]);

    /// <summary>The inverse inductance matrix over the linear arms, both triangles.</summary>
    private List<(int A, int B, Interval Value)> LinearStiffness()
    {
        List<(int, int, Interval)> terms = [.. linear.Select((arm, l) => (l, l, 1 / arm.Inductance))];
        foreach (var (a, b, value) in network.Couplings)
        {
            int first = linear.FindIndex(arm => arm.Chain.Strides[0].Edge == a), second = linear.FindIndex(arm => arm.Chain.Strides[0].Edge == b);
            double signed = linear[first].Chain.Strides[0].Sign * linear[second].Chain.Strides[0].Sign * value.Value;
            terms.AddRange([(first, second, signed), (second, first, signed)]);
        }
        return terms;
    }

    private IEnumerable<(int Row, int Column, Interval Value)> Stamp(List<(int A, int B, Interval Value)> stiffness, int[] rows) =>
        from term in stiffness
        from i in Terminals(linear[term.A].Chain)
        from j in Terminals(linear[term.B].Chain)
        where rows[j.Node] >= 0 && rows[j.Node] <= rows[i.Node]
        select (rows[i.Node], rows[j.Node], i.Sign == j.Sign ? term.Value : -term.Value);

    private static (int Node, int Sign)[] Terminals(Chain chain) => chain.From == chain.To ? [] : [(chain.From, 1), (chain.To, -1)];
}
