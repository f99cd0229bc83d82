using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// How a vector of doubles holds amplitudes: as real numbers, or as pairs of a real and an imaginary part. A Hermitian
/// matrix is then a real symmetric one in which every eigenvalue appears <see cref="Width"/> times.
/// </summary>
internal readonly record struct Amplitudes(bool AreComplex)
{
    /// <summary>
    /// Among the real vectors of a complex eigenspace that is not yet spanned, one keeps at least this length.
    /// </summary>
    private const double IndependentShare = 0.3;

    public int Width => AreComplex ? 2 : 1;

    public Complex At(double[] x, int i) => AreComplex ? new Complex(x[2 * i], x[2 * i + 1]) : x[i];

    public double Weight(double[] x, int i) =>
        AreComplex ? Maths.Square(x[2 * i]) + Maths.Square(x[2 * i + 1]) : Maths.Square(x[i]);

    public void Add(double[] x, int i, Complex value)
    {
        x[Width * i] += value.Real;
        if (AreComplex)
            x[2 * i + 1] += value.Imaginary;
    }

    public double[] Unit(int count, int i) => Arrays.Unit(Width * count, Width * i);

    /// <summary>The real vectors that span x's complex multiples.</summary>
    public double[][] Span(double[] x) =>
        AreComplex ? [x, Arrays.Fill(x.Length, i => i % 2 == 0 ? -x[i + 1] : x[i - 1])] : [x];

    /// <summary>The lowest eigenpairs of a dense Hermitian matrix, each once.</summary>
    public Eigenpairs Lowest(int size, Func<int, int, Complex> entry, int count)
    {
        int width = Width;
        var eigen = new SymmetricEigen(width * size, WriteRow);
        double[] values = eigen.Lowest(width * Math.Min(count, size));
        return Distinct(new(values, eigen.Vectors(values)), Span);

        void WriteRow(int row, Span<double> entries)
        {
            for (int column = 0; column <= row; column++)
            {
                var value = width == 1 ? entry(row, column) : entry(row / 2, column / 2);
                int turn = width == 1 ? 0 : row % 2 - column % 2;
                entries[column] = turn == 0 ? value.Real : turn * value.Imaginary;
            }
        }
    }

    /// <summary>Of real eigenpairs in rising order, those that are independent as complex vectors.</summary>
    public static Eigenpairs Distinct(Eigenpairs real, Func<double[], double[][]> span)
    {
        if (span(real.Vectors[0]).Length == 1)
            return real;
        List<double> values = [];
        List<double[]> vectors = [];
        List<double[]> spanned = [];
        foreach (var (value, vector) in real.Values.Zip(real.Vectors))
        {
            double[] rest = Dense.ProjectOut([.. vector], spanned);
            double length = Dense.Norm(rest);
            if (length < IndependentShare)
                continue;
            Dense.Scale(rest, 1 / length);
            values.Add(value);
            vectors.Add(rest);
            spanned.AddRange(span(rest));
        }
        return new([.. values], [.. vectors]);
    }
}

/// <summary>Some eigenvalues, each with its unit vector.</summary>
internal sealed record Eigenpairs(double[] Values, double[][] Vectors);
