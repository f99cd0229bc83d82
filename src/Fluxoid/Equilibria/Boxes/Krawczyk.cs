namespace Fluxoid.Equilibria;

/// <summary>
/// Krawczyk's image of a box X with middle m, for the square equations F with Jacobian J:
/// <code>
/// K = m - C F(m) + (1 - C J(X)) (X - m).
/// </code>
/// For any matrix C it holds every root in X, and if it lies strictly inside X there is exactly one. C is an estimate
/// of J⁻¹, which makes K small. The products are in midpoint-radius form, with the rounding of a sum of n terms
/// bounded by (n + 4) ε times their sizes.
/// </summary>
internal sealed class Krawczyk(ArmEquations equations, WorkMeter work)
{
    private const double WorkPerArm = 300;
    private const double WorkPerEntry = 8;
    private const double WorkPerInversionStep = 0.3;

    private readonly int n = equations.Arms.Length;
    private readonly double rounding = (equations.Arms.Length + 4) * Maths.Epsilon;

    /// <summary>The middle of J(X), and C, by rows.</summary>
    private readonly double[] jacobian = new double[equations.Arms.Length * equations.Arms.Length];
    private readonly double[] inverse = new double[equations.Arms.Length * equations.Arms.Length];

    /// <summary>
    /// The middle of F(m); and for each equation, the radius of F(m) and of (J - its middle) (X - m).
    /// </summary>
    private readonly double[] residual = new double[equations.Arms.Length];
    private readonly double[] spread = new double[equations.Arms.Length];
    private readonly double[] radius = new double[equations.Arms.Length];
    private readonly double[] row = new double[equations.Arms.Length];

    /// <summary>Null unless each loop's number of turns is settled, and J has an inverse.</summary>
    public Interval[]? Image(Box box)
    {
        Array.Clear(jacobian);
        for (int a = 0; a < n; a++)
            radius[a] = box[a].Radius;
        for (int e = 0; e < n; e++)
        {
            if (!TryLinearise(box, e))
                return null;
        }
        work.Spent += n * (WorkPerArm + n * (WorkPerEntry + n * WorkPerInversionStep));
        jacobian.CopyTo(inverse, 0);
        if (!Dense.TryInvert(inverse, n))
            return null;

        var image = new Interval[n];
        for (int a = 0; a < n; a++)
        {
            var preconditioner = inverse.AsSpan(a * n, n);
            double reach = Reach(a, preconditioner);
            if (!double.IsFinite(reach))
                return null;

            // The rounding of this product is within the reach, by way of the spreads.
            var newtonPoint = Interval.Exactly(box[a].Middle) - Interval.Exactly(Dense.Dot(preconditioner, residual));
            image[a] = newtonPoint.Widen(reach * (1 + 4 * rounding));
        }
        return image;
    }

    private bool TryLinearise(Box box, int e)
    {
        var (terms, constant, isModular) = equations.Square[e];
        Interval range = constant;
        Interval centre = constant;
        double error = 0;
        foreach (ref readonly var term in terms.AsSpan())
        {
            ref readonly var over = ref box.Over(term.Arm);
            ref readonly var middle = ref box.Centre(term.Arm);
            range += term.Of(over.Phase, over.Current);
            centre += term.Of(middle.Phase, middle.Current);
            var slope = term.Of(over.Slope, over.Curvature);
            jacobian[e * n + term.Arm] = slope.Middle;
            error += (slope.Radius + rounding * slope.Magnitude) * radius[term.Arm];
        }
        if (isModular)
        {
            var turns = range.WholeTurns();
            if (turns.Width != 0)
                return false;
            centre -= turns * Interval.Tau;
        }
        residual[e] = centre.Middle;
        spread[e] = error + centre.Radius + rounding * centre.Magnitude;
        return true;
    }

    /// <summary>The radius of one side of the image.</summary>
    private double Reach(int arm, ReadOnlySpan<double> preconditioner)
    {
        Array.Clear(row);
        double reach = 0;
        for (int e = 0; e < n; e++)
        {
            foreach (ref readonly var term in equations.Square[e].Terms.AsSpan())
                row[term.Arm] -= preconditioner[e] * jacobian[e * n + term.Arm];
            reach += Math.Abs(preconditioner[e]) * spread[e];
        }
        row[arm] += 1;
        for (int j = 0; j < n; j++)
            reach += Math.Abs(row[j]) * radius[j];
        return reach;
    }
}
