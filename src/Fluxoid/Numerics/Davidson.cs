namespace Fluxoid.Numerics;

/// <summary>
/// The lowest eigenpairs of a symmetric operator that is only applied, never stored: block Davidson, restarted on the
/// current and previous Ritz vectors. Working on a block finds every member of a degenerate level. With V the basis,
/// each step solves Vᵀ A V y = λ y, and adds to V the preconditioned residuals (A - λ) V y that are still too large.
/// </summary>
internal sealed class Davidson(
    int size,
    Action<double[], double[]> apply,
    Action<double, double[]> precondition,
    Action<double> spend
)
{
    /// <summary>Numbers of each vector to mix at a time, so that the sums stay in the first-level cache.</summary>
    private const int Tile = 512;
    private const int MostIterations = 3000;

    /// <summary>A vector that keeps this share of its length through Gram-Schmidt needs no further pass.</summary>
    private const double SafeShare = 0.3;
    private const int MostPasses = 3;

    /// <summary>One that keeps less than this is only rounding error.</summary>
    private const double LostShare = 1e-10;

    private readonly List<double[]> basis = [];
    private readonly List<double[]> images = [];
    private readonly List<double[]> projected = [];
    private readonly Stack<double[]> spare = [];

    /// <summary>
    /// Iterates until each Ritz pair's residual is within what <paramref name="allowed"/> gives for it, from the
    /// current values. The preconditioner is given the pair's own value. Null if it stalls.
    /// </summary>
    public Eigenpairs? Solve(IReadOnlyList<double[]> guesses, int count, Func<double[], int, double> allowed)
    {
        foreach (var guess in guesses)
            Append([.. guess]);
        double[][] previous = [];
        int largestBasis = 4 * count + 8;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            int dimension = basis.Count;
            var eigen = new SymmetricEigen(dimension, (i, row) => projected[i].CopyTo(row));
            var values = eigen.Lowest(count);
            var mixes = eigen.Vectors(values);

            var residualWeights = Arrays.Fill<double[]>(count, k =>
                [.. mixes[k], .. mixes[k].Select(weight => -values[k] * weight)]
            );
            var residuals = Mix([.. images, .. basis], residualWeights);
            var open = residuals.Where((residual, k) => !(Dense.Norm(residual) <= allowed(values, k))).ToList();
            spend(2.0 * size * dimension * (count + 2 * open.Count) + 4 * Math.Pow(dimension, 3));
            if (open.Count == 0)
                return new(values, Mix(basis, mixes));

            foreach (var done in residuals.Except(open))
                spare.Push(done);
            if (dimension + open.Count > largestBasis)
            {
                var padded = previous.Map<double[], double[]>(mix => [.. mix, .. new double[dimension - mix.Length]]);
                Restart([.. mixes, .. padded]);
                mixes = Arrays.Fill(count, k => Arrays.Unit(basis.Count, k));
            }
            previous = mixes;
            open.ForEach(residual => precondition(values[Array.IndexOf(residuals, residual)], residual));
            if (open.FindAll(Append).Count == 0)
                return null;
        }
        return null;
    }

    /// <summary>Makes a vector orthonormal to others. False if nothing is left of it.</summary>
    private static bool Orthonormalise(double[] x, List<double[]> others)
    {
        double first = Dense.Norm(x);
        double norm = first;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double before = norm;
            norm = Dense.Norm(Dense.ProjectOut(x, others));
            if (norm > SafeShare * before)
                break;
        }
        Dense.Scale(x, 1 / norm);
        return norm > LostShare * first;
    }

    private bool Append(double[] x)
    {
        if (!Orthonormalise(x, basis))
            return false;
        var image = Take();
        apply(x, image);
        basis.Add(x);
        images.Add(image);
        projected.Add([.. basis.Select(other => Dense.Dot(other, image))]);
        return true;
    }

    private void Restart(double[][] mixes)
    {
        var kept = new List<double[]>();
        foreach (double[] mix in mixes.Select(mix => (double[])[.. mix]))
            if (Orthonormalise(mix, kept))
                kept.Add(mix);
        var whole = Dense.Matrix(basis.Count, (i, j) => projected[Math.Max(i, j)][Math.Min(i, j)]);
        var pushed = kept.ConvertAll(mix => Dense.Times(whole, mix));
        projected.Clear();
        projected.AddRange(kept.Select((_, i) => Arrays.Fill(i + 1, j => Dense.Dot(kept[j], pushed[i]))));
        foreach (var vectors in new[] { basis, images })
        {
            var mixed = Mix(vectors, [.. kept]);
            vectors.ForEach(spare.Push);
            vectors.Clear();
            vectors.AddRange(mixed);
        }
    }

    /// <summary>Weighted sums of long vectors, a cache-sized stretch at a time.</summary>
    private double[][] Mix(List<double[]> vectors, double[][] weights)
    {
        var sums = weights.Map(_ => Take());
        for (int start = 0; start < size; start += Tile)
        {
            int length = Math.Min(Tile, size - start);
            for (int k = 0; k < sums.Length; k++)
            {
                var sum = sums[k].AsSpan(start, length);
                sum.Clear();
                for (int i = 0; i + 1 < vectors.Count; i += 2)
                    Dense.AddScaled(
                        sum,
                        weights[k][i],
                        vectors[i].AsSpan(start),
                        weights[k][i + 1],
                        vectors[i + 1].AsSpan(start)
                    );
                if (vectors.Count % 2 == 1)
                    Dense.AddScaled(sum, weights[k][^1], vectors[^1].AsSpan(start));
            }
        }
        return sums;
    }

    private double[] Take() => spare.TryPop(out var vector) ? vector : new double[size];
}
