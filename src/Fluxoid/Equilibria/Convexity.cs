using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

internal static class Convexity
{
    /// <summary>
    /// Whether the energy is strictly convex in some coordinates, at every state. It is if the Hessian is positive
    /// definite even with every element curving down as much as it can.
    /// </summary>
    public static bool IsProved(Network<Real> network, Coordinates coordinates, ShapeCache shapes)
    {
        var least = network.Branches.Map(branch => Interval.Exactly(LeastCurvature(branch.Law, shapes)));
        var hessian = coordinates.Factor(least, network.Couplings.Map(shapes.Ranges.Of));
        if (Enumerable.Range(0, coordinates.Count).All(i => hessian.Pivot(i).Low > 0))
            return true;

        // A kinetic inductor's curvature has no floor above 0, yet a network of convex elements alone is convex.
        return Arrays
            .Where(least.Length, coordinates.Moves)
            .All(b => network.Branches[b].Law.IsConvex || network.Branches[b].Law.IsSource);
    }

    private static double LeastCurvature(Law<Real> law, ShapeCache shapes) =>
        law.IsNonlinear ? shapes.Of(law).LeastCurvature()
        : law.IsLinear ? shapes.Ranges.Of(law.Strength).Low
        : 0;
}
