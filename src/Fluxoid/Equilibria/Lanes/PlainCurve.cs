using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Φ at a free phase, its first two derivatives, and the least cosine of a follower that may tie.</summary>
internal readonly record struct CurvePoint(Term Phase, Term Slope, Term Bend, Term SoftestFollower);

/// <summary>
/// The equation of an <see cref="Arm"/> of plain junctions and linear inductors, on its principal sector, as terms.
/// With β_k the weakest critical current over each other one's, γ_k = 1 - β_k², and sin x_k = β_k sin s,
/// <code>
/// Φ   = s + β_L sin s + Σ x_k
/// Φ'  = 1 + β_L cos s + Σ β_k cos s / cos x_k
/// Φ'' = -sin s (β_L + Σ β_k γ_k / cos³ x_k)
/// </code>
/// Any value may differ between lanes, and with it which junction is the free one.
/// </summary>
internal sealed class PlainCurve
{
    private readonly Dictionary<Law<Term>, Group> groups = [];
    private readonly Term inductiveBeta;

    /// <summary>Equal junctions. If one of them is the free one, it is not counted among the followers.</summary>
    private sealed record Group(Follower<Term> Follower, Mask HasFree, Term Followers);

    public PlainCurve(List<KeyValuePair<Law<Term>, int>> junctions, Term inductance)
    {
        Term[] energies = [.. junctions.Select(junction => junction.Key.Strength)];
        Weakest = energies.Aggregate(Term.Min);
        var isFree = Term.FirstLeast(energies);
        foreach (var (j, (law, count)) in junctions.Index())
        {
            var follower = energies[j] == Weakest ? new(1, 0) : Follower<Term>.Of(Weakest, energies[j]);
            groups[law] = new(follower, new(isFree[j]), count - isFree[j]);
        }
        inductiveBeta = Weakest * inductance;
        Beta = inductiveBeta + Term.Sum(groups.Values.Select(group => group.Followers * group.Follower.Beta));
    }

    /// <summary>The free junction's critical current.</summary>
    public Term Weakest { get; }

    /// <summary>The paper's β_tot.</summary>
    public Term Beta { get; }

    public CurvePoint At(Term s)
    {
        Term sin = Term.Sin(s);
        Term cos = Term.Cos(s);
        Term phase = s + inductiveBeta * sin;
        Term slope = 1 + inductiveBeta * cos;
        Term bend = inductiveBeta;
        Term softest = 1;
        foreach (var (follower, _, count) in groups.Values.Where(group => !group.Followers.IsZero))
        {
            Term own = follower.Cos(cos);
            Term inverse = 1 / own;
            phase += count * Term.Angle(follower.Sin(sin), own);
            slope += count * follower.Beta * cos * inverse;
            bend += count * follower.Beta * follower.Gamma * inverse * Term.Square(inverse);
            bool isClearlyStronger = follower.Gamma.IsConstant && follower.Gamma.Value > Tolerances.FoldMargin;
            if (!isClearlyStronger)
                softest = Term.Min(softest, Mask.Less(0, count).Choose(own, 1));
        }
        return new(phase, slope, -sin * bend, softest);
    }

    /// <summary>A junction's phase, from the free phase's sine and cosine.</summary>
    public Term PhaseOf(Law<Term> law, Term sin, Term cos)
    {
        var (follower, hasFree, _) = groups[law];
        return Term.Angle(follower.Sin(sin), hasFree.Choose(cos, follower.Cos(cos)));
    }

    /// <summary>The first root of Φ(s) = target, for a curve whose values are all constant.</summary>
    public double Solve(double target)
    {
        return Roots.Bracketed(Miss, 0, Math.PI, 0);

        Tangent Miss(double s)
        {
            var at = At(s);
            return new(at.Phase.Value - target, at.Slope.Value);
        }
    }
}
