namespace Fluxoid.Circuits;

internal enum LawKind { Junction, Nanowire, Inductor, Source }

/// <summary>
/// An inductive element's potential U(x) and its first two derivatives, over any number type. U' is its current.
/// Values: a junction's EJ1, EJ2, ...; a nanowire's gap and transparency; an inductor's EL; a source's current.
/// </summary>
internal readonly record struct Law<T>(LawKind Kind, T[] Values) where T : struct, IScalar<T>
{
    public bool IsPeriodic => Kind is LawKind.Junction or LawKind.Nanowire;
    public bool IsSinusoidal => Kind == LawKind.Junction && Values.Length == 1;

    public T Potential(T x)
    {
        switch (Kind)
        {
            case LawKind.Junction: // 1 - cos kx = 2 sin²(kx/2), which keeps its digits near 0
                T sum = 0;
                for (int k = 1; k <= Values.Length; k++) sum += 2 * Values[k - 1] * T.Square(T.Sin(0.5 * k * x));
                return sum;
            case LawKind.Nanowire: // 1 - root = (1 - root²) / (1 + root)
                return Values[0] * Values[1] * T.Square(T.Sin(0.5 * x)) / (1 + Root(x));
            case LawKind.Inductor: return 0.5 * Values[0] * T.Square(x);
            default: return Values[0] * x;
        }
    }

    public T Current(T x)
    {
        switch (Kind)
        {
            case LawKind.Junction:
                T sum = Values[0] * T.Sin(x);
                for (int k = 2; k <= Values.Length; k++) sum += k * Values[k - 1] * T.Sin(k * x);
                return sum;
            case LawKind.Nanowire: return 0.25 * Values[0] * Values[1] * T.Sin(x) / Root(x);
            case LawKind.Inductor: return Values[0] * x;
            default: return Values[0];
        }
    }

    public T Curvature(T x)
    {
        switch (Kind)
        {
            case LawKind.Junction:
                T sum = Values[0] * T.Cos(x);
                for (int k = 2; k <= Values.Length; k++) sum += k * k * Values[k - 1] * T.Cos(k * x);
                return sum;
            case LawKind.Nanowire: // gap τ (cos x + τ sin⁴(x/2)) / 4 root³
                T root = Root(x);
                return 0.25 * Values[0] * Values[1] * (T.Cos(x) + Values[1] * T.Square(T.Square(T.Sin(0.5 * x)))) / (root * T.Square(root));
            case LawKind.Inductor: return Values[0];
            default: return 0;
        }
    }

    /// <summary>sqrt(1 - τ sin²(x/2)), written so that nothing cancels near π.</summary>
    private T Root(T x) => T.Sqrt(1 - Values[1] + Values[1] * T.Square(T.Cos(0.5 * x)));

    public Law<TOut> Map<TOut>(Converter<T, TOut> convert) where TOut : struct, IScalar<TOut> => new(Kind, Values.Map(convert));

    public bool Equals(Law<T> other) => Kind == other.Kind && Values.AsSpan().SequenceEqual(other.Values, EqualityComparer<T>.Default);

    public override int GetHashCode() => HashCode.Combine(Kind, Values[0], Values[^1]);
}

internal static class Laws
{
    /// <summary>The size of the element's curvature, against which rounding is judged.</summary>
    public static double Stiffness(this Law<Real> law) => law.Kind switch
    {
        LawKind.Junction => law.Values.Length == 1 ? law.Values[0] : law.Values.Select((value, k) => Math.Abs(value) * (k + 1) * (k + 1)).Sum(),
        _ => law.Curvature(0),
    };
}
