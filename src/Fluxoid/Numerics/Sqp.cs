namespace Fluxoid.Numerics;

/// <summary>
/// A point of a problem on the unit cube: the objective and then the constraints, scaled to sizes near 1, with their
/// gradients. It is admissible if it meets the conditions that are only true or false.
/// </summary>
internal sealed record Trial(double[] X, double[] Values, double[][] Gradients, bool Admissible)
{
    public double Objective => Values[0];
}

/// <summary>
/// Minimises f(x) with c_i(x) = 0 or ≥ 0 on the unit cube, by sequential quadratic programming. Each step d minimises
/// ∇f·d + dᵀB d/2 under the linearised constraints, with B a damped BFGS estimate of the Lagrangian's Hessian, and is
/// shortened until it lowers the merit f + Σ w_i violation_i. The constraints are elastic, so an infeasible problem
/// ends at its least violation. A step that would leave the admissible region stops at its edge, and the edge's
/// tangent plane joins the constraints.
/// </summary>
/// <param name="evaluate">Null where the functions do not exist.</param>
/// <param name="isEquality">For each constraint, whether it must be 0 rather than at least 0.</param>
internal sealed class Sqp(Func<double[], Trial?> evaluate, bool[] isEquality)
{
    /// <summary>The price of a unit of violation: far above any multiplier of a problem scaled to 1.</summary>
    private const double Penalty = 1e3;

    /// <summary>The linearisation is not trusted over more than this share of a variable's range.</summary>
    private const double LongestStep = 0.3;

    /// <summary>Steps and gains below these change no digit that a design reports.</summary>
    private const double NegligibleStep = 1e-10;
    private const double NegligibleGain = 1e-13;
    private const double NegligibleRestartGain = 1e-9;
    private const double NegligiblePromise = 1e-11;

    /// <summary>A variable this near a bound is put on it, so that the bound is reported as active.</summary>
    private const double OnBound = 1e-11;

    /// <summary>A step is a descent direction only if each weight exceeds its multiplier; these keep it so.</summary>
    private const double WeightMargin = 1.3;
    private const double LeastWeight = 1e-4;

    /// <summary>The line search shortens a step by the first, and gives up at the second.</summary>
    private const double Backtrack = 0.4;
    private const double ShortestShare = 1e-7;

    /// <summary>An edge's plane is only good nearby, and a point just outside it is not pulled back hard.</summary>
    private const double EdgeReach = 1e-2;
    private const double EdgeOvershoot = 1e-6;

    /// <summary>Over a shorter step, an edge bends away from its plane by less than the plane's inset.</summary>
    private const double ShortestAlongEdge = 3e-4;

    /// <summary>
    /// Added to diagonals, as a share and outright, to keep dependent rows from making a matrix singular.
    /// </summary>
    private const double DualRidge = 1e-12;
    private const double DualFloor = 1e-30;
    private const double HessianRidge = 1e-9;

    /// <summary>
    /// Powell's damping: the curvature seen along a step counts as at least this share of that expected.
    /// </summary>
    private const double LeastCurvatureShare = 0.2;

    /// <summary>Below this dᵀB d is the square of rounding error, and teaches B nothing.</summary>
    private const double NegligibleCurvature = 1e-24;

    private const int MostIterations = 150;
    private const int MostResets = 6;
    private const int MostRestarts = 12;
    private const int MostRestorations = 8;

    private Plane? edge;

    /// <summary>The linearised constraint Value + Row·d, whose multiplier lies from Low to High.</summary>
    private sealed record Constraint(double[] Row, double Value, double Low, double High);

    private sealed record Proposal(double[] Step, double[] Multipliers);

    public double Violation(Trial trial) => Enumerable.Range(0, isEquality.Length).Sum(i => Violation(trial, i));

    private double Violation(Trial trial, int i) =>
        isEquality[i] ? Math.Abs(trial.Values[i + 1]) : Math.Max(0, -trial.Values[i + 1]);

    public Trial Solve(Trial start)
    {
        // The edge is curved, so its plane from further back may be all that holds a point. Try again without it.
        var best = Descend(start);
        for (int restart = 0; restart < MostRestarts && edge is not null; restart++)
        {
            edge = null;
            var next = Descend(best);
            if (!(Cost(next) < Cost(best) - NegligibleRestartGain))
                break;
            best = next;
        }
        return best;

        double Cost(Trial trial) => trial.Objective + Penalty * Violation(trial);
    }

