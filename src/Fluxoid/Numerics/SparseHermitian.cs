using System.Numerics;
using System.Runtime.InteropServices;

namespace Fluxoid.Numerics;

/// <summary>An entry of a sparse matrix. Entries at one place add.</summary>
internal readonly record struct SparseEntry(int Row, int Column, Complex Value);

/// <summary>
/// A Hermitian matrix that is nearly diagonal: a real diagonal, and entries that each stand for their mirror image too.
/// </summary>
internal sealed class SparseHermitian(double[] diagonal, List<SparseEntry> entries, Amplitudes amplitudes)
{
    /// <summary>A dense solver is the faster up to this size, or this many rows for each eigenvalue.</summary>
    private const int LargestDense = 48;
    private const int DenseRowsPerValue = 5;

    /// <summary>Where iteration stalls, one takes about a second at this size.</summary>
    private const int LargestOfLastResort = 1500;

    /// <summary>
    /// The preconditioner divides by no less than the first share of the largest entry off the diagonal, nor than the
    /// second of the largest on it, below which it would only magnify rounding errors.
    /// </summary>
    private const double LeastGapShare = 0.03;
    private const double RoundingShare = 1e-9;

    /// <summary>A linear solve stops at this share of its first residual; it takes tens of steps.</summary>
    private const double ResidualShare = 1e-9;
    private const double DriftFactor = 1e3;
    private const int MostSteps = 300;

    private readonly double leastGap = Math.Max(
        LeastGapShare * LargestOf(entries),
        RoundingShare * Dense.Largest(diagonal)
    );

    public Amplitudes Amplitudes => amplitudes;

    /// <summary>The number of rows; a vector has that many amplitudes.</summary>
    public int Count => diagonal.Length;
    public int Size => Count * amplitudes.Width;

    /// <summary>The floating-point operations spent so far.</summary>
    public double Work { get; private set; }

    public void Apply(double[] x, double[] y)
    {
        Interruption.Poll();
        Work += 4.0 * amplitudes.Width * amplitudes.Width * (entries.Count + Count);
        for (int i = 0; i < y.Length; i++)
            y[i] = diagonal[amplitudes.AreComplex ? i / 2 : i] * x[i];
        if (amplitudes.AreComplex)
        {
            var from = MemoryMarshal.Cast<double, Complex>(x.AsSpan());
            var to = MemoryMarshal.Cast<double, Complex>(y.AsSpan());
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                to[entry.Row] += entry.Value * from[entry.Column];
                to[entry.Column] += Complex.Conjugate(entry.Value) * from[entry.Row];
            }
            return;
        }
        foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
        {
            y[entry.Row] += entry.Value.Real * x[entry.Column];
            y[entry.Column] += entry.Value.Real * x[entry.Row];
        }
    }

    /// <summary>Divides by the diagonal less a value.</summary>
    public void Precondition(double value, double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double gap = diagonal[amplitudes.AreComplex ? i / 2 : i] - value;
            x[i] /= Math.Abs(gap) > leastGap ? gap : Math.CopySign(leastGap, gap);
        }
    }

    /// <summary>
    /// As many of the lowest eigenpairs as there are guesses, each to the residual allowed it; null if that stalls.
    /// </summary>
    public Eigenpairs? Lowest(double[][] guesses, Func<int, double> allowedResidual)
    {
        if (Count <= Math.Max(LargestDense, DenseRowsPerValue * guesses.Length))
            return Densely(guesses.Length);
        var found = new Davidson(Size, Apply, Precondition, work => Work += work).Solve(
            [.. guesses.SelectMany(amplitudes.Span)],
            guesses.Length * amplitudes.Width,
            (_, k) => allowedResidual(k / amplitudes.Width)
        );
        return found is null ? Densely(guesses.Length) : Amplitudes.Distinct(found, amplitudes.Span);
    }

    /// <summary>The lowest eigenpairs by a dense solver; null if the matrix is too large for that.</summary>
    public Eigenpairs? Densely(int count)
    {
        if (Size > LargestOfLastResort)
            return null;
        Work += Math.Pow(Size, 3);
        var whole = Whole();
        return amplitudes.Lowest(Count, (row, column) => whole[row * Count + column], count);
    }

    /// <summary>
    /// (A - value)⁻¹ b outside some of A's eigenvectors, by generalised conjugate residuals, as the matrix is not
    /// definite there. Not numbers if b pushes on another eigenvector of that value.
    /// </summary>
    public double[] Resolve(double value, double[] b, IReadOnlyList<double[]> outside)
    {
        double[] x = new double[Size];
        double[] residual = Dense.ProjectOut([.. b], outside);
        double enough = ResidualShare * Dense.Norm(b);
        List<(double[] Step, double[] Image)> taken = [];
        while (Dense.Norm(residual) > enough && taken.Count < MostSteps)
        {
            double[] step = [.. residual];
            double[] image = new double[Size];
            Precondition(value, step);
            Apply(Dense.ProjectOut(step, outside), image);
            Dense.AddScaled(image, -value, step);
            Dense.ProjectOut(image, outside);
            foreach (var earlier in taken)
            {
                double overlap = Dense.Dot(earlier.Image, image);
                Dense.AddScaled(image, -overlap, earlier.Image);
                Dense.AddScaled(step, -overlap, earlier.Step);
            }
            double inverseLength = 1 / Dense.Norm(image);
            Dense.Scale(image, inverseLength);
            Dense.Scale(step, inverseLength);
            taken.Add((step, image));

            double distance = Dense.Dot(image, residual);
            Dense.AddScaled(x, distance, step);
            Dense.AddScaled(residual, -distance, image);
        }
        // Near a singular matrix the running residual drifts from the true one.
        Apply(x, residual);
        Dense.AddScaled(residual, -value, x, -1, b);
        return Dense.Norm(Dense.ProjectOut(residual, outside)) <= DriftFactor * enough ? x : x.Map(_ => double.NaN);
    }

    private static double LargestOf(List<SparseEntry> entries)
    {
        double largest = 0;
        foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            largest = Math.Max(largest, Math.Abs(entry.Value.Real) + Math.Abs(entry.Value.Imaginary));
        return largest;
    }

    private Complex[] Whole()
    {
        var whole = new Complex[Count * Count];
        for (int i = 0; i < Count; i++)
            whole[i * Count + i] = diagonal[i];
        foreach (var (row, column, value) in entries)
        {
            whole[row * Count + column] += value;
            whole[column * Count + row] += Complex.Conjugate(value);
        }
        return whole;
    }
}
