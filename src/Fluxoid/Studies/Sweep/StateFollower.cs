using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Carries a minimum from point to point in steps small enough that the result does not depend on the sweep's spacing.
/// </summary>
internal sealed class StateFollower
{
    /// <summary>
    /// A step changes no value by more than this, in radians or as a share, unless it is already the smallest.
    /// </summary>
    private const double LargestChange = 0.05;
    private const double SmallestShare = 1e-7;

    /// <summary>A state that moves this far in one such step has jumped to another well.</summary>
    private const double Jump = 10 * LargestChange;

    private const double StepGrowth = 1.5;

    /// <summary>The phases at which two laws are compared; no harmonic has a node at both.</summary>
    private static readonly double[] Probes = [1, 2.2];

    private Site? site;
    private double[] phases = [];

    /// <summary>Counts the restarts and jumps so far.</summary>
    public int Branch { get; private set; } = -1;

    /// <summary>The state's phases; null if it has been lost.</summary>
    public double[]? Phases => site is null ? null : phases;

    public void Restart() => site = null;

    /// <summary>Takes the state up again where other means have followed it to.</summary>
    public void MoveTo(Site reached, double[] phasesThere)
    {
        site = reached;
        phases = phasesThere;
    }

    /// <summary>
    /// The followed state at the next point. If a bias has swept it away, it is caught again in the ground state.
    /// </summary>
    public PointStates Advance(Worker worker, Site next)
    {
        double budget = worker.Budget * Worker.PointBudget;
        bool isCarried = site is not null && TryCarry(worker, site, next);
        bool hasLeftRange = isCarried && next.Network.LeavesRange(phases);
        site = next;
        if (isCarried && !hasLeftRange)
            return Carried(next, budget);

        var ground = next.Evaluator.Lowest(next.Network, budget, window: 0);
        if (ground.States is [var lowest])
        {
            phases = lowest.Phases();
            Branch++;
        }
        else
            Restart();
        return PointStates.Given(ground.States) with
        {
            Doubts = ground.Doubts | (hasLeftRange ? Doubts.OutOfRange : Doubts.None),
            Survey = ground.Survey with { PortGap = double.PositiveInfinity, AnyGap = double.PositiveInfinity },
        };
    }

    /// <summary>The largest change of a law's current as a share of its scale, or of the fluxes in radians.</summary>
    private static double Change(Network<Real> before, Network<Real> after)
    {
        double flux = 0;
        double largest = 0;
        for (int b = 0; b < before.Branches.Length; b++)
        {
            Law<Real> old = before.Branches[b].Law;
            Law<Real> now = after.Branches[b].Law;
            flux += Math.Abs(after.Branches[b].Flux - before.Branches[b].Flux);
            if (old.Equals(now))
                continue;
            double scale = old.IsSource ? before.WeakestScale() : old.CurvatureScale;
            largest = Math.Max(largest, Probes.Max(x => Math.Abs(now.Current(x) - old.Current(x))) / scale);
        }
        foreach (var (c, pair) in before.Wiring.Coupled.Index())
            largest = Math.Max(
                largest,
                Math.Abs(after.Couplings[c] - before.Couplings[c]) / before.Branches[pair.A].Law.Strength.Value
            );
        return Math.Max(flux, largest);
    }

    private PointStates Carried(Site at, double budget)
    {
        var network = at.Network;
        bool isFlat = new Landscape(network, network.Wiring.FreeNodes)
            .Stability(phases, Tolerances.Flatness)
            .Degenerate;
        var carried = PointStates.Given(State.At(network, phases, 0) with { Degenerate = isFlat });
        if (!StateCheck.Passes(network, phases))
            carried = carried with { Doubts = Doubts.Unresolved };
        if (!at.Evaluator.Trace.CountsMinima)
            return carried;

        var all = at.Evaluator.Lowest(network, budget, window: 0);
        return carried with
        {
            Doubts = carried.Doubts | all.Doubts,
            Survey = carried.Survey with { Minima = all.Survey.Minima },
        };
    }

    /// <summary>False if the state rolls away, or an element comes or goes on the way.</summary>
    private bool TryCarry(Worker worker, Site from, Site to)
    {
        var network = from.Network;
        for (double done = 0, share = 1; done < 1; )
        {
            Interruption.Poll();
            double reached = Math.Min(1, done + share);
            var next =
                reached == 1
                    ? to.Network
                    : worker.SiteAt([.. from.Inputs.Zip(to.Inputs, (a, b) => a + reached * (b - a))]).Network;
            if (next.Wiring != network.Wiring)
                return false;
            if (Change(network, next) > LargestChange && share > SmallestShare)
            {
                share /= 2;
                continue;
            }
            if (!TryStep(network, next))
                return false;
            network = next;
            done = reached;
            share *= StepGrowth;
        }
        return true;
    }

    private bool TryStep(Network<Real> from, Network<Real> to)
    {
        var moved = Arrays.Fill(phases.Length, b => phases[b] + (to.Branches[b].Flux - from.Branches[b].Flux).Value);
        if (!new Landscape(to, to.Wiring.FreeNodes).Descend(moved))
            return false;
        if (to.Distance(moved, phases) > Jump)
            Branch++;

        // Reducing the junctions' phases keeps their digits over many turns; only differences of flux are used again.
        phases = Arrays.Fill(moved.Length, b => to.Branches[b].Law.IsPeriodic ? Maths.Wrap(moved[b]) : moved[b]);
        return true;
    }
}
