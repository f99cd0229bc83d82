using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>
/// Follows the massless nodes' minimum from the lowest well, from one place to the next in straight lines. Past the end
/// of their branch the last phases stand in.
/// </summary>
internal sealed class BranchWalk(QuantumProblem problem, Landscape massless)
{
    /// <summary>
    /// A step moves no nonlinear element of the massless nodes by more than the first of these. Where even the second
    /// fails, the branch has ended.
    /// </summary>
    private const double LongestStep = 0.2;
    private const double ShortestStep = 1e-3;

    /// <summary>
    /// From so near, Newton's method needs about three steps; one that needs these has left the branch.
    /// </summary>
    private const int MostNewtonSteps = 12;

    private readonly int size = problem.Freedom.Dynamic;
    private double[] here = new double[problem.Freedom.Dynamic];
    private double[] phases = problem.Minima[0];

    /// <summary>Whether the last place was on the branch.</summary>
    public bool HasArrived { get; private set; } = true;

    /// <summary>
    /// The best order in which to visit some places: on a line outward each way, and else as they are.
    /// </summary>
    public int[]? OrderOf(double[] places) =>
        size > 1 ? null : [.. Enumerable.Range(0, places.Length).OrderBy(i => (places[i] < 0, Math.Abs(places[i])))];

    /// <summary>The phases at a place.</summary>
    public double[] To(ReadOnlySpan<double> place)
    {
        if (size == 1 && !HasArrived && place[0] * here[0] > 0)
            return phases;

        // The branch need not be convex, so only a walk from the well itself shows that a place is off it.
        double[] target = [.. place];
        if (HasArrived && Dense.Dot(target, here) > 0 && Walk(target))
            return phases;
        here = new double[size];
        phases = problem.Minima[0];
        HasArrived = Walk(target);
        return phases;
    }

    private bool Walk(double[] target)
    {
        for (double step = LongestStep; step > ShortestStep; )
        {
            Interruption.Poll();
            double[] move = Dense.Difference(target, here);
            double[] tangent = problem.Tangent(phases, move);
            double share = Math.Min(1, step / Largest(tangent));
            double[] guess = Dense.Moved(phases, share, tangent);
            if (!(share > 0) || Corrected(guess, step) is not { } moved)
            {
                step /= 4;
                continue;
            }
            phases = moved;
            here = share == 1 ? target : Dense.Moved(here, share, move);
            if (share == 1)
                return true;
        }
        return false;
    }

    /// <summary>The minimum within a distance of a guess; null if there is none.</summary>
    private double[]? Corrected(double[] guess, double distance)
    {
        double[] moved = [.. guess];
        bool staysNear =
            massless.Converge(moved, MostNewtonSteps) && Largest(Dense.Difference(moved, guess)) < distance;
        return staysNear && massless.Stability(moved, Tolerances.Flatness).Index == 0 ? moved : null;
    }

    private double Largest(double[] shifts) => problem.Freedom.MasslessNonlinear.Max(b => Math.Abs(shifts[b]));
}
