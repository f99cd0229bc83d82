using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A short weak link of one channel.</summary>
internal sealed class NanowireElement()
    : ElementType(
        "nanowire",
        [Gap, Transparency],
        [new(Gap, Gap, Units.GHz), new(Transparency, Transparency, Unit.None), Flux, Count]
    )
{
    private const string Gap = "gap";
    private const string Transparency = "transparency";

    public override Device Make(ElementValues values)
    {
        if (values.IsZero(Gap) || values.IsZero(Transparency))
            return values.Open(Gap, Transparency);
        values.Require(1 - values[Transparency], Transparency, path =>
            $"the transparency of {path} must be below 1; at 1 its current jumps, so use a value such as 0.9999"
        );
        values.Expect(Gap, Plausible.JosephsonEnergy);
        return new(new NanowireLaw<Term>([values.Positive(Gap), values.Positive(Transparency)]));
    }
}

/// <summary>U = gap (1 - R), with R = √(1 - τ sin²(x/2)). The values are the gap and the transparency τ.</summary>
internal sealed class NanowireLaw<T>(T[] values) : Law<T>(LawTraits.Periodic | LawTraits.Even, values)
    where T : struct, IScalar<T>
{
    private T Gap => Values[0];
    private T Transparency => Values[1];

    /// <summary>1 - R is written (1 - R²) / (1 + R), which keeps its digits near 0.</summary>
    public override T Potential(T x) => Gap * Transparency * T.Square(T.Sin(0.5 * x)) / (1 + Root(x));

    public override T Current(T x) => 0.25 * Gap * Transparency * T.Sin(x) / Root(x);

    /// <summary>gap τ (cos x + τ sin⁴(x/2)) / 4R³.</summary>
    public override T Curvature(T x)
    {
        T root = Root(x);
        T shape = T.Cos(x) + Transparency * T.Square(T.Square(T.Sin(0.5 * x)));
        return 0.25 * Gap * Transparency * shape / (root * T.Square(root));
    }

    public override Law<TOut> With<TOut>(TOut[] newValues) => new NanowireLaw<TOut>(newValues);

    /// <summary>R, written so that nothing cancels near π.</summary>
    private T Root(T x) => T.Sqrt(1 - Transparency + Transparency * T.Square(T.Cos(0.5 * x)));
}
