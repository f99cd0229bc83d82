namespace Fluxoid.Expansion;

internal enum Joint
{
    Parallel,
    Series,
}

/// <summary>An edge made of earlier ones.</summary>
internal sealed record MergedEdge(Joint Joint, List<DirectedEdge> Parts);

/// <summary>
/// A graph folded up by series and parallel merges. Edges are numbered with the original ones first, and each merged
/// edge after its parts. What cannot be merged is the core.
/// </summary>
internal sealed class Reduction
{
    /// <summary>Each round visits the whole graph, so a long ladder is left to the core's sparse solver.</summary>
    private const int MostRounds = 12;

    private readonly int nodes;
    private readonly HashSet<int> keptNodes;

    public Reduction(int nodes, (int From, int To)[] ends, HashSet<int> terminals, HashSet<int> unmergeable)
    {
        this.nodes = nodes;
        Ends = [.. ends];
        keptNodes = [.. terminals, .. unmergeable.SelectMany(edge => new[] { ends[edge].From, ends[edge].To })];
        List<int> live = [.. Arrays.Where(ends.Length, edge => !unmergeable.Contains(edge))];
        for (int round = 0, before = -1; round < MostRounds && live.Count != before; round++)
        {
            Interruption.Poll();
            before = live.Count;
            live = MergeSeries(MergeParallel(live));
        }
        Core = [.. live, .. unmergeable];
    }

    public List<(int From, int To)> Ends { get; }
    public List<MergedEdge> Merged { get; } = [];

    /// <summary>
    /// Edges that carry no current. An edge closed on itself has no phase across it, and is in no list.
    /// </summary>
    public List<int> Dangling { get; } = [];

    public int[] Core { get; }

    private List<int> MergeParallel(List<int> live)
    {
        var sides = live.GroupBy(edge =>
                (Math.Min(Ends[edge].From, Ends[edge].To), Math.Max(Ends[edge].From, Ends[edge].To))
            )
            .ToList();
        return sides.ConvertAll(side =>
            Merge(
                Joint.Parallel,
                side.Key,
                [.. side.Select(edge => new DirectedEdge(edge, Ends[edge] == side.Key ? 1 : -1))]
            )
        );
    }

    private List<int> MergeSeries(List<int> live)
    {
        var graph = new Graph(nodes, [.. Ends], live);
        var left = new List<int>();
        foreach (var (from, to, steps) in graph.Chains(keptNodes.Contains))
        {
            int edge = Merge(Joint.Series, (from, to), steps);
            if (IsLoose(from) || IsLoose(to))
                Dangling.Add(edge);
            else if (from != to)
                left.Add(edge);
        }
        return left;

        bool IsLoose(int node) => graph.Leaving(node).Count == 1 && !keptNodes.Contains(node);
    }

    private int Merge(Joint joint, (int, int) ends, List<DirectedEdge> parts)
    {
        if (parts.Count == 1)
            return parts[0].Edge;
        Merged.Add(new(joint, parts));
        Ends.Add(ends);
        return Ends.Count - 1;
    }
}
