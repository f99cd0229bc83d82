using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>A network's states, in plain doubles.</summary>
internal static class NetworkStates
{
    /// <summary>The energy stored in the elements.</summary>
    public static double Energy(this Network<Real> network, double[] phases) =>
        network.StoredEnergies(phases.AsReals()).Sum(part => part.Value);

    /// <summary>The stored energy and the work of the sources.</summary>
    public static double Potential(this Network<Real> network, double[] phases) =>
        network.Potentials(phases.AsReals()).Sum(part => part.Value);

    /// <summary>
    /// The sources whose nodes are joined without a periodic element. Any other tilts a washboard, on which a state has
    /// no one height.
    /// </summary>
    public static int[] BoundedSources(this Wiring wiring) =>
        Arrays.Where(wiring.Ends.Length, b =>
            wiring.Roles[b] == Role.Source
            && wiring
                .Forest.Path(wiring.Ends[b].From, wiring.Ends[b].To)
                .All(step => wiring.Roles[step.Edge] != Role.Periodic)
        );

    /// <summary>The potential of the bounded sources.</summary>
    public static double SourceWork(this Network<Real> network, double[] phases)
    {
        var withSources = network.WithSourcePhases(phases);
        return network.Wiring.BoundedSources().Sum(b => network.Branches[b].Law.Potential(withSources[b]).Value);
    }

    /// <summary>The largest difference between two states' phases, a periodic element's taken modulo 2π.</summary>
    public static double Distance(this Wiring wiring, double[] a, double[] b)
    {
        double largest = 0;
        for (int i = 0; i < a.Length; i++)
        {
            var role = wiring.Roles[i];
            if (role != Role.Source)
                largest = Math.Max(largest, Math.Abs(role == Role.Periodic ? Maths.Wrap(a[i] - b[i]) : a[i] - b[i]));
        }
        return largest;
    }

    public static double Distance(this Network<Real> network, double[] a, double[] b) => network.Wiring.Distance(a, b);

    /// <summary>
    /// Nearly the same phases, with every loop closed to rounding. Moving the nodes keeps whatever a loop misses, which
    /// then acts as a stray flux: enough to split a flat state into several that the circuit does not have.
    /// </summary>
    public static double[] WithLoopsClosed(this Network<Real> network, double[] phases)
    {
        var nodes = network.Wiring.Forest.Potentials<Real>(b => phases[b] - network.Branches[b].Flux.Value);
        double[] closed = [.. phases];
        foreach (int b in network.Wiring.Inductive.Edges)
        {
            var (from, to, law, flux) = network.Branches[b];
            double miss = (nodes[from] - nodes[to] + flux).Value - phases[b];
            closed[b] += law.IsPeriodic ? Maths.Wrap(miss) : miss;
        }
        return closed;
    }

    /// <summary>
    /// The same phases, with each source's set from its nodes, so that the potential counts its work.
    /// </summary>
    public static double[] WithSourcePhases(this Network<Real> network, double[] phases)
    {
        var nodes = network.Wiring.Forest.Potentials<Real>(b => phases[b] - network.Branches[b].Flux.Value);
        return Arrays.Fill(phases.Length, b =>
            network.Branches[b] is { Law.IsSource: true } source
                ? (nodes[source.From] - nodes[source.To]).Value
                : phases[b]
        );
    }

    public static bool SameEnergy(double a, double b, double scale) =>
        Math.Abs(a - b) <= Tolerances.EnergyTie * (Math.Abs(a) + scale);

    /// <summary>Whether some phases are a state's, or those of one of the swaps of copies that it stands for.</summary>
    public static bool Matches(this Network<Real> network, State state, double[] phases)
    {
        double near = state.Degenerate ? Tolerances.SameFlatPhase : Tolerances.SamePhase;
        var own = state.Phases();
        if (network.Distance(own, phases) < near)
            return true;
        return state.Multiplicity > 1 && Dense.Largest(Dense.Difference(Signature(own), Signature(phases))) < near;

        // The phases' sines and cosines, in an order that swapping copies does not change.
        double[] Signature(double[] all) => [.. Sorted(all, Math.Sin), .. Sorted(all, Math.Cos)];

        IEnumerable<double> Sorted(double[] all, Func<double, double> wave) =>
            network
                .Wiring.Inductive.Edges.Select(b => (Family: network.Wiring.Families[b], Value: wave(all[b])))
                .Order()
                .Select(pair => pair.Value);
    }

    /// <summary>The least curvature scale of a nonlinear element: the finest detail of the potential.</summary>
    public static double WeakestScale(this Network<Real> network) =>
        network
            .Branches.Where(branch => branch.Law.IsNonlinear)
            .Select(branch => branch.Law.CurvatureScale.Value)
            .DefaultIfEmpty(1)
            .Min();

    public static bool HasRanges(this Network<Real> network) =>
        Array.Exists(network.Branches, branch => branch.Law.Range is not null);

    public static bool LeavesRange(this Network<Real> network, double[] phases)
    {
        for (int b = 0; b < phases.Length; b++)
        {
            if (network.Branches[b].Law.Range is { } range && Math.Abs(phases[b]) > range.Value)
                return true;
        }
        return false;
    }
}
