using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// A chain of similar, stiff junctions, each with its own capacitance, whose inner nodes have little else.
/// </summary>
/// <param name="Chain">The junctions.</param>
/// <param name="Inner">The nodes between them, in order.</param>
/// <param name="Own">For each junction, the capacitors across it.</param>
/// <param name="Strays">The other capacitors on the inner nodes.</param>
internal sealed record JunctionArray(Chain Chain, int[] Inner, int[][] Own, int[] Strays)
{
    /// <summary>The most that √(8 EC / EJ) may be. Phase slips are then already a part in a thousand of EC.</summary>
    private const double LargestImpedance = 0.7;

    /// <summary>A junction that is weaker than its neighbour by more than this factor is not of its array.</summary>
    private const double LargestStep = 1.2;

    public int Length => Chain.Edges.Count;
    public IEnumerable<int> Branches => Chain.Edges.Select(step => step.Edge);

    /// <summary>z = √(8 EC / EJ): a junction's plasma frequency over its EJ, and twice its phase's variance.</summary>
    public static Term Impedance(Term energy, Term capacitance) =>
        Term.Sqrt(8 * Expressions.Units.ChargingTimesCapacitance / (energy * capacitance));

    /// <summary>The arrays at some values of the elements and of the capacitors.</summary>
    public static List<JunctionArray> In(Netlist netlist, Network<Real> network, double[] capacitances)
    {
        var graph = netlist.Wiring.Inductive;
        var masses = netlist.Capacitances.Masses;
        int ground = DegreesOfFreedom.GroundOf(netlist);
        return
        [
            .. graph
                .Chains(node => !IsInner(node))
                .Where(chain => chain.Edges.Count > 1 && chain.From != chain.To)
                .Select(Of),
        ];

        int[] Across(int b) =>
            [
                .. masses
                    .Leaving(netlist.Wiring.Ends[b].From)
                    .Where(step => masses.Head(step) == netlist.Wiring.Ends[b].To)
                    .Select(step => step.Edge),
            ];

        double Total(IEnumerable<int> capacitors) => capacitors.Sum(c => capacitances[c]);

        bool IsInner(int node)
        {
            bool isTerminal = node == ground || node == netlist.Port?.From || node == netlist.Port?.To;
            int[] pair = [.. graph.Leaving(node).Select(step => step.Edge)];
            if (isTerminal || pair.Length != 2 || !pair.All(b => network.Branches[b].Law.IsSinusoidal))
                return false;
            var energies = pair.Map(b => network.Branches[b].Law.Strength.Value);
            var own = pair.Map(b => Total(Across(b)));
            double stray = Total(masses.Leaving(node).Select(step => step.Edge)) - own.Sum();
            return energies.Max() <= LargestStep * energies.Min()
                && stray <= own.Min()
                && own.Min() > 0
                && Impedance(energies.Min(), own.Min()).Value <= LargestImpedance;
        }

        JunctionArray Of(Chain chain)
        {
            int[] inner = [.. chain.Edges.SkipLast(1).Select(graph.Head)];
            int[][] own = [.. chain.Edges.Select(step => Across(step.Edge))];
            var touching = inner.SelectMany(masses.Leaving).Select(step => step.Edge);
            return new(chain, inner, own, [.. touching.Except(own.SelectMany(capacitors => capacitors))]);
        }
    }
}
