namespace Fluxoid.Numerics;

/// <summary>
/// Eigenvalues and vectors of a dense symmetric matrix, by Householder reduction. Spectra solve thousands of small
/// problems for a few levels each, which this does many times faster than a general library's full decomposition.
/// </summary>
internal sealed class SymmetricEigen
{
    /// <summary>
    /// Inverse iteration mixes eigenvalues nearer than this share of the norm, so they are kept orthogonal.
    /// </summary>
    private const double ClusterShare = 1e-3;

    /// <summary>The shift is right to rounding, so one pass nearly converges; the others clean up clusters.</summary>
    private const int InversePasses = 3;

    private readonly int n;
    private readonly Householder reduction;
    private readonly double[] diagonal;
    private readonly double[] beside;

    /// <summary>Only the lower triangle of the row-major matrix is read.</summary>
    public SymmetricEigen(double[] matrix, int size)
        : this(size, (i, row) => matrix.AsSpan(i * size, i + 1).CopyTo(row)) { }

    /// <param name="size">The number of rows.</param>
    /// <param name="writeRow">Writes a row up to the diagonal, over zeros.</param>
    public SymmetricEigen(int size, Action<int, Span<double>> writeRow)
    {
        n = size;
        reduction = new(size, writeRow);
        diagonal = reduction.Diagonal;
        beside = reduction.Beside;
    }

    public double[] Lowest(int count) => SturmSequence.Lowest(diagonal, beside, count);

    /// <summary>
    /// The unit eigenvectors of the given eigenvalues, by inverse iteration; equal eigenvalues get orthogonal vectors.
    /// </summary>
    public double[][] Vectors(double[] values)
    {
        double size = Dense.Largest(diagonal) + 2 * Dense.Largest(beside) + Maths.Tiny;
        var random = new SeededRandom(0);
        var vectors = new double[values.Length][];
        for (int k = 0; k < values.Length; k++)
        {
            Interruption.Poll();
            var x = Arrays.Fill(n, _ => random.Signed());
            vectors[k] = x;
            for (int pass = 0; pass < InversePasses; pass++)
            {
                SolveShifted(values[k] + 4 * Maths.Epsilon * size, x, Maths.Epsilon * size);
                for (int j = 0; j < k; j++)
                    if (Math.Abs(values[j] - values[k]) < ClusterShare * size)
                        Dense.AddScaled(x, -Dense.Dot(x, vectors[j]), vectors[j]);
                Dense.Scale(x, 1 / Dense.Norm(x));
            }
        }
        Array.ForEach(vectors, reduction.TurnBack);
        return vectors;
    }

    /// <summary>Gaussian elimination on the tridiagonal matrix, with row swaps.</summary>
    private void SolveShifted(double shift, double[] x, double tiny)
    {
        Span<Band> upper = n <= Dense.LargestOnStack ? stackalloc Band[n] : new Band[n];
        var top = new Band(diagonal[0] - shift, beside[0], 0);
        for (int i = 0; i < n; i++)
        {
            bool isLast = i == n - 1;
            var below = isLast ? default : new Band(beside[i], diagonal[i + 1] - shift, beside[i + 1]);
            if (Math.Abs(below.First) > Math.Abs(top.First))
            {
                (top, below) = (below, top);
                (x[i], x[i + 1]) = (x[i + 1], x[i]);
            }
            double inverse = 1 / (Math.Abs(top.First) > tiny ? top.First : tiny);
            double factor = below.First * inverse;
            upper[i] = top with { First = inverse };
            top = new(below.Second - factor * top.Second, below.Third - factor * top.Third, 0);
            if (!isLast)
                x[i + 1] -= factor * x[i];
        }

        double next = 0;
        double afterNext = 0;
        for (int i = n - 1; i >= 0; i--)
        {
            x[i] = (x[i] - upper[i].Second * next - upper[i].Third * afterNext) * upper[i].First;
            afterNext = next;
            next = x[i];
        }
    }

    /// <summary>Three neighbouring entries of a row.</summary>
    private readonly record struct Band(double First, double Second, double Third);

    /// <summary>
    /// The lowest solutions of A v = λ B v with vᵀ B v = 1, for full matrices; none if B is not positive definite.
    /// With B = L Lᵀ, they are v = L⁻ᵀ y for the eigenvectors y of L⁻¹ A L⁻ᵀ.
    /// </summary>
    public static (double[] Values, double[][] Vectors) Generalised(double[] a, double[] b, int size, int count)
    {
        if (size == 0 || Cholesky(b, size) is not { } factor)
            return ([], []);
        var half = Arrays.Fill(size, i => Forward(factor, a[(i * size)..((i + 1) * size)]));
        var eigen = new SymmetricEigen(size, (i, row) =>
            Forward(factor, Arrays.Fill(i + 1, j => half[j][i])).CopyTo(row)
        );
        var values = eigen.Lowest(Math.Min(count, size));
        var vectors = eigen.Vectors(values);
        foreach (var v in vectors)
        {
            for (int i = size - 1; i >= 0; i--)
            {
                v[i] /= factor[i][i];
                Dense.AddScaled(v.AsSpan(0, i), -v[i], factor[i]);
            }
        }
        return (values, vectors);
    }

    private static List<double[]>? Cholesky(double[] matrix, int size)
    {
        var factor = new List<double[]>();
        for (int i = 0; i < size; i++)
        {
            double[] row = Forward(factor, [.. matrix.AsSpan(i * size, i), 0]);
            row[i] = Math.Sqrt(matrix[i * size + i] - Dense.Dot(row, row));
            if (!(row[i] > 0))
                return null;
            factor.Add(row);
        }
        return factor;
    }

    /// <summary>L⁻¹ x in place, as far as both go.</summary>
    private static double[] Forward(List<double[]> factor, double[] x)
    {
        Interruption.Poll();
        for (int j = 0; j < Math.Min(x.Length, factor.Count); j++)
            x[j] = (x[j] - Dense.Dot(x.AsSpan(0, j), factor[j])) / factor[j][j];
        return x;
    }
}
