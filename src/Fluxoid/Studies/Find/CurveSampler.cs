namespace Fluxoid.Studies;

/// <summary>
/// Adds samples until the cubic through each neighbouring pair's values and exact slopes predicts the point between
/// them, both for g and for the energy, whose kinks show where the state changes fast.
/// </summary>
internal sealed class CurveSampler(ConditionCurve curve, CurveNoise noise)
{
    /// <summary>The steps of the first scan, and the most samples, by what one costs.</summary>
    private const int LaneSteps = 1024;
    private const int ScalarSteps = 256;
    private const int LevelSteps = 48;
    private const int MostSamples = 2_000_000;
    private const int MostLevelSamples = 20_000;

    /// <summary>
    /// Uneven spacing keeps a periodic curve from looking smooth: each step is shifted by a share of itself, at the
    /// golden angle.
    /// </summary>
    private const double Jitter = 0.3;
    private const double GoldenAngle = 2.4;
    private const double NearlyHalf = 0.487;

    /// <summary>The cubic must predict a value to this share of its change; levels are dear, and smooth.</summary>
    private const double Accuracy = 1e-4;
    private const double LevelAccuracy = 1e-2;

    /// <summary>A cubic's slope, times the width, is off by about this many times its value.</summary>
    private const double SlopeLeeway = 8;

    /// <summary>Halving reaches the finest step in about this many rounds.</summary>
    private const double UsualRounds = 45;

    /// <summary>
    /// The closest that two samples or two roots can be told apart: ten of the finest steps, or for levels this share
    /// of the range.
    /// </summary>
    public double Resolution { get; } =
        Math.Max(10 * noise.Finest, curve.IsSettled ? LevelResolution * curve.Width : 0);

    private const double LevelResolution = 1e-7;

    public static List<Sample> Scan(ConditionCurve curve)
    {
        int steps =
            curve.IsCostly ? LevelSteps
            : curve.RunsInLanes ? LaneSteps
            : ScalarSteps;
        var inner = Enumerable
            .Range(1, steps - 1)
            .Select(i => curve.Range.Low + curve.Width * (i + Jitter * Math.Sin(GoldenAngle * i)) / steps);
        return curve.At([curve.Range.Low, .. inner, curve.Range.High]);
    }

    /// <summary>The scan with the samples that it lacks, in order.</summary>
    public List<Sample> Refine(List<Sample> scan)
    {
        List<Sample> samples = [.. scan];
        List<(Sample Low, Sample High)> open = [.. scan.Zip(scan.Skip(1))];
        for (int round = 0; open.Count > 0; round++)
        {
            if (curve.Evaluated + open.Count > (curve.IsSettled ? MostLevelSamples : MostSamples))
                throw new NoAnswerException(
                    "the condition varies too fast to follow over this range, or is only rounding error; try a "
                        + "narrower range"
                );

            var middles = curve.At([.. open.Select(pair => pair.Low.X + NearlyHalf * (pair.High.X - pair.Low.X))]);
            samples.AddRange(middles);
            List<(Sample, Sample)> halves = [];
            foreach (var ((low, high), middle) in open.Zip(middles))
            {
                if (!IsResolved(low, middle, high))
                    halves.AddRange([(low, middle), (middle, high)]);
            }
            open = halves;
            curve.Run.Progress?.Report(open.Count == 0 ? 1 : Math.Min(round, UsualRounds - 1) / UsualRounds);
        }
        return [.. samples.OrderBy(sample => sample.X)];
    }

    /// <summary>Whether Hermite's cubic on [0, 1] gives the value and the slope at t.</summary>
    private static bool Predicts(Sloped first, Sloped middle, Sloped last, double width, double t, double allowed)
    {
        double rise = last.Value - first.Value;
        double linear = width * first.Slope;
        double square = 3 * rise - width * (2 * first.Slope + last.Slope);
        double cube = width * (first.Slope + last.Slope) - 2 * rise;
        double valueMiss = first.Value + t * (linear + t * (square + t * cube)) - middle.Value;
        double slopeMiss = linear + t * (2 * square + 3 * t * cube) - width * middle.Slope;
        return Math.Abs(valueMiss) <= allowed && Math.Abs(slopeMiss) <= SlopeLeeway * allowed;
    }

    private bool IsResolved(Sample low, Sample middle, Sample high)
    {
        double width = high.X - low.X;
        double t = (middle.X - low.X) / width;
        bool hasNoValue =
            !double.IsFinite(low.G.Value) && !double.IsFinite(middle.G.Value) && !double.IsFinite(high.G.Value);
        bool hasNoSlope =
            !double.IsFinite(low.G.Slope) && !double.IsFinite(middle.G.Slope) && !double.IsFinite(high.G.Slope);
        if (width < Resolution || hasNoValue || hasNoSlope)
            return true;

        double sizeOfG = Math.Max(Math.Abs(middle.G.Value), Math.Abs(high.G.Value - low.G.Value));
        double bendOfEnergy = Math.Abs(high.Energy.Slope - low.Energy.Slope) * width;
        return Predicts(
                low.G,
                middle.G,
                high.G,
                width,
                t,
                (curve.IsCostly ? LevelAccuracy : Accuracy) * sizeOfG + noise.At(middle)
            ) && Predicts(low.Energy, middle.Energy, high.Energy, width, t, Accuracy * bendOfEnergy + noise.OfEnergy);
    }
}
