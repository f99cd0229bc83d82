using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>A circuit's stiffness and capacitance at one point, with each line as it acts on a slow motion.</summary>
internal sealed class StaticValues(Netlist netlist, double[] curvatures, double[] couplings, double[] capacitances)
{
    /// <summary>The power method needs only to come within a factor, which the margin then covers.</summary>
    private const int PowerSteps = 4;
    private const double Margin = 3;

    private readonly Coordinates nodes = netlist.Wiring.FreeNodes;

    private SparseLdl<Real> Stiffness => field ??= nodes.Factor(curvatures.AsReals(), couplings.AsReals());

    /// <summary>
    /// A frequency below every mode: the least stiffness on the most capacitance. A line's own resonances lie above
    /// that of its whole inductance on its whole capacitance.
    /// </summary>
    public double Slowest()
    {
        var onNode = new double[netlist.Wiring.Nodes];
        foreach (var (c, capacitor) in netlist.Capacitors.Index())
        {
            onNode[capacitor.From] += Math.Abs(capacitances[c]);
            onNode[capacitor.To] += Math.Abs(capacitances[c]);
        }
        double heaviest =
            2 * Arrays.Where(onNode.Length, node => node != netlist.Topology.Ground).Max(node => onNode[node]);
        double compliance = netlist.Lines.Select(line => 1 / curvatures[line.Branch]).Append(LargestCompliance()).Max();
        return 1 / (Margin * Math.Tau * Math.Sqrt(compliance * heaviest));
    }

    /// <summary>The shifts of some branches that go with static currents on them.</summary>
    public double[] Shifts(int[] branches, double[] currents)
    {
        var all = new Real[curvatures.Length];
        foreach (var (place, b) in branches.Index())
            all[b] = -currents[place];
        var shifts = nodes.Response(Stiffness, all);
        return branches.Map(b => shifts[b].Value);
    }

    /// <summary>
    /// The variance that a branch would have alone with the capacitance straight across it; 0 if there is none.
    /// </summary>
    public double[] OwnVariances(int[] branches)
    {
        var across = netlist
            .Capacitors.Index()
            .Where(each => !each.Item.IsOfLine)
            .ToLookup(each => Pair(each.Item.From, each.Item.To), each => capacitances[each.Index]);
        var beside = netlist.Wiring.Inductive.Edges.ToLookup(
            b => Pair(netlist.Wiring.Ends[b].From, netlist.Wiring.Ends[b].To),
            b => Math.Abs(curvatures[b])
        );
        return branches.Map(b =>
        {
            var ends = Pair(netlist.Wiring.Ends[b].From, netlist.Wiring.Ends[b].To);
            double capacitance = across[ends].Sum();
            return capacitance > 0 ? 1 / (2 * Math.Tau * Math.Sqrt(capacitance * beside[ends].Sum())) : 0;
        });

        static (int, int) Pair(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
    }

    private double LargestCompliance()
    {
        var random = new SeededRandom(0);
        double[] x = Arrays.Fill(nodes.Count, _ => 1 + random.Signed());
        for (int step = 0; step < PowerSteps; step++)
        {
            Dense.Scale(x, 1 / Dense.Norm(x));
            x = Stiffness.Solve(x.AsReals()).AsDoubles();
        }
        return Dense.Norm(x);
    }
}
