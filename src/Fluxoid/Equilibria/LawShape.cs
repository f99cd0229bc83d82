using System.Diagnostics;
using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Which of a single hump's two phases for a current an element has.</summary>
internal enum Side
{
    /// <summary>Where the current rises: about 0 for a plain junction.</summary>
    Principal,

    /// <summary>Where it falls: about π. This is the paper's sector z = 1.</summary>
    Flipped,
}

/// <summary>
/// An element at a phase, or over a range of them. The sine and cosine are given only for a sinusoidal law.
/// </summary>
internal readonly record struct LawPoint<T>(T Phase, T Sin, T Cos, T Current, T Curvature);

/// <summary>
/// What is proved about one nonlinear law at its present values. Where the work runs out the shape stays unknown:
/// <see cref="CanFollow"/> is false, and <see cref="Currents"/> is still a bound.
/// </summary>
internal sealed class LawShape
{
    /// <summary>A zero of the curvature is isolated to this width, a few hundred units in the last place.</summary>
    private const double FinestTurn = 1e-13;

    /// <summary>
    /// Pieces of one simple zero lie within the first of each other, and together span less than the second.
    /// </summary>
    private const double TurnGap = 1e-11;
    private const double WidestTurn = 1e-9;

    /// <summary>
    /// Simple zeros keep a few pieces open each. A multiple zero, or a very wiggly law, keeps ever more.
    /// </summary>
    private const int MostOpenPieces = 512;

    /// <summary>A turn that starts here has no zero of a symmetric law on its seam.</summary>
    private const double SeamPhase = -2.9876;

    /// <summary>The bracket round an estimated phase starts at a few roundings, and grows until it is proved.</summary>
    private const double FirstReach = 2e-15;
    private const double ReachGrowth = 8;

    /// <summary>Bounds over a wide range are taken piece by piece, down to this share of it.</summary>
    private const double FinestBoundShare = 1e-4;

    /// <summary>Where the current is least, and the next place where it is greatest. For a single hump only.</summary>
    private readonly Interval bottom;
    private readonly Interval top;

    public LawShape(Law<Real> law, ValueRanges ranges)
    {
        Debug.Assert(law.IsNonlinear, "A linear law needs no shape.");
        Nominal = law;
        Enclosure = law.Map(ranges.Of);
        if (law.IsSinusoidal)
        {
            Currents = new(-Enclosure.Strength.High, Enclosure.Strength.High);
            SureCurrents = new(-Enclosure.Strength.Low, Enclosure.Strength.Low);
            SingleHump = true;
            return;
        }
        if (!law.IsPeriodic)
        {
            IsConvex =
                law.IsConvex
                || CurvatureZeros(new(-law.Range!.Value, law.Range!.Value), x => Enclosure.Curvature(x).Low > 0).Count
                    == 0;
            Currents = Interval.Everything;
            SureCurrents = IsConvex ? Interval.Everything : Interval.Empty;
            return;
        }

        // A periodic current is extreme where the curvature is zero, so it is bounded by its bounds at those places.
        var pieces = TurningPieces();
        Currents = pieces.Select(Enclosure.Current).Aggregate(Interval.Hull);
        if (
            Subdivision.Clusters(pieces, TurnGap) is not [var first, var second]
            || !(Math.Max(first.Width, second.Width) < WidestTurn)
        )
            return;
        var between = Enclosure.Curvature(Interval.Exactly(0.5 * (first.High + second.Low)));
        if (between.HasZero)
            return;
        (bottom, top) = between.Low > 0 ? (first, second) : (second - Interval.Tau, first);
        SureCurrents = new(Enclosure.Current(bottom).High, Enclosure.Current(top).Low);
        SingleHump = true;
    }

    /// <summary>The law for estimates.</summary>
    public Law<Real> Nominal { get; }

    /// <summary>The law for bounds.</summary>
    public Law<Interval> Enclosure { get; }

    /// <summary>Holds every current that the element can carry.</summary>
    public Interval Currents { get; }

    /// <summary>Currents that an element which can follow is sure to carry.</summary>
    public Interval SureCurrents { get; } = Interval.Empty;

    /// <summary>Whether it is periodic, with a current that rises once and falls once in a turn.</summary>
    public bool SingleHump { get; }

    /// <summary>Whether its current only rises.</summary>
    public bool IsConvex { get; }

    /// <summary>Whether its current and its side fix its phase.</summary>
    public bool CanFollow => SingleHump || IsConvex;

    /// <summary>Whether it is even and at rest at 0, with an energy that rises from there to π.</summary>
    public bool RisesFromZero => CanFollow && Nominal.IsEven && Enclosure.Curvature(0).Low > 0;

    /// <summary>
    /// Orders elements from the weakest. Among those that carry any current, one that cannot follow is first.
    /// </summary>
    public double Weakness =>
        Nominal.IsPeriodic ? Currents.Width
        : IsConvex ? double.PositiveInfinity
        : double.MaxValue;

    /// <summary>Where a periodic law's curvature may be zero, over one turn and in order.</summary>
    private List<Interval> TurningPieces()
    {
        if (!Nominal.IsEven)
            return CurvatureZeros(new(SeamPhase, SeamPhase + Interval.Tau.High), KeepsSign);
        var half = CurvatureZeros(new(0, Interval.Pi.High), KeepsSign);
        return [.. half.Select(piece => -piece).Reverse(), .. half];

        bool KeepsSign(Interval x) => !Enclosure.Curvature(x).HasZero;
    }

    private static List<Interval> CurvatureZeros(Interval span, Func<Interval, bool> isClear) =>
        Subdivision.Failures(span, isClear, FinestTurn, MostOpenPieces);

