using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// The search that proves nothing: from seeded random phases, and from phase slips out of the states found so far,
/// until new states stop turning up or the budget ends.
/// </summary>
internal sealed class RandomSearch(Landscape landscape, Quest quest)
{
    private const double BranchVisitsPerBudget = 300_000;

    private readonly Network<Real> network = landscape.Network;
    private readonly double scale = landscape.Network.WeakestJunction();
    private readonly List<State> found = [];
    private SeededRandom random = new(0);

    /// <summary>Adds to the proved states those near the given places, then those that it can find.</summary>
    public List<State> Find(List<State> proved, List<double[]> places)
    {
        found.AddRange(proved);
        foreach (var place in places)
        {
            double[] polished = [.. place];
            Add(landscape.Converge(polished) && network.Distance(polished, place) < 1e-3 ? polished : place);
        }
        int[] junctions = [.. Enumerable.Range(0, network.Branches.Length).Where(b => network.Branches[b].Law.IsPeriodic)];
        double attempts = quest.Budget == 0 ? 0 : Math.Max(8, quest.Budget * BranchVisitsPerBudget / network.Branches.Length);
        for (int attempt = 0, lastNew = 0; attempt < attempts && attempt < 1000 + 4 * lastNew; attempt++)
        {
            quest.Cancellation.ThrowIfCancellationRequested();
            bool slip = attempt % 2 == 1 && found.Count > 0 && junctions.Length > 0;
            double[] phases = slip ? [.. found[Pick(found.Count)].Phases()] : Scatter(attempt == 0 ? 0 : Math.PI);
            if (slip)
            {
                int junction = junctions[Pick(junctions.Length)];
                double angle = random.Next() < 0.5 ? Math.Tau : -Math.Tau;
                Dense.AddScaled(phases, 1, landscape.Slip(junction, angle));
                var jitter = Scatter(random.Next());
                for (int b = 0; b < phases.Length; b++) phases[b] += jitter[b] - network.Branches[b].Flux.Value;
            }
            bool saddle = quest.MaxIndex > 0 && attempt % 6 >= 2;
            if ((saddle ? landscape.Converge(phases) : landscape.Descend(phases, step: 0.8, steps: 300)) && Add(phases)) lastNew = attempt;
        }
        return found;
    }

    private int Pick(int count) => (int)(random.Next() * count);

    private double[] Scatter(double reach)
    {
        var nodes = Maths.Fill(network.Nodes, _ => reach * random.Signed());
        return network.Branches.Map(branch => nodes[branch.From] - nodes[branch.To] + branch.Flux.Value);
    }

    private bool Add(double[] phases)
    {
        double energy = network.Energy(phases);
        var level = found.FindAll(other => NetworkStates.SameEnergy(other.Energy, energy, scale));

        // A state with a multiplicity stands for its copies, which have its energy.
        if (level.Exists(other => other.Multiplicity > 1 || network.Distance(other.Phases(), phases) < 1e-4)) return false;
        var (index, degenerate) = landscape.Inertia(phases);
        if (index > quest.MaxIndex || (degenerate && level.Exists(other => other.Degenerate && other.Index == index))) return false;
        if (found.Count == Limits.Equilibria) throw quest.TooMany();
        found.Add(State.At(network, phases, index, degenerate));
        return true;
    }
}
