using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Carries a minimum from point to point in steps small enough that the result does not depend on the sweep's spacing.</summary>
internal sealed class StateFollower
{
    private const double LargestChange = 0.05, SmallestShare = 1e-7;

    private (double[] Inputs, Network<Real> Network, double[] Phases)? last;
    private Coordinates coordinates = null!;

    /// <summary>Counts the restarts and jumps so far.</summary>
    public int Branch { get; private set; } = -1;

    public (Solution Solution, double Minima) Advance(Worker worker, double[] inputs, Network<Real> network, bool restart)
    {
        var evaluator = worker.EvaluatorAt(inputs);
        if (!restart && last is var (from, _, _) && Carry(worker, from, inputs) is { } phases)
        {
            var state = State.At(network, phases, 0, new Landscape(network, coordinates).Inertia(phases, 1e-9).Degenerate);
            var (all, count) = evaluator.Model.CountsMinima ? evaluator.Minima(network, lowestOnly: true, worker.Run) : (new([], true), 1);
            return (new([state], all.Complete), count);
        }

        // Also after a bias has swept the state away: it is caught again in the ground state.
        var ground = evaluator.Minima(network, lowestOnly: true, worker.Run);
        if (restart) coordinates = Coordinates.AllFree(network);
        last = ground.Solution.States is [var lowest] ? (inputs, network, [.. lowest.Phases()]) : null;
        if (last is not null) Branch++;
        return ground;
    }

    private double[]? Carry(Worker worker, double[] from, double[] to)
    {
        var (_, network, phases) = last!.Value;
        for (double done = 0, share = 1; done < 1;)
        {
            worker.Run.Cancellation.ThrowIfCancellationRequested();
            double reached = Math.Min(1, done + share);
            var next = worker.NetworkAt(reached == 1 ? to : [.. from.Zip(to, (a, b) => a + reached * (b - a))]);
            if (Change(network, next) > LargestChange && share > SmallestShare)
            {
                share /= 2;
                continue;
            }
            double[] moved = [.. phases.Select((phase, b) => phase + (next.Branches[b].Flux - network.Branches[b].Flux).Value)];
            if (!new Landscape(next, coordinates).Descend(moved)) return null;
            if (next.Distance(moved, phases) > 10 * LargestChange) Branch++;

            // Reducing the junctions' phases keeps their digits over many turns; only differences of flux are used again.
            (network, phases, done, share) = (next, [.. moved.Select((phase, b) => next.Branches[b].Law.IsPeriodic ? Maths.Wrap(phase) : phase)], reached, 1.5 * share);
        }
        last = (to, network, phases);
        return phases;
    }

    /// <summary>The largest change of a value, as a share of its element's stiffness or in radians.</summary>
    private static double Change(Network<Real> a, Network<Real> b)
    {
        double weakest = a.WeakestJunction(), flux = 0, largest = 0;
        foreach (var (old, now) in a.Branches.Zip(b.Branches))
        {
            flux += Math.Abs(now.Flux - old.Flux);
            for (int v = 0; v < old.Law.Values.Length; v++)
            {
                double size = old.Law.Kind == LawKind.Source ? weakest : old.Law.Kind == LawKind.Junction ? old.Law.Stiffness() : old.Law.Values[v];
                largest = Math.Max(largest, Math.Abs(now.Law.Values[v] - old.Law.Values[v]) / size);
            }
        }
        foreach (var (old, now) in a.Couplings.Zip(b.Couplings)) largest = Math.Max(largest, Math.Abs(now.Stiffness - old.Stiffness) / a.Branches[old.A].Law.Stiffness());
        return Math.Max(flux, largest);
    }
}
