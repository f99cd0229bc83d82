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

    /// <summary>From this many branches on, the test of convexity costs little beside a search.</summary>
    private const int FewestToTryConvexity = 8;

    public static Solution Solve(Network<Real> network, ShapeCache shapes, SearchOptions options)
    {
        if (LineSearch.Suits(network) && new LineSearch(network, shapes, options).Run() is { } onLine)
            return new(onLine, Doubts.None);
        if (network.Branches.Length >= FewestToTryConvexity && OnlyState(network, shapes) is { } only)
            return new([only], Doubts.None);
        return ByArms(network, new ArmCutter(network, shapes).Cut(), shapes, options);
    }

    public static Solution ByArms(Network<Real> network, List<Arm> arms, ShapeCache shapes, SearchOptions options)
    {
        if (AreTooMany(arms))
            return SearchLarge(network, options);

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

    /// <summary>
    /// The states of a whole family, each with its basin, and the work that they took. There are none unless they are
    /// proved.
    /// </summary>
    public static (List<State>? States, double Work) Prove(
        Network<Real> middle,
        ShapeCache shapes,
        SearchOptions options
    )
    {
        if (LineSearch.Suits(middle))
        {
            var line = new LineSearch(middle, shapes, options);
            return (line.Run(), line.Spent);
        }
        if (OnlyState(middle, shapes) is { } only)
            return ([only], 0);
        var arms = new ArmCutter(middle, shapes).Cut();
        if (AreTooMany(arms))
            return (null, double.PositiveInfinity);
        var boxes = new BoxSearch(middle, arms, shapes, options);
        bool isProved = boxes.Run() == Doubts.None && boxes.Unresolved.Count == 0;
        return (isProved ? boxes.Roots.States : null, boxes.Spent);
    }

    private static bool AreTooMany(List<Arm> arms) =>
        arms.Count(arm => !arm.IsLinear) > MostNonlinearArms || arms.Count > MostArms;

    /// <summary>A strictly convex energy has one equilibrium, whatever the size, and its basin is everything.</summary>
    private static State? OnlyState(Network<Real> network, ShapeCache shapes)
    {
        if (!Convexity.IsProved(network, network.Wiring.FreeNodes, shapes))
            return null;
        var phases = network.Branches.Map(branch => branch.Flux.Value);
        return new Landscape(network, network.Wiring.FreeNodes).Descend(phases, Landscape.BoldStep)
            ? State.At(network, phases, 0)
            : null;
    }

    private static Solution SearchLarge(Network<Real> network, SearchOptions options)
    {
        var search = new RandomSearch(network, options, []);
        search.Explore();
        return new(search.Found, Doubts.TooLarge | search.Doubts);
    }
}
