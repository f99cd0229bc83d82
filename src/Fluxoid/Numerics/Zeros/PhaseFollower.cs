using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>A function's logarithm at a point u, and its slope there.</summary>
internal readonly record struct LogSample(Complex U, Complex Value, Complex Slope);

/// <summary>
/// Follows an analytic function's phase along straight segments, so that its turns round a contour count the zeros
/// inside. The contour's size must be of order 1.
/// </summary>
/// <param name="logarithm">The function's logarithm, up to a multiple of 2πi.</param>
internal sealed class PhaseFollower(Func<Complex, Complex> logarithm)
{
    /// <summary>No segment is cut below this length.</summary>
    public const double Narrowest = 1e-11;

    /// <summary>Segments are cut off centre, to stay clear of round numbers.</summary>
    public const double CutShare = 0.4871;

    /// <summary>
    /// The step for a slope: far above the rounding of a long circuit, and below any segment's length.
    /// </summary>
    private const double SlopeStep = 1e-5;
    private const double SlopeShare = 0.01;

    /// <summary>
    /// A segment is followed in one step if its ends' slopes predict the change to the first of these, and differ by
    /// less than the second over its length. A zero beside it makes them differ by 4.
    /// </summary>
    private const double LargestMiss = 0.4;
    private const double LargestBend = 2.5;

    /// <summary>
    /// Whether each segment's middle must be as predicted too. In a dense row of zeros, the slopes at its ends can
    /// agree by chance though two lie between, which matters where nothing else tests the count.
    /// </summary>
    public bool Confirms { get; init; }

    /// <summary>The sample with the steepest slope since this was cleared: the nearest to a zero.</summary>
    public LogSample Steepest { get; set; }

    /// <summary>A sample for segments of about some length.</summary>
    public LogSample At(Complex u, double scale)
    {
        Interruption.Poll();
        double step = Math.Min(SlopeStep, SlopeShare * scale);
        Complex value = logarithm(u);
        var sample = new LogSample(u, value, Wrapped(logarithm(u + step) - value) / step);
        if (Maths.SquaredSize(sample.Slope) > Maths.SquaredSize(Steepest.Slope))
            Steepest = sample;
        return sample;
    }

    /// <summary>The change of the phase along a segment; not a number if a zero lies on it.</summary>
    public double Turning(LogSample from, LogSample to)
    {
        Complex step = to.U - from.U;
        Complex predicted = step * (from.Slope + to.Slope) / 2;
        Complex miss = Wrapped(to.Value - from.Value - predicted);
        bool isSmooth = miss.Magnitude < LargestMiss && (step * (to.Slope - from.Slope)).Magnitude < LargestBend;
        if (isSmooth && (!Confirms || HasMiddle(from, to, predicted + miss)))
            return (predicted + miss).Imaginary;
        if (step.Magnitude < Narrowest || !Complex.IsFinite(miss))
            return double.NaN;
        var middle = At(from.U + CutShare * step, step.Magnitude / 2);
        double first = Turning(from, middle);
        return double.IsNaN(first) ? first : first + Turning(middle, to);
    }

    /// <summary>Whether the value halfway is that of Hermite's cubic.</summary>
    private bool HasMiddle(LogSample from, LogSample to, Complex change)
    {
        Complex expected = from.Value + change / 2 + (to.U - from.U) * (from.Slope - to.Slope) / 8;
        return Wrapped(logarithm((from.U + to.U) / 2) - expected).Magnitude < LargestMiss / 2;
    }

    private static Complex Wrapped(Complex change) => new(change.Real, Maths.Wrap(change.Imaginary));
}
