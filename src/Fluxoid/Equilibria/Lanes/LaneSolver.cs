using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>A symbol that a kernel iterates, with its first value and its value after a step.</summary>
internal readonly record struct Iterate(Term Symbol, Term First, Term Next);

/// <summary>
/// One loop's ground state for a flux reduced to [0, π], where its current and phases are not negative.
/// </summary>
/// <param name="Unknowns">What is iterated.</param>
/// <param name="Settled">Whether the step just taken leaves only rounding error, away from any fold.</param>
/// <param name="Current">The loop's current.</param>
/// <param name="Stiffness">d Current / d flux.</param>
/// <param name="Folds">Whether the loop has a second minimum at some flux.</param>
/// <param name="PhaseOf">A nonlinear element's phase, given the flux's sign.</param>
internal sealed record LaneLoop(
    List<Iterate> Unknowns,
    Mask Settled,
    Term Current,
    Term Stiffness,
    Mask Folds,
    Func<Law<Term>, Mask, Term> PhaseOf
);

/// <summary>
/// The ground state of a series of loops, as terms, so that it runs in SIMD lanes. A lane that does not settle, as
/// near a degeneracy, is left to the general solver. One that has settled stops moving, so that its result does not
/// depend on how long its neighbours take.
/// </summary>
internal sealed class LaneSolver
{
    /// <summary>
    /// Halley's method needs about three steps, and Newton's six. A lane that needs more is near a fold.
    /// </summary>
    public const int MostSteps = 16;

    /// <summary>
    /// Fitting a first guess takes a millisecond for each loop, which does not pay in a long circuit.
    /// </summary>
    private const int MostToFit = 200;

    private readonly Tape tape;
    private readonly bool countsMinima;
    private readonly ShapeCache shapes = new();

    /// <summary>The branches of each copy of a block, as the phases are numbered.</summary>
    private Func<Block, List<int[]>> CopiesOf { get; init; } = block => block.Copies;

    private LaneSolver(Tape tape, int branches, bool countsMinima)
    {
        this.tape = tape;
        this.countsMinima = countsMinima;
        Phases = new Term[branches];
    }

    public List<Iterate> Roots { get; } = [];

    /// <summary>The bisections for the folds, which are needed only to count minima.</summary>
    public List<Iterate> Folds { get; } = [];

    /// <summary>How many loops are still unsolved after a step.</summary>
    public Term Unfinished { get; private set; }

    /// <summary>How many loops have folds to find.</summary>
    public Term Folded { get; private set; }
    public Term[] Phases { get; }
    public Term Minima { get; private set; } = 1;

    /// <summary>For each block, an estimate of how far its next well lies above the lowest.</summary>
    public List<Term> WellGaps { get; } = [];

    /// <summary>Null unless the circuit is only chains and separate loops that lanes can solve.</summary>
    public static LaneSolver? For(Tape tape, Network<Term> network, List<Block> blocks, bool countsMinima)
    {
        var solver = new LaneSolver(tape, network.Branches.Length, countsMinima);
        return blocks.TrueForAll(block => solver.TryAdd(block, block.Cut(network))) ? solver : null;
    }

    /// <summary>The same for one copy of one block, with the phases in the block's own order.</summary>
    public static LaneSolver? ForOneBlock(Tape tape, Block block, Network<Term> cut, bool countsMinima)
    {
        int[] branches = [.. Enumerable.Range(0, cut.Branches.Length)];
        var solver = new LaneSolver(tape, branches.Length, countsMinima) { CopiesOf = _ => [branches] };
        return solver.TryAdd(block, cut) ? solver : null;
    }

