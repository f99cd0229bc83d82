using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// Eigenvalues and vectors of a dense symmetric matrix, by Householder reduction. Spectra solve thousands of small
/// problems for a few levels each, which this does many times faster than a general library's full decomposition.
/// </summary>
internal sealed class SymmetricEigen
{
    private readonly int n;
    private readonly double[] reflectors, diagonal, beside;

    /// <summary>Takes over a row-major matrix, of which only the lower triangle is read.</summary>
    public SymmetricEigen(double[] matrix, int size)
    {
        (n, reflectors, diagonal, beside) = (size, matrix, new double[size], new double[size]);
        var product = new double[n];
        for (int i = n - 1; i >= 0; i--)
        {
            // Row i becomes u, with |u|² = 2, and the block above it becomes (1 - u uᵀ) A (1 - u uᵀ).
            Span<double> u = matrix.AsSpan(i * n, i), p = product.AsSpan(0, i);
            diagonal[i] = matrix[i * n + i];
            double norm = Dense.Norm(u);
            if (norm < 1e-140)
            {
                u.Clear();
                continue;
            }
            beside[i - 1] = -Math.CopySign(norm, u[^1]);
            u[^1] -= beside[i - 1];
            Dense.Scale(u, 1 / Math.Sqrt(norm * Math.Abs(u[^1])));
            for (int j = 0; j < i; j++)
            {
                var row = matrix.AsSpan(j * n, j + 1);
                Dense.AddScaled(p[..j], u[j], row);
                p[j] = Dense.Dot(row, u);
            }
            Dense.AddScaled(p, -0.5 * Dense.Dot(p, u), u);
            for (int j = 0; j < i; j++) Dense.AddScaled(matrix.AsSpan(j * n, j + 1), -u[j], p, -p[j], u);
        }
    }

    /// <summary>The lowest eigenvalues, by bisection on Sturm counts, many at once in SIMD lanes.</summary>
    public double[] Lowest(int count)
    {
        double reach = 2 * Dense.Largest(beside), low = diagonal.Min() - reach, width = diagonal.Max() + reach - low;
        int lanes = Vector<double>.Count;
        var values = new double[count + 2 * lanes];
        var squares = beside.Map(value => value * value + 1e-280);
        for (int first = 0; first < count; first += 2 * lanes)
        {
            Vector<double> rank = Vector.CreateSequence((double)first, 1), a = new(low), b = a;
            double step = width / 2;
            for (int bit = 0; bit < 52; bit++, step /= 2)
            {
                Vector<double> x = a + new Vector<double>(step), y = b + new Vector<double>(step), p = Vector<double>.One, q = p;
                Vector<double> belowX = default, belowY = default;
                for (int i = 0; i < n; i++)
                {
                    Vector<double> d = new(diagonal[i]), e = new(i == 0 ? 0 : squares[i - 1]);
                    (p, q) = (d - x - e / p, d - y - e / q);
                    belowX += Vector.LessThan<double>(p, default) & Vector<double>.One;
                    belowY += Vector.LessThan<double>(q, default) & Vector<double>.One;
                }
                a = Vector.ConditionalSelect(Vector.LessThanOrEqual(belowX, rank), x, a);
                b = Vector.ConditionalSelect(Vector.LessThanOrEqual(belowY, rank + new Vector<double>(lanes)), y, b);
            }
            a.CopyTo(values, first);
            b.CopyTo(values, first + lanes);
        }
        return values[..count];
    }

    /// <summary>The unit eigenvectors of the given eigenvalues, by inverse iteration; equal eigenvalues get orthogonal vectors.</summary>
    public double[][] Vectors(double[] values)
    {
        double size = Dense.Largest(diagonal) + 2 * Dense.Largest(beside) + 1e-100;
        var random = new SeededRandom(0);
        var vectors = new double[values.Length][];
        for (int k = 0; k < values.Length; k++)
        {
            var x = vectors[k] = Maths.Fill(n, _ => random.Signed());
            for (int pass = 0; pass < 3; pass++)
            {
                SolveShifted(values[k] + 4 * Maths.Epsilon * size, x, Maths.Epsilon * size);
                for (int j = 0; j < k; j++)
                    if (Math.Abs(values[j] - values[k]) < 1e-3 * size) Dense.AddScaled(x, -Dense.Dot(x, vectors[j]), vectors[j]);
                Dense.Scale(x, 1 / Dense.Norm(x));
            }
        }
        foreach (var x in vectors)
            for (int i = 1; i < n; i++) Reflect(x, i);
        return vectors;
    }

