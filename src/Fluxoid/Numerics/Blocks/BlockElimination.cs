using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fluxoid.Numerics;

/// <summary>
/// Gaussian elimination with row swaps of a banded matrix of blocks. Only the rows within the band of the pivot exist
/// at any time, in a ring that stays in the cache, so a matrix of any length takes the same memory. Every entry is set
/// to zero as it is used up, which leaves the ring clean for the next rows.
/// </summary>
internal sealed unsafe class BlockElimination
{
    /// <summary>
    /// A pivot is kept unless another in its column is this many times larger. Rows from later blocks are longer, so
    /// fewer swaps mean less work.
    /// </summary>
    private const double SwapRatio = 8;

    /// <summary>The complex numbers in a cache line. Rows are updated in whole lines.</summary>
    private const int Line = 4;

    /// <summary>Rows are updated this many at a time, so that they share the loads of the pivot's row.</summary>
    private const int Group = 4;

    private double[] memory = [];
    private bool isClean;

    /// <summary>For each row of the ring, where its column 0 would be, and the column after its last entry.</summary>
    private nint[] origins = [];
    private int[] ends = [];
    private Complex[] multipliers = [];

    /// <summary>The rows that a pivot changes, and minus their multipliers.</summary>
    private Update[] updates = [];

    private Complex* ring;
    private Complex* spareRow;
    private Complex* pivotRow;
    private Complex* turnedRow;
    private int stride;
    private int ringRows;

    public void Run<TSink>(IBlockRows matrix, TSink sink)
        where TSink : IPivotSink
    {
        var pattern = matrix.Pattern;
        int width = matrix.Width;
        Prepare(pattern.Band, width);
        isClean = false;
        Complex inverses = 0;
        int written = 0;
        for (int block = 0; block < pattern.Blocks; block++)
        {
            Interruption.Poll();
            for (; written <= pattern.Reach[block]; written++)
                Admit(matrix, written, written - block);
            for (int row = 0; row < width; row++)
                inverses += Eliminate(block * width + row, row, (written - block) * width, sink);
            origins.AsSpan(width, ringRows - width).CopyTo(origins);
            ends.AsSpan(width, ringRows - width).CopyTo(ends);
        }

        new Span<Complex>(pivotRow, 3 * stride).Clear();

        // A value that is not finite spreads to the padding too.
        isClean = Complex.IsFinite(inverses);
    }

    private static int WholeLines(int count) => (count + Line - 1) & -Line;

    private static double SizeOf(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);

    /// <summary>
    /// Adds a multiple of the pivot's row to each row of a group: its real part times that row, and its imaginary part
    /// times j times that row.
    /// </summary>
    private static void Add<TLanes, TWord>(Update* group, double* pivot, double* turned, nint count)
        where TLanes : ILanes<TWord>
        where TWord : struct
    {
        var a = new Multiple<TLanes, TWord>(group[0]);
        var b = new Multiple<TLanes, TWord>(group[1]);
        var c = new Multiple<TLanes, TWord>(group[2]);
        var d = new Multiple<TLanes, TWord>(group[3]);
        for (nint i = 0; i < count; i += TLanes.Count)
        {
            TWord plain = TLanes.Load(pivot + i);
            TWord timesJ = TLanes.Load(turned + i);
            a.Add(i, plain, timesJ);
            b.Add(i, plain, timesJ);
            c.Add(i, plain, timesJ);
            d.Add(i, plain, timesJ);
        }
    }