    private Trial Descend(Trial here)
    {
        int size = here.X.Length;
        int resets = 0;
        var hessian = Dense.Identity(size);
        var weights = new double[isEquality.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var (step, multipliers) = Propose(here, hessian, here.Gradients[0]);
            if (!(Dense.Largest(step) > NegligibleStep))
                break;
            UpdateWeights(weights, multipliers);

            var edgeBefore = edge;
            var next = LineSearch(here, step, weights);
            bool sameEdge = ReferenceEquals(edge, edgeBefore);
            if (next is null)
            {
                if (++resets > MostResets)
                    break;
                if (sameEdge)
                    hessian = Dense.Identity(size);
                continue;
            }

            double gain = Merit(here, weights) - Merit(next, weights);
            var slopeChange = Dense.Difference(LagrangianSlope(next, multipliers), LagrangianSlope(here, multipliers));
            var moved = Dense.Difference(next.X, here.X);
            UpdateHessian(hessian, moved, slopeChange);

            // A step across a valley, to the same height, gains nothing either, but it is not the end.
            bool overshot = Dense.Dot(LagrangianSlope(here, multipliers), moved) < -NegligiblePromise;
            here = next;
            if (sameEdge && !overshot && gain < NegligibleGain * (1 + Math.Abs(Merit(here, weights))))
                break;
        }
        return Restore(here);
    }

    /// <summary>Newton's method on the constraints alone takes them to rounding error.</summary>
    private Trial Restore(Trial here)
    {
        for (int i = 0; i < MostRestorations; i++)
        {
            var closer = TowardConstraints(here);
            if (!IsAllowed(closer, here) || !(Violation(closer) < Violation(here)))
                break;
            here = closer;
        }
        return here;
    }

    private Trial? TowardConstraints(Trial from) =>
        Move(from, Propose(from, Dense.Identity(from.X.Length), new double[from.X.Length]).Step, 1);

    private static bool IsAllowed([System.Diagnostics.CodeAnalysis.NotNullWhen(true)] Trial? next, Trial here) =>
        next is not null && (next.Admissible || !here.Admissible);

