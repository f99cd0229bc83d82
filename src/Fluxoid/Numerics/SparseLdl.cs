using System.Diagnostics;

namespace Fluxoid.Numerics;

/// <summary>
/// A = L D Lᵀ without pivoting, which is stable for the positive definite matrices met at a minimum. Eliminating row r
/// sets L_ir = A_ir / A_rr, and takes A_ir L_jr from A_ij for every pair i, j of the rows still linked to it.
/// </summary>
internal sealed class SparseLdl<T>
    where T : struct, IScalar<T>
{
    private readonly SparsePattern pattern;
    private readonly T[] factors;

    /// <summary>
    /// Factors the entries in place. The guard may replace a row's pivot, to poison one that has cancelled away.
    /// </summary>
    public SparseLdl(SparsePattern pattern, T[] entries, Func<int, T, T>? guard = null)
    {
        Debug.Assert(entries.Length == pattern.Entries, "There is one value for each entry, fill included.");
        this.pattern = pattern;
        factors = entries;
        foreach (var (row, rest, links, updates) in pattern.Steps)
        {
            if (guard is not null)
                factors[row] = guard(row, factors[row]);
            T inverse = 1 / factors[row];
            int update = 0;
            for (int i = 0; i < rest.Length; i++)
            {
                T link = factors[links[i]];
                factors[links[i]] = link * inverse;
                for (int j = 0; j <= i; j++)
                    factors[updates[update++]] -= link * factors[links[j]];
            }
        }
    }

    public int Size => pattern.Size;

    public T Pivot(int row) => factors[row];

    /// <summary>Overwrites the right-hand side with the solution, and returns it.</summary>
    public T[] Solve(T[] x)
    {
        Debug.Assert(x.Length == Size, "The right-hand side has one value a row.");
        foreach (var (row, rest, links, _) in pattern.Steps)
        {
            for (int i = 0; i < rest.Length; i++)
                x[rest[i]] -= factors[links[i]] * x[row];
        }
        for (int step = pattern.Steps.Count - 1; step >= 0; step--)
        {
            var (row, rest, links, _) = pattern.Steps[step];
            x[row] *= 1 / factors[row];
            for (int i = 0; i < rest.Length; i++)
                x[row] -= factors[links[i]] * x[rest[i]];
        }
        return x;
    }

    /// <summary>A column of the inverse.</summary>
    public T[] InverseColumn(int column) => Solve(Arrays.Fill<T>(Size, row => row == column ? 1 : 0));
}
