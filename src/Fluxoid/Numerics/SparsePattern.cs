namespace Fluxoid.Numerics;

/// <summary>A place in a matrix.</summary>
internal readonly record struct Position(int Row, int Column);

/// <summary>
/// The elimination order (least degree first) and fill of a sparse symmetric matrix. Entry i is the diagonal of row i;
/// <see cref="Entry"/> locates the others.
/// </summary>
internal sealed class SparsePattern
{
    private readonly Dictionary<int, int>[] entries;

    public SparsePattern(int size, IEnumerable<Position> links, WorkLimit limit)
    {
        Size = size;
        Entries = size;
        entries = Arrays.Fill(size, _ => new Dictionary<int, int>(2));
        var neighbours = Arrays.Fill(size, _ => new HashSet<int>(2));
        foreach (var (row, column) in links)
            Link(row, column, neighbours);

        var queue = new PriorityQueue<int, (int Degree, int Row)>();
        for (int row = 0; row < size; row++)
            queue.Enqueue(row, (neighbours[row].Count, row));
        var eliminated = new bool[size];
        long work = 0;
        while (queue.TryDequeue(out int row, out var key))
        {
            bool isStale = eliminated[row] || key.Degree != neighbours[row].Count;
            if (isStale)
                continue;
            eliminated[row] = true;
            work += (long)key.Degree * key.Degree;
            limit.Enforce(work);
            Interruption.Poll();
            Steps.Add(Eliminate(row, neighbours));
            foreach (int other in Steps[^1].Rest)
                queue.Enqueue(other, (neighbours[other].Count, other));
        }
    }

    public int Size { get; }
    public int Entries { get; private set; }
    public List<Step> Steps { get; } = [];

    public int Entry(int row, int column) => row == column ? row : entries[row][column];

    /// <summary>Taking a row out links every pair of its remaining neighbours.</summary>
    private Step Eliminate(int row, HashSet<int>[] neighbours)
    {
        int[] rest = [.. neighbours[row]];
        Array.Sort(rest);
        var updates = new List<int>();
        for (int i = 0; i < rest.Length; i++)
        {
            neighbours[rest[i]].Remove(row);
            for (int j = 0; j <= i; j++)
                updates.Add(Link(rest[i], rest[j], neighbours));
        }
        return new(row, rest, rest.Map(other => Entry(row, other)), [.. updates]);
    }

    private int Link(int row, int column, HashSet<int>[] neighbours)
    {
        if (row != column && entries[row].TryAdd(column, Entries))
        {
            entries[column][row] = Entries++;
            neighbours[row].Add(column);
            neighbours[column].Add(row);
        }
        return Entry(row, column);
    }

    /// <summary>
    /// One elimination: the row, the rows still linked to it, those links' entries, and the entries that it updates.
    /// </summary>
    public sealed record Step(int Row, int[] Rest, int[] Links, int[] Updates);
}
