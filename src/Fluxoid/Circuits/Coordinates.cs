using System.Diagnostics;

namespace Fluxoid.Circuits;

/// <summary>A coordinate's part in an element's phase.</summary>
internal readonly record struct Incidence(int Coordinate, int Sign)
{
    /// <summary>The row of one coordinate less another; -1 stands for a held node.</summary>
    public static Incidence[] Difference(int plus, int minus)
    {
        if (plus == minus)
            return [];
        if (plus < 0)
            return [new(minus, -1)];
        return minus < 0 ? [new(plus, 1)] : [new(plus, 1), new(minus, -1)];
    }

    public T Of<T>(T value)
        where T : struct, IScalar<T> => Sign > 0 ? value : -value;
}

/// <summary>
/// Coordinates y for some two-terminal elements, whose phases shift by A y; and the one place where a matrix Aᵀ W A is
/// assembled. With curvatures in W it is a stiffness, with capacitances a capacitance matrix, and with conductances it
/// would be a conductance matrix. W is diagonal, but for some coupled pairs.
/// </summary>
internal sealed class Coordinates(int count, Incidence[][] rows, BranchPair[] coupled)
{
    /// <summary>One addition to the lower triangle. The source counts the elements, then the pairs.</summary>
    private readonly record struct Stamp(Position At, int Source, int Sign);

    private sealed record Elimination(SparsePattern Pattern, int[] EntryOfStamp);

    public int Count => count;

    private Stamp[] Stamps => field ??= MakeStamps();
    private Elimination Sparse => field ??= PlanElimination();

    /// <summary>One coordinate for each group of nodes with a number from 0; nodes numbered -1 are held.</summary>
    public static Coordinates OfNodes((int From, int To)[] ends, int[] number, BranchPair[] coupled) =>
        new(
            number.Append(-1).Max() + 1,
            ends.Map(end => Incidence.Difference(number[end.From], number[end.To])),
            coupled
        );

    public Incidence[] Row(int element) => rows[element];

    public bool Moves(int element) => rows[element].Length > 0;

    /// <summary>A y: the elements' shifts for a move.</summary>
    public T[] Shifts<T>(T[] move)
        where T : struct, IScalar<T>
    {
        var shifts = new T[rows.Length];
        for (int e = 0; e < rows.Length; e++)
        {
            foreach (var term in rows[e])
                shifts[e] += term.Of(move[term.Coordinate]);
        }
        return shifts;
    }

    /// <summary>-Aᵀ i: the force on each coordinate from the elements' currents.</summary>
    public T[] Forces<T>(T[] currents)
        where T : struct, IScalar<T>
    {
        var forces = new T[count];
        for (int e = 0; e < rows.Length; e++)
        {
            foreach (var term in rows[e])
                forces[term.Coordinate] -= term.Of(currents[e]);
        }
        return forces;
    }

    /// <summary>The shifts that balance some extra currents, given the factored stiffness.</summary>
    public T[] Response<T>(SparseLdl<T> stiffness, T[] currents)
        where T : struct, IScalar<T> => Shifts(stiffness.Solve(Forces(currents)));

    /// <summary>Aᵀ W A, factored.</summary>
    public SparseLdl<T> Factor<T>(T[] own, T[] mutual, Func<int, T, T>? guard = null)
        where T : struct, IScalar<T>
    {
        var (pattern, entryOfStamp) = Sparse;
        var stamps = Stamps;
        var entries = new T[pattern.Entries];
        for (int s = 0; s < stamps.Length; s++)
            entries[entryOfStamp[s]] += ValueOf(stamps[s], own, mutual);
        return new(pattern, entries, guard);
    }

    /// <summary>
    /// The number of negative eigenvalues that Aᵀ W A has for every W within some bounds; null if that is not proved.
    /// Raising an element's own weight lowers no eigenvalue, so it is enough that the two extremes agree.
    /// </summary>
    public int? IndexOver(Interval[] own, Interval[] mutual)
    {
        if (IndexOf(own) is { } index)
            return index;
        int? softest = IndexOf(own.Map(weight => Interval.Exactly(weight.Low)));
        return softest is not null && softest == IndexOf(own.Map(weight => Interval.Exactly(weight.High)))
            ? softest
            : null;

        int? IndexOf(Interval[] weights)
        {
            var factored = Factor(weights, mutual);
            int negative = 0;
            for (int i = 0; i < count; i++)
            {
                if (factored.Pivot(i).HasZero)
                    return null;
                negative += factored.Pivot(i).High < 0 ? 1 : 0;
            }
            return negative;
        }
    }

    /// <summary>Adds the lower triangle of Aᵀ W A to a full matrix by rows.</summary>
    public T[] AddTo<T>(T[] matrix, T[] own, T[] mutual)
        where T : struct, IScalar<T>
    {
        Debug.Assert(matrix.Length == count * count, "The matrix has a row for each coordinate.");
        foreach (ref readonly var stamp in Stamps.AsSpan())
            matrix[stamp.At.Row * count + stamp.At.Column] += ValueOf(stamp, own, mutual);
        return matrix;
    }

    /// <summary>The entries of the lower triangle of Aᵀ W A that are not always zero.</summary>
    public Dictionary<Position, T> Entries<T>(T[] own, T[] mutual)
        where T : struct, IScalar<T>
    {
        var entries = new Dictionary<Position, T>();
        foreach (var stamp in Stamps)
            entries[stamp.At] = entries.GetValueOrDefault(stamp.At) + ValueOf(stamp, own, mutual);
        return entries;
    }

    private T ValueOf<T>(in Stamp stamp, T[] own, T[] mutual)
        where T : struct, IScalar<T>
    {
        T value = stamp.Source < rows.Length ? own[stamp.Source] : mutual[stamp.Source - rows.Length];
        return stamp.Sign > 0 ? value : -value;
    }

    private Stamp[] MakeStamps()
    {
        var stamps = new List<Stamp>();
        for (int e = 0; e < rows.Length; e++)
            Add(e, e, e);
        for (int c = 0; c < coupled.Length; c++)
        {
            Add(coupled[c].A, coupled[c].B, rows.Length + c);
            Add(coupled[c].B, coupled[c].A, rows.Length + c);
        }
        return [.. stamps];

        void Add(int left, int right, int source)
        {
            foreach (var (row, first) in rows[left])
            {
                foreach (var (column, second) in rows[right])
                {
                    if (column <= row)
                        stamps.Add(new(new(row, column), source, first * second));
                }
            }
        }
    }

    private Elimination PlanElimination()
    {
        var pattern = new SparsePattern(count, Stamps.Select(stamp => stamp.At), Limits.Elimination);
        return new(pattern, Stamps.Map(stamp => pattern.Entry(stamp.At.Row, stamp.At.Column)));
    }
}
