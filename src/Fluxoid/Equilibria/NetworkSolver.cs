using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Every equilibrium of a block with many loops. It tries for a proof; where that falls short, a search adds what it
/// can, and the solution says why it is not complete.
/// </summary>
internal static class NetworkSolver
{
    /// <summary>Past these, one test of one box would take longer than the default budget.</summary>
    public const int MostNonlinearArms = 300;
    public const int MostArms = 1200;

    public static Solution Solve(Network<Real> network, List<Arm> arms, ShapeCache shapes, SearchOptions options)
    {
        if (arms.Count(arm => !arm.IsLinear) > MostNonlinearArms || arms.Count > MostArms)
            return SolveLarge(network, shapes, options);

        var boxes = new BoxSearch(network, arms, shapes, options);
        var doubts = boxes.Run();
        var proved = boxes.Roots.States;
        var places = boxes.Unresolved;
        if (doubts == Doubts.None && places.Count == 0)
            return new(proved, Doubts.None);

        var search = new RandomSearch(network, options, proved);
        bool allAreFlat = true;
        foreach (var place in places)
            allAreFlat &= search.AddNear(place);
        if (doubts != Doubts.None)
            search.Explore();
        return new(search.Found, doubts | search.Doubts | (allAreFlat ? Doubts.None : Doubts.Unresolved));
    }

    /// <summary>A strictly convex energy has one equilibrium, whatever the size. Any other is only searched.</summary>
    private static Solution SolveLarge(Network<Real> network, ShapeCache shapes, SearchOptions options)
    {
        var phases = network.Branches.Map(branch => branch.Flux.Value);
        var landscape = new Landscape(network, network.Wiring.FreeNodes);
        if (
            Convexity.IsProved(network, network.Wiring.FreeNodes, shapes)
            && landscape.Descend(phases, Landscape.BoldStep)
        )
            return new([State.At(network, phases, 0)], Doubts.None);
        var search = new RandomSearch(network, options, []);
        search.Explore();
        return new(search.Found, Doubts.TooLarge | search.Doubts);
    }
}
