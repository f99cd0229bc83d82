using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>An inductor: linear, or kinetic if it has an Istar.</summary>
internal sealed class InductorElement()
    : ElementType(
        "inductor",
        [Energy],
        [
            new("L", Energy, Units.Henries, Reciprocal: 1),
            new("EL", Energy, Units.GHz),
            new(Istar, Istar, Units.Amperes),
            LossKeys.Quality,
            Flux,
            Count,
        ]
    )
{
    private const string Energy = "EL";
    private const string Istar = "Istar";

    public override Device Make(ElementValues values)
    {
        if (values.IsInfinite(Energy))
            return values.Short(Energy);
        if (values.IsZero(Energy))
            return values.Open(Energy);
        values.Expect(Energy, Plausible.InductiveEnergy);
        Term energy = values.Positive(Energy);
        if (!values.Has(Istar))
            return new(new InductorLaw<Term>(energy));
        values.Expect(Istar, Plausible.Current);
        return new(new KineticLaw<Term>([energy, values.Positive(Istar)]));
    }

    public override LossValue[] Losses(ElementValues values) => LossKeys.OfInductor(values, values[Energy]);
}

/// <summary>U = EL x²/2.</summary>
internal sealed class InductorLaw<T>(params T[] values)
    : Law<T>(LawTraits.Linear | LawTraits.Convex | LawTraits.Even, values)
    where T : struct, IScalar<T>
{
    public override T Potential(T x) => 0.5 * Strength * T.Square(x);

    public override T Current(T x) => Strength * x;

    public override T Curvature(T x) => Strength;

    public override Law<TOut> With<TOut>(TOut[] newValues) => new InductorLaw<TOut>(newValues);
}

/// <summary>
/// dx/dI = L (1 + y²) with y = I / Istar, so x = L Istar (y + y³/3) and U = L Istar² (y²/2 + y⁴/4).
/// The values are EL = 1/L and Istar.
/// </summary>
internal sealed class KineticLaw<T>(T[] values) : Law<T>(LawTraits.Convex | LawTraits.Even, values)
    where T : struct, IScalar<T>
{
    private T Energy => Values[0];
    private T Istar => Values[1];

    public override T Potential(T x)
    {
        T square = T.Square(ScaledCurrent(x));
        return T.Square(Istar) / Energy * square * (0.5 + 0.25 * square);
    }

    public override T Current(T x) => Istar * ScaledCurrent(x);

    public override T Curvature(T x) => Energy / (1 + T.Square(ScaledCurrent(x)));

    public override Law<TOut> With<TOut>(TOut[] newValues) => new KineticLaw<TOut>(newValues);

    /// <summary>
    /// The cubic y + y³/3 = q has the root y = 2 sinh a, with sinh 3a = 3q/2. It is written 3q / (1 + 2 cosh 2a), in
    /// which nothing cancels for small q or for either sign.
    /// </summary>
    private T ScaledCurrent(T x)
    {
        T q = x * (Energy / Istar);
        T growth = T.Exp(T.Rounded(2.0 / 3) * T.Asinh(1.5 * q));
        return 3 * q / (1 + growth + 1 / growth);
    }
}
