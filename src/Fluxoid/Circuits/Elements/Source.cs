using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A static current source.</summary>
internal sealed class SourceElement() : ElementType("current", [Current], [new(Current, Current, Units.Amperes)])
{
    private const string Current = "I";

    public override Device Make(ElementValues values)
    {
        values.Expect(Current, Plausible.Current);
        return new(new SourceLaw<Term>([values[Current]]));
    }
}

/// <summary>U = I x.</summary>
internal sealed class SourceLaw<T>(T[] values) : Law<T>(LawTraits.Source, values)
    where T : struct, IScalar<T>
{
    public override T Potential(T x) => Strength * x;

    public override T Current(T x) => Strength;

    public override T Curvature(T x) => 0;

    public override Law<TOut> With<TOut>(TOut[] newValues) => new SourceLaw<TOut>(newValues);
}
