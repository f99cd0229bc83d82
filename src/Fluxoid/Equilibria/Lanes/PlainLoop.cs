namespace Fluxoid.Equilibria;

/// <summary>
/// A loop of plain junctions in the lanes. For a flux t in [0, π] its ground state is the first root of Φ(s) = t.
/// Φ is concave on [0, π], so t / Φ'(0) lies below that root, and Halley's method climbs to it:
/// <code>
/// n = (t - Φ) / Φ',    h = n / (1 + n Φ'' / 2Φ').
/// </code>
/// </summary>
internal static class PlainLoop
{
    /// <summary>Halvings of π/4 that fix a fold's free phase to 1e-13, and so its flux to rounding.</summary>
    public const int FoldSteps = 44;

    /// <summary>A lane has converged once the error left in s is below the rounding of a phase near 1.</summary>
    private const double PhaseRounding = 1e-16;

    /// <summary>
    /// Far from the root Halley's divisor can vanish. Holding it above this keeps a step within twice Newton's.
    /// </summary>
    private const double LeastDivisor = 0.5;

    public static LaneLoop Solve(Tape tape, PlainCurve curve, Term target, Term? guess)
    {
        Term s = tape.Symbol();
        var at = curve.At(s);
        Term reciprocal = 1 / at.Slope;
        Term newton = (target - at.Phase) * reciprocal;
        Term step = newton / Term.Max(1 + 0.5 * newton * at.Bend * reciprocal, LeastDivisor);

        // Halley's method converges cubically: after a step h the error is about (Φ''/Φ')² |h|³.
        // Φ'' can vanish by chance, so 1 + β stands in as its least size.
        Term bendBound = Term.Max(Term.Abs(at.Bend), 1 + curve.Beta);
        Term errorAfterStep = Term.Abs(step) * Term.Square(step * reciprocal * bendBound);
        var converged = Mask.Less(errorAfterStep, PhaseRounding);
        var clearOfFolds = Mask.Less(Tolerances.FoldMargin, Term.Min(at.Slope, at.SoftestFollower));

        Term sin = Term.Sin(s);
        Term cos = Term.Cos(s);
        return new(
            [new(s, guess ?? target / (1 + curve.Beta), s + step)],
            converged & clearOfFolds,
            curve.Weakest * sin,
            curve.Weakest * cos * reciprocal,
            Mask.Less(1, curve.Beta),
            (law, isNegative) => curve.PhaseOf(law, isNegative.Choose(-sin, sin), cos)
        );
    }

    /// <summary>
    /// The paper's count, corrected, for β_tot above 1: 1 + ⌊(Φmax - t)/2π⌋ + ⌊(Φmax + t)/2π⌋. Φmax is where the slope
    /// changes sign, between π/2 and π.
    /// </summary>
    public static (Iterate[] Bisection, Term Count) CountMinima(Tape tape, PlainCurve curve, Term target)
    {
        Term fold = tape.Symbol();
        Term stride = tape.Symbol();
        var top = curve.At(fold);
        Iterate[] bisection =
        [
            new(fold, 3 * Math.PI / 4, fold + Mask.Less(0, top.Slope).Choose(stride, -stride)),
            new(stride, Math.PI / 8, 0.5 * stride),
        ];
        return (
            bisection,
            1 + Term.Floor((top.Phase - target) / Math.Tau) + Term.Floor((top.Phase + target) / Math.Tau)
        );
    }
}
