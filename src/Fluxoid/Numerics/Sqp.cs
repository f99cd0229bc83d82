namespace Fluxoid.Numerics;

/// <summary>
/// A point of a problem on the unit cube: the objective and then the constraints, scaled to sizes near 1, with their gradients.
/// It is admissible if it meets the conditions that are only true or false.
/// </summary>
internal sealed record Trial(double[] X, double[] Values, double[][] Gradients, bool Admissible);

/// <summary>
/// Sequential quadratic programming with a damped BFGS Hessian, an l1 merit function and a second-order correction. The
/// constraints are elastic, so an infeasible problem ends at its least violation. A step that would leave the admissible
/// region stops at its edge, and the edge's tangent plane joins the constraints.
/// </summary>
/// <param name="evaluate">Null where the functions do not exist.</param>
/// <param name="isEquality">For each constraint, whether it must be 0 rather than at least 0.</param>
internal sealed class Sqp(Func<double[], Trial?> evaluate, bool[] isEquality)
{
    private const double Penalty = 1e3, LongestStep = 0.3;

    private (double[] Normal, double Offset)? edge;

    public double Violation(Trial trial) => Enumerable.Range(0, isEquality.Length).Sum(i => Violation(trial, i));

    private double Violation(Trial trial, int i) => isEquality[i] ? Math.Abs(trial.Values[i + 1]) : Math.Max(0, -trial.Values[i + 1]);

    public Trial Solve(Trial start)
    {
        // The edge is curved, so its plane from further back may be all that holds a point; try again without it while that helps.
        var best = Descend(start);
        for (int again = 0; again < 12 && edge is not null; again++)
        {
            edge = null;
            var next = Descend(best);
            if (!(next.Values[0] + Penalty * Violation(next) < best.Values[0] + Penalty * Violation(best) - 1e-9)) break;
            best = next;
        }
        return best;
    }

    private Trial Descend(Trial here)
    {
        int n = here.X.Length;
        double[] hessian = Identity(n), weights = new double[isEquality.Length];
        for (int iteration = 0, resets = 0; iteration < 150; iteration++)
        {
            var (step, multipliers) = Step(here, hessian, here.Gradients[0], here.Values);
            if (!(Dense.Largest(step) > 1e-10)) break;
            weights = [.. weights.Select((weight, i) => Math.Max(1.3 * Math.Abs(multipliers[i]) + 1e-4, (weight + Math.Abs(multipliers[i])) / 2))];
            var edgeBefore = edge;
            if (Search(here, step, weights) is not { } next)
            {
                if (++resets > 6) break;
                if (edge == edgeBefore) hessian = Identity(n);
                continue;
            }
            double gain = Merit(here, weights) - Merit(next, weights);
            Update(hessian, [.. next.X.Zip(here.X, (a, b) => a - b)], Maths.Fill(n, j => Lagrangian(next, j) - Lagrangian(here, j)));
            here = next;
            if (gain < 1e-13 * (1 + Math.Abs(Merit(here, weights))) && edge == edgeBefore) break;

            double Lagrangian(Trial trial, int j) => trial.Gradients[0][j] - multipliers.Take(weights.Length).Select((multiplier, i) => multiplier * trial.Gradients[i + 1][j]).Sum();
        }

        // Newton's method on the constraints alone takes them to rounding error.
        for (int i = 0; i < 8 && Move(here, Step(here, Identity(n), new double[n], here.Values).Step, 1) is { } closer && Violation(closer) < Violation(here) && (closer.Admissible || !here.Admissible); i++)
            here = closer;
        return here;
    }

    private static double[] Identity(int n) => Maths.Fill(n * n, i => i / n == i % n ? 1.0 : 0);

    private double Merit(Trial trial, double[] weights) => trial.Values[0] + weights.Select((weight, i) => weight * Violation(trial, i)).Sum();

    private Trial? Move(Trial from, double[] step, double share) =>
        evaluate([.. from.X.Zip(step, (x, d) => x + share * d is var moved && moved < 1e-11 ? 0 : moved > 1 - 1e-11 ? 1 : moved)]);

    private Trial? Search(Trial here, double[] step, double[] weights)
    {
        double merit = Merit(here, weights);
        for (double share = 1; share > 1e-7; share *= 0.4)
        {
            var next = Move(here, step, share);
            if (here.Admissible && next is { Admissible: false }) next = Move(here, step, share = FindEdge(here, step, share));
            if (Improves(next)) return next;
            if (share == 1 && next is not null && Move(next, Step(next with { Gradients = here.Gradients }, Identity(step.Length), new double[step.Length], next.Values).Step, 1) is var corrected && Improves(corrected))
                return corrected;
        }
        return null;

        bool Improves(Trial? trial) => trial is not null && (trial.Admissible || !here.Admissible) && Merit(trial, weights) < merit;
    }

