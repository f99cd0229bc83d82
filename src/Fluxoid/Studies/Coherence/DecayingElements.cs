using Fluxoid.Circuits;

namespace Fluxoid.Studies;

/// <summary>A declaration's copies in one copy of its cell, or at the top level.</summary>
internal sealed record PlacedElement(string Path, Declaration Declaration, Part[] Copies);

/// <summary>Lists the elements through which a circuit loses its coherence.</summary>
internal static class DecayingElements
{
    /// <summary>The top-level elements that are lossy, or hold one that is.</summary>
    public static IEnumerable<string> Lossy(Netlist netlist)
    {
        var lossy = netlist.Losses.Select(loss => loss.Part).ToHashSet();
        return from element in netlist.Topology.Elements where element.Value.Any(IsLossy) select element.Key;

        bool IsLossy(Part part) =>
            lossy.Contains(part.Number) || (part.Elements?.Values.Any(copies => copies.Any(IsLossy)) ?? false);
    }

    /// <summary>
    /// The junctions. Copies in series are listed as one, unless a value is set on a single copy. Copies of a cell are
    /// listed apart, as their places in the circuit may differ.
    /// </summary>
    public static IEnumerable<(string Path, int Copies)> Junctions(Circuit circuit)
    {
        var settings = new KnobPanel(circuit.Settings);
        foreach (var (path, _, copies) in All(circuit))
        {
            var junctions = Array.FindAll(copies, copy => copy.Kind == ElementType.Junction && copy.Branch is not null);
            if (settings.SplitsCopiesOf(path))
            {
                foreach (var junction in junctions)
                    yield return (junction.Path, 1);
            }
            else if (junctions.Length > 0)
                yield return (path, junctions.Length);
        }
    }

    /// <summary>Each element but the mutuals, and after a cell the elements in each copy of it.</summary>
    public static IEnumerable<PlacedElement> All(Circuit circuit)
    {
        var definition = circuit.Definition;
        return Within(definition.Elements, circuit.Netlist.Topology.Elements, prefix: "");

        IEnumerable<PlacedElement> Within(
            IReadOnlyList<Declaration> declared,
            Dictionary<string, Part[]> placed,
            string prefix
        )
        {
            foreach (var element in declared.Where(each => each.Kind != ElementType.Mutual))
            {
                yield return new(prefix + element.Name, element, placed[element.Name]);
                var inner =
                    from copy in placed[element.Name]
                    where copy.Elements is not null
                    from each in Within(definition.Cells[element.Type].Elements, copy.Elements!, copy.Path + ".")
                    select each;
                foreach (var each in inner)
                    yield return each;
            }
        }
    }
}
