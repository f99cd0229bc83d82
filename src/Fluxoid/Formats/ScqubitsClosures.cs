namespace Fluxoid.Formats;

internal static class ScqubitsClosures
{
    /// <summary>
    /// The branches that scqubits puts Φ1, Φ2, ... on. It prunes dangling nodes, grows a tree layer by layer from each
    /// piece's lowest node, joining each node to its lowest neighbour in the layer before by the first branch listed,
    /// and takes the rest in order.
    /// </summary>
    public static List<int> Of((int From, int To)[] ends, Func<int, bool> isInductive)
    {
        int nodes = ends.Max(end => Math.Max(end.From, end.To)) + 1;
        var left = WithoutDangling(new(nodes, ends, Arrays.Where(ends.Length, isInductive)));
        var graph = new Graph(nodes, ends, left.Order());
        var layers = new int[nodes];
        int[] branching = [.. graph.Order.Where(node => !graph.IsRoot(node))];
        foreach (int node in branching)
            layers[node] = layers[graph.Tail(graph.Arrival[node])] + 1;
        foreach (int node in branching)
        {
            var toLayerBefore = graph.Leaving(node).Where(step => layers[graph.Head(step)] == layers[node] - 1);
            left.Remove(toLayerBefore.MinBy(step => (graph.Head(step), step.Edge)).Edge);
        }
        return [.. left.OrderBy(edge => (graph.Piece[ends[edge].From], edge))];
    }

    /// <summary>Node 0 is ground, and is never pruned.</summary>
    private static HashSet<int> WithoutDangling(Graph graph)
    {
        var live = graph.Edges.ToHashSet();
        var pending = new Stack<int>(Enumerable.Range(1, graph.Nodes - 1));
        while (pending.TryPop(out int node))
        {
            if (node == 0 || graph.Leaving(node).FindAll(step => live.Contains(step.Edge)) is not [var only])
                continue;
            live.Remove(only.Edge);
            pending.Push(graph.Head(only));
        }
        return live;
    }
}
