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
    /// A wide range is cut this many radians from rest, between the stiff stretch and the soft, if that is within the
    /// second share of its middle. Both were tuned on junction grids.
    /// </summary>
    private const double StiffReach = 0.8;
    private const double StiffCutShare = 0.4;

    /// <summary>An arm that dominates none of its equations still has this much weight.</summary>
    private const double LeastDominance = 1e-3;

    /// <summary>One whole turn of a periodic phase.</summary>
    public static Interval Turn => new(TurnStart, (Interval.Exactly(TurnStart) + Interval.Tau).High);

    public static double NearMiddle(Interval range) => range.Low + CutShare * range.Width;

    /// <summary>
    /// Cuts the range that promises most. The half nearer to rest is searched first, as it tends to lower the ceiling.
    /// </summary>
    public static (Box Nearer, Box Further) Cut(Box box, Equation[] equations, double narrowest)
    {
        int arm = Choose(box, equations, narrowest);
        var range = box[arm];
        double edge = Math.CopySign(StiffReach, range.Middle);
        bool cutsAtEdge = range.Width > 1 && Math.Abs(edge - range.Middle) < StiffCutShare * range.Width;
        double cut = cutsAtEdge ? edge : NearMiddle(range);

        var above = box.Copy();
        above[arm] = range.Above(cut);
        box[arm] = range.Below(cut);
        return Math.Abs(range.Low) < Math.Abs(range.High) ? (box, above) : (above, box);
    }

    /// <summary>
    /// A wide arm that makes most of its equations' width. Narrowing it lets those equations narrow their other arms.
    /// </summary>
    private static int Choose(Box box, Equation[] equations, double narrowest)
    {
        Span<double> dominance = stackalloc double[box.Sectors.Length];
        foreach (var equation in equations)
        {
            double total = Maths.Tiny;
            foreach (ref readonly var term in equation.Terms.AsSpan())
                total += WidthOf(term);
            foreach (ref readonly var term in equation.Terms.AsSpan())
                dominance[term.Arm] += double.IsFinite(total) ? Maths.Square(WidthOf(term) / total) : 0;
        }

        int chosen = 0;
        double highest = double.NegativeInfinity;
        for (int a = 0; a < dominance.Length; a++)
        {
            // A range that is nearly a point must not be cut for ever because its arm's bounds are poor.
            double span = box[a].Width < narrowest ? 0 : Math.Max(box[a].Width, box.Over(a).Phase.Width);
            double priority = span * (dominance[a] + LeastDominance);
            if (priority > highest)
                (chosen, highest) = (a, priority);
        }
        return chosen;

        double WidthOf(in ArmTerm term)
        {
            ref readonly var over = ref box.Over(term.Arm);
            return Math.Abs(term.Direction) * over.Phase.Width + term.Weight.Magnitude * over.Current.Width;
        }
    }
}
