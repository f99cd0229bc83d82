using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The ground state of a series of loops, as terms, so that it runs in SIMD lanes. In a plain loop any value may differ between lanes.
/// With the flux reduced to [0, π], the ground state is the first root of Phase(s) on [0, π], where Phase is concave; Halley's
/// method reaches it in about three steps. A lane that does not finish, as near a degeneracy, is left to the general solver.
/// </summary>
internal sealed class LaneSolver
{
    public const int MostSteps = 16, FoldSteps = 44;

    private const double Margin = 1e-4;
    private const int MostToFit = 200;

    private readonly Tape tape;

    private LaneSolver(Tape tape, int branches) => (this.tape, Phases) = (tape, new Term[branches]);

    /// <summary>The iterated symbols, with their first values and their values after a step of either kind.</summary>
    public List<(Term Symbol, Term First, Term Next)> Roots { get; } = [];

    public List<(Term Symbol, Term First, Term Next)> Folds { get; } = [];

    /// <summary>How many loops are still unsolved after a step.</summary>
    public Term Unfinished { get; private set; }

    /// <summary>How many loops have β_tot above 1; only they need their folds found.</summary>
    public Term Folded { get; private set; }

    public Term[] Phases { get; }
    public Term Minima { get; private set; } = 1;

    /// <summary>Null unless the circuit is only chains and separate loops that lanes can solve.</summary>
    public static LaneSolver? For(Tape tape, Network<Term> network, int[] families, List<Block> blocks, bool countMinima)
    {
        var solver = new LaneSolver(tape, network.Branches.Length);
        return blocks.TrueForAll(block => solver.Add(block, block.Cut(network), block.Branches.Map(b => families[b]), countMinima)) ? solver : null;
    }

    private bool Add(Block block, Network<Term> cut, int[] families, bool countMinima)
    {
        var branches = cut.Branches;
        bool plain = Array.TrueForAll(branches, branch => branch.Law.IsSinusoidal || branch.Law.Kind == LawKind.Inductor);
        if (!plain && !Array.TrueForAll(branches, branch => Array.TrueForAll(branch.Law.Values, value => value.IsConstant))) return false;
        if (block.IsBridge) return plain || new CurrentShape(branches[0].Law.Map<Real>(value => value.Value)).SingleHump;
        if (block.Cycle is not { } cycle) return false;
        Term flux = Term.Sum(cycle.Select(stride => stride.Sign * branches[stride.Edge].Flux));
        Term inductance = Term.Sum(branches.Where(branch => !branch.Law.IsPeriodic).Select(branch => 1 / branch.Law.Values[0]));
        if (plain) AddPlain(block, branches, flux, inductance, countMinima);
        else if (!countMinima && new Arm(cut.Map<Real>(value => value.Value), new(0, 0, cycle), families, new()) is var arm && arm.HasOneLowBranch())
            AddShaped(block, branches, flux, inductance, branches[arm.Free.Edge].Law);
        else return false;
        return true;
    }

    /// <summary>A loop with harmonics or nanowires, whose values are fixed: Newton's method on all its distinct elements at once.</summary>
    private void AddShaped(Block block, Branch<Term>[] branches, Term flux, Term inductance, Law<Term> free)
    {
        var groups = branches.Select(branch => branch.Law).Where(law => law.IsPeriodic).CountBy(law => law).ToDictionary(pair => pair.Key, pair => (Count: pair.Value, Phase: tape.Symbol()));
        Term reduced = Term.Wrap(flux), target = Term.Abs(reduced), done = tape.Symbol(), s = groups[free].Phase, current = free.Current(s), curvature = free.Curvature(s);

        // A follower's phase is linear in the current about where it is now; the free element's own copies keep its phase.
        var followers = groups.Where(pair => !pair.Key.Equals(free)).ToDictionary(pair => pair.Key, pair => 1 / pair.Key.Curvature(pair.Value.Phase) is var compliance
            ? (pair.Value.Count, Compliance: compliance, Lag: (current - pair.Key.Current(pair.Value.Phase)) * compliance) : default);
        Term slope = groups[free].Count + curvature * (inductance + Term.Sum(followers.Values.Select(each => each.Count * each.Compliance)));
        Term step = (target - inductance * current - Term.Sum(groups.Values.Select(each => each.Count * each.Phase)) - Term.Sum(followers.Values.Select(each => each.Count * each.Lag))) / slope;
        Term restCurrent = target / (inductance + Term.Sum(groups.Select(pair => pair.Value.Count / pair.Key.Curvature(0)))), settled = Term.Less(Margin, slope);
        foreach (var (law, (count, phase)) in groups)
        {
            bool follows = followers.TryGetValue(law, out var own);
            Term move = follows ? own.Lag + curvature * step * own.Compliance : step;
            settled *= Term.Less(Term.Abs(move), 1e-11) * (follows || count > 1 ? Term.Less(Margin * law.Curvature(0), law.Curvature(phase)) : 1);
            Roots.Add((phase, restCurrent / law.Curvature(0), Term.Select(done, phase, Term.Min(Term.Max(phase + move, 0), Math.PI))));
        }
        Finish(done, settled);
        Term sign = Term.Select(Term.Less(reduced, 0), -1, 1);
        Assign(block, branches, sign * current, law => sign * groups[law].Phase);
    }

