namespace Fluxoid.Formats;

/// <summary>
/// Finds the node charges that scqubits' ng1, ng2, ... stand for. Each ng is the charge of a set of nodes that can turn
/// by 2π. The sets are tried in this order: by lowest node, each cluster that inductors join and, as one set, all the
/// nodes with no inductor; then each of the latter alone. A set is skipped if its charge follows from the earlier ones'
/// and from each inductive piece off the ground being neutral.
/// <para>
/// Those relations are the conservation of a flow. A cluster's charge flows from its piece to the ground, and a bare
/// node's goes there by way of a hub, which sums them. So the skipped sets are a spanning forest, grown from the last
/// set back, and each ng is a flow round the loop that its set closes.
/// </para>
/// </summary>
internal sealed class ScqubitsCharges
{
    /// <summary>One node's charge may be a sum of them all, which must fit in an expression.</summary>
    private const int MostCharges = 300;
    private const int Ground = 0;
    private const int NoNode = -1;

    /// <summary>A set of nodes: the one that holds its charge, if any, and the ends of its flow.</summary>
    private readonly record struct Island(int Node, int From, int To);

    public ScqubitsCharges((int From, int To)[] ends, Func<int, bool> isInductor, Func<int, bool> isInductive)
    {
        int[] used = [.. ends.SelectMany(end => new[] { end.From, end.To }).Distinct().Order()];
        int nodes = used[^1] + 1;
        var clusters = new Graph(nodes, ends, Arrays.Where(ends.Length, isInductor));
        var pieces = new Graph(nodes, ends, Arrays.Where(ends.Length, isInductive));
        var islands = Islands(used, clusters, pieces);
        int[] backwards = [.. Enumerable.Range(0, islands.Length).Reverse()];
        var flows = Graph.Forest(HubOf(pieces) + 1, islands.Map(island => (island.From, island.To)), backwards);
        int[] periodic = Arrays.Where(islands.Length, island => !flows.InForest(island));

        var whole = new Graph(nodes, ends);
        if (!Array.TrueForAll(used, node => whole.Joins(node, used[0])))
            Doubt = "scqubits' numbering is not known for a circuit in unconnected pieces";
        else if (periodic.Length > MostCharges)
            Doubt = $"offset charges are numbered only for up to {MostCharges} periodic variables";
        else
            Shares = [.. periodic.Select(SharesOf)];

        List<(int, int)> SharesOf(int island) =>
            [
                .. flows
                    .LoopThrough(island)
                    .Where(step => islands[step.Edge].Node != NoNode)
                    .Select(step => (islands[step.Edge].Node, step.Sign)),
            ];
    }

    /// <summary>For each ng, the nodes that get it, with a sign.</summary>
    public List<List<(int Node, int Sign)>> Shares { get; } = [];

    /// <summary>Why the charges were not numbered; null if they were.</summary>
    public string? Doubt { get; }

    private static int HubOf(Graph pieces) => pieces.Roots.Count;

    private static Island[] Islands(int[] used, Graph clusters, Graph pieces)
    {
        int ground = pieces.Piece[Ground];
        int hub = HubOf(pieces);
        int[] offGround = Array.FindAll(used, node => !clusters.Joins(node, Ground));
        var sets = offGround
            .DistinctBy(node => IsBare(node) ? NoNode : clusters.Piece[node])
            .Select(node => IsBare(node) ? new Island(NoNode, hub, ground) : new(node, pieces.Piece[node], ground));
        return [.. sets, .. offGround.Where(IsBare).Select(node => new Island(node, pieces.Piece[node], hub))];

        bool IsBare(int node) => clusters.Leaving(node).Count == 0;
    }
}
