namespace Fluxoid.Schematics;

/// <summary>Places the nodes of a small diagram on a lattice, so that links are short and seldom cross.</summary>
internal sealed class Annealer
{
    // A link costs the square of its length, and this for each that it crosses.
    private const double CrossingCost = 5;

    /// <summary>Draws the port's first node up, and its second down, by this for each row.</summary>
    private const double PortPull = 0.8;

    /// <summary>At first a crossing is often accepted, and at last not even a longer link.</summary>
    private const double Hottest = 4;
    private const double Coldest = 0.15;

    private const int MovesPerNode = 120;

    private readonly (int From, int To)[] links;
    private readonly double[] pulls;
    private readonly Point[] places;
    private readonly int side;

    private Annealer(Diagram diagram, List<Node> nodes)
    {
        var inner = diagram.Links.Select(link => (From: nodes.IndexOf(link.From), To: nodes.IndexOf(link.To)));
        links = [.. inner.Where(link => link.From >= 0 && link.To >= 0)];
        pulls = [.. nodes.Select(PullOn)];
        side = (int)Math.Ceiling(Math.Sqrt(nodes.Count)) + 1;
        places = Arrays.Fill(nodes.Count, index => new Point(index % side, index / side));

        double PullOn(Node node)
        {
            if (diagram.Port.Length < 2 || !diagram.Port.All(nodes.Contains) || !diagram.Port.Contains(node))
                return 0;
            return node == (diagram.Port.Contains(diagram.Ground) ? diagram.Ground : diagram.Port[1])
                ? -PortPull
                : PortPull;
        }
    }

    /// <summary>The same seed gives the same places.</summary>
    public static Dictionary<Node, Point> Place(Diagram diagram, List<Node> nodes, int seed)
    {
        var annealer = new Annealer(diagram, nodes);
        annealer.Cool(new SeededRandom(seed));
        return nodes.Zip(annealer.places).ToDictionary();
    }

    private static int Turn(Point a, Point b, Point c) =>
        Math.Sign((b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X));

    private void Cool(SeededRandom random)
    {
        int moves = MovesPerNode * places.Length;
        for (int move = 0; move < moves; move++)
        {
            int node = move % places.Length;
            var from = places[node];
            Point to = new((int)(random.Next() * side), (int)(random.Next() * side));
            int other = Array.IndexOf(places, to);
            double before = CostAround(node, other);
            Put(to, from);
            double temperature = Hottest + (Coldest - Hottest) * Math.Sqrt((double)move / moves);

            // A threshold needs no exponential, whose last digit could differ between machines.
            if (CostAround(node, other) - before > 2 * temperature * random.Next())
                Put(from, to);

            void Put(Point ofNode, Point ofOther)
            {
                places[node] = ofNode;
                if (other >= 0)
                    places[other] = ofOther;
            }
        }
    }

    /// <summary>The part of the cost that moving two nodes can change. The second may be -1, for none.</summary>
    private double CostAround(int node, int other)
    {
        double cost = pulls[node] * places[node].Y + (other < 0 ? 0 : pulls[other] * places[other].Y);
        foreach (var (from, to) in links)
        {
            var (a, b) = (places[from], places[to]);
            if (from != node && to != node && from != other && to != other)
                continue;
            cost += (a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y);
            if (a.StepsTo(b) == 1)
                continue;
            foreach (var link in links)
            {
                var (c, d) = (places[link.From], places[link.To]);
                if (Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0)
                    cost += CrossingCost;
            }
        }
        return cost;
    }
}
