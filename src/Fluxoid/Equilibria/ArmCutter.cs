using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Cuts a block into arms that are as long as the paper's method allows.</summary>
internal sealed class ArmCutter(Network<Real> network, ShapeCache shapes)
{
    private readonly Graph graph = network.Wiring.Inductive;

    /// <summary>Sources and coupled inductors end arms, as do the nodes where three or more elements meet.</summary>
    public List<Arm> Cut()
    {
        var wiring = network.Wiring;
        var sources = Arrays.Where(wiring.Ends.Length, b => wiring.Roles[b] == Role.Source);
        var coupled = wiring.Coupled.SelectMany(pair => new[] { pair.A, pair.B });
        var ends = sources
            .Concat(coupled)
            .SelectMany(b => new[] { wiring.Ends[b].From, wiring.Ends[b].To })
            .ToHashSet();
        return
        [
            .. graph.Chains(ends.Contains).SelectMany(chain => Reduce(chain, [AreOrdinary, AreAlike, (_, _) => false])),
        ];
    }

    /// <summary>
    /// A chain that is no arm is cut between neighbours that fail a test, each test stricter than the last.
    /// </summary>
    private List<Arm> Reduce(Chain chain, Func<DirectedEdge, DirectedEdge, bool>[] stayTogether)
    {
        var whole = new Arm(network, chain, shapes);
        if (whole.IsReducible)
            return [whole];
        var arms = new List<Arm>();
        var edges = chain.Edges;
        for (int start = 0, end = 1; end <= edges.Count; end++)
        {
            if (end < edges.Count && stayTogether[0](edges[end - 1], edges[end]))
                continue;
            arms.AddRange(
                Reduce(new(graph.Tail(edges[start]), graph.Head(edges[end - 1]), edges[start..end]), stayTogether[1..])
            );
            start = end;
        }
        return arms;
    }

    /// <summary>
    /// Even followers carry nested ranges of current, so the weakest can lead them, unless two nearly tie.
    /// </summary>
    private bool AreOrdinary(DirectedEdge first, DirectedEdge second) =>
        AreAlike(first, second) || (IsOrdinary(first) && IsOrdinary(second));

    private bool IsOrdinary(DirectedEdge step) =>
        LawAlong(step).IsLinear || (LawAlong(step).IsEven && shapes.Of(LawAlong(step)).CanFollow);

    private bool AreAlike(DirectedEdge first, DirectedEdge second) => LawAlong(first).Equals(LawAlong(second));

    private Law<Real> LawAlong(DirectedEdge step) => network.Branches[step.Edge].Law.Along(step.Sign);
}
