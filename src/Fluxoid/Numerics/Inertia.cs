namespace Fluxoid.Numerics;

/// <summary>
/// Counts negative eigenvalues rigorously. By Sylvester's law of inertia, L D Lᵀ has as many as D has negative entries,
/// and Vᵀ A V as many as A.
/// </summary>
internal static class Inertia
{
    /// <summary>
    /// Eliminates in place, on the lower triangle of a matrix by rows, until a pivot may be zero. Every matrix within
    /// the bounds has at least the negative eigenvalues counted, and exactly those if the elimination finished.
    /// </summary>
    public static (int Negative, bool Finished) Eliminate(Interval[] lower, int size)
    {
        int negative = 0;
        for (int k = 0; k < size; k++)
        {
            var pivot = lower[k * size + k];
            if (pivot.HasZero)
                return (negative, false);
            if (pivot.High < 0)
                negative++;
            var reciprocal = 1 / pivot;
            for (int i = k + 1; i < size; i++)
            {
                if (lower[i * size + k].IsZero)
                    continue;
                var factor = lower[i * size + k] * reciprocal;
                for (int j = k + 1; j <= i; j++)
                {
                    if (!lower[j * size + k].IsZero)
                        lower[i * size + j] -= factor * lower[j * size + k];
                }
            }
        }
        return (negative, true);
    }

    /// <summary>
    /// The count for a matrix whose own pivots vanish, as at a symmetric saddle; null if it may be singular. Any V
    /// gives a true count, and estimated eigenvectors make Vᵀ A V nearly diagonal.
    /// </summary>
    public static int? ByCongruence(Interval[] lower, int size)
    {
        if (!Array.TrueForAll(lower, entry => entry.IsFinite))
            return null;
        var eigen = new SymmetricEigen(lower.Map(entry => entry.Middle), size);
        var vectors = eigen.Vectors(eigen.Lowest(size)).Map(vector => vector.Map(Interval.Exactly));
        var turned = new Interval[size * size];
        for (int a = 0; a < size; a++)
        {
            Interruption.Poll();
            var image = Arrays.Fill(size, i => Dot(j => lower[Math.Max(i, j) * size + Math.Min(i, j)], vectors[a]));
            for (int b = 0; b <= a; b++)
                turned[a * size + b] = Dot(j => image[j], vectors[b]);
        }
        var (negative, finished) = Eliminate(turned, size);
        return finished ? negative : null;
    }

    private static Interval Dot(Func<int, Interval> row, Interval[] vector)
    {
        Interval sum = 0;
        for (int j = 0; j < vector.Length; j++)
            sum += row(j) * vector[j];
        return sum;
    }
}