    /// <summary>Bisects for the edge along a step, and along parallel lines beside it for its slope. Returns the share of the step that stays inside.</summary>
    private double FindEdge(Trial here, double[] step, double share)
    {
        const double Beside = 1e-5, Around = 2e-3;
        double length = Dense.Norm(step), reach = Crossing(here.X, 0, share * length);
        double[] point = [.. here.X.Zip(step, (x, d) => x + reach * d / length)];
        var normal = Maths.Fill(step.Length, j =>
        {
            double shift = point[j] > 0.5 ? -Beside : Beside;
            return Crossing([.. point.Select((x, i) => i == j ? x + shift : x)], -Around, Around) / shift;
        });
        Dense.Scale(normal, 1 / Dense.Norm(normal));
        edge = double.IsFinite(Dense.Norm(normal)) ? (normal, -Dense.Dot(normal, point) - 1e-7) : null;
        return Math.Max(0, reach - 1e-8) / length;

        double Crossing(double[] origin, double inside, double outside)
        {
            while (outside - inside > 1e-10)
            {
                double middle = (inside + outside) / 2;
                if (evaluate([.. origin.Zip(step, (x, d) => x + middle * d / length)]) is { Admissible: true }) inside = middle;
                else outside = middle;
            }
            return inside;
        }
    }

    /// <summary>Solves the quadratic subproblem through its dual, where the constraints become bounds on the multipliers.</summary>
    private (double[] Step, double[] Multipliers) Step(Trial here, double[] hessian, double[] gradient, double[] values)
    {
        int n = gradient.Length;
        List<(double[] Row, double Value, double Low, double High)> rows = [.. isEquality.Select((equal, i) => (here.Gradients[i + 1], values[i + 1], equal ? -Penalty : 0, Penalty))];
        if (edge is var (normal, offset) && Dense.Dot(normal, here.X) + offset is var distance and < 1e-2) rows.Add((normal, Math.Max(distance, -1e-6), 0, double.PositiveInfinity));
        for (int j = 0; j < n; j++)
        {
            rows.Add((Maths.Fill(n, i => i == j ? 1.0 : 0), Math.Min(here.X[j], LongestStep), 0, double.PositiveInfinity));
            rows.Add((Maths.Fill(n, i => i == j ? -1.0 : 0), Math.Min(1 - here.X[j], LongestStep), 0, double.PositiveInfinity));
        }
        double[] inverse = [.. hessian];
        Dense.Invert(inverse, n);
        var pushed = rows.ConvertAll(row => Times(inverse, row.Row));
        int m = rows.Count;
        var multipliers = BoxQuadratic.Minimise(
            Maths.Fill(m * m, i => Dense.Dot(rows[i / m].Row, pushed[i % m]) * (i / m == i % m ? 1 + 1e-12 : 1) + (i / m == i % m ? 1e-30 : 0)),
            Maths.Fill(m, i => rows[i].Value - Dense.Dot(gradient, pushed[i])), [.. rows.Select(row => row.Low)], [.. rows.Select(row => row.High)]);
        var step = Times(inverse, gradient.Map(slope => -slope));
        for (int i = 0; i < m; i++) Dense.AddScaled(step, multipliers[i], pushed[i]);
        return (step, multipliers);
    }

    private static double[] Times(double[] matrix, double[] x) => Maths.Fill(x.Length, i => Dense.Dot(x, matrix.AsSpan(i * x.Length)));

    /// <summary>BFGS, with Powell's damping to keep the Hessian positive definite.</summary>
    private static void Update(double[] hessian, double[] step, double[] change)
    {
        var pushed = Times(hessian, step);
        double expected = Dense.Dot(step, pushed), seen = Dense.Dot(step, change), mix = seen >= 0.2 * expected ? 1 : 0.8 * expected / (expected - seen);
        double[] damped = [.. change.Zip(pushed, (a, b) => mix * a + (1 - mix) * b)];
        if (!(expected > 1e-24)) return;
        for (int i = 0; i < step.Length; i++)
        {
            Dense.AddScaled(hessian.AsSpan(i * step.Length, step.Length), damped[i] / Dense.Dot(step, damped), damped, -pushed[i] / expected, pushed);
            hessian[i * step.Length + i] *= 1 + 1e-9;
        }
    }
}
