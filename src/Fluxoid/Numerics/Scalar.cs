namespace Fluxoid.Numerics;

/// <summary>
/// The number type that physics is written over: an estimate (<see cref="Real"/>), a bound (<see cref="Interval"/>),
/// or a record of the arithmetic (<see cref="Term"/>).
/// </summary>
internal interface IScalar<T>
    where T : struct, IScalar<T>
{
    /// <summary>A constant that a double holds exactly, such as 2 or 0.5.</summary>
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    /// <summary>A constant that a few roundings have gone into.</summary>
    static abstract T Rounded(double value);
    static abstract T Square(T a);
    static abstract T Sqrt(T a);
    static abstract T Abs(T a);
    static abstract T Min(T a, T b);
    static abstract T Max(T a, T b);

    /// <summary>1 if a &lt; b, else 0.</summary>
    static abstract T Less(T a, T b);
    static abstract T Exp(T a);
    static abstract T Log(T a);
    static abstract T Asinh(T a);
    static abstract T Sin(T a);
    static abstract T Cos(T a);
    static abstract T Atan2(T y, T x);
}

/// <summary>A double as an <see cref="IScalar{T}"/>: an estimate, which no <see cref="Interval"/> accepts.</summary>
internal readonly record struct Real(double Value) : IScalar<Real>, ITaylor<Real>
{
    public double this[int order] => order == 0 ? Value : 0;

    public static implicit operator Real(double value) => new(value);

    public static implicit operator double(Real a) => a.Value;

    public static Real operator +(Real a, Real b) => a.Value + b.Value;

    public static Real operator -(Real a, Real b) => a.Value - b.Value;

    public static Real operator *(Real a, Real b) => a.Value * b.Value;

    public static Real operator /(Real a, Real b) => a.Value / b.Value;

    public static Real operator -(Real a) => -a.Value;

    public static Real Of(JetSpace space, ReadOnlySpan<double> coefficients, int stride) => coefficients[0];

    public static Real Rounded(double value) => value;

    public static Real Square(Real a) => a.Value * a.Value;

    public static Real Sqrt(Real a) => Math.Sqrt(a.Value);

    public static Real Abs(Real a) => Math.Abs(a.Value);

    public static Real Min(Real a, Real b) => Math.Min(a.Value, b.Value);

    public static Real Max(Real a, Real b) => Math.Max(a.Value, b.Value);

    public static Real Less(Real a, Real b) => a.Value < b.Value ? 1 : 0;

    public static Real Exp(Real a) => Math.Exp(a.Value);

    public static Real Log(Real a) => Math.Log(a.Value);

    public static Real Asinh(Real a) => Math.Asinh(a.Value);

    public static Real Sin(Real a) => Math.Sin(a.Value);

    public static Real Cos(Real a) => Math.Cos(a.Value);

    public static Real Atan2(Real y, Real x) => Math.Atan2(y.Value, x.Value);
}
