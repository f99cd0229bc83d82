using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>Which blocks of a matrix are filled. The pattern is symmetric.</summary>
internal sealed class BlockPattern
{
    /// <param name="lastColumns">For each row of blocks, its last column that is filled.</param>
    public BlockPattern(int[] lastColumns)
    {
        LastColumns = lastColumns;
        Reach = [.. lastColumns];
        for (int row = 1; row < Reach.Length; row++)
            Reach[row] = Math.Max(Reach[row], Reach[row - 1]);
        Band = Reach.Select((last, row) => last - row).Append(0).Max();
    }

    public int[] LastColumns { get; }

    /// <summary>For each block, the last one that is joined to it or to an earlier one.</summary>
    public int[] Reach { get; }
    public int Band { get; }
    public int Blocks => Reach.Length;

    /// <summary>About how many complex products an elimination takes, for blocks of some width.</summary>
    public double Work(int width) =>
        Math.Pow(width, 3) * Reach.Select((last, row) => Maths.Square(last - row + 0.5)).Sum();

    /// <summary>About how many bytes its factors take.</summary>
    public double Bytes(int width) => 32.0 * width * width * Reach.Select((last, row) => last - row + 0.5).Sum();
}

/// <summary>A banded matrix of square blocks, which is never stored: it writes a row of blocks when asked.</summary>
internal interface IBlockRows
{
    BlockPattern Pattern { get; }

    /// <summary>The rows in one block.</summary>
    int Width { get; }

    /// <summary>Adds one row of blocks to zeros.</summary>
    void Write(int block, BlockRow row);
}

/// <summary>The place for one row of blocks.</summary>
internal readonly ref struct BlockRow(Span<Complex> entries, int stride, int firstColumn, int width)
{
    private readonly Span<Complex> entries = entries;

    /// <summary>The distance from one row to the next.</summary>
    public int Stride => stride;

    /// <summary>The entries from the corner of the block in some column of blocks.</summary>
    public Span<Complex> From(int block) => entries[(block * width - firstColumn)..];
}

/// <summary>One step of an elimination.</summary>
internal readonly ref struct Pivot
{
    public required int Number { get; init; }

    /// <summary>The row that changed places with this one first.</summary>
    public required int Swapped { get; init; }
    public required Complex Inverse { get; init; }

    /// <summary>The pivot's row, after the pivot.</summary>
    public required ReadOnlySpan<Complex> Upper { get; init; }

    /// <summary>The multiples of it that were taken from the rows below.</summary>
    public required ReadOnlySpan<Complex> Lower { get; init; }

    /// <summary>This step of L⁻¹ P x.</summary>
    public void Forward(Span<Complex> x)
    {
        (x[Number], x[Swapped]) = (x[Swapped], x[Number]);
        if (x[Number] != 0)
            Complexes.AddScaled(x.Slice(Number + 1, Lower.Length), -x[Number], Lower);
    }

    /// <summary>This step of U⁻ᵀ x, which also runs forward.</summary>
    public void ForwardTransposed(Span<Complex> x)
    {
        if (x[Number] == 0)
            return;
        x[Number] *= Inverse;
        Complexes.AddScaled(x.Slice(Number + 1, Upper.Length), -x[Number], Upper);
    }
}

/// <summary>Takes what it needs from each step of an elimination, in order.</summary>
internal interface IPivotSink
{
    void Take(in Pivot pivot);
}
