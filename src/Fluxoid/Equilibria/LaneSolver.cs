using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The ground state of a series of plain loops, as terms, so that it runs in SIMD lanes with any value differing between them.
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

    /// <summary>Null unless the circuit is only plain junctions and inductors in separate loops and chains.</summary>
    public static LaneSolver? For(Tape tape, Network<Term> network, List<Block> blocks, bool countMinima)
    {
        if (!blocks.TrueForAll(block => block.IsBridge || block.Cycle is not null)
            || !Array.TrueForAll(network.Branches, branch => branch.Law.IsSinusoidal || branch.Law.Kind == LawKind.Inductor)) return null;
        var solver = new LaneSolver(tape, network.Branches.Length);
        foreach (var block in blocks.Where(block => !block.IsBridge)) solver.AddLoop(block, block.Cut(network).Branches, countMinima);
        return solver;
    }

    private void AddLoop(Block block, Branch<Term>[] branches, bool countMinima)
    {
        Term flux = Term.Sum(block.Cycle!.Select(stride => stride.Sign * branches[stride.Edge].Flux));
        Term inductance = Term.Sum(branches.Where(branch => !branch.Law.IsPeriodic).Select(branch => 1 / branch.Law.Values[0]));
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
        Term finished = Term.Select(done, 1, Term.Less(error, 1e-16) * Term.Less(Margin, Term.Min(slope, softest)));
        bool onlyFlux = beta.IsConstant && !target.IsConstant && branches.Length + Roots.Count < MostToFit;
        Term? guess = !onlyFlux ? null : FirstGuess.For(target, total => Numerics.Roots.Bracketed(x => Curve(x) is var at ? (at.Phase.Value - total, at.Slope.Value) : default, 0, Math.PI, 0));
        Roots.Add((s, guess ?? target / (1 + beta), Term.Select(done, s, Term.Min(Term.Max(s + step, 0), Math.PI))));
        Roots.Add((done, 0, finished));
        Unfinished += 1 - finished;

        Term sin = Term.Select(Term.Less(reduced, 0), -Term.Sin(s), Term.Sin(s)), cos = Term.Cos(s);
        Assign(block, branches, weakest * sin, energy => (groups[energy].Follower.Sin(sin), Term.Select(groups[energy].IsFree, cos, groups[energy].Follower.Cos(cos))));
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

    private void Assign(Block block, Branch<Term>[] branches, Term current, Func<Term, (Term Sin, Term Cos)> junction)
    {
        foreach (var (edge, sign) in block.Cycle!)
        {
            var law = branches[edge].Law;
            Term phase = law.IsPeriodic && junction(law.Values[0]) is var (sin, cos) ? Term.Angle(sin, cos) : current / law.Values[0];
            foreach (int[] copy in block.Copies) Phases[copy[edge]] = sign * phase;
        }
    }
}
