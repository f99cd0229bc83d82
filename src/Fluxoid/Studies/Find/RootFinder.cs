namespace Fluxoid.Studies;

/// <summary>A root, and whether g only touches zero there.</summary>
internal readonly record struct FoundRoot(double X, bool Touches);

/// <summary>
/// Every root of g in a range. Once the samples resolve the curve, it has at most one extremum between neighbours. So
/// a root is an extremum at which g is zero, a sign change that is neither a pole nor a jump, or an end of the range.
/// </summary>
internal sealed class RootFinder
{
    /// <summary>g is zero on a stretch if it is so at three samples that span this share of the range.</summary>
    private const double StretchShare = 1e-4;

    /// <summary>Rounding can split a flat root into several, over up to this share of the range.</summary>
    private const double FlatRootShare = 1e-3;

    /// <summary>
    /// A steep crossing counts if g falls to this share of its values at the bracket; at a pole it rises instead.
    /// </summary>
    private const double CrossingShare = 0.01;

    /// <summary>
    /// Continuity is tested this many finest steps away, allowing this many times the expected change, plus a share of
    /// the curve.
    /// </summary>
    private const double SideSteps = 1000;
    private const double SideLeeway = 100;
    private const double SideShare = 1e-6;

    private readonly ConditionCurve curve;
    private readonly string condition;
    private readonly WarningLog ofScan;
    private readonly List<Sample> scan;
    private readonly CurveNoise noise;
    private readonly CurveSampler sampler;
    private readonly List<FoundRoot> roots = [];

    /// <summary>Where g has no value, but seems to cross zero.</summary>
    private readonly List<double> hidden = [];

    public RootFinder(ConditionCurve curve, string condition)
    {
        this.curve = curve;
        this.condition = condition;
        ofScan = curve.StartLog();
        scan = CurveSampler.Scan(curve);
        noise = new(curve, scan);
        sampler = new(curve, noise);
    }

    private Concern Hidden =>
        new(
            WarningKind.NoValue,
            $"a solution may be missing: the sides of {Text.Quote(condition)} cross where they have no value",
            "sweep them to see"
        );

    /// <summary>The roots in rising order. The log gets what may hide one.</summary>
    public List<FoundRoot> Solve(WarningLog log)
    {
        var ofRefinement = curve.StartLog();
        var samples = sampler.Refine(scan);
        for (int i = 0; i + 1 < samples.Count; i++)
        {
            if (i + 2 < samples.Count)
                RefuseStretch(samples[i], samples[i + 1], samples[i + 2]);
            SearchBetween(samples[i], samples[i + 1]);
        }
        foreach (var end in new[] { samples[0], samples[^1] }.Where(IsRoot))
            AddExact(new(end.X, Touches: false));

        NoteGaps(samples);
        foreach (var (number, place) in hidden.Order().Index())
            log.Add(Hidden, Extent.At(new(number, [place]), 0));

        // Only g itself need have a value. Refinement homes in on degenerate points and on edges, which is no news.
        log.Add(ofScan, concern => concern.Quantity is null || concern.Quantity == condition);
        log.Add(ofRefinement, concern => concern.Kind is WarningKind.Unproved or WarningKind.Method);
        return [.. roots.OrderBy(root => root.X)];
    }

    private void NoteGaps(List<Sample> samples)
    {
        int[] known = Arrays.Where(samples.Count, i => double.IsFinite(samples[i].G.Value));
        foreach (var (before, after) in known.Zip(known.Skip(1)).Where(pair => pair.Second > pair.First + 1))
            NoteGap(samples[before], samples[after], 0.5 * (samples[before].X + samples[after].X));
    }

    /// <summary>
    /// Where g has no value, a root cannot be seen. One is likely if g changes sign across the gap, and falls towards
    /// zero on both sides, as it does not at a pole.
    /// </summary>
    private void NoteGap(Sample low, Sample high, double place)
    {
        bool changesSign = low.G.Value * high.G.Value < 0;
        bool nearsZero = low.G.Value * low.G.Slope < 0 && high.G.Value * high.G.Slope > 0;
        if (changesSign && nearsZero)
            hidden.Add(place);
    }