    private static void UpdateWeights(double[] weights, double[] multipliers)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            double size = Math.Abs(multipliers[i]);
            weights[i] = Math.Max(WeightMargin * size + LeastWeight, (weights[i] + size) / 2);
        }
    }

    private double[] LagrangianSlope(Trial trial, double[] multipliers)
    {
        double[] slope = [.. trial.Gradients[0]];
        for (int i = 0; i < isEquality.Length; i++)
            Dense.AddScaled(slope, -multipliers[i], trial.Gradients[i + 1]);
        return slope;
    }

    private double Merit(Trial trial, double[] weights) =>
        trial.Objective + weights.Select((weight, i) => weight * Violation(trial, i)).Sum();

    private Trial? Move(Trial from, double[] step, double share) =>
        evaluate(
            Dense
                .Moved(from.X, share, step)
                .Map(x =>
                    x < OnBound ? 0
                    : x > 1 - OnBound ? 1
                    : x
                )
        );

    private Trial? LineSearch(Trial here, double[] step, double[] weights)
    {
        double merit = Merit(here, weights);
        for (double share = 1; share > ShortestShare; share *= Backtrack)
        {
            var next = Move(here, step, share);
            if (here.Admissible && next is { Admissible: false })
            {
                if (FollowEdge(here, next, Improves) is { } onEdge)
                    return onEdge;
                (share, edge) = new EdgeFinder(IsAdmissible, step).Find(here.X, share);
                next = Move(here, step, share);
            }
            if (Improves(next))
                return next;
            if (share < 1 || next is null)
                continue;

            // The second-order correction: a full step may fail only because the constraints curve.
            var corrected = TowardConstraints(next with { Gradients = here.Gradients });
            if (Improves(corrected))
                return corrected;
        }
        return null;

        bool Improves(Trial? trial) => IsAllowed(trial, here) && Merit(trial, weights) < merit;
    }

    private bool IsAdmissible(double[] x) => evaluate(x) is { Admissible: true };

    /// <summary>
    /// A step along the tangent plane leaves a convex region almost at once, and stopping there would only creep. So
    /// its end is brought back to the edge along the plane's normal. Null if that gains nothing.
    /// </summary>
    private Trial? FollowEdge(Trial here, Trial beyond, Func<Trial?, bool> improves)
    {
        if (edge is null || !(edge.Distance(here.X) < EdgeReach) || !(edge.Distance(beyond.X) < EdgeReach))
            return null;
        var step = Dense.Difference(beyond.X, here.X);
        double length = Dense.Norm(step);
        for (double share = 1; share * length > ShortestAlongEdge; share *= Backtrack)
        {
            if (Move(here, step, share) is not { Admissible: false } outside)
                return null;
            if (Move(outside, edge.Normal, share * length) is not { Admissible: true } inside)
                continue;
            var outward = Dense.Difference(outside.X, inside.X);
            var (reach, tangent) = new EdgeFinder(IsAdmissible, outward).Find(inside.X, 1);
            var next = Move(inside, outward, reach);
            if (!improves(next))
                continue;
            edge = tangent;
            return next;
        }
        return null;
    }

    private List<Constraint> Linearise(Trial here)
    {
        List<Constraint> constraints =
        [
            .. isEquality.Select(
                (equal, i) => new Constraint(here.Gradients[i + 1], here.Values[i + 1], equal ? -Penalty : 0, Penalty)
            ),
        ];
        if (edge is not null && edge.Distance(here.X) < EdgeReach)
            AddHard(edge.Normal, Math.Max(edge.Distance(here.X), -EdgeOvershoot));
        for (int j = 0; j < here.X.Length; j++)
        {
            var axis = Arrays.Unit(here.X.Length, j);
            AddHard(axis, Math.Min(here.X[j], LongestStep));
            AddHard(axis.Map(entry => -entry), Math.Min(1 - here.X[j], LongestStep));
        }
        return constraints;

        void AddHard(double[] row, double value) => constraints.Add(new(row, value, 0, double.PositiveInfinity));
    }

    /// <summary>
    /// Solves the subproblem through its dual. With A the constraints' rows, d = B⁻¹(Aᵀλ - g), and λ minimises
    /// λᵀA B⁻¹Aᵀλ/2 + (c - A B⁻¹g)ᵀλ within its bounds.
    /// </summary>
    private Proposal Propose(Trial here, double[] hessian, double[] gradient)
    {
        var constraints = Linearise(here);
        double[] inverse = [.. hessian];
        if (!Dense.TryInvert(inverse, gradient.Length))
            inverse = Dense.Identity(gradient.Length);
        var pushed = constraints.ConvertAll(constraint => Dense.Times(inverse, constraint.Row));

        int count = constraints.Count;
        var dual = Dense.Matrix(count, (i, j) => Dense.Dot(constraints[i].Row, pushed[j]));
        for (int i = 0; i < count; i++)
            dual[i * count + i] = dual[i * count + i] * (1 + DualRidge) + DualFloor;
        var multipliers = BoxQuadratic.Minimise(
            dual,
            Arrays.Fill(count, i => constraints[i].Value - Dense.Dot(gradient, pushed[i])),
            [.. constraints.Select(constraint => constraint.Low)],
            [.. constraints.Select(constraint => constraint.High)]
        );

        var step = Dense.Times(inverse, gradient.Map(slope => -slope));
        for (int i = 0; i < count; i++)
            Dense.AddScaled(step, multipliers[i], pushed[i]);
        return new(step, multipliers);
    }

    /// <summary>
    /// BFGS: B += y yᵀ / (d·y) - B d dᵀB / (dᵀB d), with y mixed toward B d to keep B positive definite.
    /// </summary>
    private static void UpdateHessian(double[] hessian, double[] step, double[] slopeChange)
    {
        var pushed = Dense.Times(hessian, step);
        double expected = Dense.Dot(step, pushed);
        double seen = Dense.Dot(step, slopeChange);
        if (!(expected > NegligibleCurvature))
            return;

        double mix =
            seen >= LeastCurvatureShare * expected ? 1 : (1 - LeastCurvatureShare) * expected / (expected - seen);
        double[] damped = [.. slopeChange.Zip(pushed, (own, model) => mix * own + (1 - mix) * model)];
        double along = Dense.Dot(step, damped);
        for (int i = 0; i < step.Length; i++)
        {
            var row = hessian.AsSpan(i * step.Length, step.Length);
            Dense.AddScaled(row, damped[i] / along, damped, -pushed[i] / expected, pushed);
            row[i] *= 1 + HessianRidge;
        }
    }
}
