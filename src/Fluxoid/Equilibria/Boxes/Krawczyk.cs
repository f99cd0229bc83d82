namespace Fluxoid.Equilibria;

/// <summary>
/// Krawczyk's image of a box X with middle m, for as many equations F as arms. With each arm's phase and current as a
/// line and an error, F(s) = F_m + J (s - m) + W e, where e holds the errors and W their weights in the equations. For
/// any matrix C, every root in X then lies in
/// <code>
/// K = m - C F_m + (1 - C J) (X - m) - (C W) e.
/// </code>
/// If the lines are tangents and K lies strictly inside X, there is exactly one. C is an estimate of J⁻¹, which makes
/// K small. The products are in midpoint-radius form, with the rounding of a sum of n terms bounded by (n + 4) ε times
/// their sizes.
/// </summary>
internal sealed class Krawczyk
{
    private const double WorkPerArm = 150;
    private const double WorkPerEntry = 4;
    private const double WorkPerInversionStep = 0.25;

    private readonly Equation[] equations;
    private readonly Func<Box, int, ArmLines> linesOf;
    private readonly WorkMeter work;
    private readonly int n;
    private readonly double rounding;

    /// <summary>The entries of W that are not zero: a weight of a current, or n further on of a phase.</summary>
    private readonly Weight[] weights;

    /// <summary>The arms' currents, then their phases.</summary>
    private readonly Line[] lines;

    /// <summary>Jᵀ and then Cᵀ, so that a row holds what one equation does to every arm.</summary>
    private readonly double[] inverse;

    /// <summary>F_m; and for each equation, a bound on what its constant, its weights and rounding add.</summary>
    private readonly double[] residual;
    private readonly double[] spread;

    /// <summary>(C W)ᵀ, by rows; and for each arm, -C F_m and the radius of K.</summary>
    private readonly double[] responses;
    private readonly double[] step;
    private readonly double[] reach;

    private readonly record struct Weight(int Equation, int Line, double Middle, double Radius);

    public Krawczyk(Equation[] equations, Func<Box, int, ArmLines> linesOf, WorkMeter work)
    {
        this.equations = equations;
        this.linesOf = linesOf;
        this.work = work;
        n = equations.Length;
        rounding = 2 * (n + 4) * Maths.Epsilon;
        var all = new List<Weight>();
        for (int e = 0; e < n; e++)
        {
            foreach (var (arm, direction, weight) in equations[e].Terms)
            {
                if (!weight.IsZero)
                    all.Add(new(e, arm, weight.Middle, weight.Radius));
                if (direction != 0)
                    all.Add(new(e, n + arm, direction, 0));
            }
        }
        weights = [.. all];
        lines = new Line[2 * n];
        inverse = new double[n * n];
        residual = new double[n];
        spread = new double[n];
        responses = new double[2 * n * n];
        step = new double[n];
        reach = new double[n];
    }

    /// <summary>Null unless each loop's number of turns is settled, and J has an inverse.</summary>
    public Interval[]? Image(Box box)
    {
        for (int e = 0; e < n; e++)
        {
            if (!TryStart(box, e))
                return null;
        }
        work.Spent += n * (WorkPerArm + n * (WorkPerEntry + n * WorkPerInversionStep));
        Linearise(box);
        if (!Dense.TryInvert(inverse, n))
            return null;
        Respond(box);

        var image = new Interval[n];
        for (int a = 0; a < n; a++)
        {
            if (!double.IsFinite(reach[a]))
                return null;

            // The rounding of the step is within the reach, by way of the spreads.
            image[a] = (Interval.Exactly(box[a].Middle) + Interval.Exactly(step[a])).Widen(
                reach[a] * (1 + 4 * rounding)
            );
        }
        return image;
    }

    /// <summary>Begins an equation with its constant, less its loop's whole turns.</summary>
    private bool TryStart(Box box, int e)
    {
        var (terms, constant, isModular) = equations[e];
        if (isModular)
        {
            Interval range = constant;
            foreach (ref readonly var term in terms.AsSpan())
                range += term.Of(box.Over(term.Arm).Phase, box.Over(term.Arm).Current);
            var turns = range.WholeTurns();
            if (turns.Width != 0)
                return false;
            constant -= turns * Interval.Tau;
        }
        residual[e] = constant.Middle;
        spread[e] = constant.Radius + rounding * constant.Magnitude;
        return true;
    }

    private void Linearise(Box box)
    {
        for (int a = 0; a < n; a++)
            (lines[n + a], lines[a]) = linesOf(box, a);
        Array.Clear(inverse);
        foreach (var (e, index, middle, radius) in weights)
        {
            ref readonly var line = ref lines[index];
            inverse[(index < n ? index : index - n) * n + e] += middle * line.Slope;
            residual[e] += middle * line.Centre;
            spread[e] += (radius + rounding * Math.Abs(middle)) * line.Size;
        }
    }

    private void Respond(Box box)
    {
        Array.Clear(responses);
        Array.Clear(step);
        Array.Clear(reach);
        foreach (var (e, index, middle, _) in weights)
            Dense.AddScaled(responses.AsSpan(index * n, n), middle, inverse.AsSpan(e * n, n));
        for (int e = 0; e < n; e++)
        {
            Dense.AddScaled(step, -residual[e], inverse.AsSpan(e * n, n));
            Dense.AddSizes(reach, spread[e], inverse.AsSpan(e * n, n));
        }
        for (int a = 0; a < n; a++)
        {
            Span<double> toCurrent = responses.AsSpan(a * n, n);
            Span<double> toPhase = responses.AsSpan((n + a) * n, n);
            Dense.AddSizes(reach, lines[a].Error, toCurrent);
            Dense.AddSizes(reach, lines[n + a].Error, toPhase);

            // The arm's column of C J - 1.
            Dense.Scale(toCurrent, lines[a].Slope);
            Dense.AddScaled(toCurrent, lines[n + a].Slope, toPhase);
            toCurrent[a] -= 1;
            Dense.AddSizes(reach, box[a].Radius, toCurrent);
        }
    }
}
