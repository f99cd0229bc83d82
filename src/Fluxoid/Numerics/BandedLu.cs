using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// A complex banded matrix, factored with row swaps. At a circuit's resonances any leading block can be singular, so
/// elimination in a fixed order would not do. Time and memory grow as the size, for a given band.
/// </summary>
/// <param name="size">The number of rows.</param>
/// <param name="band">The farthest that an entry lies from the diagonal.</param>
/// <param name="reach">For each row, the last column that it or an earlier one fills; and the same for columns.</param>
internal sealed class BandedLu(int size, int band, int[] reach)
{
    /// <summary>
    /// Row i holds the columns from i - band to i + 2 band, as swaps widen the band above the diagonal.
    /// </summary>
    private readonly Complex[] entries = new Complex[size * (3 * band + 1)];
    private readonly int[] swaps = new int[size];

    public int Size => size;

    public Span<Complex> Entries => entries;

    private ref Complex this[int row, int column] => ref entries[PlaceOf(row, column)];

    public int PlaceOf(int row, int column) => row * 3 * band + band + column;

    public void Clear() => Array.Clear(entries);

    /// <summary>Makes one unknown equal to its own right-hand side, and takes it out of the other equations.</summary>
    public void Pin(int unknown)
    {
        for (int other = Math.Max(0, unknown - band); other <= Math.Min(size - 1, unknown + band); other++)
            this[unknown, other] = this[other, unknown] = other == unknown ? 1 : 0;
    }

    /// <summary>
    /// A pivot that is exactly zero is replaced by a tiny one, so that a solution points along the null vector.
    /// </summary>
    public void Factor()
    {
        int lastColumn = 0;
        for (int k = 0; k < size; k++)
        {
            int last = reach[k];
            int best = PivotRow(k, last);
            swaps[k] = best;
            lastColumn = Math.Max(lastColumn, reach[best]);
            int length = lastColumn - k + 1;
            var top = From(k, k, length);
            if (best != k)
                Swap(top, From(best, k, length));

            // The diagonal keeps each pivot's inverse.
            var inverse = top[0] =
                top[0] == 0 ? 1 / Maths.Tiny : 1 / Maths.SquaredSize(top[0]) * Complex.Conjugate(top[0]);
            while (length > 1 && top[length - 1] == 0)
                length--;
            for (int row = k + 1; row <= last; row++)
            {
                var below = From(row, k, length);
                if (below[0] == 0)
                    continue;
                var factor = below[0] *= inverse;
                for (int j = 1; j < below.Length; j++)
                    below[j] -= factor * top[j];
            }
        }
    }

    /// <summary>The logarithm of the factored matrix's determinant, up to a multiple of 2πi.</summary>
    public Complex LogDeterminant()
    {
        var determinant = new DeterminantSink();
        for (int k = 0; k < size; k++)
            determinant.Take(swaps[k] == k ? this[k, k] : -this[k, k]);
        return determinant.Logarithm;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<Complex> x)
    {
        for (int k = 0; k < size; k++)
        {
            (x[k], x[swaps[k]]) = (x[swaps[k]], x[k]);
            for (int row = k + 1; row <= Math.Min(size - 1, k + band); row++)
                x[row] -= this[row, k] * x[k];
        }
        for (int k = size - 1; k >= 0; k--)
        {
            var row = From(k, k, Math.Min(size - 1 - k, 2 * band) + 1);
            var rest = x[k];
            for (int j = 1; j < row.Length; j++)
                rest -= row[j] * x[k + j];
            x[k] = rest * row[0];
        }
    }

    private static double SizeOf(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

    private static void Swap(Span<Complex> a, Span<Complex> b)
    {
        for (int j = 0; j < a.Length; j++)
            (a[j], b[j]) = (b[j], a[j]);
    }

    private int PivotRow(int column, int last)
    {
        int best = column;
        double largest = SizeOf(this[column, column]);
        for (int row = column + 1; row <= last; row++)
        {
            double own = SizeOf(this[row, column]);
            if (own > largest)
                (best, largest) = (row, own);
        }
        return best;
    }

    private Span<Complex> From(int row, int column, int length) => entries.AsSpan(PlaceOf(row, column), length);
}
