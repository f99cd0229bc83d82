namespace Fluxoid.Numerics;

/// <summary>
/// A number whose Taylor coefficients can be read and written. A <see cref="Real"/> has only its value.
/// </summary>
internal interface ITaylor<T>
    where T : struct, ITaylor<T>
{
    double Value { get; }

    /// <summary>A coefficient, by its number in the <see cref="JetSpace"/>.</summary>
    double this[int order] { get; }

    /// <summary>The number whose coefficients lie a stride apart.</summary>
    static abstract T Of(JetSpace space, ReadOnlySpan<double> coefficients, int stride);
}

/// <summary>
/// A truncated Taylor series in several parameters, as numbers. It does for a computation whose size is known only at
/// each point what a <see cref="Series"/> does on a tape.
/// </summary>
internal readonly struct Jet : IScalar<Jet>, ITaylor<Jet>
{
    /// <summary>The coefficients, with 0 in the value's place; null for a constant.</summary>
    private readonly double[]? higher;
    private readonly JetSpace? space;

    private Jet(double value, double[]? higher, JetSpace? space)
    {
        Value = value;
        this.higher = higher;
        this.space = space;
    }

    public double Value { get; }

    public double this[int order] => order == 0 ? Value : higher?[order] ?? 0;

    public static implicit operator Jet(double value) => new(value, null, null);

    public static Jet operator +(Jet a, Jet b) => Mixed(a.Value + b.Value, 1, a, 1, b);

    public static Jet operator -(Jet a, Jet b) => Mixed(a.Value - b.Value, 1, a, -1, b);

    public static Jet operator -(Jet a) => Mixed(-a.Value, -1, a, 0, default);

    public static Jet operator *(Jet a, Jet b)
    {
        var product = Mixed(a.Value * b.Value, b.Value, a, a.Value, b);
        if (a.higher is not null && b.higher is not null)
        {
            foreach (var (first, second, both) in a.space!.Products)
                product.higher![both] += a.higher[first] * b.higher[second];
        }
        return product;
    }

    public static Jet operator /(Jet a, Jet b) => a * b.Composed(static (x, k) => -Math.Pow(-1 / x, k + 1));

    public static Jet Of(JetSpace space, ReadOnlySpan<double> coefficients, int stride)
    {
        double[]? higher = null;
        for (int order = 1; order < space.Count; order++)
        {
            if (coefficients[order * stride] != 0)
                (higher ??= new double[space.Count])[order] = coefficients[order * stride];
        }
        return new(coefficients[0], higher, higher is null ? null : space);
    }

    /// <summary>A value whose derivatives do not exist.</summary>
    public static Jet WithoutSlopes(JetSpace space, double value) =>
        Of(space, Arrays.Fill(space.Count, order => order == 0 ? value : double.NaN), 1);

    public static Jet Rounded(double value) => value;

    public static Jet Square(Jet a) => a * a;

    public static Jet Abs(Jet a) => a.Value < 0 ? -a : a;

    public static Jet Min(Jet a, Jet b) => a.Value < b.Value ? a : b;

    public static Jet Max(Jet a, Jet b) => a.Value < b.Value ? b : a;

    public static Jet Less(Jet a, Jet b) => a.Value < b.Value ? 1 : 0;

    public static Jet Exp(Jet a) => a.Composed(static (x, k) => Math.Exp(x) / Maths.Factorial(k));

    public static Jet Log(Jet a) => a.Composed(static (x, k) => k == 0 ? Math.Log(x) : -Math.Pow(-1 / x, k) / k);

    public static Jet Sqrt(Jet a) => a.Composed(RootCoefficient);

    public static Jet Sin(Jet a) => a.Composed(static (x, k) => SineDerivative(x, k) / Maths.Factorial(k));

    public static Jet Cos(Jet a) => a.Composed(static (x, k) => SineDerivative(x, k + 1) / Maths.Factorial(k));

    public static Jet Asinh(Jet a) =>
        a.Value < 0 ? -Asinh(-a) : Log(a + Sqrt(1 + a * a)).WithValue(Math.Asinh(a.Value));

    /// <summary>The value's angle, and the arc tangent of the small turn from there.</summary>
    public static Jet Atan2(Jet y, Jet x)
    {
        Jet tangent = (x.Value * y - y.Value * x) / (x.Value * x + y.Value * y);
        return tangent
            .Composed(static (_, k) => k % 2 == 0 ? 0 : (k % 4 == 1 ? 1.0 : -1.0) / k)
            .WithValue(Math.Atan2(y.Value, x.Value));
    }

    private static double SineDerivative(double x, int order) =>
        (order % 4 < 2 ? 1 : -1) * (order % 2 == 0 ? Math.Sin(x) : Math.Cos(x));

    private static double RootCoefficient(double x, int order) =>
        order == 0 ? Math.Sqrt(x) : RootCoefficient(x, order - 1) * (1.5 - order) / (order * x);

    /// <summary>A value, with the higher coefficients of p a + q b.</summary>
    private static Jet Mixed(double value, double p, Jet a, double q, Jet b)
    {
        if ((a.space ?? b.space) is not { } space)
            return value;
        double[] higher = new double[space.Count];
        for (int order = 1; order < higher.Length; order++)
            higher[order] = (a.higher is null ? 0 : p * a.higher[order]) + (b.higher is null ? 0 : q * b.higher[order]);
        return new(value, higher, space);
    }

    private Jet WithValue(double value) => new(value, higher, space);

    /// <summary>A function of this, from its Taylor coefficients about a value, by Horner's rule.</summary>
    private Jet Composed(Func<double, int, double> coefficient)
    {
        int degree = space?.Degree ?? 0;
        Jet change = WithValue(0);
        Jet sum = coefficient(Value, degree);
        for (int k = degree - 1; k >= 0; k--)
            sum = (sum * change).WithValue(coefficient(Value, k));
        return sum;
    }
}
