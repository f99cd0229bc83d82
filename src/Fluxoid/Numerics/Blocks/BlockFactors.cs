using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// An elimination's steps, kept so as to solve for any right-hand side. It can be filled again and again.
/// </summary>
internal sealed class BlockFactors(BlockElimination elimination) : IPivotSink
{
    /// <summary>Entries are kept in pages, which double from the first of these sizes to the second.</summary>
    private const int SmallestPage = 1 << 8;
    private const int LargestPage = 1 << 18;

    private readonly List<Complex[]> pages = [];
    private Step[] steps = [];
    private int size;
    private int page;
    private int used;

    public BlockFactors Factor(IBlockRows matrix)
    {
        size = matrix.Pattern.Blocks * matrix.Width;
        if (steps.Length < size)
            steps = new Step[size];
        (page, used) = (0, 0);
        elimination.Run(matrix, this);
        return this;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<Complex> x)
    {
        for (int k = 0; k < size; k++)
            PivotAt(k).Forward(x);
        for (int k = size - 1; k >= 0; k--)
        {
            var pivot = PivotAt(k);
            x[k] = (x[k] - Complexes.Dot(pivot.Upper, x[(k + 1)..])) * pivot.Inverse;
        }
    }

    /// <summary>The same for the transposed matrix.</summary>
    public void SolveTransposed(Span<Complex> x)
    {
        for (int k = 0; k < size; k++)
            PivotAt(k).ForwardTransposed(x);
        for (int k = size - 1; k >= 0; k--)
        {
            var pivot = PivotAt(k);
            x[k] -= Complexes.Dot(pivot.Lower, x[(k + 1)..]);
            (x[k], x[pivot.Swapped]) = (x[pivot.Swapped], x[k]);
        }
    }

    void IPivotSink.Take(in Pivot pivot)
    {
        int length = pivot.Upper.Length + pivot.Lower.Length;
        while (page < pages.Count && used + length > pages[page].Length)
            (page, used) = (page + 1, 0);
        if (page == pages.Count)
        {
            int usual = page == 0 ? SmallestPage : Math.Min(LargestPage, 2 * pages[^1].Length);
            pages.Add(GC.AllocateUninitializedArray<Complex>(Math.Max(length, usual)));
        }
        pivot.Upper.CopyTo(pages[page].AsSpan(used));
        pivot.Lower.CopyTo(pages[page].AsSpan(used + pivot.Upper.Length));
        steps[pivot.Number] = new(pivot.Inverse, pivot.Swapped, page, used, pivot.Upper.Length, pivot.Lower.Length);
        used += length;
    }

    private Pivot PivotAt(int k)
    {
        ref var step = ref steps[k];
        var entries = pages[step.Page].AsSpan(step.Start, step.Upper + step.Lower);
        return new()
        {
            Number = k,
            Swapped = step.Swapped,
            Inverse = step.Inverse,
            Upper = entries[..step.Upper],
            Lower = entries[step.Upper..],
        };
    }

    private readonly record struct Step(Complex Inverse, int Swapped, int Page, int Start, int Upper, int Lower);
}
