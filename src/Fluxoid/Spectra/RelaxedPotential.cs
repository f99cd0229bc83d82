using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>The circuit's own potential, with the massless coordinates relaxed.</summary>
internal sealed class RelaxedPotential(QuantumProblem problem) : IPotential
{
    /// <summary>The massless nodes have one minimum, so the descent may take steps this long.</summary>
    private const double RelaxingStep = 1;

    /// <summary>
    /// A walk along a branch takes steps from the first of these down to the second, where the branch has ended.
    /// </summary>
    private const double LongestStep = 0.1;
    private const double ShortestStep = 1e-3;

    /// <summary>
    /// From so near, Newton's method needs about four steps; one that needs these has left the branch.
    /// </summary>
    private const int MostNewtonSteps = 12;

    private readonly int size = problem.Freedom.Dynamic;
    private readonly Landscape? massless =
        problem.Freedom.Massless.Count > 0 ? new(problem.Network, problem.Freedom.Massless) : null;

    public bool IsSumOfLaws => problem.Freedom.MasslessNonlinear.Length == 0;

    public Samples At(double[] places, int count)
    {
        var machine = problem.Machines.Potential;
        var values = Arrays.Fill(problem.Model.Orders.Count, _ => new double[count]);
        bool hasRanges = problem.Network.HasRanges();
        var beyond = hasRanges || problem.Model.OnPrincipalBranch ? new bool[count] : null;
        var onBranch = problem.Model.OnPrincipalBranch ? FollowBranch(places, beyond!) : null;
        var scratch = new double[problem.Network.Branches.Length];

        for (int i = 0; i < problem.Inputs.Length; i++)
            machine.Input(i).Fill(problem.Inputs[i]);
        for (int first = 0; first < count; first += machine.Batch)
        {
            Interruption.Poll();
            int length = Math.Min(machine.Batch, count - first);
            for (int lane = 0; lane < length; lane++)
            {
                int place = first + lane;
                var phases = onBranch?[place] ?? Relaxed(places.AsSpan(place * size, size), scratch);
                if (hasRanges)
                    beyond![place] |= problem.Network.LeavesRange(phases);
                for (int b = 0; b < phases.Length; b++)
                    machine.Input(problem.Inputs.Length + b)[lane] = phases[b];
            }
            machine.Run(length);
            for (int order = 0; order < values.Length; order++)
                machine.Output(order)[..length].CopyTo(values[order].AsSpan(first));
        }
        return new(values, beyond);
    }

    /// <summary>Writes the branches' phases at a place.</summary>
    public double[] Relaxed(ReadOnlySpan<double> place, double[] phases)
    {
        problem.Minima[0].CopyTo(phases, 0);
        problem.Shift(phases, place);
        if (massless?.Descend(phases, RelaxingStep) == false)
            throw new NoAnswerException("the nodes without capacitance did not settle");
        return phases;
    }

    /// <summary>
    /// Walks outward from the lowest well along the one coordinate. Past the branch's end the last phases stand in.
    /// </summary>
    private double[][] FollowBranch(double[] places, bool[] beyond)
    {
        var found = new double[places.Length][];
        foreach (int way in (int[])[1, -1])
        {
            double[] phases = problem.Minima[0];
            double at = 0;
            double step = LongestStep;
            foreach (
                int i in Arrays
                    .Where(places.Length, i => (places[i] < 0) == (way < 0))
                    .OrderBy(i => Math.Abs(places[i]))
            )
            {
                while (at != places[i] && step > ShortestStep)
                {
                    double next = Math.Abs(places[i] - at) <= step ? places[i] : at + way * step;
                    if (Step(phases, next - at, step) is { } moved)
                    {
                        phases = moved;
                        at = next;
                    }
                    else
                        step /= 4;
                }
                found[i] = phases;
                beyond[i] = at != places[i];
            }
        }
        return found;
    }

    /// <summary>The nearby minimum of the massless nodes after a move; null if there is none.</summary>
    private double[]? Step(double[] phases, double move, double step)
    {
        Interruption.Poll();
        double[] moved = [.. phases];
        problem.Shift(moved, [move]);
        bool staysNear =
            massless!.Converge(moved, MostNewtonSteps) && problem.Network.Distance(moved, phases) < 2 * step;
        return staysNear && massless.Stability(moved, Tolerances.Flatness).Index == 0 ? moved : null;
    }
}
