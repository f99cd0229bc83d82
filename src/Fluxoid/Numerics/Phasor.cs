namespace Fluxoid.Numerics;

/// <summary>A complex number over any scalar, so that one formula gives both values and terms.</summary>
internal readonly record struct Phasor<T>(T Real, T Imaginary = default)
    where T : struct, IScalar<T>
{
    public Phasor<T> TimesJ => new(-Imaginary, Real);
    public Phasor<T> Conjugate => new(Real, -Imaginary);
    public T SquaredSize => T.Square(Real) + T.Square(Imaginary);

    public static Phasor<T> operator +(Phasor<T> a, Phasor<T> b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    public static Phasor<T> operator -(Phasor<T> a, Phasor<T> b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    public static Phasor<T> operator -(Phasor<T> a) => new(-a.Real, -a.Imaginary);

    public static Phasor<T> operator *(T a, Phasor<T> b) => new(a * b.Real, a * b.Imaginary);

    public static Phasor<T> operator *(Phasor<T> a, Phasor<T> b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    public static Phasor<T> operator /(Phasor<T> a, Phasor<T> b) => 1 / b.SquaredSize * (a * b.Conjugate);

    /// <summary>exp(j this).</summary>
    public Phasor<T> Turn() => T.Exp(-Imaginary) * new Phasor<T>(T.Cos(Real), T.Sin(Real));

    /// <summary>The root of a number that is not near the negative axis.</summary>
    public Phasor<T> Sqrt()
    {
        T real = T.Sqrt(0.5 * (T.Sqrt(SquaredSize) + Real));
        return new(real, 0.5 * Imaginary / real);
    }

    public Phasor<TOut> Map<TOut>(Func<T, TOut> convert)
        where TOut : struct, IScalar<TOut> => new(convert(Real), convert(Imaginary));
}
