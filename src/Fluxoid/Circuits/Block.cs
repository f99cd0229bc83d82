namespace Fluxoid.Circuits;

/// <summary>
/// Branches whose equilibria do not depend on the rest of the circuit: a biconnected component, joined with any that a
/// mutual couples to it. A source whose current passes through appears as a branch between the nodes where it enters
/// and leaves.
/// </summary>
internal sealed class Block
{
    private readonly int[] couplings;

    /// <summary>A source's way through one block, which it enters by a given branch.</summary>
    private readonly record struct Passage(int Source, int Branch, int From, int To);

    private Block(Wiring whole, Draft draft)
    {
        Branches = draft.Branches;
        Inductive = draft.Inductive;
        couplings = draft.Couplings;
        var pairs = couplings.Map(c => new BranchPair(
            Array.IndexOf(Branches, whole.Coupled[c].A),
            Array.IndexOf(Branches, whole.Coupled[c].B)
        ));
        Wiring = new(
            draft.Nodes,
            draft.Ends,
            Branches.Map(b => whole.Roles[b]),
            Branches.Map(b => whole.Families[b]),
            pairs
        );
        if (HasSources || couplings.Length > 0)
            return;
        IsBridge = Inductive < draft.Nodes;
        if (Inductive == draft.Nodes)
            Cycle = Wiring.Inductive.Chains(_ => false)[0];
    }

    /// <summary>The block's own wiring, over its own node and branch numbers.</summary>
    public Wiring Wiring { get; }

    /// <summary>The circuit's branches in this block: the inductive ones, then the sources.</summary>
    public int[] Branches { get; }
    public int Inductive { get; }

    public bool HasSources => Inductive < Branches.Length;

    /// <summary>Whether it is one element that carries no current.</summary>
    public bool IsBridge { get; }

    /// <summary>The walk round the block, if it is a single loop with nothing else acting on it.</summary>
    public Chain? Cycle { get; }

    /// <summary>The branches of each block that is a copy of this one, itself first, in matching order.</summary>
    public List<int[]> Copies { get; } = [];

    public Network<T> Cut<T>(Network<T> whole)
        where T : struct, IScalar<T> =>
        new(
            Wiring,
            Arrays.Fill(Branches.Length, b =>
                whole.Branches[Branches[b]] with
                {
                    From = Wiring.Ends[b].From,
                    To = Wiring.Ends[b].To,
                }
            ),
            couplings.Map(c => whole.Couplings[c])
        );

    /// <summary>A circuit's distinct blocks.</summary>
    public static List<Block> Split(Wiring wiring, Copies copies)
    {
        var sets = wiring.Inductive.Blocks();
        var passages = Passages(wiring, sets);
        foreach (var (a, b) in wiring.Coupled)
            sets.Join(a, b);
        var passagesIn = passages.ToLookup(passage => sets.Find(passage.Branch));
        var couplingsIn = Enumerable.Range(0, wiring.Coupled.Length).ToLookup(c => sets.Find(wiring.Coupled[c].A));

        var blocks = new List<Block>();
        var byFamily = new Dictionary<int, Block>();
        foreach (var members in wiring.Inductive.Edges.GroupBy(sets.Find))
        {
            Interruption.Poll();
            var draft = Draft.Of(wiring, [.. members], [.. passagesIn[members.Key]], [.. couplingsIn[members.Key]]);
            int family = wiring.Families[draft.Branches[0]];
            if (
                copies == Circuits.Copies.Separate
                || !byFamily.TryGetValue(family, out var block)
                || !block.IsCopiedBy(draft, wiring)
            )
            {
                block = new(wiring, draft);
                byFamily[family] = block;
                blocks.Add(block);
            }
            block.Copies.Add(draft.Branches);
        }
        return blocks;
    }

    /// <summary>
    /// A source's current returns along the forest, and so crosses each block on that path between two nodes.
    /// </summary>
    private static List<Passage> Passages(Wiring wiring, DisjointSets sets)
    {
        var graph = wiring.Inductive;
        return
        [
            .. from source in Arrays.Where(wiring.Ends.Length, b => wiring.Roles[b] == Role.Source)
            from leg in graph
                .Path(wiring.Ends[source].From, wiring.Ends[source].To)
                .GroupBy(step => sets.Find(step.Edge))
            select new Passage(source, leg.Key, graph.Tail(leg.First()), graph.Head(leg.Last())),
        ];
    }

    private bool IsCopiedBy(Draft other, Wiring whole) =>
        Wiring.Ends.SequenceEqual(other.Ends)
        && Wiring.Families.SequenceEqual(other.Branches.Select(b => whole.Families[b]));

    /// <summary>A block's branches, with its nodes numbered as they are met.</summary>
    private sealed record Draft(int[] Branches, int Inductive, (int From, int To)[] Ends, int Nodes, int[] Couplings)
    {
        public static Draft Of(Wiring whole, int[] members, Passage[] passages, int[] couplings)
        {
            var local = new Dictionary<int, int>();
            var written = members
                .Select(b => whole.Ends[b])
                .Concat(passages.Select(passage => (passage.From, passage.To)));
            (int, int)[] ends = [.. written.Select(end => (Local(end.From), Local(end.To)))];
            return new(
                [.. members, .. passages.Select(passage => passage.Source)],
                members.Length,
                ends,
                local.Count,
                couplings
            );

            int Local(int node) => local.TryAdd(node, local.Count) ? local.Count - 1 : local[node];
        }
    }
}
