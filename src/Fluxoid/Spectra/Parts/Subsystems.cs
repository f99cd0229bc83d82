using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// What users call a circuit's parts: the pieces of its inductive graph that hang together without the ground, and
/// that have a dynamic coordinate. Between them the Hamiltonian is bilinear. That fails where a mutual or a capacitor
/// reaches a nonlinear element's massless nodes, so such pieces count as one.
/// </summary>
internal sealed class Subsystems
{
    private readonly DegreesOfFreedom freedom;
    private readonly Wiring wiring;
    private readonly int ground;
    private readonly int[] ofNode;

    public Subsystems(DegreesOfFreedom freedom, Division division)
    {
        this.freedom = freedom;
        wiring = freedom.Netlist.Wiring;
        ground = DegreesOfFreedom.GroundOf(freedom.Netlist);
        var pieces = Pieces(division);

        var pieceOfCoordinate = new int[freedom.Dynamic];
        for (int node = 0; node < wiring.Nodes; node++)
        {
            foreach (var term in freedom.Row(node, ground))
                pieceOfCoordinate[term.Coordinate] = pieces.Find(node);
        }
        List<int> inOrder =
        [
            .. wiring.Inductive.Edges.Select(b => pieces.Find(NodeOf(b))).Intersect(pieceOfCoordinate),
        ];
        ofNode = Arrays.Fill(wiring.Nodes, node => node == ground ? -1 : inOrder.IndexOf(pieces.Find(node)));
        OfCoordinate = pieceOfCoordinate.Map(inOrder.IndexOf);
        Coordinates = Arrays.Fill(inOrder.Count, s => Arrays.Where(freedom.Dynamic, a => OfCoordinate[a] == s));
    }

    public int Count => Coordinates.Length;

    /// <summary>Each one's dynamic coordinates, in order.</summary>
    public int[][] Coordinates { get; }

    public int[] OfCoordinate { get; }
    public int LargestSize => Coordinates.Max(own => own.Length);

    /// <summary>-1 for the ground, and for a node of none.</summary>
    public int OfNode(int node) => ofNode[node];

    public int FirstNode(int subsystem) => Array.IndexOf(ofNode, subsystem);

    public int OfBranch(int branch) => ofNode[NodeOf(branch)];

    /// <summary>The name of its first inductive element.</summary>
    public string NameOf(int subsystem)
    {
        string path = freedom.Netlist.Topology.BranchNames[wiring.Inductive.Edges.First(b => OfBranch(b) == subsystem)];
        string element = KnobPanel.Unindexed(path);
        bool isShared = wiring.Inductive.Edges.Any(b =>
            OfBranch(b) >= 0
            && OfBranch(b) != subsystem
            && KnobPanel.Unindexed(freedom.Netlist.Topology.BranchNames[b]) == element
        );
        return isShared ? path : element;
    }

    /// <summary>One alone: the branches that it moves, with every other one's dynamic coordinates held at 0.</summary>
    public DegreesOfFreedom Cut(int subsystem)
    {
        if (Count == 1)
            return freedom;
        int[] dynamic = Coordinates[subsystem];
        int[] massless = MasslessFollowing(dynamic);
        var moved = Arrays.Where(wiring.Ends.Length, b => IsMoved(b, dynamic, massless)).ToHashSet();
        int[] branches = [.. moved.Concat(PartnersOf(moved)).Distinct().Order()];

        // Nodes that now move alike are one.
        var first = new Dictionary<(NodeCoordinates, int), int>();
        int[] joined = Arrays.Fill(wiring.Nodes, node =>
        {
            var key = (freedom.Of(node).Within(dynamic, massless), wiring.Inductive.Piece[node]);
            return first.TryAdd(key, node) ? node : first[key];
        });
        return freedom.Within(freedom.Netlist.Some(branches, joined), dynamic, massless);
    }

    /// <summary>A node of a branch, which is the ground only if both are.</summary>
    private int NodeOf(int branch) =>
        wiring.Ends[branch].From == ground ? wiring.Ends[branch].To : wiring.Ends[branch].From;

    private DisjointSets Pieces(Division division)
    {
        var pieces = new DisjointSets(wiring.Nodes);
        if (division == Division.Whole)
        {
            for (int node = 1; node < wiring.Nodes; node++)
                pieces.Join(0, node);
            return pieces;
        }

        foreach (var (from, to) in wiring.Inductive.Edges.Select(b => wiring.Ends[b]).Concat(freedom.Netlist.Ties))
        {
            if (from != ground && to != ground)
                pieces.Join(from, to);
        }
        foreach (var group in freedom.MasslessNonlinear.GroupBy(b => MasslessGroups.Find(MasslessOf(b))))
        {
            HashSet<int> moved =
            [
                .. wiring.Inductive.Edges.Where(b =>
                    freedom.Massless.Moves(b) && MasslessGroups.Find(MasslessOf(b)) == group.Key
                ),
            ];
            foreach (int b in moved.Concat(PartnersOf(moved)).Where(b => NodeOf(b) != ground))
                pieces.Join(NodeOf(group.First()), NodeOf(b));
        }
        return pieces;
    }

    /// <summary>The massless coordinates, joined where a branch or a mutual makes one feel another.</summary>
    private DisjointSets MasslessGroups => field ??= GroupMassless();

    private DisjointSets GroupMassless()
    {
        var groups = new DisjointSets(freedom.Massless.Count);
        var pairs = wiring.Inductive.Edges.Select(b => new BranchPair(b, b)).Concat(wiring.Coupled);
        foreach (var (a, b) in pairs.Where(pair => freedom.Massless.Moves(pair.A)))
        {
            foreach (var term in freedom.Massless.Row(b))
                groups.Join(MasslessOf(a), term.Coordinate);
        }
        return groups;
    }

    private int MasslessOf(int branch) => freedom.Massless.Row(branch)[0].Coordinate;

    /// <summary>The massless coordinates that feel some dynamic ones.</summary>
    private int[] MasslessFollowing(int[] dynamic)
    {
        HashSet<int> moved = [.. wiring.Inductive.Edges.Where(b => IsMoved(b, dynamic, []))];
        var felt = moved
            .Concat(PartnersOf(moved))
            .Where(freedom.Massless.Moves)
            .Select(b => MasslessGroups.Find(MasslessOf(b)))
            .ToHashSet();
        return Arrays.Where(freedom.Massless.Count, m => felt.Contains(MasslessGroups.Find(m)));
    }

    private bool IsMoved(int branch, int[] dynamic, int[] massless) =>
        freedom.Of(wiring.Ends[branch].From).Within(dynamic, massless)
        != freedom.Of(wiring.Ends[branch].To).Within(dynamic, massless);

    private IEnumerable<int> PartnersOf(HashSet<int> branches) =>
        wiring
            .Coupled.Where(pair => branches.Contains(pair.A) || branches.Contains(pair.B))
            .SelectMany(pair => new[] { pair.A, pair.B });
}

/// <summary>Whether a circuit is solved as one, or part by part.</summary>
internal enum Division
{
    Whole,
    Parts,
}
