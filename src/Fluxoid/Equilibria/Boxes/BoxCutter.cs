namespace Fluxoid.Equilibria;

/// <summary>Where boxes begin and are cut. Any choice gives a true proof; these give a short one.</summary>
internal static class BoxCutter
{
    /// <summary>
    /// A box this narrow that is still open lies at a multiple root, which rounding fixes only to √ε.
    /// </summary>
    public const double NarrowestBox = 1e-7;

    /// <summary>Cutting off centre, and starting off π, keeps symmetric roots off the boxes' faces.</summary>
    private const double CutShare = 0.4871;
    private const double TurnStart = -3.1;

    /// <summary>
    /// Ranges far from rest are cut later, as stability tends to remove them: each radian counts this much less.
    /// </summary>
    private const double StrainDiscount = 0.2;

    /// <summary>
    /// A wide range is cut at one radian, between the stiff stretch and the soft, if that is this near its middle.
    /// </summary>
    private const double RadianCutReach = 0.4;

    /// <summary>One whole turn of a periodic phase.</summary>
    public static Interval Turn => new(TurnStart, (Interval.Exactly(TurnStart) + Interval.Tau).High);

    public static double NearMiddle(Interval range) => range.Low + CutShare * range.Width;

    /// <summary>
    /// Halves the widest range. The half nearer to rest is searched first, as it tends to lower the ceiling.
    /// </summary>
    public static (Box Nearer, Box Further) Cut(Box box, double narrowest)
    {
        int arm = 0;
        double highest = double.NegativeInfinity;
        for (int a = 0; a < box.Sectors.Length; a++)
        {
            // A range that is nearly a point must not be cut for ever because its arm's bounds are poor.
            double span = box[a].Width < narrowest ? 0 : Math.Max(box[a].Width, box.Over(a).Phase.Width);
            double priority = span * (1 - StrainDiscount * Math.Min(box[a].Magnitude, TurnStart + Math.Tau));
            if (priority > highest)
                (arm, highest) = (a, priority);
        }

        var range = box[arm];
        double radian = Math.CopySign(1, range.Middle);
        bool cutsAtRadian = range.Width > 1 && Math.Abs(radian - range.Middle) < RadianCutReach * range.Width;
        double cut = cutsAtRadian ? radian : NearMiddle(range);

        var above = box.Copy();
        above[arm] = range.Above(cut);
        box[arm] = range.Below(cut);
        return Math.Abs(range.Low) < Math.Abs(range.High) ? (box, above) : (above, box);
    }
}
