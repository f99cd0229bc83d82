using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Nodes that charge reaches only by tunnelling.</summary>
/// <param name="Node">One of them, at the top level.</param>
/// <param name="Parameter">A name that the circuit does not use, for the noise in its charge.</param>
/// <param name="WorstOffset">The offset at which that noise does most harm; null if the file gives an offset.</param>
internal sealed record Island(string Node, string Parameter, double? WorstOffset);

/// <summary>Finds the islands whose charge noise a circuit feels, and gives each a parameter.</summary>
internal sealed class NoisyIslands(Circuit circuit, WarningLog log)
{
    /// <summary>In Cooper pairs. A transmon's levels go as cos 2π ng, which is steepest here.</summary>
    private const double SteepestOffset = 0.25;

    /// <summary>A charge that induces less than this share of itself induces only rounding error.</summary>
    private const double LeastInducedShare = 1e-12;

    private readonly Netlist netlist = circuit.Netlist;

    /// <summary>The nodes that anything inductive but a junction joins.</summary>
    private Graph Clusters =>
        field ??= new(
            netlist.Wiring.Nodes,
            netlist.Wiring.Ends,
            netlist.Wiring.Inductive.Edges.Where(b => netlist.Wiring.Roles[b] != Role.Periodic)
        );

    /// <summary>The circuit with each island's parameter, at 0, added to its offset charge.</summary>
    public static Circuit WithParameters(Circuit circuit, Island[] islands)
    {
        var parameters = new OrderedDictionary<string, Formula>(circuit.Definition.Parameters);
        var offsets = new OrderedDictionary<string, Formula>(circuit.Definition.OffsetCharges);
        foreach (var (node, parameter, _) in islands)
        {
            parameters[parameter] = Formula.Parse("0");
            offsets[node] = Formula.Parse($"({offsets.GetValueOrDefault(node)?.Source ?? "0"}) + {parameter}");
        }
        var definition = circuit.Definition with { Parameters = parameters, OffsetCharges = offsets };
        return new(definition, circuit.Settings, circuit.Netlist.Topology);
    }

    public Island[] Find()
    {
        var topology = netlist.Topology;
        var topNodes = topology.TopNodes.ToLookup(pair => Clusters.Piece[topology.Shorts.Merged(pair.Value)]);
        int[] clusters = IslandClusters();
        HashSet<int> inner = [.. clusters.Where(cluster => !topNodes.Contains(cluster)), .. InLongArrays()];
        WarnOfInner(inner);

        List<Island> islands = [];
        foreach (int cluster in clusters.Except(inner))
        {
            var (name, node) = topNodes[cluster].First();
            if (WorstOffset(topology.Shorts.Merged(node)) is not { } worst)
                continue;
            bool isWritten = netlist.OffsetCharges.Any(offset => Clusters.Piece[offset.Node] == cluster);
            islands.Add(new(name, UnusedName($"island{islands.Count + 1}"), isWritten ? null : worst));
        }
        return [.. islands];
    }

    /// <summary>The islands of arrays whose part is too large to be solved with its charges.</summary>
    private IEnumerable<int> InLongArrays()
    {
        var parts = new Subsystems(new(netlist, []), Division.Parts);
        return from array in JunctionArray.In(
                netlist,
                netlist.Nominal(),
                netlist.Capacitances.Values.Map(value => value.Value)
            )
            where parts.Coordinates[parts.OfNode(array.Inner[0])].Length > ExactSolver.MostCoordinates
            from node in array.Inner
            select Clusters.Piece[node];
    }

    /// <summary>The clusters that a junction and a capacitor both lead out of, but for the grounds.</summary>
    private int[] IslandClusters()
    {
        var wiring = netlist.Wiring;
        var inductive = wiring.Inductive.Edges.Map(b => wiring.Ends[b]);
        var joined = new Graph(wiring.Nodes, [.. inductive, .. netlist.Capacitances.Ends]);

        // A piece that not even a capacitor joins to the ground keeps its spare charge on a node of its own.
        var grounds = DegreesOfFreedom
            .SinksOf(netlist)
            .DistinctBy(node => joined.Piece[node])
            .Select(node => Clusters.Piece[node]);
        return [.. LeftBy(inductive).Intersect(LeftBy(netlist.Capacitances.Ends)).Except(grounds)];

        IEnumerable<int> LeftBy(IEnumerable<(int From, int To)> links) =>
            from link in links
            where !Clusters.Joins(link.From, link.To)
            from node in new[] { link.From, link.To }
            select Clusters.Piece[node];
    }

    /// <summary>
    /// The charge on a node that puts the coordinate which feels it most at its steepest; null if none feels it. One
    /// pad of a floating transmon needs about twice the charge that a grounded one does.
    /// </summary>
    private double? WorstOffset(int node)
    {
        double[] before = OffsetsWith(0);
        double[] induced = [.. OffsetsWith(1).Zip(before, (after, start) => after - start)];
        var (coordinate, share) = induced.Index().DefaultIfEmpty().MaxBy(each => Math.Abs(each.Item));
        return Math.Abs(share) < LeastInducedShare ? null : (SteepestOffset - before[coordinate]) / share;

        double[] OffsetsWith(double charge)
        {
            var charged = netlist with { OffsetCharges = [.. netlist.OffsetCharges, new(node, charge)] };
            return new DegreesOfFreedom(charged, []).Kinetics().Offsets.Map(offset => offset.Value);
        }
    }

    private void WarnOfInner(HashSet<int> clusters)
    {
        if (clusters.Count == 0)
            return;
        var wiring = netlist.Wiring;
        var touching = wiring.Inductive.Edges.Where(b =>
            clusters.Contains(Clusters.Piece[wiring.Ends[b].From])
            || clusters.Contains(Clusters.Piece[wiring.Ends[b].To])
        );
        log.Add(
            WarningKind.Study,
            $"the charge noise of the islands inside cells or arrays, at {netlist.NameAll(touching)}, is left out, as "
                + "the levels do not see their offset charges"
        );
    }

    private string UnusedName(string name) =>
        circuit.Definition.Parameters.ContainsKey(name) ? UnusedName(name + "_") : name;
}
