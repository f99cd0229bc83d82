namespace Fluxoid.Pumps;

/// <summary>How a ramp ended.</summary>
/// <param name="State">The state at the full drive; null if it was not reached.</param>
/// <param name="Highest">The largest share that was reached.</param>
/// <param name="FirstFold">The share at which the state first jumped, if it did.</param>
internal sealed record Climb(Phasor<Real>[]? State, double Highest, double? FirstFold);

/// <summary>
/// Raises the drives from zero by pseudo-arclength continuation. Where the state folds back the path follows it round,
/// and so comes out on the branch that the device jumps to. Lengths are relative changes of the nonlinear branches'
/// phases and of the drive, so a step means the same in a circuit of any Q.
/// </summary>
internal sealed class Ramp(Corrector corrector)
{
    /// <summary>In radians: the first state is tried at this swing, where most circuits are still linear.</summary>
    private const double FirstSwing = 0.02;

    /// <summary>
    /// If it is off the linear response by more than the first share, the drive is cut by the second.
    /// </summary>
    private const double LinearShare = 0.1;
    private const double Retreat = 0.25;

    /// <summary>
    /// A step is sized for its correction to be the first share of it or of the state, and refused at the second.
    /// </summary>
    private const double UsualCorrection = 0.15;
    private const double LargestCorrection = 0.3;
    private const double ShortestStep = 1e-7;

    /// <summary>One step adds at most this share to the drive.</summary>
    private const double LargestRise = 1.5;

    /// <summary>
    /// The drive's part in a step falls to 0 at a fold. It may change by only the first share in a step longer than the
    /// second, so that no loop wider than that is stepped over.
    /// </summary>
    private const double LargestSteepening = 0.5;
    private const double FinestLoop = 0.01;

    /// <summary>The cosine of the sharpest turn in one step.</summary>
    private const double LeastAlignment = 0.8;

    /// <summary>
    /// A path with more folds or steps than these is winding through states that no device would rest in.
    /// </summary>
    private const int MostFolds = 12;
    private const int MostSteps = 2000;

    /// <summary>After this many refusals in a row, or a fold, rough states are not good enough.</summary>
    private const int RefusalsBeforeCare = 3;

    private bool isCareful;

    public Climb FromRest()
    {
        var slope = corrector.Slope(corrector.Rest);
        double swing = 2 * Dense.Largest(corrector.PhasesOf(slope).AsParts());
        for (
            double share = Math.Min(1, FirstSwing / swing);
            share * swing >= ShortestStep * FirstSwing || share == 1;
            share *= Retreat
        )
        {
            var linear = corrector.Rest.Moved(share, slope);
            if (corrector.Settle(linear) is not { } first)
                continue;
            if (SizeOf(first.Moved(-1, linear)) <= LinearShare * SizeOf(linear) + ShortestStep * FirstSwing)
                return From(first, firstFold: null);
        }
        return new(null, 0, null);
    }

    /// <summary>Goes on from a state that an earlier ramp reached.</summary>
    public Climb From(Station at, double? firstFold)
    {
        if (at.Share == 1)
            return new(at.X, 1, firstFold);
        if (SizeOf(at) == 0)
            return FromRest();
        var heading = Unit(at, corrector.Slope(at));
        double highest = at.Share;
        double length = 1;
        int refusals = 0;
        for (int steps = 0, folds = 0; steps < MostSteps && folds < MostFolds && length > ShortestStep; steps++)
        {
            double toFull = heading.Share > 0 ? (1 - at.Share) / heading.Share : double.PositiveInfinity;
            length = Math.Min(length, toFull);
            if (TryStep(at, heading, length, lands: length == toFull) is not var (next, onward, correction))
            {
                length /= 2;
                if (++refusals == RefusalsBeforeCare && !isCareful)
                    (at, heading) = WithCare(at, heading);
                continue;
            }
            refusals = 0;
            if (length == toFull)
                return new(corrector.Settle(next with { Share = 1 })?.X, 1, firstFold);

            highest = Math.Max(highest, next.Share);
            if (onward.Share * heading.Share < 0)
                (folds, firstFold) = (folds + 1, firstFold ?? highest);
            (at, heading) = (next, Unit(next, onward));
            if (folds > 0 && !isCareful)
                (at, heading) = WithCare(at, heading);
            double growth = length < 1 ? UsualCorrection / correction : Math.Sqrt(UsualCorrection / correction);
            length = Math.Min(LargestRise * at.Share / Math.Abs(heading.Share), length * Math.Min(2, growth));
        }
        return new(null, highest, firstFold);
    }

    /// <summary>A rough state and its heading, made exact. All later ones are exact too.</summary>
    private (Station At, Station Heading) WithCare(Station at, Station heading)
    {
        isCareful = true;
        var along = FormOf(at, heading);
        return corrector.Pass(at, along, withCare: true) is ({ Share: > 0 and < 1 } exact, var slope)
            ? (exact, Facing(along, Unit(exact, slope)))
            : (at, heading);
    }

    private Station Facing(Func<Station, double> along, Station step) =>
        along(step) < 0 ? corrector.Rest.Moved(-1, step) : step;

    /// <summary>The next state, the heading there, and the correction as a share of the step.</summary>
    private (Station Next, Station Onward, double Correction)? TryStep(
        Station at,
        Station heading,
        double length,
        bool lands
    )
    {
        var delays = corrector.Along(at, length, heading);
        var guess = delays.End;
        var along = FormOf(at, Unit(at, delays.Turned(heading)));
        if (
            guess.Share <= 0
            || corrector.Pass(guess, lands ? step => step.Share : along, isCareful) is not var (next, slope)
        )
            return null;

        var onward = Facing(along, Unit(at, slope));
        double correction = LengthOf(at, next.Moved(-1, guess)) / Math.Min(1, length);
        double steepening = Math.Max(
            Math.Abs(onward.Share / heading.Share - 1),
            Math.Abs((next.Share - at.Share) / (length * heading.Share) - 1)
        );
        bool isSmooth =
            correction < LargestCorrection
            && along(onward) > LeastAlignment
            && (steepening < LargestSteepening || length < FinestLoop);
        bool staysBelowFull = lands ? onward.Share > 0 : next.Share is > 0 and < 1;
        return isSmooth && staysBelowFull ? (next, onward, correction) : null;
    }

    private double SizeOf(Station station) => Dense.Norm(corrector.PhasesOf(station).AsParts());

    private double LengthOf(Station at, Station step) => double.Hypot(SizeOf(step) / SizeOf(at), step.Share / at.Share);

    private Station Unit(Station at, Station step) => corrector.Rest.Moved(1 / LengthOf(at, step), step);

    /// <summary>The scalar product with a step, as lengths are measured at a station.</summary>
    private Func<Station, double> FormOf(Station at, Station step)
    {
        var phases = corrector.PhasesOf(step);
        double weight = 1 / Maths.Square(SizeOf(at));
        return other =>
            weight * Dense.Dot(phases.AsParts(), corrector.PhasesOf(other).AsParts())
            + step.Share * other.Share / Maths.Square(at.Share);
    }
}
