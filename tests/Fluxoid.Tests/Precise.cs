using System.Numerics;

namespace Fluxoid.Tests;

/// <summary>A fixed-point number with 320 binary places, beside which a double's rounding is plain to see.</summary>
internal readonly record struct Precise(BigInteger Scaled)
{
    private const int Places = 320;

    public static Precise Pi { get; } = 16 * SmallAtan((Precise)1 / 5) - 4 * SmallAtan((Precise)1 / 239);

    public static implicit operator Precise(double value)
    {
        if (value == 0)
            return default;
        int exponent = Math.ILogB(value) - 52;
        return new(new BigInteger(Math.ScaleB(value, -exponent)) << (Places + exponent));
    }

    public static Precise operator +(Precise a, Precise b) => new(a.Scaled + b.Scaled);

    public static Precise operator -(Precise a, Precise b) => new(a.Scaled - b.Scaled);

    public static Precise operator -(Precise a) => new(-a.Scaled);

    public static Precise operator *(Precise a, Precise b) => new((a.Scaled * b.Scaled) >> Places);

    public static Precise operator /(Precise a, Precise b) => new((a.Scaled << Places) / b.Scaled);

    public double ToDouble() => Math.ScaleB((double)Scaled, -Places);

    public bool IsWithin(double low, double high) =>
        (double.IsNegativeInfinity(low) || (double.IsFinite(low) && ((Precise)low).Scaled <= Scaled))
        && (double.IsPositiveInfinity(high) || (double.IsFinite(high) && Scaled <= ((Precise)high).Scaled));

    public static Precise Sqrt(Precise a) =>
        a.Scaled.IsZero ? a : Newton(Math.Sqrt(a.ToDouble()), x => (x * x - a) / (2 * x));

    public static Precise Exp(Precise a) => a.Scaled.Sign < 0 ? 1 / Exp(-a) : Series(1, (term, n) => term * a / n);

    public static Precise Log(Precise a) => Newton(Math.Log(a.ToDouble()), x => 1 - a / Exp(x));

    public static Precise Asinh(Precise a) => Log(a + Sqrt(a * a + 1));

    public static Precise Sin(Precise a)
    {
        Precise reduced = new(a.Scaled % (2 * Pi.Scaled));
        return Series(reduced, (term, n) => -term * reduced * reduced / (2 * n * (2 * n + 1)));
    }

    public static Precise Cos(Precise a) => Sin(a + Pi / 2);

    public static Precise Atan2(Precise y, Precise x) => Newton(Math.Atan2(y.ToDouble(), x.ToDouble()), angle =>
        {
            var (sin, cos) = (Sin(angle), Cos(angle));
            return (x * sin - y * cos) / (x * cos + y * sin);
        });

    /// <summary>Each step doubles the 53 bits of the start.</summary>
    public static Precise Newton(Precise x, Func<Precise, Precise> step)
    {
        for (int i = 0; i < 3; i++)
            x -= step(x);
        return x;
    }

    private static Precise SmallAtan(Precise a) => Series(a, (term, n) => -term * a * a * (2 * n - 1) / (2 * n + 1));

    private static Precise Series(Precise first, Func<Precise, int, Precise> next)
    {
        Precise sum = 0;
        Precise term = first;
        for (int n = 1; BigInteger.Abs(term.Scaled) > 4; n++)
        {
            sum += term;
            term = next(term, n);
        }
        return sum;
    }
}
