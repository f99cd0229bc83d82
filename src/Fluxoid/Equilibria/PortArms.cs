using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

internal static class PortArms
{
    /// <summary>
    /// The chains between given nodes whose phase does not fix their current. One is essential if it holds the weakest junction of
    /// its block, which then passes through the fold; the paper's method keeps any other, such as a SNAIL's array, on its principal branch.
    /// </summary>
    public static List<(Arm Arm, bool Essential)> Multivalued(Network<Real> network, int[] families, Func<int, bool> isEnd)
    {
        var graph = network.InductiveGraph();
        var (blocks, shapes) = (graph.Blocks(), new ShapeCache());
        var weakest = graph.Edges.Where(b => network.Branches[b].Law.IsPeriodic).GroupBy(blocks.Find)
            .ToDictionary(block => block.Key, block => block.Min(b => shapes.Of(network.Branches[b].Law).Critical));
        var coupled = network.Couplings.SelectMany(c => new[] { c.A, c.B }).ToHashSet();
        return
        [
            .. from chain in graph.Chains(isEnd)
               where chain.Strides.Count > 1 && !chain.Strides.Exists(stride => coupled.Contains(stride.Edge))
               let arm = new Arm(network, chain, families, shapes)
               where !arm.IsLinear && (!arm.IsReducible || (arm.IsSinusoidal ? arm.Beta() > 1 + 1e-12 : arm.Folds().Count > 0))
               select (arm, arm.Shape.Critical <= weakest[blocks.Find(arm.Free.Edge)]),
        ];
    }
}
