using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// A loop of any even laws in the lanes, once <see cref="ArmFolds.HasOneLowBranch"/> has proved its shape. Inverting
/// each law would need a loop within the loop, so Newton's method runs on all the distinct elements at once. A
/// follower at x_k with compliance c_k lags the free current I by λ_k = (I - I_k) c_k, and with n_k copies of each,
/// <code>
/// h = (t - L I - Σ n_k x_k - Σ n_k λ_k) / (n_free + I' (L + Σ n_k c_k)),    δx_k = λ_k + I' h c_k.
/// </code>
/// </summary>
internal sealed class ShapedLoop(Tape tape, List<KeyValuePair<Law<Term>, int>> laws, Law<Term> freeLaw, Term inductance)
{
    /// <summary>
    /// Newton's method squares the error, so a move this short leaves none, even near the fold margin.
    /// </summary>
    private const double FinalMove = 1e-11;

    private readonly Group[] groups = [.. laws.Select(pair => new Group(pair.Key, pair.Value, tape.Symbol()))];

    private sealed record Group(Law<Term> Law, int Count, Term Phase)
    {
        public Term Compliance => 1 / Law.Curvature(Phase);

        public Term Lag(Term current) => (current - Law.Current(Phase)) * Compliance;
    }

    public LaneLoop Solve(Term target, Mask folds)
    {
        var free = GroupOf(freeLaw);
        var followers = Array.FindAll(groups, group => group != free);
        Term current = freeLaw.Current(free.Phase);
        Term curvature = freeLaw.Curvature(free.Phase);
        Term slope = free.Count + curvature * (inductance + Total(followers, group => group.Compliance));
        Term shortfall =
            target
            - inductance * current
            - Total(groups, group => group.Phase)
            - Total(followers, group => group.Lag(current));
        Term step = shortfall / slope;

        // The first guess takes every element as linear.
        Term restCurrent = target / (inductance + Total(groups, group => 1 / group.Law.Curvature(0)));
        var settled = Mask.Less(Tolerances.FoldMargin, slope);
        var unknowns = new List<Iterate>();
        foreach (var group in groups)
        {
            Term move = group == free ? step : group.Lag(current) + curvature * step * group.Compliance;
            settled &= Mask.Less(Term.Abs(move), FinalMove);

            // Only a lone free element may pass its crest; anything else would then be flipped.
            bool mustStayPrincipal = group != free || group.Count > 1;
            if (mustStayPrincipal)
                settled &= Mask.Less(Tolerances.FoldMargin * group.Law.Curvature(0), group.Law.Curvature(group.Phase));
            unknowns.Add(new(group.Phase, restCurrent / group.Law.Curvature(0), group.Phase + move));
        }
        return new(unknowns, settled, current, curvature / slope, folds, (law, isNegative) =>
            isNegative.Choose(-1, 1) * GroupOf(law).Phase
        );
    }

    private Group GroupOf(Law<Term> law) => groups.First(group => group.Law.Equals(law));

    private static Term Total(Group[] some, Func<Group, Term> each) =>
        Term.Sum(some.Select(group => group.Count * each(group)));
}
