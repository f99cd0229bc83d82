using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>A chain whose phase does not fix its current.</summary>
/// <param name="Chain">Its elements.</param>
/// <param name="IsEssential">
/// Whether it holds the weakest element of its block, which then passes through the fold. The paper's method keeps any
/// other, such as a SNAIL's array, on its principal branch.
/// </param>
internal sealed record MultivaluedArm(Chain Chain, bool IsEssential)
{
    public IEnumerable<int> Branches => Chain.Edges.Select(step => step.Edge);
}

internal static class PortArms
{
    /// <summary>The multivalued chains between given nodes.</summary>
    public static List<MultivaluedArm> Multivalued(Network<Real> network, Func<int, bool> isEnd)
    {
        var graph = network.Wiring.Inductive;
        var blocks = graph.Blocks();
        var shapes = new ShapeCache();
        var weakest = graph
            .Edges.Where(b => network.Branches[b].Law.IsNonlinear)
            .GroupBy(blocks.Find)
            .ToDictionary(block => block.Key, block => block.Min(b => shapes.Of(network.Branches[b].Law).Weakness));
        var coupled = network.Wiring.Coupled.SelectMany(pair => new[] { pair.A, pair.B }).ToHashSet();
        return
        [
            .. from chain in graph.Chains(isEnd)
            where chain.Edges.Count > 1 && !chain.Edges.Exists(step => coupled.Contains(step.Edge))
            let arm = new Arm(network, chain, shapes)
            where !arm.IsLinear && (!arm.IsReducible || arm.Folds().Count > 0)
            select new MultivaluedArm(
                chain,
                arm.Shape.Weakness <= weakest[blocks.Find(arm.Free.Edge)] * (1 + Tolerances.EnergyTie)
            ),
        ];
    }
}
