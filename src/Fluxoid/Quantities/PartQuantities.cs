using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>
/// The quantities of a named element. It may be a branch, a cell or a capacitor, or have become a short or an open.
/// </summary>
internal static class PartQuantities
{
    public static Term Phase(QuantityCall call) => Term.Sum(call.Parts(0).Select(part => PhaseOf(call, part)));

    /// <summary>Copies are in series, so their mean current is each one's.</summary>
    public static Term Current(QuantityCall call)
    {
        var parts = call.Parts(0);
        if (parts.DistinctBy(part => part.Rung).Skip(1).Any())
            throw call.Binder.Error(
                $"the copies pass current to the ground, so each has its own; name one, as in {parts[0].Path}"
            );
        var ofShorts = parts.Any(part => part.Shorts.End.Value > part.Shorts.Start.Value) ? ShortCurrents(call) : [];
        var topology = call.Model.Netlist.Topology;
        return Term.Sum(
                parts.Select(part =>
                    Leaving(part, topology.Branches, call.Model.Currents, part.Branches)
                    + Leaving(part, topology.Shorts.Links, ofShorts, part.Shorts)
                )
            ) / parts.Length;
    }

    public static Term Participation(QuantityCall call)
    {
        var shorts = call.Model.Netlist.Topology.Shorts;
        return Term.Sum(
            call.Parts(0)
                .Select(part =>
                    part.Branch is { } branch
                        ? call.Port.Participation(branch)
                        : call.Port.Participation(shorts.Merged(part.From), shorts.Merged(part.To))
                )
        );
    }

    /// <summary>A walk over inductive branches from a part's first node to its second.</summary>
    public static List<DirectedEdge> Route(QuantityCall call, Part part)
    {
        if (part.Branch is { } branch)
            return [new(branch, 1)];
        var netlist = call.Model.Netlist;
        int from = netlist.Topology.Shorts.Merged(part.From);
        int to = netlist.Topology.Shorts.Merged(part.To);
        return netlist.Wiring.Inductive.Joins(from, to)
            ? netlist.Wiring.Inductive.Path(from, to)
            : throw call.Binder.Error($"{part.Path} has no definite phase, as no inductive elements join its nodes");
    }

    private static Term PhaseOf(QuantityCall call, Part part)
    {
        if (part.Branch is null && call.Binder.TracesFlux)
            throw call.Binder.Error(
                $"the phase of {part.Path} depends on where the loop's flux is put; name a junction or an inductor"
            );
        var model = call.Model;
        var branches = model.Network.Branches;
        var route = Route(call, part);
        Term phase = part.Branch is { } branch
            ? model.Phases[branch]
            : model.Netlist.FluxOf(part)
                + Term.Sum(route.Select(step => step.Sign * (model.Phases[step.Edge] - branches[step.Edge].Flux)));
        bool isPeriodic = part.Kind == ElementType.Junction || route.Exists(step => branches[step.Edge].Law.IsPeriodic);
        return isPeriodic ? Term.Wrap(phase) : phase;
    }

    /// <summary>The current that some of a part's links take away from its first node.</summary>
    private static Term Leaving(Part part, List<Link> links, Term[] currents, Range own)
    {
        var numbers = Enumerable.Range(own.Start.Value, own.End.Value - own.Start.Value);
        return Term.Sum(numbers.Select(i => part.Outward(links[i], currents[i])));
    }

    private static Term[] ShortCurrents(QuantityCall call)
    {
        var topology = call.Model.Netlist.Topology;
        var drawn = new Term[topology.NodeNames.Count];
        foreach (var (b, link) in topology.Branches.Index())
        {
            drawn[link.From] += call.Model.Currents[b];
            drawn[link.To] -= call.Model.Currents[b];
        }
        return topology.Shorts.Currents(drawn);
    }
}
