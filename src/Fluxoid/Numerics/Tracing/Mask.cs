namespace Fluxoid.Numerics.Tracing;

/// <summary>A condition that may differ from lane to lane. Its term is 1 where it holds and 0 elsewhere.</summary>
internal readonly record struct Mask(Term Indicator)
{
    public static Mask True => new(1);
    public static Mask False => new(0);

    /// <summary>False where either side is not a number.</summary>
    public static Mask Less(Term a, Term b) => new(Term.Less(a, b));

    public static Mask operator &(Mask a, Mask b) => new(a.Indicator * b.Indicator);

    public static Mask operator !(Mask a) => new(1 - a.Indicator);

    public Term Choose(Term yes, Term no) => Term.Select(Indicator, yes, no);
}
