using System.Runtime.CompilerServices;

namespace Fluxoid.Numerics;

/// <summary>
/// A closed interval with outward rounding. Arithmetic widens by one unit in the last place or more; sine, cosine and
/// arc tangent widen by four, which assumes only that the platform's are right to two.
/// </summary>
internal readonly record struct Interval(double Low, double High) : IScalar<Interval>
{
    // Covers underflow without ever making a subnormal number, which is slow.
    private const double Tiny = 1e-100;

    public static Interval Pi => Outward(Math.PI, Math.PI);
    public static Interval Tau => Outward(Math.Tau, Math.Tau);
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Middle => 0.5 * (Low + High);
    public double Width => High - Low;
    public double Magnitude => double.MaxNative(-Low, High);

    /// <summary>An upper bound on the distance from <see cref="Middle"/> to either end.</summary>
    public double Radius => 0.5 * Width + 2 * Maths.Epsilon * Magnitude;

    public bool IsEmpty => Low > High;
    public bool HasZero => !(Low > 0 || High < 0);

    public static implicit operator Interval(double value) => new(value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Outward(double low, double high, double units = 1) =>
        new(low - (Math.Abs(low) * (units * Maths.Epsilon) + Tiny), high + (Math.Abs(high) * (units * Maths.Epsilon) + Tiny));

    public Interval Widen(double by) => Outward(Low - by, High + by);

    /// <summary>A bound that is not a number narrows nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Intersect(Interval other) => new(other.Low > Low ? other.Low : Low, other.High < High ? other.High : High);

    public static Interval Hull(Interval a, Interval b) => new(Math.Min(a.Low, b.Low), Math.Max(a.High, b.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator +(Interval a, Interval b) => Outward(a.Low + b.Low, a.High + b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator -(Interval a, Interval b) => Outward(a.Low - b.High, a.High - b.Low);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(Interval a, Interval b)
    {
        double p = a.Low * b.Low, q = a.Low * b.High, r = a.High * b.Low, s = a.High * b.High;
        if (!double.IsFinite(p + q + r + s)) return Everything;
        return Outward(double.MinNative(double.MinNative(p, q), double.MinNative(r, s)), double.MaxNative(double.MaxNative(p, q), double.MaxNative(r, s)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator /(Interval a, Interval b) => b.HasZero ? Everything : a * Outward(1 / b.High, 1 / b.Low);

    public static Interval Square(Interval a)
    {
        double least = a.HasZero ? 0 : double.MinNative(Math.Abs(a.Low), Math.Abs(a.High));
        return Outward(least * least, a.Magnitude * a.Magnitude).Intersect(new(0, double.PositiveInfinity));
    }

    public static Interval Sqrt(Interval a) =>
        Outward(Math.Sqrt(Math.Max(a.Low, 0)), Math.Sqrt(a.High)).Intersect(new(0, double.PositiveInfinity));

    public static Interval Sin(Interval a) => Wave(a, Math.Sin(a.Low), Math.Sin(a.High), crest: 0.25);

    public static Interval Cos(Interval a) => Wave(a, Math.Cos(a.Low), Math.Cos(a.High), crest: 0);

    public static (Interval Sin, Interval Cos) SinCos(Interval a)
    {
        var first = Math.SinCos(a.Low);
        var last = a.Low == a.High ? first : Math.SinCos(a.High);
        return (Wave(a, first.Sin, last.Sin, crest: 0.25), Wave(a, first.Cos, last.Cos, crest: 0));
    }

    /// <summary>This interval less the stretches at either end where the sine is outside the given range.</summary>
    public Interval WhereSineIs(Interval sine)
    {
        if (sine.Low > 1 || sine.High < -1) return new(1, 0);
        double least = (sine.Low <= -1 ? -Math.PI / 2 : Math.Asin(sine.Low)) - 1e-14, most = (sine.High >= 1 ? Math.PI / 2 : Math.Asin(sine.High)) + 1e-14;
        return new(First(Low, least, most), -First(-High, -most, -least));

        // The sine is in range on [least, most] and [π - most, π - least], once a turn.
        static double First(double from, double least, double most)
        {
            double turn = Math.Tau * Math.Floor((from - least) / Math.Tau), x = from - turn;
            return Math.Max(from, turn + (x <= most ? least : x <= Math.PI - least ? Math.PI - most : Math.Tau + least));
        }
    }

    /// <summary>The range of a sinusoid from its values at the ends; it has a crest at the given share of a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Wave(Interval a, double first, double last, double crest)
    {
        double slack = 8 * Maths.Epsilon * (1 + a.Magnitude);
        double from = a.Low * (1 / Math.Tau) - crest - slack, to = a.High * (1 / Math.Tau) - crest + slack;
        var ends = Outward(double.MinNative(first, last), double.MaxNative(first, last), 4);
        return new(Math.Ceiling(from - 0.5) <= to - 0.5 ? -1 : double.MaxNative(ends.Low, -1), Math.Ceiling(from) <= to ? 1 : double.MinNative(ends.High, 1));
    }

    /// <summary>Only for the right half of the circle, where the angle rises with the sine.</summary>
    public static Interval Angle(Interval sin, Interval cos) =>
        Outward(Math.Atan2(sin.Low, sin.Low < 0 ? cos.Low : cos.High), Math.Atan2(sin.High, sin.High > 0 ? cos.Low : cos.High), 4);
}
