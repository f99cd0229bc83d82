namespace Fluxoid.Numerics;

/// <summary>The number type that physics is written over: a double, an interval, or a traced term.</summary>
internal interface IScalar<T> where T : struct, IScalar<T>
{
    static abstract implicit operator T(double value);
    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);
    static abstract T Square(T a);
    static abstract T Sqrt(T a);
    static abstract T Sin(T a);
    static abstract T Cos(T a);

    /// <summary>The angle of the point (cos, sin), which must lie on the unit circle.</summary>
    static abstract T Angle(T sin, T cos);
}

/// <summary>A double as an <see cref="IScalar{T}"/>.</summary>
internal readonly record struct Real(double Value) : IScalar<Real>
{
    public static implicit operator Real(double value) => new(value);
    public static implicit operator double(Real a) => a.Value;
    public static Real operator +(Real a, Real b) => a.Value + b.Value;
    public static Real operator -(Real a, Real b) => a.Value - b.Value;
    public static Real operator *(Real a, Real b) => a.Value * b.Value;
    public static Real operator /(Real a, Real b) => a.Value / b.Value;
    public static Real operator -(Real a) => -a.Value;
    public static Real Square(Real a) => a.Value * a.Value;
    public static Real Sqrt(Real a) => Math.Sqrt(a.Value);
    public static Real Sin(Real a) => Math.Sin(a.Value);
    public static Real Cos(Real a) => Math.Cos(a.Value);
    public static Real Angle(Real sin, Real cos) => Math.Atan2(sin.Value, cos.Value);
}

internal static class Maths
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The same angle in [-π, π].</summary>
    public static double Wrap(double angle) => angle - Math.Tau * Math.Round(angle / Math.Tau);

    public static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    public static double Binomial(int n, int k)
    {
        double result = 1;
        for (int i = 1; i <= Math.Min(k, n - k); i++) result = Math.Round(result * (n - i + 1) / i);
        return result;
    }

    public static TOut[] Map<TIn, TOut>(this TIn[] items, Converter<TIn, TOut> convert) => Array.ConvertAll(items, convert);

    public static T[] Fill<T>(int count, Func<int, T> make)
    {
        var items = new T[count];
        for (int i = 0; i < count; i++) items[i] = make(i);
        return items;
    }
}
