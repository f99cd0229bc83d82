using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>The potential at places in the dynamic coordinates, for each Taylor order; and which places lie past the end of its branch.</summary>
internal sealed record Samples(double[][] Values, bool[]? Beyond = null);

/// <summary>Evaluates the potential with the massless coordinates relaxed. Places are measured from the lowest well, one after another in one array.</summary>
internal sealed class PotentialSampler
{
    private readonly QuantumProblem problem;
    private readonly Landscape? massless;
    private readonly int d;

    public PotentialSampler(QuantumProblem problem)
    {
        (this.problem, d) = (problem, problem.Freedom.Dynamic);
        massless = problem.Freedom.Massless.Count > 0 ? new(problem.Network, problem.Freedom.Massless) : null;
    }

    /// <summary>Whether the massless nodes have several minima somewhere: they jump on a walk along a coordinate, or settle differently from random starts.</summary>
    public bool IsMultivalued()
    {
        if (problem.Freedom.MasslessJunctions.Length == 0 || AlwaysConvex()) return false;
        var random = new SeededRandom(0);
        var directions = Enumerable.Range(0, d == 1 ? 1 : 3 * d).Select(k => Maths.Fill(d, a => k >= d ? random.Signed() : a == k ? 1 : 0));
        if (d > 0 && directions.Any(direction => Jumps(direction) || Jumps(direction.Map(x => -x)))) return true;
        for (int trial = 0; trial < 24; trial++)
        {
            var first = Relaxed([.. Enumerable.Range(0, d).Select(_ => Math.PI * random.Signed())]);
            double[] other = [.. first];
            Dense.AddScaled(other, 1, problem.Freedom.Massless.Shifts(Maths.Fill<Real>(problem.Freedom.Massless.Count, _ => Math.Tau * random.Signed())).Map(shift => shift.Value));
            if (massless!.Descend(other, step: 0.5) && problem.Network.Distance(first, other) > 1e-2) return true;
        }
        return false;
    }

    /// <summary>Whether the massless nodes are stable even with every junction curving down as much as it can.</summary>
    private bool AlwaysConvex()
    {
        var least = problem.Network.Branches.Map(branch => (Real)(!branch.Law.IsPeriodic ? branch.Law.Stiffness() : branch.Law.Kind == LawKind.Nanowire ? branch.Law.Curvature(Math.PI).Value : -branch.Law.Stiffness()));
        var hessian = problem.Freedom.Massless.Hessian(least, problem.Network.Couplings);
        return Enumerable.Range(0, problem.Freedom.Massless.Count).All(i => hessian.Pivot(i) > 0);
    }

    /// <summary>Walks a turn and a half from the lowest well, in steps that shrink where the phases move fast. A move that no step makes small is a jump.</summary>
    private bool Jumps(double[] direction)
    {
        double[] phases = problem.Wells[0].Phases;
        for (double walked = 0, step = 0.1; walked < 3 * Math.PI;)
        {
            double[] moved = [.. phases];
            problem.Shift(moved, direction.Map(x => x * step));
            if (massless!.Descend(moved) && problem.Network.Distance(moved, phases) < 0.15) (phases, walked, step) = (moved, walked + step, Math.Min(0.1, 2 * step));
            else if ((step /= 2) < 1e-6) return true;
        }
        return false;
    }

    public Samples At(double[] places, int count)
    {
        var machine = problem.Machines.Potential;
        var values = Maths.Fill(problem.Model.Orders.Count, _ => new double[count]);
        var (branch, beyond) = problem.Model.OnPrincipalBranch ? FollowBranch(places) : (null, null);
        var scratch = new double[problem.Network.Branches.Length];
        for (int i = 0; i < problem.Inputs.Length; i++) machine.Input(i).Fill(problem.Inputs[i]);
        for (int first = 0; first < count; first += machine.Batch)
        {
            problem.Run.Cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(machine.Batch, count - first);
            for (int lane = 0; lane < length; lane++)
            {
                var phases = branch?[first + lane] ?? Relaxed(places.AsSpan((first + lane) * d, d), scratch);
                for (int b = 0; b < phases.Length; b++) machine.Input(problem.Inputs.Length + b)[lane] = phases[b];
            }
            machine.Run(length);
            for (int order = 0; order < values.Length; order++) machine.Output(order)[..length].CopyTo(values[order].AsSpan(first));
        }
        return new(values, beyond);
    }

    private double[] Relaxed(ReadOnlySpan<double> place, double[]? phases = null)
    {
        problem.Wells[0].Phases.CopyTo(phases ??= new double[problem.Network.Branches.Length], 0);
        problem.Shift(phases, place);
        return massless?.Descend(phases, step: 1) != false ? phases : throw new NoAnswerException("the nodes without capacitance did not settle");
    }

    /// <summary>Walks outward from the lowest well along the one coordinate. Past the branch's end the last phases stand in.</summary>
    private (double[][], bool[]) FollowBranch(double[] places)
    {
        var (found, beyond) = (new double[places.Length][], new bool[places.Length]);
        foreach (int way in (int[])[1, -1])
        {
            double[] phases = problem.Wells[0].Phases;
            double at = 0, step = 0.1;
            foreach (int i in Enumerable.Range(0, places.Length).Where(i => places[i] < 0 == way < 0).OrderBy(i => Math.Abs(places[i])))
            {
                while (at != places[i] && step > 1e-3)
                {
                    double next = Math.Abs(places[i] - at) <= step ? places[i] : at + way * step;
                    double[] moved = [.. phases];
                    problem.Shift(moved, [next - at]);
                    if (massless!.Converge(moved, 12) && problem.Network.Distance(moved, phases) < 2 * step && massless.Inertia(moved, 1e-9).Index == 0) (phases, at) = (moved, next);
                    else step /= 4;
                }
                (found[i], beyond[i]) = (phases, at != places[i]);
            }
        }
        return (found, beyond);
    }
}