    private bool TryAdd(Block block, Network<Term> cut)
    {
        var laws = cut.Branches.Map(branch => branch.Law);
        bool isPlain = Array.TrueForAll(laws, law => law.IsSinusoidal || law.IsLinear);

        // Any other shape must be proved once, for all lanes; and only the general solver watches a law's range.
        if (!isPlain && !Array.TrueForAll(laws, law => law.IsConstant() && law.Range is null))
            return false;
        WellGaps.Add(double.PositiveInfinity);
        if (block.IsBridge)
            return isPlain || shapes.Of(laws[0].Nominal()).RisesFromZero;
        if (block.Cycle is not { } cycle)
            return false;

        Term flux = Term.Sum(cycle.Edges.Select(step => step.Sign * cut.Branches[step.Edge].Flux));
        Term inductance = Term.Sum(laws.Where(law => law.IsLinear).Select(law => 1 / law.Strength));
        var nonlinear = laws.Where(law => law.IsNonlinear).CountBy(law => law).ToList();
        if (nonlinear.Count == 0)
        {
            Assign(block, laws, law => flux / inductance / law.Strength);
            return true;
        }

        Term reduced = Term.Wrap(flux);
        Term target = Term.Abs(reduced);
        var loop = isPlain
            ? AddPlain(block, new(nonlinear, inductance), target)
            : Shaped(cycle, cut, nonlinear, inductance, target);
        if (loop is null)
            return false;
        Install(loop);
        var isNegative = Mask.Less(reduced, 0);
        Assign(block, laws, law =>
            law.IsLinear ? isNegative.Choose(-loop.Current, loop.Current) / law.Strength : loop.PhaseOf(law, isNegative)
        );
        WellGaps[^1] = loop.Folds.Choose(GapToMirror(loop, target), double.PositiveInfinity);
        return true;
    }

    private LaneLoop AddPlain(Block block, PlainCurve curve, Term target)
    {
        bool fitsGuess = curve.Beta.IsConstant && !target.IsConstant && block.Branches.Length + Roots.Count < MostToFit;
        var loop = PlainLoop.Solve(tape, curve, target, fitsGuess ? FirstGuess.For(target, curve.Solve) : null);
        if (!countsMinima)
            return loop;
        var (bisection, count) = PlainLoop.CountMinima(tape, curve, target);
        Folds.AddRange(bisection);
        Folded += loop.Folds.Indicator;
        Minima *= Term.Power(loop.Folds.Choose(count, 1), CopiesOf(block).Count);
        return loop;
    }

    private LaneLoop? Shaped(
        Chain cycle,
        Network<Term> cut,
        List<KeyValuePair<Law<Term>, int>> laws,
        Term inductance,
        Term target
    )
    {
        if (countsMinima)
            return null;
        var arm = new Arm(cut.Map<Real>(value => value.Value), cycle, shapes);
        if (!arm.HasOneLowBranch())
            return null;
        var folds = arm.Folds().Count > 0 ? Mask.True : Mask.False;
        return new ShapedLoop(tape, laws, cut.Branches[arm.Free.Edge].Law, inductance).Solve(target, folds);
    }

    private void Install(LaneLoop loop)
    {
        var done = new Mask(tape.Symbol());
        Term doneAfter = done.Choose(1, loop.Settled.Indicator);
        Roots.AddRange(
            loop.Unknowns.Select(unknown =>
                unknown with
                {
                    Next = done.Choose(unknown.Symbol, WithinHalfTurn(unknown.Next)),
                }
            )
        );
        Roots.Add(new(done.Indicator, 0, doneAfter));
        Unfinished += 1 - doneAfter;

        static Term WithinHalfTurn(Term phase) => Term.Min(Term.Max(phase, 0), Math.PI);
    }

    /// <summary>
    /// The next well is this one's mirror image, at the flux 2π - t. Its height is the integral of the current from t
    /// to there, which two terms of Taylor's series give; they are exact for a large inductor. The current does not
    /// fall below half on the way to a well that exists.
    /// </summary>
    private static Term GapToMirror(LaneLoop loop, Term target)
    {
        Term distance = 2 * (Math.PI - target);
        return distance * Term.Max(loop.Current + 0.5 * loop.Stiffness * distance, 0.5 * loop.Current);
    }

    private void Assign(Block block, Law<Term>[] laws, Func<Law<Term>, Term> phaseAlong)
    {
        var phases = laws.Distinct().ToDictionary(law => law, phaseAlong);
        foreach (var (edge, sign) in block.Cycle!.Edges)
        {
            foreach (int[] copy in CopiesOf(block))
                Phases[copy[edge]] = sign * phases[laws[edge]];
        }
    }
}
