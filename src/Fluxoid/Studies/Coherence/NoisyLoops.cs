using Fluxoid.Circuits;

namespace Fluxoid.Studies;

/// <summary>Chooses an element for each independent inductive loop, in whose flux that loop's noise is put.</summary>
internal sealed class NoisyLoops
{
    /// <summary>The eliminations start from small whole numbers, so anything this small is a rounded zero.</summary>
    private const double RoundedZero = 1e-9;

    private readonly Netlist netlist;
    private readonly List<DirectedEdge>[] loops;

    /// <summary>The chosen elements' fluxes through the loops, each made zero at the pivots before it.</summary>
    private readonly List<(int Pivot, double[] Fluxes)> chosen = [];

    private NoisyLoops(Netlist netlist)
    {
        this.netlist = netlist;
        var graph = netlist.Wiring.Inductive;
        loops = [.. graph.Edges.Where(b => !graph.InForest(b)).Select(graph.LoopThrough)];
    }

    /// <summary>The elements' paths: those with a written flux, and then the last one of each loop left.</summary>
    public static List<string> Find(Circuit circuit)
    {
        var search = new NoisyLoops(circuit.Netlist);
        var elements = DecayingElements.All(circuit).ToList();
        var written = elements.Where(element => element.Declaration.Values.ContainsKey(ElementType.FluxSlot));
        var closing = elements.Where(element => element.Declaration.Kind != ElementType.Cell).Reverse();
        List<string> paths = [];
        foreach (var (path, _, copies) in written.Concat(closing))
        {
            if (paths.Count < search.loops.Length && search.TryChoose(search.FluxesOf(copies)))
                paths.Add(path);
        }
        return paths;
    }

    /// <summary>The flux through each loop, for a unit of flux on each of an element's copies.</summary>
    private double[] FluxesOf(Part[] copies)
    {
        var onBranch = new Dictionary<int, double>();
        foreach (var copy in copies)
        {
            for (int b = copy.Branches.Start.Value; b < copy.Branches.End.Value; b++)
                onBranch[b] = copy.Outward(netlist.Topology.Branches[b], 1).Value;
        }
        return loops.Map(loop => loop.Sum(step => step.Sign * onBranch.GetValueOrDefault(step.Edge)));
    }

    /// <summary>False if the elements chosen so far can make the same fluxes.</summary>
    private bool TryChoose(double[] fluxes)
    {
        foreach (var (pivot, earlier) in chosen)
        {
            double multiple = fluxes[pivot] / earlier[pivot];
            for (int loop = 0; loop < fluxes.Length; loop++)
                fluxes[loop] -= multiple * earlier[loop];
        }
        int remaining = Array.FindIndex(fluxes, flux => Math.Abs(flux) > RoundedZero);
        if (remaining >= 0)
            chosen.Add((remaining, fluxes));
        return remaining >= 0;
    }
}
