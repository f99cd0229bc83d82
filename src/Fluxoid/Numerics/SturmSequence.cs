using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fluxoid.Numerics;

/// <summary>
/// The lowest eigenvalues of a tridiagonal matrix T, by bisection, many at once in SIMD lanes. As many lie below x as
/// the leading minors of T - x change sign; they obey p_i = (d_i - x) p_(i-1) - e_i² p_(i-2), which needs no division.
/// </summary>
internal static class SturmSequence
{
    /// <summary>Halvings that take a bracket round the whole spectrum down to its last bit.</summary>
    private const int MantissaBits = 52;

    /// <summary>
    /// No e² is taken as below this share of the squared width, so that one zero minor is not followed by all.
    /// </summary>
    private const double LeastSquare = 1e-36;

    /// <summary>
    /// The minors shrink by at most that share in two steps, so after this many they are still far from underflow.
    /// </summary>
    private const int StepsPerRescale = 12;

    public static double[] Lowest(double[] diagonal, double[] beside, int count)
    {
        // Gershgorin's discs hold every eigenvalue, and are mapped to [0, 1].
        double reach = 2 * Dense.Largest(beside);
        double low = diagonal.Min() - reach;
        double width = diagonal.Max() + reach - low + Maths.Tiny;
        double[] scaled = new double[diagonal.Length];
        double[] squares = new double[diagonal.Length];
        for (int i = 0; i < scaled.Length; i++)
        {
            scaled[i] = (diagonal[i] - low) / width;
            squares[i] = i == 0 ? 0 : Maths.Square(beside[i - 1] / width) + LeastSquare;
        }

        int lanes = Vector<double>.Count;
        var values = new double[count + 2 * lanes];
        for (int first = 0; first < count; first += 2 * lanes)
        {
            var rank = Vector.CreateSequence((long)first, 1);
            Vector<double> a = default;
            Vector<double> b = default;
            Vector<double> step = new(0.5);
            for (int bit = 0; bit < MantissaBits; bit++, step *= 0.5)
            {
                var (belowA, belowB) = Count(scaled, squares, a + step, b + step);
                a += step & Vector.AsVectorDouble(Vector.LessThanOrEqual(belowA, rank));
                b += step & Vector.AsVectorDouble(Vector.LessThanOrEqual(belowB, rank + new Vector<long>(lanes)));
            }
            a.CopyTo(values, first);
            b.CopyTo(values, first + lanes);
        }
        return Arrays.Fill(count, k => low + width * values[k]);
    }

    /// <summary>The eigenvalues below each of two words of points, which share the wait for each step.</summary>
    private static (Vector<long>, Vector<long>) Count(
        double[] diagonal,
        double[] squares,
        Vector<double> x,
        Vector<double> y
    )
    {
        Minors ofX = new() { Last = Vector<double>.One };
        Minors ofY = ofX;
        for (int first = 0; first < diagonal.Length; first += StepsPerRescale)
        {
            int end = Math.Min(first + StepsPerRescale, diagonal.Length);
            for (int i = first; i < end; i++)
            {
                Vector<double> entry = new(diagonal[i]);
                Vector<double> square = new(-squares[i]);
                ofX.Advance(entry - x, square);
                ofY.Advance(entry - y, square);
            }
            ofX.Rescale();
            ofY.Rescale();
        }
        return (ofX.Changes, ofY.Changes);
    }

    private struct Minors
    {
        public Vector<double> Last;
        public Vector<double> Before;
        public Vector<long> Changes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance(Vector<double> shifted, Vector<double> negativeSquare)
        {
            var next = Vector.FusedMultiplyAdd(shifted, Last, negativeSquare * Before);
            Changes += Vector.AsVectorInt64(next ^ Last) >>> 63;
            (Before, Last) = (Last, next);
        }

        /// <summary>Divides by the sizes' power of two, by negating its exponent.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Rescale()
        {
            var exponent = Vector.AsVectorInt64(
                (Vector.Abs(Last) + Vector.Abs(Before)) & new Vector<double>(double.PositiveInfinity)
            );
            var inverse = Vector.AsVectorDouble(new Vector<long>(2 * BitConverter.DoubleToInt64Bits(1)) - exponent);
            Last *= inverse;
            Before *= inverse;
        }
    }
}
