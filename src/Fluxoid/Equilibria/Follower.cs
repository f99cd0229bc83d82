namespace Fluxoid.Equilibria;

/// <summary>
/// A plain junction in series with a weaker plain one at phase s (the paper's constrained junction): sin x = β sin s.
/// Its cosine is written sqrt(γ + β² cos² s) with γ = 1 - β², which stays accurate when the two nearly tie.
/// </summary>
internal readonly record struct Follower<T>(T Beta, T Gamma)
    where T : struct, IScalar<T>
{
    public static Follower<T> Of(T weaker, T own) => new(weaker / own, (own - weaker) * (own + weaker) / T.Square(own));

    public T Sin(T sinFree) => Beta * sinFree;

    public T Cos(T cosFree) => T.Sqrt(Gamma + T.Square(Beta * cosFree));

    /// <summary>dx/ds, which rises with cos s.</summary>
    public T Speed(T cosFree, T cos) => Beta * cosFree / cos;
}
