using System.Diagnostics.CodeAnalysis;

namespace Fluxoid.Schematics;

/// <summary>Lays out what is no ladder: rings, grids, bridges, and small networks of any shape.</summary>
internal static class MeshLayout
{
    /// <summary>A ground with more links is not wired as a node: each link gets a ground sign of its own.</summary>
    private const int MostLinksOfWiredGround = 3;

    // Larger networks, unless they are grids, would be a maze however they were placed.
    private const int MostNodes = 30;
    private const int MostLinks = 50;

    /// <summary>The links that are routed over all tries, which keeps the search within some milliseconds.</summary>
    private const int RoutedLinks = 160;

    /// <summary>A grid with more links than this that are not sides of its squares is not drawn as one.</summary>
    private const int MostDetours = 40;

    /// <summary>Null unless the diagram is one small loop, off the ground.</summary>
    public static Layout? OfRing(Diagram diagram)
    {
        var merged = diagram.MergeParallel();
        if (diagram.Ground is not null || merged.Nodes().Count > MostNodes)
            return null;
        return Tiling.Ring(merged) is { } places ? Route(merged, places)?.Layout : null;
    }

    /// <summary>Null if the diagram is too tangled.</summary>
    public static Layout? Of(Diagram diagram)
    {
        var merged = diagram.MergeParallel();
        if (merged.Links.Count > Sheet.MostSymbols)
            return null;
        var reduced = merged.Reduce(_ => false);
        return (OfGrid(merged) ?? OfGrid(reduced) ?? OfKnownShape(reduced) ?? OfNetwork(reduced))?.Layout;
    }

    private static bool MayWireGround(Diagram diagram) =>
        diagram.Links.Count(link => link.Touches(diagram.Ground)) <= MostLinksOfWiredGround;

    private static Diagram OffGround(Diagram diagram) =>
        diagram with
        {
            Links = diagram.Links.FindAll(link => !link.Touches(diagram.Ground)),
        };

    private static Router? OfKnownShape(Diagram diagram)
    {
        // A ring modulator's capacitors are led round its ring.
        var inductive = diagram with { Links = OffGround(diagram).Links.FindAll(link => !link.Block.IsCapacitive) };
        var places = Tiling.Bridge(diagram)
            ?? Tiling.Wheel(diagram)
            ?? Tiling.Wheel(OffGround(diagram))
            ?? Tiling.Wheel(inductive);
        return PlacesAll(diagram, places) ? Route(diagram, places) : null;
    }

    private static bool PlacesAll(Diagram diagram, [NotNullWhen(true)] Dictionary<Node, Point>? places) =>
        places is not null && diagram.Nodes().TrueForAll(node => node == diagram.Ground || places.ContainsKey(node));

    private static Router? OfGrid(Diagram diagram)
    {
        var offGround = OffGround(diagram);
        var places = (MayWireGround(diagram) ? Tiling.Squares(diagram) : null) ?? Tiling.Squares(offGround);
        if (!PlacesAll(diagram, places))
            return null;
        int detours = offGround.Links.Count(link => places[link.From].StepsTo(places[link.To]) > 1);
        return detours <= MostDetours ? Route(diagram, places) : null;
    }

    private static Router? OfNetwork(Diagram diagram)
    {
        bool wiresGround = MayWireGround(diagram) && diagram.Port.Contains(diagram.Ground);
        var nodes = diagram.Nodes().FindAll(node => wiresGround || node != diagram.Ground);
        if (nodes.Count > MostNodes || diagram.Links.Count > MostLinks)
            return null;
        return Enumerable
            .Range(0, RoutedLinks / diagram.Links.Count)
            .Select(seed => Route(diagram, Annealer.Place(diagram, nodes, seed)))
            .OfType<Router>()
            .MinBy(router => router.Cost);
    }

    /// <summary>Wires the nodes. A ground that has no place is drawn wherever it is needed.</summary>
    private static Router? Route(Diagram diagram, Dictionary<Node, Point> places)
    {
        var router = new Router(places);
        var ground = diagram.Ground;
        var isWired = diagram.Links.ToLookup(link => places.ContainsKey(link.From) && places.ContainsKey(link.To));
        if (!isWired[true].OrderBy(link => places[link.From].StepsTo(places[link.To])).All(router.Join))
            return null;
        if (!isWired[false].All(link => router.Ground(link.Other(ground!), link.Leaving(link.Other(ground!)))))
            return null;
        if (ground is not null && places.ContainsKey(ground) && !router.Ground(ground, block: null))
            return null;

        var outside = Box.Around(router.Layout.Sites.Keys).Grown(1);
        if (!diagram.Port.Where(places.ContainsKey).All(node => router.Terminal(node, outside)))
            return null;
        if (!diagram.Port.All(places.ContainsKey))
            AddGroundedTerminal(router.Layout);
        router.Prune();
        return router;
    }

    /// <summary>It goes under the port's other terminal, in a column of its own.</summary>
    private static void AddGroundedTerminal(Layout layout)
    {
        var drawn = Box.Around(layout.Sites.Keys);
        var other = layout.Sites.FirstOrDefault(pair => pair.Value.Mark == Mark.Terminal).Key;
        Point top = new(other.X == drawn.Right ? drawn.Right + 1 : drawn.Left - 1, other.Y + Router.Pitch / 2);
        layout.Wire(top, top + Point.South);
        layout[top].Mark = Mark.Terminal;
        layout[top + Point.South].Mark = Mark.Ground;
    }
}
