using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>Cuts evenly sampled values into the stretches that a line may join.</summary>
internal static class Runs
{
    private const int MostPoints = 4000;

    /// <summary>Cuts at gaps and poles, and, unless the points are known to lie on one branch, at jumps.</summary>
    public static IEnumerable<Coordinates[]> Split(Coordinates[] points, bool oneBranch)
    {
        var (low, high) = Scale.Extent(points.Select(point => point.Y));
        double noise = 1e-9 * Math.Max(Math.Abs(low), Math.Abs(high));
        for (int first = 0, last = 0; last < points.Length; last++)
        {
            if (!double.IsFinite(points[last].Y))
                first = last + 1;
            else if (
                !double.IsFinite(Step(last))
                || (Math.Abs(Step(last)) > noise && (IsPole(last) || (!oneBranch && IsJump(last))))
            )
            {
                yield return Thin(points.AsSpan(first..(last + 1)));
                first = last + 1;
            }
        }

        double Step(int i) => i >= 0 && i + 1 < points.Length ? points[i + 1].Y - points[i].Y : double.NaN;

        // Through a pole the curve leaps back against the way that it runs on both sides.
        bool IsPole(int i) => Step(i - 1) / Step(i) is < 0 and > -1 && Step(i + 1) / Step(i) is < 0 and > -1;

        // Two steps are looked at on each side, because a point exactly at a jump can split it in two.
        bool IsJump(int i) => Math.Abs(Step(i)) > 4 * double.MaxNumber(Calmer(i - 1, i - 2), Calmer(i + 1, i + 2));

        double Calmer(int near, int far) =>
            double.IsFinite(Step(near)) ? double.MinNumber(Math.Abs(Step(near)), Math.Abs(Step(far))) : double.NaN;
    }

    /// <summary>Keeps each stretch's extremes, which is all that pixels can show of a long run.</summary>
    public static Coordinates[] Thin(ReadOnlySpan<Coordinates> run)
    {
        if (run.Length <= MostPoints)
            return run.ToArray();
        List<Coordinates> kept = [run[0]];
        for (int first = 0, size = 2 * run.Length / MostPoints; first < run.Length; first += size)
        {
            int least = first,
                most = first;
            for (int i = first; i < Math.Min(run.Length, first + size); i++)
                (least, most) = (run[i].Y < run[least].Y ? i : least, run[i].Y > run[most].Y ? i : most);
            kept.AddRange(run[Math.Min(least, most)], run[Math.Max(least, most)]);
        }
        return [.. kept, run[^1]];
    }

    /// <summary>The ranges of positions over which a test holds.</summary>
    public static IEnumerable<(int First, int Last)> Where(int count, Func<int, bool> holds)
    {
        for (int i = 0; i < count; i++)
        {
            if (!holds(i))
                continue;
            int first = i;
            while (i + 1 < count && holds(i + 1))
                i++;
            yield return (first, i);
        }
    }
}
