namespace Fluxoid.Schematics;

/// <summary>
/// Chooses the nodes of a ladder's top line: the best path through each part that only the rail joins.
/// </summary>
internal sealed class Spine(Diagram diagram, Node rail, Func<Node, bool> isWanted)
{
    // A path is worth most for wanted nodes, then for any nodes, then for what only settles a tie.
    private const int WantedWorth = 10_000;
    private const int NodeWorth = 100;
    private const int PortFirstWorth = 3;
    private const int InductiveLinkWorth = 2;
    private const int LikeEndsWorth = 1;

    /// <summary>Enough to try every path of a small circuit. A tree needs only two for each node.</summary>
    private const int SpareSteps = 2000;

    /// <summary>A larger part is searched only from a few likely ends.</summary>
    private const int MostStarts = 10;

    private readonly ILookup<Node, Link> links = diagram.LinksAt();

    public List<Node> Choose()
    {
        List<Node> spine = [];
        HashSet<Node> reached = [rail];
        foreach (var node in diagram.Port.Concat(diagram.Nodes()).Where(node => !reached.Contains(node)))
        {
            var part = Outwards(node);
            reached.UnionWith(part);
            var likely = part.Count <= MostStarts ? part : part.Where(isWanted).Take(MostStarts).Prepend(node);
            var starts = likely.Append(Outwards(part[^1])[^1]).Append(part[^1]).Distinct();
            spine.AddRange(
                starts.Select(start => BestFrom(start, part.Count, end: null)).MaxBy(path => path.Worth).Nodes
            );
        }
        return spine;
    }

    /// <summary>Empty if no path is found.</summary>
    public List<Node> Between(Node start, Node end) => [.. BestFrom(start, links.Count, end).Nodes];

    private IEnumerable<Link> OffRail(Node node) => links[node].Where(link => !link.Touches(rail));

    /// <summary>The nodes that can be reached without the rail, the nearest first.</summary>
    private List<Node> Outwards(Node start)
    {
        List<Node> found = [start];
        HashSet<Node> seen = [start];
        for (int index = 0; index < found.Count; index++)
        {
            var node = found[index];
            found.AddRange(OffRail(node).Select(link => link.Other(node)).Where(seen.Add));
        }
        return found;
    }

    private int WorthOf(Node node) => isWanted(node) ? WantedWorth : NodeWorth;

    private int WorthOfEnds(Node first, Node last)
    {
        int port = diagram.Port.FirstOrDefault(node => node != rail) == first ? PortFirstWorth : 0;
        return port + (ShuntKinds(first).SequenceEqual(ShuntKinds(last)) ? LikeEndsWorth : 0);

        IEnumerable<string> ShuntKinds(Node node) =>
            links[node]
                .Where(link => link.Touches(rail))
                .SelectMany(link => link.Block.Symbols)
                .Select(each => each.Kind);
    }

    /// <summary>A depth-first search, without recursion, as a line may have thousands of nodes.</summary>
    private (Node[] Nodes, int Worth) BestFrom(Node start, int size, Node? end)
    {
        (Node[] Nodes, int Worth) best = ([], 0);
        List<(Node Node, int Worth, Queue<Link> Untried)> path = [(start, WorthOf(start), new(OffRail(start)))];
        HashSet<Node> onPath = [start];
        for (int steps = 0; path.Count > 0 && steps < SpareSteps + 4 * size; steps++)
        {
            var (node, worth, untried) = path[^1];
            while (untried.TryPeek(out var tried) && onPath.Contains(tried.Other(node)))
                untried.Dequeue();
            if (node != end && untried.TryDequeue(out var link))
            {
                var next = link.Other(node);
                onPath.Add(next);
                int gain = WorthOf(next) + (link.Block.IsCapacitive ? 0 : InductiveLinkWorth);
                path.Add((next, worth + gain, new(OffRail(next))));
                continue;
            }
            int total = worth + WorthOfEnds(start, node);
            if ((end is null || node == end) && total > best.Worth)
                best = ([.. path.Select(stop => stop.Node)], total);
            onPath.Remove(node);
            path.RemoveAt(path.Count - 1);
        }
        return best;
    }
}
