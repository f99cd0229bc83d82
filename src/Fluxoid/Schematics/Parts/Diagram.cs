namespace Fluxoid.Schematics;

/// <summary>A node. One without a name is private to a cell, or a second end of a plain wire.</summary>
internal sealed class Node(string? name = null)
{
    public string? Name => name;

    /// <summary>What is written under the name: its offset charge, and that charge's drives.</summary>
    public List<TextLine> Charge { get; } = [];

    public Label? Label => name is null ? null : new([new(Wording.Name(name), Role.Node), .. Charge]);
}

/// <summary>A block between two nodes.</summary>
internal sealed record Link(Node From, Node To, Block Block)
{
    public bool Touches(Node? node) => From == node || To == node;

    public Node Other(Node end) => end == From ? To : From;

    /// <summary>The block as it is met from one of its ends.</summary>
    public Block Leaving(Node end) => end == From ? Block : Block.Reversed();
}

/// <summary>What is to be drawn, before it has a place: a circuit, a piece of one, or the inside of a cell.</summary>
internal sealed record Diagram(List<Link> Links, Node? Ground, Node[] Port)
{
    /// <summary>Each round nests series and parallel blocks one deeper, and deeper ones are hard to read.</summary>
    private const int MostRounds = 3;

    public static Dictionary<Node, int> Numbered(IEnumerable<Node> nodes) =>
        nodes.Distinct().Index().ToDictionary(node => node.Item, node => node.Index);

    /// <summary>In the order in which the links name them.</summary>
    public List<Node> Nodes() => [.. Ends().Select(end => end.Node).Distinct()];

    public ILookup<Node, Link> LinksAt() => Ends().ToLookup(end => end.Node, end => end.Link);

    /// <summary>The parts that no link joins.</summary>
    public IEnumerable<Diagram> Pieces()
    {
        var numbers = Numbered([.. Nodes(), .. Port, .. Ground is null ? [] : new[] { Ground }]);
        var sets = new DisjointSets(numbers.Count);
        foreach (var link in Links)
        {
            sets.Join(numbers[link.From], numbers[link.To]);
            if (link.Block.HidesGround)
                sets.Join(numbers[link.From], numbers[Ground!]);
        }
        foreach (var links in Links.GroupBy(link => sets.Find(numbers[link.From])))
        {
            bool Has(Node? node) => node is not null && sets.Find(numbers[node]) == links.Key;
            yield return new([.. links], Has(Ground) ? Ground : null, Array.FindAll(Port, Has));
        }
    }

    /// <summary>Makes one link of all that join the same two nodes.</summary>
    public Diagram MergeParallel()
    {
        var numbers = Numbered(Nodes());
        var groups = Links.GroupBy(link =>
            numbers[link.From] < numbers[link.To] ? (link.From, link.To) : (link.To, link.From)
        );
        return this with { Links = [.. groups.SelectMany(group => Merged([.. group]))] };

        Link[] Merged(Link[] links) =>
            links.Length == 1
                ? links
                : [links[0] with { Block = ParallelBlock.Of(links.Select(link => link.Leaving(links[0].From))) }];
    }

    /// <summary>Merges links in series and in parallel. The ground, the port and the kept nodes stay.</summary>
    public Diagram Reduce(Func<Node, bool> keeps)
    {
        var reduced = MergeParallel();
        for (int round = 0; round < MostRounds; round++)
            reduced = reduced.MergeSeries(keeps).MergeParallel();
        return reduced;
    }

    private IEnumerable<(Node Node, Link Link)> Ends() =>
        Links.SelectMany(link => new[] { (link.From, link), (link.To, link) });

    private Diagram MergeSeries(Func<Node, bool> keeps)
    {
        var nodes = Nodes();
        var numbers = Numbered(nodes);
        var graph = new Graph(nodes.Count, [.. Links.Select(link => (numbers[link.From], numbers[link.To]))]);
        var chains = graph.Chains(number => Stays(nodes[number]));
        return this with
        {
            Links = [.. chains.OrderBy(chain => chain.Edges.Min(step => step.Edge)).SelectMany(Merged)],
        };

        bool Stays(Node node) => node == Ground || Port.Contains(node) || node.Charge.Count > 0 || keeps(node);

        IEnumerable<Link> Merged(Chain chain)
        {
            // A closed chain would join a node to itself.
            if (chain.Edges.Count == 1 || chain.From == chain.To)
                return chain.Edges.Select(step => Links[step.Edge]);
            var blocks = chain.Edges.Select(step => Links[step.Edge].Leaving(nodes[graph.Tail(step)]));
            Node[] joints = [.. chain.Edges.Skip(1).Select(step => nodes[graph.Tail(step)])];
            return [new(nodes[chain.From], nodes[chain.To], SeriesBlock.Of([.. blocks], joints))];
        }
    }
}
