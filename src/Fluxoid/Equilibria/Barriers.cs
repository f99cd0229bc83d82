using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>A way out of a minimum over one saddle. The height includes the work of current sources.</summary>
/// <param name="From">The minimum's place in the list.</param>
/// <param name="To">The place of the minimum beyond; null if the phases run away or it is not in the list.</param>
/// <param name="Height">The saddle's potential above the minimum's.</param>
internal readonly record struct Pass(int From, int? To, double Height);

/// <summary>
/// Rolls down both sides of each saddle of index 1, and keeps the lowest pass between each pair of minima.
/// </summary>
internal sealed class Barriers(Network<Real> network, List<State> minima)
{
    /// <summary>Enough gentle steps to cross thirty turns; a state that is still rolling then has run away.</summary>
    private const int MostSteps = 2000;

    /// <summary>A descent may end some way up a flat valley, so its energy is matched this much more loosely.</summary>
    private const double EnergyLeeway = 100;

    private readonly Landscape landscape = new(network, network.Wiring.FreeNodes);
    private readonly double scale = network.WeakestScale();

    /// <summary>The foot of one side of a saddle.</summary>
    private readonly record struct Foot(int? Minimum, double Depth);

    public List<Pass> Over(IEnumerable<State> saddles)
    {
        var passes = new List<Pass>();
        foreach (
            var top in saddles.Where(state => state.Index == 1 && !state.Degenerate).Select(state => state.Phases())
        )
        {
            var away = landscape.Unstable(top);
            Foot first = Roll(top, Landscape.Nudge, away);
            Foot second = Roll(top, -Landscape.Nudge, away);
            if (first.Minimum is { } one)
                passes.Add(new(one, second.Minimum, first.Depth));
            if (second.Minimum is { } other)
                passes.Add(new(other, first.Minimum, second.Depth));
        }
        return
        [
            .. passes.OrderBy(pass => pass.From).ThenBy(pass => pass.Height).DistinctBy(pass => (pass.From, pass.To)),
        ];
    }

    private Foot Roll(double[] top, double nudge, double[] away)
    {
        var phases = Dense.Moved(top, nudge, away);
        bool rests = landscape.Descend(phases, steps: MostSteps);
        return new(rests ? Identify(phases) : null, network.Potential(top) - network.Potential(phases));
    }

    private int? Identify(double[] phases)
    {
        double energy = network.Energy(phases);
        int place = minima.FindIndex(state =>
            state.Index == 0
            && NetworkStates.SameEnergy(state.Energy, energy, EnergyLeeway * scale)
            && (state.Degenerate || network.Matches(state, phases))
        );
        return place < 0 ? null : place;
    }
}
