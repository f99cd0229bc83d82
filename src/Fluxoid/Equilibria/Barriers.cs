using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>A way out of a minimum over one saddle. The height includes the work of current sources.</summary>
/// <param name="From">The minimum's place in the list.</param>
/// <param name="To">The place of the minimum beyond, or -1 if the phases run away or it is not in the list.</param>
/// <param name="Height">The saddle's potential above the minimum's.</param>
internal readonly record struct Pass(int From, int To, double Height);

internal static class Barriers
{
    /// <summary>Rolls down both sides of each saddle of index 1, and keeps the lowest pass between each pair of minima.</summary>
    public static List<Pass> Find(Network<Real> network, int[] families, List<State> minima, IEnumerable<State> saddles, CancellationToken cancellation)
    {
        var landscape = new Landscape(network, Coordinates.AllFree(network));
        double scale = network.WeakestJunction();
        var lowest = new Dictionary<(int, int), double>();
        foreach (var saddle in saddles.Where(state => state.Index == 1 && !state.Degenerate))
        {
            cancellation.ThrowIfCancellationRequested();
            double[] top = saddle.Phases(), away = landscape.Unstable(top);
            var sides = new[] { 1e-3, -1e-3 }.Map(nudge =>
            {
                double[] phases = [.. top];
                Dense.AddScaled(phases, nudge, away);
                return (Minimum: landscape.Descend(phases, steps: 2000) ? Identify(phases) : -1, Height: network.Energy(top, true) - network.Energy(phases, true));
            });
            for (int side = 0; side < 2; side++)
            {
                var key = (sides[side].Minimum, sides[1 - side].Minimum);
                if (key.Item1 >= 0) lowest[key] = Math.Min(sides[side].Height, lowest.GetValueOrDefault(key, double.PositiveInfinity));
            }
        }
        return [.. lowest.Select(pair => new Pass(pair.Key.Item1, pair.Key.Item2, pair.Value)).OrderBy(pass => pass.From).ThenBy(pass => pass.Height)];

        int Identify(double[] phases)
        {
            double energy = network.Energy(phases);
            return minima.FindIndex(state => NetworkStates.SameEnergy(state.Energy, energy, 1e3 * scale)
                && (state.Degenerate || network.Distance(state.Phases(), phases) < 1e-4 || (state.Multiplicity > 1 && Sorted(state.Phases()).Zip(Sorted(phases)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-4))));
        }

        // The currents, in an order that swapping copies does not change.
        IEnumerable<double> Sorted(double[] phases) => network.Currents(phases.AsReals())
            .Select((current, b) => (families[b], current.Value / Math.Max(scale, network.Branches[b].Law.Stiffness()))).Order().Select(pair => pair.Item2);
    }
}
