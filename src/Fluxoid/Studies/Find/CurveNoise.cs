namespace Fluxoid.Studies;

/// <summary>Decides what is rounding error on a curve, from a first scan of it.</summary>
internal sealed class CurveNoise
{
    /// <summary>
    /// The error of a value, as a share of the curve's size: that of a long chain of arithmetic, or of settled levels
    /// and harmonics.
    /// </summary>
    private const double ArithmeticShare = 1e-12;
    private const double LevelShare = 2e-6;

    /// <summary>No two samples are closer than this share of the parameter, a few hundred roundings.</summary>
    private const double FinestShare = 1e-13;

    /// <summary>
    /// Both sides round on the scale of the right one. It counts in full up to this many times the size of g, and for
    /// at least its inverse; a value above that inverse share of the curve is never taken for zero.
    /// </summary>
    private const double LargestCancellation = 1e3;

    /// <summary>The parameter itself is rounded by up to this share on its way in.</summary>
    private const double InputRounding = 8 * Maths.Epsilon;

    private readonly double share;

    public CurveNoise(ConditionCurve curve, List<Sample> scan)
    {
        share = curve.IsSettled ? LevelShare : ArithmeticShare;
        Finest = FinestShare * Math.Max(Math.Abs(curve.Range.Low), Math.Abs(curve.Range.High));

        // The upper quartile is not swayed by a pole.
        var sizes = Sizes(sample => sample.G.Value);
        double ofG = sizes[3 * sizes.Count / 4];
        double ofRight = Sizes(sample => sample.RightSide)[^1];
        Typical = ofG + Math.Min(ofRight, LargestCancellation * ofG + ofRight / LargestCancellation);
        OfEnergy = FinestShare * Sizes(sample => sample.Energy.Value)[^1];

        List<double> Sizes(Func<Sample, double> value) =>
            [.. scan.Select(value).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Order()];
    }

    /// <summary>The finest step of the parameter that means anything.</summary>
    public double Finest { get; }

    /// <summary>The curve's size.</summary>
    public double Typical { get; }

    public double OfEnergy { get; }

    public double At(Sample sample) => share * Typical + InputRounding * Steepness(sample) * Math.Abs(sample.X);

    /// <summary>
    /// At a pole the slope is huge too, so it cannot excuse a value that is large on the curve's own scale.
    /// </summary>
    public bool IsZero(Sample sample) =>
        Math.Abs(sample.G.Value) <= Math.Min(At(sample), Typical / LargestCancellation);

    public static double Steepness(Sample sample) => double.IsFinite(sample.G.Slope) ? Math.Abs(sample.G.Slope) : 0;
}
