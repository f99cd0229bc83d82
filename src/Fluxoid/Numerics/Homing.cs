namespace Fluxoid.Numerics;

/// <summary>
/// The eigenvector that has most weight on one row, wherever it lies in the spectrum. It is Davidson's method, refining
/// at each step the Ritz vector of most weight. A vector with no more weight than is left over may not be the best, so
/// the search then goes on outside those found.
/// </summary>
/// <param name="matrix">The matrix.</param>
/// <param name="row">The row.</param>
/// <param name="allowedResidual">The residual at which a vector has converged.</param>
internal sealed class Homing(SparseHermitian matrix, int row, double allowedResidual)
{
    /// <summary>The basis restarts at the first size, on that many Ritz vectors of most weight.</summary>
    private const int LargestBasis = 40;
    private const int KeptAtRestart = 10;

    private const int MostSteps = 200;

    /// <summary>A row that is spread over more eigenvectors than this has no owner worth finding.</summary>
    private const int MostRivals = 12;

    /// <summary>A new direction that keeps less than this share of its length is only rounding error.</summary>
    private const double LostShare = 1e-10;

    private readonly List<double[]> found = [];
    private readonly List<double[]> basis = [];
    private readonly List<double[]> images = [];
    private readonly List<double[]> projected = [];

    private Amplitudes Amplitudes => matrix.Amplitudes;

    /// <summary>The eigenpairs that had to be found, most weight first; null if the search stalls.</summary>
    public Eigenpairs? Solve(IReadOnlyList<double[]> guesses)
    {
        List<(double Value, double[] Vector, double Weight)> rivals = [];
        double left = 1;
        while (rivals.Count < MostRivals && rivals.TrueForAll(rival => rival.Weight < left))
        {
            if (Converge(guesses.ElementAtOrDefault(rivals.Count)) is not var (value, vector))
                return matrix.Densely(matrix.Count) is { } all ? Among(all) : null;
            found.AddRange(Amplitudes.Span(vector));
            rivals.Add((value, vector, Amplitudes.Weight(vector, row)));
            left -= rivals[^1].Weight;
        }
        rivals.Sort((a, b) => b.Weight.CompareTo(a.Weight));
        return new([.. rivals.Select(rival => rival.Value)], [.. rivals.Select(rival => rival.Vector)]);
    }

    /// <summary>
    /// Far from a diagonal matrix the iteration can wander. Of all the eigenpairs, the best two are then taken.
    /// </summary>
    private Eigenpairs Among(Eigenpairs all)
    {
        int[] best =
        [
            .. Enumerable
                .Range(0, all.Values.Length)
                .OrderByDescending(k => Amplitudes.Weight(all.Vectors[k], row))
                .Take(2),
        ];
        return new(best.Map(k => all.Values[k]), best.Map(k => all.Vectors[k]));
    }

    private (double Value, double[] Vector)? Converge(double[]? guess)
    {
        Restart(guess is null ? [] : [guess]);
        if (basis.Count == 0 && !Extend(Amplitudes.Unit(matrix.Count, row)))
            return null;
        for (int step = 0; step < MostSteps; step++)
        {
            var (values, mixes) = RitzPairs();
            var weights = mixes.Map(WeightOf);
            int best = Array.IndexOf(weights, weights.Max());
            double[] vector = Dense.Combination(basis, mixes[best]);
            double[] residual = Dense.Combination(images, mixes[best]);
            Dense.AddScaled(residual, -values[best], vector);
            if (Dense.Norm(Dense.ProjectOut(residual, found)) <= allowedResidual)
                return (values[best], vector);

            if (basis.Count >= LargestBasis)
                Restart([
                    .. mixes
                        .OrderByDescending(WeightOf)
                        .Take(KeptAtRestart)
                        .Select(mix => Dense.Combination(basis, mix)),
                ]);
            double[] direction = [.. residual];
            matrix.Precondition(values[best], direction);
            if (!Extend(direction) && !Extend(residual))
                return null;
        }
        return null;
    }

    private Eigenpairs RitzPairs()
    {
        int size = basis.Count;
        var eigen = new SymmetricEigen(size, (i, row) => projected[i].CopyTo(row));
        double[] values = eigen.Lowest(size);
        return new(values, eigen.Vectors(values));
    }

    private double WeightOf(double[] mix)
    {
        System.Numerics.Complex amplitude = 0;
        for (int i = 0; i < mix.Length; i++)
            amplitude += mix[i] * Amplitudes.At(basis[i], row);
        return Maths.SquaredSize(amplitude);
    }

    private void Restart(double[][] vectors)
    {
        basis.Clear();
        images.Clear();
        projected.Clear();
        foreach (var vector in vectors)
            Extend([.. vector]);
    }

    /// <summary>Takes over a vector. False if it adds nothing.</summary>
    private bool Extend(double[] x)
    {
        double first = Dense.Norm(x);
        for (int pass = 0; pass < 2; pass++)
            Dense.ProjectOut(Dense.ProjectOut(x, found), basis);
        double length = Dense.Norm(x);
        if (!(length > LostShare * first))
            return false;
        Dense.Scale(x, 1 / length);

        var image = new double[x.Length];
        matrix.Apply(x, image);
        foreach (var (vector, ownImage) in Amplitudes.Span(x).Zip(Amplitudes.Span(image)))
        {
            basis.Add(vector);
            images.Add(ownImage);
            projected.Add(Arrays.Fill(basis.Count, i => Dense.Dot(basis[i], ownImage)));
        }
        return true;
    }
}
