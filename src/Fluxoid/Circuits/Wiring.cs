namespace Fluxoid.Circuits;

/// <summary>
/// How a <see cref="Network{T}"/> is connected, and what follows from that alone. Networks that differ only in their
/// values share one, so each graph here is worked out once.
/// </summary>
/// <param name="nodes">The number of nodes.</param>
/// <param name="ends">Each branch's nodes.</param>
/// <param name="roles">What each branch is.</param>
/// <param name="families">For each branch, a number shared by the branches that are copies of it.</param>
/// <param name="coupled">The pairs of branches that the inverse inductance matrix couples.</param>
internal sealed class Wiring(int nodes, (int From, int To)[] ends, Role[] roles, int[] families, BranchPair[] coupled)
{
    public int Nodes => nodes;
    public (int From, int To)[] Ends => ends;
    public Role[] Roles => roles;
    public int[] Families => families;
    public BranchPair[] Coupled => coupled;

    /// <summary>The graph of the inductive elements, which leaves out sources.</summary>
    public Graph Inductive => field ??= InductiveFrom(0);

    /// <summary>
    /// A spanning forest that takes a periodic branch only where nothing else joins its nodes. The loop of any
    /// periodic branch outside it closes modulo 2π, and that of any other closes exactly.
    /// </summary>
    public Graph Forest => field ??= Graph.Forest(nodes, ends, Inductive.Edges.OrderBy(b => roles[b] == Role.Periodic));

    /// <summary>Every node as a coordinate, but one in each inductive piece.</summary>
    public Coordinates FreeNodes => field ??= OfNodes(Inductive.NumberFreeNodes());

    /// <summary>The same wiring with no branch a copy of another.</summary>
    public Wiring WithoutCopies => field ??= new(nodes, ends, roles, [.. Enumerable.Range(0, ends.Length)], coupled);

    private List<Block> SharedBlocks => field ??= Block.Split(this, Copies.Alike);
    private List<Block> SeparateBlocks => field ??= Block.Split(this, Copies.Separate);

    public List<Block> Blocks(Copies copies) => copies == Copies.Alike ? SharedBlocks : SeparateBlocks;

    /// <summary>The inductive graph, with a given node as the root of its piece.</summary>
    public Graph InductiveFrom(int root) =>
        new(nodes, ends, Arrays.Where(ends.Length, b => roles[b] != Role.Source), root);

    /// <summary>One coordinate for each group of nodes with a number from 0; nodes numbered -1 are held.</summary>
    public Coordinates OfNodes(int[] number) => Coordinates.OfNodes(ends, number, coupled);
}

/// <summary>Whether an element's copies have the same values, so that one can stand for all.</summary>
internal enum Copies
{
    Separate,
    Alike,
}
