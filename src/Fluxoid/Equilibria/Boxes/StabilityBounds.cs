using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Bounds the index over a box. An arm with free curvature k and compliance Z has the stiffness κ = k / (1 + k Z)
/// between its ends. The index is the sum of the arms' own, with their ends held, and the number of negative
/// eigenvalues of H = Aᵀ diag(κ) A over the arms' ends. Raising a curvature cannot add a downhill direction, so taking
/// every one at its greatest gives a lower bound.
/// </summary>
internal sealed class StabilityBounds
{
    private const double WorkPerArm = 30;
    private const double WorkPerTrialTerm = 4;

    /// <summary>
    /// Far above the rounding of the sums in <see cref="LeastStiffness"/>, as a share of their terms' sizes.
    /// </summary>
    private const double SumMargin = 1e-9;

    /// <summary>Narrowing a range costs new bounds for its arm, so it must gain this much.</summary>
    private const double Worthwhile = 0.98;

    private readonly Arm[] arms;
    private readonly WorkMeter work;
    private readonly int size;
    private readonly Coordinates coordinates;

    /// <summary>Each arm's two coordinates, counted from 1, with 0 for a held node.</summary>
    private readonly (int From, int To)[] places;
    private readonly Interval[] linearPart;
    private readonly KeyValuePair<Position, Interval>[] linearEntries;

    private readonly Interval[] stiffest;
    private readonly Interval[] hessian;

    /// <summary>An estimate of H⁻¹. It only proposes trial moves, any of which gives a true bound.</summary>
    private readonly double[] compliance;
    private readonly double[] trial;

    public StabilityBounds(ArmEquations equations, WorkMeter work)
    {
        arms = equations.Arms;
        this.work = work;
        var linear = equations.Linear;
        var ends = arms.Map(arm => (arm.Chain.From, arm.Chain.To));
        var graph = new Graph(linear.Clusters.Nodes, [.. ends, .. linear.Ends]);
        int[] number = graph.NumberFreeNodes();
        coordinates = Coordinates.OfNodes(ends, number, []);
        size = coordinates.Count;
        places = ends.Map(end => (number[end.From] + 1, number[end.To] + 1));

        var ofLinear = Coordinates.OfNodes(linear.Ends, number, linear.Coupled);
        linearPart = ofLinear.AddTo(new Interval[size * size], linear.Stiffnesses, linear.Couplings);
        linearEntries = [.. ofLinear.Entries(linear.Stiffnesses, linear.Couplings)];
        stiffest = new Interval[arms.Length];
        hessian = new Interval[size * size];
        compliance = new double[size * size];
        trial = new double[size + 1];
    }

    /// <summary>Narrows a box to where the index can be at most a given one. False if that is nowhere.</summary>
    public bool Narrow(Box box, int maxIndex)
    {
        work.Spent += WorkPerArm * arms.Length;
        int index = 0;
        bool allConvex = true;
        bool allBounded = true;
        for (int a = 0; a < arms.Length; a++)
        {
            ref readonly var over = ref box.Over(a);
            int flips = box.Sectors[a].Total;
            var curvature = Interval.Exactly(over.Curvature.High);
            var slope = 1 + curvature * Interval.Exactly(over.Compliance.Low);
            stiffest[a] = curvature / slope;
            index += slope.HasZero ? Math.Max(0, flips - 1) : Sectors.Index(flips, curvature.High, slope.Low);
            allBounded &= !slope.HasZero;
            allConvex &= stiffest[a].Low > 0;
        }
        if (index > maxIndex || !allBounded)
            return index <= maxIndex;

        work.Spent += size * size * size;
        linearPart.CopyTo(hessian, 0);
        coordinates.AddTo(hessian, stiffest, []);
        if (maxIndex == 0 && TryEstimateCompliance())
            return KeepStable(box);
        return allConvex || index + Inertia.Eliminate(hessian, size).Negative <= maxIndex;
    }

    /// <summary>False unless H looks positive definite, when the intervals would have nothing to count.</summary>
    private bool TryEstimateCompliance()
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                compliance[i * size + j] = compliance[j * size + i] = hessian[i * size + j].Middle;
        }
        return Dense.TryInvertPositive(compliance, size);
    }

    /// <summary>
    /// At a minimum each plain arm's stiffness has a floor, and so has its free curvature k = κ / (1 - κ Z).
    /// </summary>
    private bool KeepStable(Box box)
    {
        work.Spent += WorkPerTrialTerm * arms.Length * (arms.Length + size);
        for (int a = 0; a < arms.Length; a++)
        {
            ref readonly var over = ref box.Over(a);
            bool mayCurveDown = places[a].From != places[a].To && !(over.Curvature.Low > 0);
            if (!mayCurveDown || !arms[a].IsSinusoidal || box.Sectors[a].Total > 0)
                continue;
            var least = LeastStiffness(a);
            var softening = 1 - least * Interval.Exactly(over.Compliance.Low);
            if (!(softening.Low > 0))
                continue;
            var narrowed = arms[a].Shape.WhereCurvatureExceeds(box[a], least / softening);
            if (narrowed.IsEmpty)
                return false;
            if (narrowed.Width < Worthwhile * box[a].Width)
                box[a] = narrowed;
        }
        return true;
    }

    /// <summary>
    /// No move v of the nodes may lower the energy, so κ_a v_a² ≥ -Σ κ_b v_b² over the other arms b, each at its
    /// stiffest. The response to a force across the arm gives the best such bound.
    /// </summary>
    private Interval LeastStiffness(int arm)
    {
        var (from, to) = places[arm];
        for (int i = 0; i < size; i++)
            trial[i + 1] =
                (from == 0 ? 0 : compliance[(from - 1) * size + i]) - (to == 0 ? 0 : compliance[(to - 1) * size + i]);

        double resistance = 0;
        double sizes = 0;
        foreach (var ((row, column), value) in linearEntries)
        {
            double energy = (
                Interval.Exactly((row == column ? 1 : 2) * trial[row + 1] * trial[column + 1]) * value
            ).High;
            resistance += energy;
            sizes += Math.Abs(energy);
        }
        for (int b = 0; b < arms.Length; b++)
        {
            double energy = b == arm ? 0 : stiffest[b].High * SquaredMove(b);
            resistance += energy;
            sizes += Math.Abs(energy);
        }
        return Interval.Exactly(-(resistance + SumMargin * sizes)) / Interval.Exactly(SquaredMove(arm));
    }

    private double SquaredMove(int arm) => Maths.Square(trial[places[arm].From] - trial[places[arm].To]);
}