    /// <summary>(A - shift)⁻¹ x, in place.</summary>
    public void Solve(double shift, double[] x)
    {
        for (int i = n - 1; i > 0; i--) Reflect(x, i);
        SolveShifted(shift, x, Maths.Epsilon * Dense.Largest(diagonal));
        for (int i = 1; i < n; i++) Reflect(x, i);
    }

    private void Reflect(double[] x, int i) => Dense.AddScaled(x.AsSpan(0, i), -Dense.Dot(reflectors.AsSpan(i * n, i), x), reflectors.AsSpan(i * n, i));

    /// <summary>Gaussian elimination on the tridiagonal matrix, with row swaps.</summary>
    private void SolveShifted(double shift, double[] x, double tiny)
    {
        Span<double> work = n <= 256 ? stackalloc double[3 * n] : new double[3 * n];
        double here = diagonal[0] - shift, next = beside[0];
        for (int i = 0; i < n; i++)
        {
            (double First, double Second, double Third) top = (here, next, 0), low = i + 1 < n ? (beside[i], diagonal[i + 1] - shift, beside[i + 1]) : default;
            if (Math.Abs(low.First) > Math.Abs(here)) (top, low, x[i], x[i + 1]) = (low, top, x[i + 1], x[i]);
            double inverse = 1 / (Math.Abs(top.First) > tiny ? top.First : tiny), factor = low.First * inverse;
            (work[3 * i], work[3 * i + 1], work[3 * i + 2]) = (inverse, top.Second, top.Third);
            (here, next) = (low.Second - factor * top.Second, low.Third - factor * top.Third);
            if (i + 1 < n) x[i + 1] -= factor * x[i];
        }
        for (int i = n - 1; i >= 0; i--)
            x[i] = (x[i] - (i + 1 < n ? work[3 * i + 1] * x[i + 1] : 0) - (i + 2 < n ? work[3 * i + 2] * x[i + 2] : 0)) * work[3 * i];
    }

    /// <summary>The lowest solutions of A v = λ B v with vᵀ B v = 1, for full matrices; none if B is not positive definite.</summary>
    public static (double[] Values, double[][] Vectors) Generalised(double[] a, double[] b, int size, int count)
    {
        // With B = L Lᵀ this is the ordinary problem of L⁻¹ A L⁻ᵀ.
        var factor = new List<double[]>();
        for (int i = 0; i < size; i++)
        {
            double[] row = Forward([.. b.AsSpan(i * size, i), 0]);
            if (!((row[i] = Math.Sqrt(b[i * size + i] - Dense.Dot(row, row))) > 0)) return ([], []);
            factor.Add(row);
        }
        var half = Maths.Fill(size, i => Forward(a[(i * size)..((i + 1) * size)]));
        var reduced = new double[size * size];
        for (int i = 0; i < size; i++) Forward(Maths.Fill(i + 1, j => half[j][i])).CopyTo(reduced, i * size);
        if (size == 0) return ([], []);
        var eigen = new SymmetricEigen(reduced, size);
        var values = eigen.Lowest(Math.Min(count, size));
        var vectors = eigen.Vectors(values);
        foreach (var v in vectors)
            for (int i = size - 1; i >= 0; i--) Dense.AddScaled(v.AsSpan(0, i), -(v[i] /= factor[i][i]), factor[i]);
        return (values, vectors);

        double[] Forward(double[] x)
        {
            for (int j = 0; j < Math.Min(x.Length, factor.Count); j++) x[j] = (x[j] - Dense.Dot(x.AsSpan(0, j), factor[j])) / factor[j][j];
            return x;
        }
    }
}
