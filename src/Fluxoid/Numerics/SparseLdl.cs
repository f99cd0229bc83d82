namespace Fluxoid.Numerics;

/// <summary>
/// The elimination order (least degree first) and fill of a sparse symmetric matrix. Entry i is the diagonal of row i;
/// <see cref="Entry"/> locates the others.
/// </summary>
internal sealed class SparsePattern
{
    private readonly Dictionary<int, int>[] entries;

    public SparsePattern(int size, IEnumerable<(int Row, int Column)> links)
    {
        Size = Entries = size;
        entries = Maths.Fill(size, _ => new Dictionary<int, int>());
        var open = Maths.Fill(size, _ => new SortedSet<int>());
        foreach (var (row, column) in links) Link(row, column);

        var queue = new PriorityQueue<int, (int Degree, int Row)>(Enumerable.Range(0, size).Select(row => (row, (open[row].Count, row))));
        var done = new bool[size];
        long work = 0;
        while (queue.TryDequeue(out int row, out var key))
        {
            if (done[row] || key.Degree != open[row].Count) continue;
            done[row] = true;
            int[] rest = [.. open[row]];
            if ((work += (long)rest.Length * rest.Length) > Limits.Operations)
                throw new InputException("the circuit is too large and too densely connected to solve");
            var updates = new List<int>();
            for (int i = 0; i < rest.Length; i++)
            {
                open[rest[i]].Remove(row);
                for (int j = 0; j <= i; j++) updates.Add(Link(rest[i], rest[j]));
            }
            foreach (int other in rest) queue.Enqueue(other, (open[other].Count, other));
            Steps.Add(new(row, rest, rest.Map(other => Entry(row, other)), [.. updates]));
        }

        int Link(int row, int column)
        {
            if (row != column && entries[row].TryAdd(column, Entries))
            {
                entries[column][row] = Entries++;
                open[row].Add(column);
                open[column].Add(row);
            }
            return Entry(row, column);
        }
    }

    public int Size { get; }
    public int Entries { get; private set; }
    public List<Step> Steps { get; } = [];

    public int Entry(int row, int column) => row == column ? row : entries[row][column];

    /// <summary>One elimination: the row, the rows still linked to it, those links' entries, and the entries that it updates.</summary>
    public sealed record Step(int Row, int[] Rest, int[] Links, int[] Updates);
}

/// <summary>L D Lᵀ without pivoting, which is stable for the positive definite matrices met at a minimum.</summary>
internal sealed class SparseLdl<T> where T : struct, IScalar<T>
{
    private readonly SparsePattern pattern;
    private readonly T[] factors;

    /// <summary>Factors the entries in place. The guard may replace a row's pivot, to poison one that has cancelled away.</summary>
    public SparseLdl(SparsePattern pattern, T[] entries, Func<int, T, T>? guard = null)
    {
        this.pattern = pattern;
        factors = entries;
        foreach (var (row, rest, links, updates) in pattern.Steps)
        {
            if (guard is not null) factors[row] = guard(row, factors[row]);
            T inverse = 1 / factors[row];
            for (int i = 0, update = 0; i < rest.Length; i++)
            {
                T link = factors[links[i]];
                factors[links[i]] = link * inverse;
                for (int j = 0; j <= i; j++) factors[updates[update++]] -= link * factors[links[j]];
            }
        }
    }

    /// <summary>Factors a matrix given as terms to add up, each off-diagonal pair once.</summary>
    public static SparseLdl<T> Of(int size, IReadOnlyList<(int Row, int Column, T Value)> terms, Func<int, T, T>? guard = null)
    {
        var pattern = new SparsePattern(size, terms.Select(term => (term.Row, term.Column)));
        var entries = new T[pattern.Entries];
        foreach (var (row, column, value) in terms) entries[pattern.Entry(row, column)] += value;
        return new(pattern, entries, guard);
    }

    public T Pivot(int row) => factors[row];

    /// <summary>Overwrites the right-hand side with the solution, and returns it.</summary>
    public T[] Solve(T[] x)
    {
        foreach (var (row, rest, links, _) in pattern.Steps)
            for (int i = 0; i < rest.Length; i++) x[rest[i]] -= factors[links[i]] * x[row];
        for (int step = pattern.Steps.Count - 1; step >= 0; step--)
        {
            var (row, rest, links, _) = pattern.Steps[step];
            x[row] *= 1 / factors[row];
            for (int i = 0; i < rest.Length; i++) x[row] -= factors[links[i]] * x[rest[i]];
        }
        return x;
    }
}