    private void RefuseStretch(Sample first, Sample second, Sample third)
    {
        bool allAreZero = noise.IsZero(first) && noise.IsZero(second) && noise.IsZero(third);
        bool isLevel = Math.Abs(first.G.Slope) * curve.Width <= noise.At(first);
        if (allAreZero && isLevel && third.X - first.X > StretchShare * curve.Width)
            throw new NoAnswerException(
                $"{Text.Quote(condition)} holds on a whole stretch from {Text.Number(first.X)}, not at separate "
                    + "points; sweep it instead"
            );
    }

    private void SearchBetween(Sample low, Sample high)
    {
        bool turns = low.G.Slope * high.G.Slope <= 0 && low.G.Slope != high.G.Slope;
        if (!turns)
        {
            SearchMonotone(low, high);
            return;
        }

        var extremum = Extremum(low, high);
        if (IsRoot(extremum))
            AddExact(new(extremum.X, Touches(extremum.X, high.X - low.X)));
        else
        {
            SearchMonotone(low, extremum);
            SearchMonotone(extremum, high);
        }
    }

    private void SearchMonotone(Sample first, Sample second)
    {
        var (below, above) = first.G.Value < second.G.Value ? (first, second) : (second, first);
        if (!(below.G.Value <= 0 && above.G.Value >= 0))
            return;
        double? gap = null;
        var root =
            below.G.Value == 0 ? below
            : above.G.Value == 0 ? above
            : curve.At(Roots.Bracketed(TangentAt, below.X, above.X));
        bool fallsToZero =
            Math.Abs(root.G.Value) <= Math.Min(noise.At(root), CrossingShare * Math.Min(-below.G.Value, above.G.Value));
        bool isRoot = (fallsToZero || noise.IsZero(root)) && IsContinuous(root);
        if (isRoot && TwinOf(root.X) < 0)
            roots.Add(new(root.X, Touches: false));
        else if (!isRoot && gap is { } place)
            NoteGap(first, second, place);

        Tangent TangentAt(double x)
        {
            var g = curve.At(x).G;
            if (double.IsNaN(g.Value))
                gap ??= x;
            return new(g.Value, g.Slope);
        }
    }

    private Sample Extremum(Sample low, Sample high)
    {
        if (low.G.Slope == 0 || high.G.Slope == 0)
            return low.G.Slope == 0 ? low : high;
        if (high.X - low.X < noise.Finest)
            return curve.At(0.5 * (low.X + high.X));
        var (falling, rising) = low.G.Slope < 0 ? (low, high) : (high, low);
        return curve.At(Roots.Bracketed(x => new(curve.At(x).G.Slope, double.NaN), falling.X, rising.X));
    }

    private bool Touches(double x, double step) =>
        x > curve.Range.Low && x < curve.Range.High && curve.At(x - step).G.Value * curve.At(x + step).G.Value > 0;

    private bool IsRoot(Sample sample) => noise.IsZero(sample) && IsContinuous(sample);

    /// <summary>
    /// A zero with none beside it is at the very edge of a jump of the ground state, or an accident of a tie.
    /// </summary>
    private bool IsContinuous(Sample root)
    {
        double step = SideSteps * noise.Finest;
        double allowed = SideLeeway * (noise.At(root) + CurveNoise.Steepness(root) * step) + SideShare * noise.Typical;
        double[] sides = [root.X - step, root.X + step];
        return sides.Any(x =>
            x >= curve.Range.Low && x <= curve.Range.High && Math.Abs(curve.At(x).G.Value) <= allowed
        );
    }

    /// <summary>An extremum or an end is located better than a flat sign change, and takes its place.</summary>
    private void AddExact(FoundRoot root)
    {
        int twin = TwinOf(root.X);
        if (twin < 0)
            roots.Add(root);
        else
            roots[twin] = root;
    }

    /// <summary>Two roots are one if g stays within its noise between them.</summary>
    private int TwinOf(double x) =>
        roots.FindLastIndex(root =>
        {
            double apart = Math.Abs(root.X - x);
            return apart < sampler.Resolution
                || (apart < FlatRootShare * curve.Width && IsZeroAt(0.5) && IsZeroAt(0.3));

            bool IsZeroAt(double share) => noise.IsZero(curve.At(root.X + share * (x - root.X)));
        });
}
