namespace Fluxoid.Equilibria;

/// <summary>One follower at a free phase s, or over a range of them.</summary>
/// <param name="Phase">Its phase x.</param>
/// <param name="Curvature">Its curvature.</param>
/// <param name="Speed">dx/ds.</param>
internal readonly record struct FollowerPoint<T>(T Phase, T Curvature, T Speed);

/// <summary>
/// Alike elements that carry the current of an arm's free element. <see cref="At"/> and <see cref="Over"/> are the
/// same equation, U'(x) = I(s), as an estimate and as a bound.
/// </summary>
internal sealed class FollowerGroup
{
    /// <summary>Critical currents that differ only by rounding are meant to be equal.</summary>
    private const double TieRounding = 4 * Maths.Epsilon;

    /// <summary>Stands in for a curvature of 0, so that its reciprocal and the products of that stay finite.</summary>
    private const double LeastCurvature = 1e-60;

    private readonly bool bothSinusoidal;
    private readonly Follower<Real> estimate;
    private readonly Follower<Interval> bound;

    public FollowerGroup(LawShape shape, List<DirectedEdge> members, LawShape free)
    {
        Shape = shape;
        Members = members;
        bothSinusoidal = shape.Nominal.IsSinusoidal && free.Nominal.IsSinusoidal;
        bool bothAreExact = shape.Currents == shape.SureCurrents && free.Currents == free.SureCurrents;
        IsTied =
            bothSinusoidal && bothAreExact
                ? shape.Currents.High <= free.Currents.High * (1 + TieRounding)
                : shape.Nominal.Equals(free.Nominal);
        if (bothSinusoidal)
        {
            estimate = IsTied ? new(1, 0) : Follower<Real>.Of(free.Nominal.Strength, shape.Nominal.Strength);
            bound = IsTied ? new(1, 0) : Follower<Interval>.Of(free.Enclosure.Strength, shape.Enclosure.Strength);
        }
        CanFollow = members.Count == 0 || (shape.CanFollow && (IsTied || shape.SureCurrents.Contains(free.Currents)));
    }

    public LawShape Shape { get; }
    public List<DirectedEdge> Members { get; }

    /// <summary>Whether it has the free element's own law.</summary>
    public bool IsTied { get; }

    /// <summary>Whether it is proved to carry every current that the free element can.</summary>
    public bool CanFollow { get; }

    public int MostFlips => Shape.SingleHump ? Members.Count : 0;

    public FollowerPoint<double> At(in LawPoint<double> free, Side side)
    {
        if (Shape.Nominal.IsSinusoidal)
        {
            double critical = Shape.Nominal.Strength;
            double sin = bothSinusoidal ? estimate.Sin(free.Sin) : free.Current / critical;
            double cos = bothSinusoidal ? estimate.Cos(free.Cos) : Math.Sqrt(Math.Max(0, (1 - sin) * (1 + sin)));
            double angle = Math.Atan2(sin, cos);
            double own = side == Side.Flipped ? -critical * cos : critical * cos;
            return new(side == Side.Flipped ? Math.PI - angle : angle, own, free.Curvature / own);
        }

        var freeSide = free.Curvature < 0 ? Side.Flipped : Side.Principal;
        double phase =
            IsTied && side == freeSide
                ? free.Phase - Math.Tau * TurnsTo(free.Phase, side)
                : Shape.PhaseFor(free.Current, side);
        double curvature = Shape.Nominal.Curvature(phase);
        return new(phase, curvature, free.Curvature / curvature);
    }

    public FollowerPoint<Interval> Over(in LawPoint<Interval> free, Side side)
    {
        if (Shape.Nominal.IsSinusoidal)
        {
            var principal = SinusoidOver(free);
            return side == Side.Flipped
                ? new(Interval.Pi - principal.Phase, -principal.Curvature, -principal.Speed)
                : principal;
        }

        // A copy on the free element's own side has its phase, which is tighter than inverting the current.
        bool sharesSide =
            IsTied && (Shape.IsConvex || (side == Side.Flipped ? free.Curvature.High < 0 : free.Curvature.Low > 0));
        var phase = sharesSide
            ? free.Phase - Interval.Exactly(TurnsTo(free.Phase.Middle, side)) * Interval.Tau
            : Shape.PhasesFor(free.Current, side);
        var curvature = Shape.Enclosure.Curvature(phase);
        return new(phase, curvature, sharesSide ? 1 : free.Curvature * Compliance(curvature, side));
    }

    /// <summary>1 / curvature, whose sign is known from the side.</summary>
    public static Interval Compliance(Interval curvature, Side side) =>
        side == Side.Flipped
            ? -Compliance(-curvature, Side.Principal)
            : 1 / new Interval(LeastCurvature, double.PositiveInfinity).Intersect(curvature);

    /// <summary>A bound below one member's energy.</summary>
    public Interval EnergyOver(in FollowerPoint<Interval> point) =>
        Shape.Nominal.IsSinusoidal
            ? Shape.Enclosure.Strength - point.Curvature
            : Shape.Enclosure.Potential(point.Phase);

    private FollowerPoint<Interval> SinusoidOver(in LawPoint<Interval> free)
    {
        var critical = Shape.Enclosure.Strength;
        var sin = new Interval(-1, 1).Intersect(bothSinusoidal ? bound.Sin(free.Sin) : free.Current / critical);
        var cos = bothSinusoidal ? bound.Cos(free.Cos) : Interval.Sqrt(1 - Interval.Square(sin));
        var curvature = critical * cos;
        var speed = bothSinusoidal ? SpeedOver(free.Cos) : free.Curvature * Compliance(curvature, Side.Principal);
        return new(Interval.RightAngle(sin, cos), curvature, speed);
    }

    /// <summary>
    /// The speed rises with cos s, so its ends are at those of the cosine. For a tie it is the cosine's sign.
    /// </summary>
    private Interval SpeedOver(Interval cos)
    {
        if (IsTied)
            return new(cos.Low > 0 ? 1 : -1, cos.High < 0 ? -1 : 1);
        Interval least = Interval.Exactly(cos.Low);
        Interval most = Interval.Exactly(cos.High);
        return new(bound.Speed(least, bound.Cos(least)).Low, bound.Speed(most, bound.Cos(most)).High);
    }

    /// <summary>The whole turns from a side's centre to a phase.</summary>
    private double TurnsTo(double phase, Side side) =>
        Shape.IsConvex ? 0 : Math.Round((phase - Shape.Centre(side)) / Math.Tau);
}
