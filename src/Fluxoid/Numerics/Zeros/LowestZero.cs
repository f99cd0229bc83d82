using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// The zeros of an analytic function in the upright strip 0 &lt; Re u &lt; 1, from a floor upward. The turns of its
/// phase count those below a height, so none is missed.
/// </summary>
/// <param name="logarithm">The function's logarithm, up to a multiple of 2πi.</param>
/// <param name="floor">A height below which there is no zero.</param>
/// <param name="ceiling">A height above which none is sought.</param>
/// <param name="resolution">Zeros on the real axis are passed at this distance.</param>
internal sealed class LowestZero(Func<Complex, Complex> logarithm, double floor, double ceiling, double resolution)
{
    /// <summary>A zero counts as the lowest if there is none this share of its height below it.</summary>
    private const double HeightShare = 1e-4;

    /// <summary>
    /// With no zero yet, the height is raised to the first of these, and then by the second.
    /// </summary>
    private const double FirstHeight = 1e-2;
    private const double Rise = 4;

    /// <summary>A cut across the strip is followed in at least this many segments.</summary>
    private const int Segments = 3;

    private readonly PhaseFollower follower = new(logarithm) { Confirms = true };
    private Sides? reached;
    private Cut? underAxis;

    /// <summary>How many zeros lie below the real axis; not a number if they could not be counted.</summary>
    public double BelowAxis => (underAxis ??= CutAt(-resolution)).Below;

    /// <summary>About where the zero nearest to the axis lies.</summary>
    public Complex NearAxis => (underAxis ??= CutAt(-resolution)).Guess;

    /// <summary>
    /// The lowest zero: not a number if it could not be found, and null if there is none. Each cut across the strip
    /// points to a zero near it, and a cut just under the best so far shows whether that is the lowest.
    /// </summary>
    /// <param name="polish">Converges from a guess to some zero, if it can.</param>
    public Complex? Find(Func<Complex, Complex?> polish)
    {
        double empty = floor;
        double full = double.PositiveInfinity;
        Complex? best = null;
        for (Cut cut = underAxis ??= CutAt(-resolution); !double.IsNaN(cut.Below); cut = CutAt(NextHeight(cut)))
        {
            if (cut.Below == 0)
                empty = cut.Height;
            else
                (full, best) = (cut.Height, null);
            if (best is not null)
                return best;
            if (polish(cut.Guess) is { Real: >= 0 and <= 1 } zero && zero.Imaginary < full && zero.Imaginary > empty)
                (full, best) = (zero.Imaginary, zero);
            if (empty > ceiling)
                return null;
            if (double.IsFinite(full) && full - empty <= 2 * MarginAt(full))
                return best ?? new(cut.Guess.Real, (empty + full) / 2);
        }
        return Complex.NaN;

        double NextHeight(Cut last) =>
            best is not null ? full - MarginAt(full)
            : double.IsFinite(full) ? double.Lerp(empty, full, PhaseFollower.CutShare)
            : Math.Max(FirstHeight, Rise * last.Height);
    }

    private double MarginAt(double height) => Math.Max(resolution, HeightShare * Math.Abs(height));

    private Cut CutAt(double height)
    {
        var from = reached ?? Bottom();
        var left = follower.At(new(0, height), 1);
        var right = follower.At(new(1, height), 1);
        double turning = from.Turning + follower.Turning(from.Right, right) - follower.Turning(from.Left, left);
        reached = new(left, right, turning);

        follower.Steepest = Maths.SquaredSize(left.Slope) > Maths.SquaredSize(right.Slope) ? left : right;
        double below = Math.Round((turning - Across(left, right)) / Math.Tau);
        return new(height, below < 0 ? double.NaN : below, follower.Steepest.U - 1 / follower.Steepest.Slope);
    }

    private Sides Bottom()
    {
        var left = follower.At(new(0, floor), 1);
        var right = follower.At(new(1, floor), 1);
        return new(left, right, follower.Turning(left, right));
    }

    private double Across(LogSample left, LogSample right)
    {
        double turning = 0;
        for (int remaining = Segments; remaining > 1; remaining--)
        {
            var next = follower.At(left.U + 2 * PhaseFollower.CutShare * (right.U - left.U) / remaining, 1);
            turning += follower.Turning(left, next);
            left = next;
        }
        return turning + follower.Turning(left, right);
    }

    /// <summary>The phase's change down the left side from some height, along the floor, and up the right.</summary>
    private sealed record Sides(LogSample Left, LogSample Right, double Turning);

    /// <summary>A cut across the strip: how many zeros lie below it, and about where the nearest is.</summary>
    private sealed record Cut(double Height, double Below, Complex Guess);
}
