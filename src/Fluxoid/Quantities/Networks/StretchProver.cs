using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>Some points of a batch that lie close together, in order, and each block's basins for them all.</summary>
internal sealed record Stretch(int[] Points, Basin[][] Basins);

/// <summary>
/// Proves the minima of many points at once. It bounds each element value over the points, searches the family of
/// those bounds, and splits the points across the widest value if that fails. Any that are left over, as near a fold,
/// go to the general solver. One thread uses it.
/// </summary>
internal sealed class StretchProver
{
    /// <summary>A family's proof costs as much as several points' own, so fewer than these do not share one.</summary>
    public const int FewestPoints = 8;

    /// <summary>Over a wider range, in radians of flux or as a share of a value, a proof seldom succeeds.</summary>
    private const double WidestBlur = 0.3;

    /// <summary>
    /// A family may take this share of the work of its points' own proofs, and no more than that of so many.
    /// </summary>
    private const double WorkShare = 0.5;
    private const double MostPointsOfWork = 50;

    private readonly ValueKernel kernel;
    private readonly List<Block> blocks;
    private readonly double workPerPoint;
    private readonly ValueColumns values;
    private readonly ShapeCache shapes = new();

    /// <summary>
    /// The outputs of the value kernel that vary and that the network uses; and which outputs are fluxes.
    /// </summary>
    private readonly int[] varying;
    private readonly bool[] isFlux;

    /// <summary>Each varying value at each point of the batch.</summary>
    private double[][] columns = [];

    public StretchProver(CompiledRequest request, SharedProofs proofs)
    {
        kernel = request.Values;
        blocks = request.Layout.Blocks;
        workPerPoint = proofs.WorkPerPoint;
        values = new(kernel);
        varying = Arrays.Where(kernel.Terms.Length, v => v >= kernel.Checks.Length && !kernel.Terms[v].IsConstant);
        isFlux = new bool[kernel.Terms.Length];
        foreach (var branch in kernel.OutputNumbers.Branches)
            isFlux[(int)branch.Flux.Value] = true;
    }

    public List<Stretch> Prove(Batch batch, Range points, SearchOptions options)
    {
        var stretches = new List<Stretch>();
        var pending = new Stack<int[]>([ReadValues(batch, points)]);
        while (pending.TryPop(out int[]? some))
        {
            if (some.Length < FewestPoints)
                continue;
            var hulls = columns.Map(column => Hull(column, some));
            int widest = Widest(hulls);
            double blur = widest < 0 ? 0 : Blur(widest, hulls[widest]);
            if (blur < WidestBlur && Prove(hulls, some.Length, options) is { } basins)
                stretches.Add(new(some, basins));
            else if (blur > 0 && double.IsFinite(blur))
            {
                double[] column = columns[widest];
                double cut = Math.Min(hulls[widest].Middle, Math.BitDecrement(hulls[widest].High));
                var (below, above) = Split(some, column, cut);
                pending.Push(above);
                pending.Push(below);
            }
        }
        return stretches;
    }

    /// <summary>The varying values at one point of a batch; null if they are impossible.</summary>
    public double[]? ValuesAt(Batch batch, int point) =>
        ReadValues(batch, point..(point + 1)) is [] ? null : columns.Map(column => column[point]);

    /// <summary>The ranges that reach a given blur to either side of some values.</summary>
    public Interval[] Around(double[] centre, double blur) =>
        Arrays.Fill(centre.Length, v =>
            Interval.Exactly(centre[v]).Widen(blur * (isFlux[varying[v]] ? 1 : Math.Abs(centre[v])))
        );

    /// <summary>Each block's basins for the varying values in some ranges, if they are proved at a fair cost.</summary>
    public Basin[][]? Prove(Interval[] hulls, int points, SearchOptions options)
    {
        var byNumber = kernel.Terms.Map(term => Interval.Exactly(term.Value));
        for (int v = 0; v < varying.Length; v++)
            byNumber[varying[v]] = hulls[v];
        var (middle, ranges) = ValueRanges.Family(kernel.OutputNumbers, byNumber);
        var family = shapes.Over(ranges);
        double fair = workPerPoint * Math.Min(WorkShare * points, MostPointsOfWork) / BoxSearch.WorkPerBudget;
        options = options with { Budget = Math.Min(options.Budget, fair) };

        var basins = new Basin[blocks.Count][];
        foreach (var (b, block) in blocks.Index())
        {
            var cut = block.Cut(middle);
            var minima = NetworkSolver.Prove(cut, family, options.Over(block)).States;
            if (minima is not [_, ..] || minima.Exists(state => state.Multiplicity != 1))
                return null;
            basins[b] = [.. minima.Select(state => new Basin(cut, state))];
        }
        return basins;
    }

    private static (int[] Below, int[] Above) Split(int[] points, double[] column, double cut)
    {
        int lower = 0;
        foreach (int point in points)
            lower += column[point] <= cut ? 1 : 0;
        int[] below = new int[lower];
        int[] above = new int[points.Length - lower];
        for (int i = 0, next = 0; i < points.Length; i++)
        {
            if (column[points[i]] <= cut)
                below[next++] = points[i];
            else
                above[i - next] = points[i];
        }
        return (below, above);
    }

    /// <summary>A value that is not a number makes the hull one too.</summary>
    private static Interval Hull(double[] column, int[] points)
    {
        double low = column[points[0]];
        double high = low;
        foreach (int point in points)
        {
            double value = column[point];
            if (!(value >= low && value <= high))
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }
        return new(low, high);
    }

    /// <summary>Returns the points at which the values are possible.</summary>
    private int[] ReadValues(Batch batch, Range points)
    {
        if (columns is not [var first, ..] || first.Length < batch.Capacity)
            columns = varying.Map(_ => new double[batch.Capacity]);
        int[] all = [.. Enumerable.Range(points.Start.Value, points.End.Value - points.Start.Value)];
        int possible = 0;
        for (int start = 0; start < all.Length; start += values.Batch)
        {
            var some = all.AsSpan(start, Math.Min(values.Batch, all.Length - start));
            values.Compute(batch, some);
            for (int v = 0; v < varying.Length; v++)
                values[varying[v]][..some.Length].CopyTo(columns[v].AsSpan(some[0]));
            for (int lane = 0; lane < some.Length; lane++)
            {
                if (values.IsPossible(lane))
                    all[possible++] = some[lane];
            }
        }
        return possible == all.Length ? all : all[..possible];
    }

    /// <summary>-1 if nothing varies.</summary>
    private int Widest(Interval[] hulls) =>
        hulls.Length == 0 ? -1 : Enumerable.Range(0, hulls.Length).MaxBy(v => Blur(v, hulls[v]));

    private double Blur(int v, Interval hull) =>
        !hull.IsFinite ? double.PositiveInfinity
        : isFlux[varying[v]] ? hull.Width
        : hull.Width / (hull.Magnitude + Maths.Tiny);
}
