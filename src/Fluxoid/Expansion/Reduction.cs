namespace Fluxoid.Expansion;

/// <summary>
/// A graph folded up by series and parallel merges. Edges are numbered with the original ones first, and each merged edge
/// after its parts. What cannot be merged is the core.
/// </summary>
internal sealed class Reduction
{
    // Each round visits the whole graph, so a long ladder is left to the core's sparse solver.
    private const int MostRounds = 12;

    public Reduction(int nodes, (int From, int To)[] ends, HashSet<int> terminals, HashSet<int> unmergeable)
    {
        Ends = [.. ends];
        List<int> live = [.. Enumerable.Range(0, ends.Length).Where(edge => !unmergeable.Contains(edge))];
        terminals = [.. terminals, .. unmergeable.SelectMany(edge => new[] { ends[edge].From, ends[edge].To })];
        for (int round = 0, before = -1; round < MostRounds && live.Count != before; round++)
        {
            before = live.Count;
            var sides = live.GroupBy(edge => (Math.Min(Ends[edge].From, Ends[edge].To), Math.Max(Ends[edge].From, Ends[edge].To))).ToList();
            live = [.. sides.Select(side => Merge(false, side.Key, [.. side.Select(edge => new Stride(edge, Ends[edge] == side.Key ? 1 : -1))]))];
            var graph = new Graph(nodes, [.. Ends], live);
            live = [];
            foreach (var (from, to, strides) in graph.Chains(terminals.Contains))
            {
                int edge = Merge(true, (from, to), strides);
                if (IsLoose(from) || IsLoose(to)) Dangling.Add(edge);
                else if (from != to) live.Add(edge);
            }

            bool IsLoose(int node) => graph.Leaving(node).Count == 1 && !terminals.Contains(node);
        }
        Core = [.. live, .. unmergeable];
    }

    public List<(int From, int To)> Ends { get; }
    public List<(bool InSeries, List<Stride> Parts)> Merged { get; } = [];

    /// <summary>Edges that carry no current. An edge closed on itself has no phase across it, and is in no list.</summary>
    public List<int> Dangling { get; } = [];

    public int[] Core { get; }

    private int Merge(bool inSeries, (int, int) ends, List<Stride> parts)
    {
        if (parts.Count == 1) return parts[0].Edge;
        Merged.Add((inSeries, parts));
        Ends.Add(ends);
        return Ends.Count - 1;
    }
}
