namespace Fluxoid.Circuits;

/// <summary>
/// Branches whose equilibria do not depend on the rest of the circuit: a biconnected component, joined with any that a
/// mutual couples to it. A source whose current passes through appears as a branch between the nodes where it enters and leaves.
/// </summary>
internal sealed class Block
{
    private readonly (int From, int To)[] ends;
    private readonly int nodes;
    private readonly List<(int Index, int A, int B)> couplings;

    private Block(Network<Term> network, List<int> members, List<(int Source, int From, int To)> sources, IEnumerable<int> coupled)
    {
        var local = new Dictionary<int, int>();
        Branches = [.. members, .. sources.Select(source => source.Source)];
        Inductive = members.Count;
        ends = [.. members.Select(b => (Local(network.Branches[b].From), Local(network.Branches[b].To))), .. sources.Select(s => (Local(s.From), Local(s.To)))];
        nodes = local.Count;
        couplings = [.. coupled.Select(c => (c, members.IndexOf(network.Couplings[c].A), members.IndexOf(network.Couplings[c].B)))];
        if (sources.Count > 0 || couplings.Count > 0) return;
        IsBridge = members.Count < nodes;
        if (members.Count == nodes) Cycle = new Graph(nodes, ends).Chains(_ => false)[0].Strides;

        int Local(int node) => local.TryAdd(node, local.Count) ? local.Count - 1 : local[node];
    }

    /// <summary>The circuit's branches in this block: the inductive ones, then the sources.</summary>
    public int[] Branches { get; }

    public int Inductive { get; }

    /// <summary>Whether it is one element that carries no current.</summary>
    public bool IsBridge { get; }

    /// <summary>The walk round the block, over its own branch numbers, if it is a single loop with nothing else acting on it.</summary>
    public List<Stride>? Cycle { get; }

    /// <summary>The branches of each block that is a copy of this one, itself first, in matching order.</summary>
    public List<int[]> Copies { get; } = [];

    public Network<T> Cut<T>(Network<T> whole) where T : struct, IScalar<T> => new(
        nodes,
        Maths.Fill(Branches.Length, b => whole.Branches[Branches[b]] with { From = ends[b].From, To = ends[b].To }),
        [.. couplings.Select(c => new Coupling<T>(c.A, c.B, whole.Couplings[c.Index].Stiffness))]);

    /// <summary>A circuit's distinct blocks.</summary>
    public static List<Block> Split(Netlist netlist)
    {
        var network = netlist.Network;
        var graph = network.InductiveGraph();
        var sets = graph.Blocks();
        var crossing = new List<(int Edge, (int Source, int From, int To) Passage)>();
        foreach (var (source, branch) in network.Branches.Index().Where(pair => pair.Item.Law.Kind == LawKind.Source))
            foreach (var leg in graph.Path(branch.From, branch.To).GroupBy(stride => sets.Find(stride.Edge)))
                crossing.Add((leg.Key, (source, graph.Tail(leg.First()), graph.Head(leg.Last()))));
        foreach (var coupling in network.Couplings) sets.Join(coupling.A, coupling.B);

        var sources = crossing.ToLookup(pair => sets.Find(pair.Edge), pair => pair.Passage);
        var coupled = Enumerable.Range(0, network.Couplings.Length).ToLookup(c => sets.Find(network.Couplings[c].A));
        var blocks = new List<Block>();
        var byFamily = new Dictionary<int, Block>();
        foreach (var members in graph.Edges.GroupBy(sets.Find))
        {
            var block = new Block(network, [.. members], [.. sources[members.Key]], coupled[members.Key]);
            int family = netlist.Families[block.Branches[0]];
            if (!netlist.CopiesAreAlike || !byFamily.TryGetValue(family, out var first) || !first.IsCopy(block, netlist.Families))
                blocks.Add(byFamily[family] = first = block);
            first.Copies.Add(block.Branches);
        }
        return blocks;
    }

    private bool IsCopy(Block other, int[] families) =>
        ends.SequenceEqual(other.ends) && Branches.Select(b => families[b]).SequenceEqual(other.Branches.Select(b => families[b]));
}