    public LawPoint<double> At(double x)
    {
        if (!Nominal.IsSinusoidal)
            return new(x, double.NaN, double.NaN, Nominal.Current(x), Nominal.Curvature(x));
        var (sin, cos) = Math.SinCos(x);
        double critical = Nominal.Strength;
        return new(x, sin, cos, critical * sin, critical * cos);
    }

    public LawPoint<Interval> Over(Interval x)
    {
        if (Nominal.IsSinusoidal)
        {
            var (sin, cos) = Interval.SinCos(x);
            return new(x, sin, cos, Enclosure.Strength * sin, Enclosure.Strength * cos);
        }

        // Where the curvature keeps its sign, the current lies between its values at the ends.
        var curvature = Enclosure.Curvature(x);
        bool isMonotone = x.Width > 0 && (IsConvex || !curvature.HasZero);
        var current = isMonotone ? Interval.Hull(CurrentAt(x.Low), CurrentAt(x.High)) : Enclosure.Current(x);
        return new(x, Interval.Everything, Interval.Everything, Currents.Intersect(current), curvature);
    }

    /// <summary>Bounds the energy from a point's bounds, which for a sinusoid costs no second cosine.</summary>
    public Interval EnergyOver(in LawPoint<Interval> point) =>
        Nominal.IsSinusoidal ? Enclosure.Strength * (1 - point.Cos) : Enclosure.Potential(point.Phase);

    /// <summary>A bound on a function of the law over a wide range, from many narrow ones.</summary>
    public static Interval Piecewise(Interval whole, Func<Interval, Interval> bound)
    {
        const int FewestPieces = 64;
        return Over(whole);

        Interval Over(Interval piece)
        {
            var value = bound(piece);
            bool isGood = value.IsFinite && piece.Width * FewestPieces <= whole.Width;
            if (isGood || !(piece.Width > FinestBoundShare * whole.Width))
                return value;
            return Interval.Hull(Over(piece.Below(piece.Middle)), Over(piece.Above(piece.Middle)));
        }
    }

    /// <summary>A bound below the curvature at every phase.</summary>
    public double LeastCurvature()
    {
        if (Nominal.IsSinusoidal)
            return Currents.Low;
        if (Nominal.IsConvex)
            return 0;

        // A little beyond its range, a law has the curvature that it keeps from there on.
        double reach = Nominal.Range is { } range ? 2 * range.Value : Interval.Pi.High;
        return Piecewise(new(-reach, reach), Enclosure.Curvature).Low;
    }

    /// <summary>The middle of a side's phases.</summary>
    public double Centre(Side side) =>
        (Nominal.IsEven ? 0 : 0.5 * (bottom.Middle + top.Middle)) + (side == Side.Flipped ? Math.PI : 0);

    /// <summary>The phase that carries a current on one side, or the nearer end of that side.</summary>
    public double PhaseFor(double current, Side side)
    {
        Debug.Assert(
            CanFollow && !Nominal.IsSinusoidal,
            "A sinusoid is inverted in closed form, and other shapes not at all."
        );
        if (Nominal.IsEven && current == 0)
            return Centre(side);
        if (IsConvex)
        {
            double reach = 1;
            while (Nominal.Current(reach) < current || Nominal.Current(-reach) > current)
                reach *= 2;
            return Roots.Bracketed(Miss, -reach, reach, 0);
        }
        double least = bottom.Middle + (side == Side.Flipped ? Math.Tau : 0);
        if (current <= SureCurrents.Low)
            return least;
        return current >= SureCurrents.High ? top.Middle : Roots.Bracketed(Miss, least, top.Middle, Centre(side));

        Tangent Miss(double x) => new(Nominal.Current(x).Value - current, Nominal.Curvature(x));
    }

    /// <summary>Bounds the phases that carry some currents on one side.</summary>
    public Interval PhasesFor(Interval currents, Side side)
    {
        var whole =
            IsConvex ? Interval.Everything
            : side == Side.Flipped ? new(top.Low, (bottom + Interval.Tau).High)
            : new(bottom.Low, top.High);
        return currents.IsFinite
            ? whole.Intersect(Interval.Hull(Bracket(currents.Low), Bracket(currents.High)))
            : whole;

        // The estimate only proposes a bracket. It is a bound once the current is proved to pass the value within it.
        Interval Bracket(double current)
        {
            double estimate = PhaseFor(current, side);
            for (double reach = FirstReach * (1 + Math.Abs(estimate)); double.IsFinite(reach); reach *= ReachGrowth)
            {
                Interval around = new(estimate - reach, estimate + reach);
                Interval first = CurrentAt(around.Low);
                Interval last = CurrentAt(around.High);
                bool holdsBelow =
                    around.Low <= whole.Low || (side == Side.Flipped ? first.Low >= current : first.High <= current);
                bool holdsAbove =
                    around.High >= whole.High || (side == Side.Flipped ? last.High <= current : last.Low >= current);
                if (holdsBelow && holdsAbove)
                    return around;
            }
            return whole;
        }
    }

    /// <summary>A sinusoid's phases, less the ends at which its current is outside a range.</summary>
    public Interval WhereCurrentIs(Interval phases, Interval currents) =>
        phases.WhereSineIs(currents / Enclosure.Strength);

    /// <summary>A sinusoid's phases, less the ends at which its curvature is below a bound.</summary>
    public Interval WhereCurvatureExceeds(Interval phases, Interval least)
    {
        double cosine = (least / Enclosure.Strength).Low;
        return cosine > -1
            ? phases.Intersect((phases + Interval.HalfPi).WhereSineIs(new(cosine, 1)) - Interval.HalfPi)
            : phases;
    }

    private Interval CurrentAt(double x) => Enclosure.Current(Interval.Exactly(x));
}