    private void Finish(Term done, Term settled)
    {
        Roots.Add((done, 0, Term.Select(done, 1, settled)));
        Unfinished += 1 - Roots[^1].Next;
    }

    private void AddPlain(Block block, Branch<Term>[] branches, Term flux, Term inductance, bool countMinima)
    {
        var junctions = branches.Where(branch => branch.Law.IsPeriodic).CountBy(branch => branch.Law.Values[0]).ToList();
        if (junctions.Count == 0)
        {
            Assign(block, branches, flux / inductance, _ => default);
            return;
        }

        Term weakest = junctions.Select(junction => junction.Key).Aggregate(Term.Min), unclaimed = 1;
        var groups = new Dictionary<Term, (Follower<Term> Follower, Term IsFree, Term Count)>();
        foreach (var (energy, count) in junctions)
        {
            Term isFree = unclaimed * (1 - Term.Less(weakest, energy));
            unclaimed -= isFree;
            groups[energy] = (energy == weakest ? new(1, 0) : Follower<Term>.Of(weakest, energy), isFree, count - isFree);
        }
        Term betaL = weakest * inductance, beta = betaL + Term.Sum(groups.Values.Select(group => group.Count * group.Follower.Beta));
        Term reduced = Term.Wrap(flux), target = Term.Abs(reduced);

        Term s = tape.Symbol(), done = tape.Symbol();
        var (phase, slope, bend, softest) = Curve(s);
        Term reciprocal = 1 / slope, newton = (target - phase) * reciprocal;
        Term step = newton / Term.Max(1 + 0.5 * newton * bend * reciprocal, 0.5);
        Term error = Term.Abs(step) * Term.Square(step * reciprocal * Term.Max(Term.Abs(bend), 1 + beta));
        bool onlyFlux = beta.IsConstant && !target.IsConstant && branches.Length + Roots.Count < MostToFit;
        Term? guess = !onlyFlux ? null : FirstGuess.For(target, total => Numerics.Roots.Bracketed(x => Curve(x) is var at ? (at.Phase.Value - total, at.Slope.Value) : default, 0, Math.PI, 0));
        Roots.Add((s, guess ?? target / (1 + beta), Term.Select(done, s, Term.Min(Term.Max(s + step, 0), Math.PI))));
        Finish(done, Term.Less(error, 1e-16) * Term.Less(Margin, Term.Min(slope, softest)));

        Term sin = Term.Select(Term.Less(reduced, 0), -Term.Sin(s), Term.Sin(s)), cos = Term.Cos(s);
        Assign(block, branches, weakest * sin, law => groups[law.Values[0]] is var (follower, isFree, _) ? Term.Angle(follower.Sin(sin), Term.Select(isFree, cos, follower.Cos(cos))) : 0);
        if (!countMinima) return;

        // The paper's count, corrected: 1 + ⌊(φmax - φe)/2π⌋ + ⌊(φmax + φe)/2π⌋, with φmax found by bisecting the slope.
        Term fold = tape.Symbol(), stride = tape.Symbol(), folds = Term.Less(1, beta);
        var top = Curve(fold);
        Folds.Add((fold, 0.75 * Math.PI, fold + Term.Select(Term.Less(0, top.Slope), stride, -stride)));
        Folds.Add((stride, Math.PI / 8, 0.5 * stride));
        Folded += folds;
        Minima *= Term.Power(Term.Select(folds, 1 + Term.Floor((top.Phase - target) / Math.Tau) + Term.Floor((top.Phase + target) / Math.Tau), 1), block.Copies.Count);

        // Phase(s), its two derivatives, and the least cosine among the followers, which is 0 where a tie reaches its crest.
        (Term Phase, Term Slope, Term Bend, Term Softest) Curve(Term free)
        {
            Term sine = Term.Sin(free), cosine = Term.Cos(free), sum = free + betaL * sine, rate = 1 + betaL * cosine, turning = betaL, least = 1;
            foreach (var (follower, _, count) in groups.Values.Where(group => !group.Count.IsZero))
            {
                Term own = follower.Cos(cosine), inverse = 1 / own;
                sum += count * Term.Angle(follower.Sin(sine), own);
                rate += count * follower.Beta * cosine * inverse;
                turning += count * follower.Beta * follower.Gamma * inverse * Term.Square(inverse);
                if (!(follower.Gamma.Value > Margin)) least = Term.Min(least, Term.Select(Term.Less(0, count), own, 1));
            }
            return (sum, rate, -sine * turning, least);
        }
    }

    private void Assign(Block block, Branch<Term>[] branches, Term current, Func<Law<Term>, Term> junction)
    {
        foreach (var (edge, sign) in block.Cycle!)
        {
            var law = branches[edge].Law;
            Term phase = law.IsPeriodic ? junction(law) : current / law.Values[0];
            foreach (int[] copy in block.Copies) Phases[copy[edge]] = sign * phase;
        }
    }
}