    /// <summary>Swaps let a row reach twice the band beyond its diagonal.</summary>
    private void Prepare(int band, int width)
    {
        stride = WholeLines((3 * band + 1) * width) + 2 * Line;
        ringRows = (band + 1) * width;
        int doubles = 2 * ((ringRows + 3) * stride + Line);
        if (memory.Length < doubles)
            memory = GC.AllocateArray<double>(doubles, pinned: true);
        else if (!isClean)
            Array.Clear(memory);
        if (origins.Length < ringRows)
        {
            origins = new nint[ringRows];
            ends = new int[ringRows];
            multipliers = new Complex[ringRows];
            updates = new Update[ringRows + Group];
        }

        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory));
        pivotRow = (Complex*)(address + (-address & (Line * sizeof(Complex) - 1)));
        turnedRow = pivotRow + stride;
        spareRow = turnedRow + stride;
        ring = spareRow + stride;
    }

    /// <summary>Writes a row of blocks, which lies some blocks below the pivot's.</summary>
    private void Admit(IBlockRows matrix, int block, int below)
    {
        var pattern = matrix.Pattern;
        int width = matrix.Width;
        int firstColumn = (block - pattern.Band) * width & -Line;
        Complex* rows = ring + block % (pattern.Band + 1) * width * stride;
        for (int row = 0; row < width; row++)
        {
            origins[below * width + row] = (nint)(rows + row * stride - firstColumn);
            ends[below * width + row] = (pattern.LastColumns[block] + 1) * width;
        }
        matrix.Write(block, new(new(rows, width * stride), stride, firstColumn, width));
    }

    /// <summary>Clears column k below the row at some place in the ring, and returns the pivot's inverse.</summary>
    private Complex Eliminate<TSink>(int k, int place, int rows, TSink sink)
        where TSink : IPivotSink
    {
        int best = PivotPlace(k, place, rows);
        if (best != place)
            Swap(k, place, best);

        var top = (Complex*)origins[place];
        Complex inverse = top[k] == 0 ? 1 / Maths.Tiny : 1 / Maths.SquaredSize(top[k]) * Complex.Conjugate(top[k]);
        top[k] = 0;
        ref int end = ref ends[place];
        while (end > k + 1 && top[end - 1] == 0)
            end--;
        int first = (k + 1) & -Line;
        int length = WholeLines(end - first);
        TakePivotRow(top + first, length);

        int changed = SubtractBelow(k, place, rows, inverse, first, length);
        sink.Take(
            new()
            {
                Number = k,
                Swapped = k + best - place,
                Inverse = inverse,
                Upper = new(pivotRow + (k + 1 - first), Math.Max(0, end - k - 1)),
                Lower = multipliers.AsSpan(place + 1, changed),
            }
        );
        return inverse;
    }

    /// <summary>Takes the pivot's row from those below it, and returns how far down the last of them lies.</summary>
    private int SubtractBelow(int k, int place, int rows, Complex inverse, int first, int length)
    {
        int end = ends[place];
        int last = place;
        fixed (Update* all = updates)
        fixed (nint* origin = origins)
        fixed (int* rowEnds = ends)
        fixed (Complex* multiplier = multipliers)
        {
            Update* next = all;
            var real = Vector128.Create(inverse.Real);
            var turning = Vector128.Create(-inverse.Imaginary, inverse.Imaginary);
            for (int row = place + 1; row < rows; row++)
            {
                var entry = Vector128.Load((double*)(multiplier + row));
                if (entry == Vector128<double>.Zero)
                    continue;
                var factor = real * entry + turning * Complexes.Swapped(entry);
                factor.Store((double*)(multiplier + row));
                var below = (Complex*)origin[row];
                Vector128<double>.Zero.Store((double*)(below + k));
                next->Row = (double*)(below + first);
                (-factor).Store((double*)&next++->Factor);
                rowEnds[row] = Math.Max(rowEnds[row], end);
                last = row;
            }
            for (int spare = 0; spare < Group - 1; spare++)
                next[spare] = new() { Row = (double*)spareRow };
            for (Update* group = all; group < next; group += Group)
            {
                if (Vector512.IsHardwareAccelerated)
                    Add<Lanes512, Vector512<double>>(group, (double*)pivotRow, (double*)turnedRow, 2 * length);
                else if (Vector256.IsHardwareAccelerated)
                    Add<Lanes256, Vector256<double>>(group, (double*)pivotRow, (double*)turnedRow, 2 * length);
                else
                    Add<Lanes128, Vector128<double>>(group, (double*)pivotRow, (double*)turnedRow, 2 * length);
            }
        }
        return last - place;
    }

    /// <summary>Gathers column k among the multipliers, and chooses its pivot.</summary>
    private int PivotPlace(int k, int place, int rows)
    {
        var column = MemoryMarshal.Cast<Complex, Vector128<double>>(multipliers.AsSpan(place..rows));
        var origin = origins.AsSpan(place, column.Length);
        var largest = Vector128<double>.Zero;
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = Vector128.Load((double*)((Complex*)origin[row] + k));
            largest = Vector128.MaxNative(largest, Vector128.Abs(column[row]));
        }

        int best = place;
        bool needsSwap = Math.Max(largest[0], largest[1]) > SwapRatio * SizeOf(multipliers[place]);
        for (int row = place + 1; needsSwap && row < rows; row++)
            best = SizeOf(multipliers[row]) > SizeOf(multipliers[best]) ? row : best;
        return best;
    }

    private void Swap(int k, int place, int other)
    {
        var a = (Complex*)origins[place];
        var b = (Complex*)origins[other];
        for (int column = k; column < Math.Max(ends[place], ends[other]); column++)
            (a[column], b[column]) = (b[column], a[column]);
        (ends[place], ends[other]) = (ends[other], ends[place]);
        multipliers[other] = multipliers[place];
    }

    /// <summary>Moves a row out of the ring, and makes j times it.</summary>
    private void TakePivotRow(Complex* row, int length)
    {
        var signs = Vector256.Create(-1.0, 1, -1, 1);
        for (int i = 0; i < length; i += 2)
        {
            var pair = Vector256.Load((double*)(row + i));
            pair.Store((double*)(pivotRow + i));
            (signs * Vector256.Shuffle(pair, Vector256.Create(1L, 0, 3, 2))).Store((double*)(turnedRow + i));
            Vector256<double>.Zero.Store((double*)(row + i));
        }
    }

    private struct Update
    {
        public double* Row;
        public Complex Factor;
    }

    private readonly struct Multiple<TLanes, TWord>(Update update)
        where TLanes : ILanes<TWord>
        where TWord : struct
    {
        private readonly double* row = update.Row;
        private readonly TWord real = TLanes.Create(update.Factor.Real);
        private readonly TWord imaginary = TLanes.Create(update.Factor.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(nint place, TWord plain, TWord timesJ) =>
            TLanes.Store(TLanes.Fma(imaginary, timesJ, TLanes.Fma(real, plain, TLanes.Load(row + place))), row + place);
    }
}
