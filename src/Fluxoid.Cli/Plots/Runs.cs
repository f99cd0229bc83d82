using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>What is known of the points that a line would join.</summary>
internal enum Continuity
{
    /// <summary>They may pass from one branch to another, as the ground state does.</summary>
    MayJump,

    /// <summary>They lie on one branch, so a long step is only a steep one.</summary>
    OneBranch,
}

/// <summary>Cuts evenly sampled values into the runs that a line may join.</summary>
internal static class Runs
{
    /// <summary>A few for each pixel across the widest panel.</summary>
    private const int MostPoints = 4000;

    /// <summary>A step below this share of the values' size may be rounding, and its shape means nothing.</summary>
    private const double StepNoise = 1e-9;

    /// <summary>A step this many times its neighbours is a jump. Those of a cusp or a fold grow more slowly.</summary>
    private const double JumpRatio = 4;

    /// <summary>Cuts at gaps and poles, and at jumps if there may be any.</summary>
    public static IEnumerable<Coordinates[]> Split(Coordinates[] points, Continuity continuity)
    {
        double noise = StepNoise * Extent.Of(points.Select(point => point.Y)).Size;
        int first = 0;
        for (int last = 0; last < points.Length; last++)
        {
            if (!double.IsFinite(points[last].Y))
            {
                first = last + 1;
            }
            else if (BreaksAfter(last))
            {
                yield return Thin(points.AsSpan(first..(last + 1)));
                first = last + 1;
            }
        }

        double Step(int i) => i >= 0 && i + 1 < points.Length ? points[i + 1].Y - points[i].Y : double.NaN;

        bool BreaksAfter(int i)
        {
            if (!double.IsFinite(Step(i)))
                return true;
            if (Math.Abs(Step(i)) <= noise)
                return false;
            return IsPole(i) || (continuity == Continuity.MayJump && IsJump(i));
        }

        // Through a pole the curve leaps back against the way that it runs on both sides.
        bool IsPole(int i) => IsSmallerAndOpposite(i - 1, i) && IsSmallerAndOpposite(i + 1, i);

        bool IsSmallerAndOpposite(int beside, int i) => Step(beside) / Step(i) is < 0 and > -1;

        // Two steps are looked at on each side, because a point exactly at a jump can split it in two.
        bool IsJump(int i) =>
            Math.Abs(Step(i)) > JumpRatio * double.MaxNumber(Calmer(i - 1, i - 2), Calmer(i + 1, i + 2));

        double Calmer(int near, int far) =>
            double.IsFinite(Step(near)) ? double.MinNumber(Math.Abs(Step(near)), Math.Abs(Step(far))) : double.NaN;
    }

    /// <summary>Keeps the extremes of each short piece, which is all that pixels can show of a long run.</summary>
    public static Coordinates[] Thin(ReadOnlySpan<Coordinates> run)
    {
        if (run.Length <= MostPoints)
            return run.ToArray();
        int pieceLength = 2 * run.Length / MostPoints;
        List<Coordinates> kept = [run[0]];
        for (int first = 0; first < run.Length; first += pieceLength)
            KeepExtremes(run[first..Math.Min(run.Length, first + pieceLength)], kept);
        return [.. kept, run[^1]];
    }

    private static void KeepExtremes(ReadOnlySpan<Coordinates> piece, List<Coordinates> kept)
    {
        int lowest = 0;
        int highest = 0;
        for (int i = 1; i < piece.Length; i++)
        {
            if (piece[i].Y < piece[lowest].Y)
                lowest = i;
            if (piece[i].Y > piece[highest].Y)
                highest = i;
        }
        kept.Add(piece[Math.Min(lowest, highest)]);
        kept.Add(piece[Math.Max(lowest, highest)]);
    }
}
