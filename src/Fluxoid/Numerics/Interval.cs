using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Fluxoid.Numerics;

/// <summary>
/// A bound: a closed interval with outward rounding. Arithmetic widens by one unit in the last place or more. The
/// library functions widen by four, which assumes only that the platform's are right to two.
/// </summary>
/// <remarks>
/// A double does not convert to an interval by itself, so that an estimate cannot slip into a proof. It must pass
/// through <see cref="Exactly(double)"/>, which is for inputs and for freely chosen points. An end that is not a number
/// means "unknown", and every test here treats it so.
/// </remarks>
internal readonly record struct Interval(double Low, double High) : IScalar<Interval>
{
    /// <summary>Covers underflow without ever making a subnormal number, which is slow.</summary>
    private const double Underflow = Maths.Tiny;

    /// <summary>Twice the error allowed to the platform's functions, in units of the last place.</summary>
    private const double LibraryUnits = 4;

    /// <summary>
    /// Covers the handful of roundings in folding a constant, or in reducing an angle by whole turns.
    /// </summary>
    private const double FewRoundings = 8;

    /// <summary>Multiples of one over this are taken as exact constants: no rounding ends on one by chance.</summary>
    private const double ExactDenominator = 1024;

    public static Interval Pi => Outward(Math.PI, Math.PI);
    public static Interval HalfPi => Outward(Math.PI / 2, Math.PI / 2);
    public static Interval Tau => Outward(Math.Tau, Math.Tau);
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);
    public static Interval NotNegative => new(0, double.PositiveInfinity);
    public static Interval Empty => new(1, 0);

    /// <summary>An estimate of the value, and a fair place to cut.</summary>
    public double Middle => 0.5 * (Low + High);
    public double Width => High - Low;
    public double Magnitude => double.MaxNative(-Low, High);

    /// <summary>An upper bound on the distance from <see cref="Middle"/> to either end.</summary>
    public double Radius => 0.5 * Width + 2 * Maths.Epsilon * Magnitude;
    public bool IsEmpty => Low > High;
    public bool IsZero => Low == 0 && High == 0;
    public bool IsFinite => double.IsFinite(Low) && double.IsFinite(High);
    public bool HasZero => !(Low > 0 || High < 0);

    public static implicit operator Interval(int whole) => new(whole, whole);

    // csharpier-ignore - the formatter drops the interface's name
    static implicit IScalar<Interval>.operator Interval(double value) => new(value, value);

    /// <summary>
    /// An input value, an end of another bound, or a point that the argument holds for wherever it lies.
    /// </summary>
    public static Interval Exactly(double value) => new(value, value);

    [Obsolete("A Real is an estimate. Compute the bound from the law's enclosure instead.", error: true)]
    public static Interval Exactly(Real estimate) => throw new UnreachableException();

    public static Interval Rounded(double value) =>
        double.IsInteger(value * ExactDenominator) ? Exactly(value) : Outward(value, value, FewRoundings);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Outward(double low, double high, double units = 1) =>
        new(
            low - (Math.Abs(low) * (units * Maths.Epsilon) + Underflow),
            high + (Math.Abs(high) * (units * Maths.Epsilon) + Underflow)
        );

    public Interval Widen(double by) => Outward(Low - by, High + by);

    /// <summary>A bound that is not a number narrows nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Intersect(Interval other) =>
        new(other.Low > Low ? other.Low : Low, other.High < High ? other.High : High);

    public bool Contains(Interval inner) => inner.Low >= Low && inner.High <= High;

    public bool ContainsStrictly(Interval inner) => inner.Low > Low && inner.High < High;

    public Interval Below(double cut) => new(Low, cut);

    public Interval Above(double cut) => new(cut, High);

    public static Interval Hull(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Max(a.High, b.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator +(Interval a, Interval b) => Outward(a.Low + b.Low, a.High + b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a, Interval b) => Outward(a.Low - b.High, a.High - b.Low);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(Interval a, Interval b)
    {
        double p = a.Low * b.Low;
        double q = a.Low * b.High;
        double r = a.High * b.Low;
        double s = a.High * b.High;
        if (!double.IsFinite(p + q + r + s))
            return Everything;
        double least = double.MinNative(double.MinNative(p, q), double.MinNative(r, s));
        double most = double.MaxNative(double.MaxNative(p, q), double.MaxNative(r, s));
        return Outward(least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator /(Interval a, Interval b) =>
        b.HasZero ? Everything : a * Outward(1 / b.High, 1 / b.Low);

    public static Interval Abs(Interval a) => new(a.HasZero ? 0 : Math.Max(a.Low, -a.High), Math.Max(-a.Low, a.High));

    public static Interval Min(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Min(a.High, b.High));

    public static Interval Max(Interval a, Interval b) => new(Math.Max(a.Low, b.Low), Math.Max(a.High, b.High));

    public static Interval Less(Interval a, Interval b) => new(a.High < b.Low ? 1 : 0, a.Low >= b.High ? 0 : 1);

    public static Interval Square(Interval a)
    {
        double least = a.HasZero ? 0 : double.MinNative(Math.Abs(a.Low), Math.Abs(a.High));
        double first = a.Low * a.Low;
        double last = a.High * a.High;
        double most = double.IsNaN(first + last) ? double.PositiveInfinity : double.MaxNative(first, last);
        return Outward(least * least, most).Intersect(NotNegative);
    }

    public static Interval Sqrt(Interval a) =>
        Outward(Math.Sqrt(Math.Max(a.Low, 0)), Math.Sqrt(a.High)).Intersect(NotNegative);

    public static Interval Exp(Interval a) =>
        Outward(Math.Exp(a.Low), Math.Exp(a.High), LibraryUnits).Intersect(NotNegative);

    public static Interval Log(Interval a) =>
        a.Low > 0 ? Outward(Math.Log(a.Low), Math.Log(a.High), LibraryUnits) : Everything;

    public static Interval Asinh(Interval a) => Outward(Math.Asinh(a.Low), Math.Asinh(a.High), LibraryUnits);

    public static Interval Sin(Interval a) => Wave(a, Math.Sin(a.Low), Math.Sin(a.High), crest: 0.25);

    public static Interval Cos(Interval a) => Wave(a, Math.Cos(a.Low), Math.Cos(a.High), crest: 0);

    public static (Interval Sin, Interval Cos) SinCos(Interval a)
    {
        var first = Math.SinCos(a.Low);
        var last = a.Low == a.High ? first : Math.SinCos(a.High);
        return (Wave(a, first.Sin, last.Sin, crest: 0.25), Wave(a, first.Cos, last.Cos, crest: 0));
    }

    /// <summary>Off the cut along the negative axis, the angle over a rectangle is extreme at its corners.</summary>
    public static Interval Atan2(Interval y, Interval x)
    {
        if (y.HasZero && !(x.Low > 0))
            return Everything;
        double p = Math.Atan2(y.Low, x.Low);
        double q = Math.Atan2(y.Low, x.High);
        double r = Math.Atan2(y.High, x.Low);
        double s = Math.Atan2(y.High, x.High);
        return Outward(
            Math.Min(Math.Min(p, q), Math.Min(r, s)),
            Math.Max(Math.Max(p, q), Math.Max(r, s)),
            LibraryUnits
        );
    }

    /// <summary>The angle of a point on the right half of the unit circle, where it rises with the sine.</summary>
    public static Interval RightAngle(Interval sin, Interval cos)
    {
        Debug.Assert(!(cos.Low < 0), "The point must not be left of the axis.");
        double least = Math.Atan2(sin.Low, sin.Low < 0 ? cos.Low : cos.High);
        double most = Math.Atan2(sin.High, sin.High > 0 ? cos.Low : cos.High);
        return Outward(least, most, LibraryUnits);
    }

    /// <summary>The whole numbers n for which 2πn may lie in this interval; empty if there are none.</summary>
    public Interval WholeTurns()
    {
        var turns = new Interval(Low * (1 / Math.Tau), High * (1 / Math.Tau)).Widen(Maths.Epsilon * Magnitude);
        return new(Math.Ceiling(turns.Low), Math.Floor(turns.High));
    }

    /// <summary>This interval less the stretches at either end where the sine is outside the given range.</summary>
    public Interval WhereSineIs(Interval sine)
    {
        if (sine.Low > 1 || sine.High < -1)
            return Empty;

        // The pad covers the arc sine's error and the rounding of the turns taken off and put back.
        double pad = FewRoundings * Maths.Epsilon * (Math.Tau + Magnitude);
        double least = (sine.Low > -1 ? Math.Asin(sine.Low) : -Math.PI / 2) - pad;
        double most = (sine.High < 1 ? Math.Asin(sine.High) : Math.PI / 2) + pad;
        return new(FirstAllowed(Low, least, most), -FirstAllowed(-High, -most, -least));
    }

    /// <summary>
    /// The sine as a line with an error: over this interval, which must be under a turn wide, sin x lies in Offset +
    /// Slope (x - Middle). The slope is the chord's, so the error is extreme at the ends or where cos x equals it.
    /// </summary>
    public (double Slope, Interval Offset) SineChord()
    {
        Debug.Assert(Width > 0 && Width < Math.Tau, "Each tangent point occurs at most once.");
        double first = Math.Sin(Low);
        double last = Math.Sin(High);
        double slope = Math.Clamp((last - first) / Width, -1, 1);
        double atLow = first - slope * (Low - Middle);
        double atHigh = last - slope * (High - Middle);
        double least = Math.Min(atLow, atHigh);
        double most = Math.Max(atLow, atHigh);

        // The error is stationary at a tangent point, so rounding in where that lies hardly changes it.
        double angle = Math.Acos(slope);
        double height = Math.Sqrt((1 - slope) * (1 + slope));
        double crest = angle + Math.Tau * Math.Round((Middle - angle) / Math.Tau);
        double trough = -angle + Math.Tau * Math.Round((Middle + angle) / Math.Tau);
        if (crest >= Low && crest <= High)
            most = Math.Max(most, height - slope * (crest - Middle));
        if (trough >= Low && trough <= High)
            least = Math.Min(least, -height - slope * (trough - Middle));
        return (slope, new Interval(least, most).Widen(2 * FewRoundings * Maths.Epsilon * (Math.Tau + Magnitude)));
    }

    /// <summary>The sine is in range on [least, most] and on [π - most, π - least], once a turn.</summary>
    private static double FirstAllowed(double from, double least, double most)
    {
        double turn = Math.Tau * Math.Floor((from - least) / Math.Tau);
        double reduced = from - turn;

        // Rounding may put the start just below least, where the turn before may still allow it.
        if (reduced <= most)
            return from;
        double start = reduced <= Math.PI - least ? Math.PI - most : Math.Tau + least;
        return Math.Max(from, turn + start);
    }

    /// <summary>
    /// The range of a sinusoid from its values at the ends; it has a crest at the given share of a turn.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Wave(Interval a, double first, double last, double crest)
    {
        double slack = FewRoundings * Maths.Epsilon * (1 + a.Magnitude);
        double from = a.Low * (1 / Math.Tau) - crest - slack;
        double to = a.High * (1 / Math.Tau) - crest + slack;
        bool missesTrough = Math.Ceiling(from - 0.5) > to - 0.5;
        bool missesCrest = Math.Ceiling(from) > to;
        var ends = Outward(double.MinNative(first, last), double.MaxNative(first, last), LibraryUnits);
        return new(
            missesTrough ? double.MaxNative(ends.Low, -1) : -1,
            missesCrest ? double.MinNative(ends.High, 1) : 1
        );
    }
}
