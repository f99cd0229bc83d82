namespace Fluxoid.Circuits;

/// <summary>
/// The inductances that are zero. Each holds its own phase at 0, so the nodes that shorts join move as one, apart by
/// the shorts' fluxes. One node of each such group stands for all, and the others are left with nothing on them.
/// </summary>
internal sealed class Shorts
{
    private readonly Graph? forest;

    /// <param name="nodes">The number of nodes.</param>
    /// <param name="links">The shorts.</param>
    /// <param name="port">Its nodes stand for their groups, so that the port's phase keeps its meaning.</param>
    public Shorts(int nodes, List<Link> links, (int From, int To)? port)
    {
        Links = links;
        if (links.Count == 0)
            return;
        forest = new(nodes, [.. links.Select(link => (link.From, link.To))]);
        Leaders = [.. forest.Roots];
        if (port is { } ends)
        {
            Leaders[forest.Piece[ends.From]] = ends.From;
            Leaders[forest.Piece[ends.To]] = ends.To;
        }
    }

    public List<Link> Links { get; }

    /// <summary>Whether shorts alone close a loop, in which the current is then not fixed.</summary>
    public bool CloseALoop => forest is not null && Links.Count > forest.Nodes - forest.Roots.Count;

    private int[] Leaders { get; } = [];

    public int Merged(int node) => forest is null || node >= forest.Nodes ? node : Leaders[forest.Piece[node]];

    /// <summary>Each node's phase above that of the node that stands for it; null if there are no shorts.</summary>
    public Term[]? Offsets(Term[] fluxes)
    {
        if (forest is null)
            return null;
        var phases = forest.Potentials(link => -fluxes[link]);
        return Arrays.Fill(phases.Length, node => phases[node] - phases[Merged(node)]);
    }

    /// <summary>
    /// Each short's current, by Kirchhoff's law, from the current that the branches draw out of each node.
    /// </summary>
    public Term[] Currents(Term[] drawn)
    {
        var currents = new Term[Links.Count];
        foreach (int node in Enumerable.Reverse(forest?.Order ?? []).Where(node => !forest!.IsRoot(node)))
        {
            var step = forest!.Arrival[node];
            currents[step.Edge] = step.Sign * drawn[node];
            drawn[forest.Tail(step)] += drawn[node];
        }
        return CloseALoop ? currents.Map(_ => (Term)double.NaN) : currents;
    }

    /// <summary>The flux round each loop of shorts.</summary>
    public IEnumerable<Term> LoopFluxes(Term[] fluxes) =>
        from link in forest?.Edges ?? []
        where !forest!.InForest(link)
        select Term.Sum(forest!.LoopThrough(link).Select(step => step.Sign * fluxes[step.Edge]));
}
