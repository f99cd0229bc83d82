namespace Fluxoid.Equilibria;

/// <summary>The cost of a proof so far, in units of roughly a nanosecond that are the same on every machine.</summary>
internal sealed class WorkMeter
{
    public double Spent { get; set; }
}

/// <summary>
/// Narrows a box by solving each equation for each of its arms in turn: an arm's term must lie in minus the sum of the
/// others' bounds. The arm's range then shrinks by the inverse sine, or by the mean value theorem,
/// s ∈ m + (allowed - term(m)) / term'(range). Only points that are no equilibrium are removed.
/// </summary>
internal sealed class Propagation(ArmEquations equations, WorkMeter work)
{
    private const double WorkPerTerm = 60;
    private const double WorkPerGroup = 150;

    /// <summary>
    /// Narrowing a range costs new bounds for its arm, so it must gain this much, of the term and of the range.
    /// </summary>
    private const double WorthwhileTerm = 0.93;
    private const double WorthwhileRange = 0.95;

    private readonly Interval[] values = new Interval[equations.Arms.Length];

    /// <summary>The sum of the terms from each one to the last, and of the constant.</summary>
    private readonly Interval[] tails = new Interval[equations.Arms.Length + 1];

    /// <summary>False if the box is empty.</summary>
    public bool Narrow(Box box)
    {
        foreach (var equation in equations.All)
        {
            if (!Narrow(box, equation))
                return false;
        }
        return true;
    }

    private bool Narrow(Box box, Equation equation)
    {
        var terms = equation.Terms;
        work.Spent += WorkPerTerm * terms.Length;
        tails[terms.Length] = equation.Constant;
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            ref readonly var over = ref box.Over(terms[i].Arm);
            values[i] = terms[i].Of(over.Phase, over.Current);
            tails[i] = tails[i + 1] + values[i];
        }

        Interval turns = equation.IsModular ? tails[0].WholeTurns() : 0;
        if (equation.IsModular ? turns.IsEmpty : !tails[0].HasZero)
            return false;
        Interval remaining = equation.IsModular ? turns * Interval.Tau : 0;
        for (int i = 0; i < terms.Length; i++)
        {
            var allowed = values[i].Intersect(remaining - tails[i + 1]);
            if (allowed.Width < WorthwhileTerm * values[i].Width && !NarrowArm(box, terms[i], allowed))
                return false;
            remaining -= values[i];
        }
        return true;
    }

    private bool NarrowArm(Box box, in ArmTerm term, Interval allowed)
    {
        var arm = equations.Arms[term.Arm];
        work.Spent += WorkPerGroup * arm.Groups.Length;
        if (allowed.IsEmpty)
            return false;
        var range = box[term.Arm];
        bool isSineAlone = term.Direction == 0 && arm.Shape.Nominal.IsSinusoidal;
        var narrowed = isSineAlone
            ? arm.Shape.WhereCurrentIs(range, allowed / term.Weight)
            : ByMeanValue(box, term, allowed);
        if (narrowed.Width < WorthwhileRange * range.Width)
            box[term.Arm] = narrowed;
        return !narrowed.IsEmpty;
    }

    private static Interval ByMeanValue(Box box, in ArmTerm term, Interval allowed)
    {
        var range = box[term.Arm];
        ref readonly var over = ref box.Over(term.Arm);
        var slope = term.Of(over.Slope, over.Curvature);
        if (slope.HasZero)
            return range;
        ref readonly var centre = ref box.Centre(term.Arm);
        return range.Intersect(
            Interval.Exactly(range.Middle) + (allowed - term.Of(centre.Phase, centre.Current)) / slope
        );
    }
}
