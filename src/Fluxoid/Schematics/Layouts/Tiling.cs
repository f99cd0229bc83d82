namespace Fluxoid.Schematics;

/// <summary>Places the nodes of rings, bridges, wheels and square grids, whose shapes leave no choice.</summary>
internal static class Tiling
{
    /// <summary>The corners of the smallest ring that is drawn as one.</summary>
    private const int Corners = 4;

    /// <summary>A node with more links is in no grid, and would make the search for squares slow.</summary>
    private const int MostLinks = 8;

    /// <summary>A single loop goes along a top row, and back along a bottom one.</summary>
    public static Dictionary<Node, Point>? Ring(Diagram diagram)
    {
        var links = diagram.LinksAt();
        if (links.Count < Corners || links.Any(node => node.Count() != 2))
            return null;
        int width = (links.Count + 1) / 2;
        Dictionary<Node, Point> places = [];
        for (Node? node = diagram.Port.FirstOrDefault(diagram.Links[0].From); node is not null; )
        {
            int index = places.Count;
            places[node] = index < width ? new(index, 0) : new(2 * width - 1 - index, 1);
            var from = node;
            node = links[from].Select(link => link.Other(from)).FirstOrDefault(next => !places.ContainsKey(next));
        }
        return places;
    }

    /// <summary>A bridge is an H, with the port at its top and its foot.</summary>
    public static Dictionary<Node, Point>? Bridge(Diagram diagram)
    {
        var links = diagram.LinksAt();
        if (diagram.Port.OrderBy(node => node == diagram.Ground).ToArray() is not [var top, var foot])
            return null;
        if (diagram.Nodes().Except(diagram.Port).ToArray() is not [var left, var right])
            return null;
        return new[] { left, right }.All(node => node != diagram.Ground && links[node].Count() == Corners - 1)
            ? new()
            {
                [top] = new(0, 0),
                [left] = new(0, 1),
                [right] = new(1, 1),
                [foot] = new(0, 2),
            }
            : null;
    }

    /// <summary>A ring of four round a hub, as in a ring modulator, is a cross in a square.</summary>
    public static Dictionary<Node, Point>? Wheel(Diagram diagram)
    {
        var links = diagram.LinksAt();
        if (links.Count != Corners + 1 || links.FirstOrDefault(node => node.Count() == Corners)?.Key is not { } hub)
            return null;
        var rim = new Diagram(diagram.Links.FindAll(link => !link.Touches(hub)), Ground: null, Port: []);
        if (Ring(rim) is not { Count: Corners } ring)
            return null;

        // The port's first node goes to the left, where its terminal is nearest.
        var round = ring.Keys.ToList();
        int first = Math.Max(0, round.FindIndex(node => node == diagram.Port.FirstOrDefault()));
        var places = round
            .Index()
            .ToDictionary(node => node.Item, node => Point.Ways[(first - node.Index + Corners) % Corners]);
        places[hub] = default;
        return places;
    }

    /// <summary>Lays squares side by side, starting from one. Null unless that places every node.</summary>
    public static Dictionary<Node, Point>? Squares(Diagram diagram)
    {
        var near = diagram
            .LinksAt()
            .ToDictionary(node => node.Key, node => node.Select(link => link.Other(node.Key)).ToArray());
        if (near.Values.Any(others => others.Length > MostLinks))
            return null;
        if (diagram.Links.Find(link => SquaresOn(link.From, link.To).Any()) is not { } first)
            return null;

        Dictionary<Node, Point> places = new() { [first.From] = default, [first.To] = Point.East };
        HashSet<Point> taken = [.. places.Values];
        Queue<(Node A, Node B, Point Outwards)> sides = new([
            (first.From, first.To, Point.South),
            (first.From, first.To, Point.North),
        ]);
        HashSet<Point> laid = [];
        while (sides.TryDequeue(out var side))
        {
            var (a, b, outwards) = side;
            var (nextToA, nextToB) = (places[a] + outwards, places[b] + outwards);
            var (c, d) = SquaresOn(a, b).FirstOrDefault(far => Fits(far.C, nextToA) && Fits(far.D, nextToB));

            // The sum of two opposite corners tells a square from all others.
            if (c is null || !laid.Add(places[a] + nextToB))
                continue;
            (places[c], places[d]) = (nextToA, nextToB);
            taken.UnionWith([nextToA, nextToB]);
            sides.Enqueue((c, d, outwards));
            sides.Enqueue((a, c, places[a] - places[b]));
            sides.Enqueue((b, d, places[b] - places[a]));
        }
        AddLeads(places, near);
        if (places.Count < near.Count)
            return null;
        var box = Box.Around(places.Values);
        return box.Height > box.Width
            ? places.ToDictionary(pair => pair.Key, pair => new Point(pair.Value.Y, pair.Value.X))
            : places;

        bool Fits(Node node, Point at) => places.TryGetValue(node, out var place) ? place == at : !taken.Contains(at);

        // The far corners of the squares on a side that have no diagonal.
        IEnumerable<(Node C, Node D)> SquaresOn(Node a, Node b) =>
            from c in near[a]
            where c != b && !near[b].Contains(c)
            from d in near[b]
            where d != a && !near[a].Contains(d) && near[c].Contains(d)
            select (c, d);
    }

    /// <summary>Places each node that only hangs on a placed one, beside it if there is room.</summary>
    private static void AddLeads(Dictionary<Node, Point> places, Dictionary<Node, Node[]> near)
    {
        foreach (var (node, others) in near)
        {
            if (others is not [var holder] || !places.TryGetValue(holder, out var at))
                continue;
            Point[] beside = [at + Point.West, at + Point.East, at + Point.North, at + Point.South];
            if (beside.Except(places.Values).ToArray() is [var free, ..])
                places[node] = free;
        }
    }
}
