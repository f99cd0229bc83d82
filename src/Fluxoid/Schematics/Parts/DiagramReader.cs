namespace Fluxoid.Schematics;

/// <summary>Turns a circuit's elements into a diagram, with the first copy of each cell opened.</summary>
internal sealed class DiagramReader
{
    /// <summary>Bounds the work on a circuit that may yet fold into a few repeats.</summary>
    private const int MostElements = 20_000;

    /// <summary>In a file that declares no ground, the first node with one of these names is drawn as one.</summary>
    private static readonly string[] GroundNames = ["gnd", "ground", "0"];

    private static readonly string[] WithoutOwnCurrent = ["capacitor", "current", "resistor", "feed"];

    private readonly Circuit circuit;
    private readonly Dictionary<string, Node> nodes = [];
    private readonly HashSet<string> opened = [];
    private readonly (Drive Drive, HashSet<string> Moved)[] drives;
    private readonly Node? ground;

    public DiagramReader(Circuit circuit)
    {
        this.circuit = circuit;
        drives = [.. circuit.Drives.Select(drive => (drive, ParametersMovedBy(drive)))];
        var ends = circuit
            .Elements.Where(element => !IsMutual(element))
            .SelectMany(each => new[] { each.From, each.To });
        string? groundName = circuit.Ground
            ?? ends.FirstOrDefault(end => GroundNames.Any(name => Text.Same(name, end)));
        ground = groundName is null ? null : NodeCalled(groundName);
        foreach (var (node, charge) in circuit.Definition.OffsetCharges)
        {
            string text = Wording.Equation("ng", charge.Source);
            NodeCalled(node).Charge.AddRange([new(text, Role.Flux), .. DrivesOf(charge.Source, feed: null)]);
        }
        Node[] port = circuit.Port is var (from, to) ? [NodeCalled(from), NodeCalled(to)] : [];
        Diagram = new(Read(circuit.Elements, prefix: "", NodeCalled), ground, port);
    }

    public Diagram Diagram { get; }
    public List<Coupling> Couplings { get; } = [];
    public IEnumerable<Node> ChargedNodes => nodes.Values.Where(node => node.Charge.Count > 0);

    private static bool IsMutual(Element element) => Symbol.KindOf(element) == "mutual";

    /// <summary>A link has two different nodes, and a section's are off the rail. A wire makes up the rest.</summary>
    private static Link[] Joining(Node from, Node to, Block block, Node? rail)
    {
        var spare = new Node();
        if (from == rail)
            return [new(from, spare, new WireBlock()), .. Joining(spare, to, block, rail)];
        return from == to || to == rail
            ? [new(from, spare, block), new(spare, to, new WireBlock())]
            : [new(from, to, block)];
    }

    private Node NodeCalled(string name) => nodes.TryGetValue(name, out var node) ? node : nodes[name] = new(name);

    private HashSet<string> ParametersMovedBy(Drive drive)
    {
        if (drive.Parameter is not { } driven)
            return [];
        var definition = circuit.Definition;
        var followers = definition.Parameters.Where(pair => definition.ParametersBehind([pair.Value]).Contains(driven));
        return [driven, .. followers.Select(pair => pair.Key)];
    }

    private IEnumerable<TextLine> DrivesOf(string? source, string? feed) =>
        drives
            .Where(each =>
                (feed is not null && each.Drive.Feed == feed)
                || (source is not null && each.Moved.Overlaps(Expressions.Formula.Parse(source).Names))
            )
            .Select(each => new TextLine(Wording.Name(each.Drive.Name), Role.Drive));

    private IEnumerable<TextLine> DrivesOf(Element element, string path) =>
        DrivesOf(element.Values.GetValueOrDefault("I") ?? element.Values.GetValueOrDefault("flux"), feed: path);

    private List<Link> Read(IReadOnlyList<Element> elements, string prefix, Func<string, Node> nodeOf)
    {
        foreach (var mutual in elements.Where(IsMutual))
            Couplings.Add(new(prefix + mutual.Name, mutual, prefix + mutual.From, prefix + mutual.To));
        List<Link> links = [];
        foreach (var element in elements.Where(element => !IsMutual(element)))
        {
            string path = prefix + element.Name;
            var (from, to) = (nodeOf(element.From), nodeOf(element.To));
            if (element is { CellPort: not null, Count: 1 } && !element.Values.ContainsKey("flux"))
            {
                links.AddRange(Open(element, path, from, to));
                continue;
            }
            var block = element.CellPort is null ? new SymbolBlock(SymbolOf(element, path, from)) : Cell(element, path);
            links.AddRange(Joining(from, to, block, rail: block is SectionBlock ? ground : null));
        }
        return links;
    }

    private List<Link> Open(Element cell, string path, Node from, Node to)
    {
        var (entry, exit) = cell.CellPort!.Value;
        Dictionary<string, Node> inner = new() { [entry] = from, [exit] = to };
        if (circuit.Ground is { } name)
            inner.TryAdd(name, ground!);
        string prefix = cell.Count > 1 ? $"{path}[1]." : $"{path}.";
        return Read(cell.CellElements, prefix, node =>
            inner.TryGetValue(node, out var known) ? known : inner[node] = new()
        );
    }

    /// <summary>A cell with a count or a flux: in a frame if it is simple enough, and else as a box.</summary>
    private Block Cell(Element cell, string path)
    {
        Node[] port = [new(cell.CellPort!.Value.From), new(cell.CellPort.Value.To)];
        var links = Open(cell, path, port[0], port[1]);
        bool isGrounded = links.Exists(link => link.Touches(ground) || link.Block.HidesGround);
        var inside = new Diagram(links, isGrounded ? ground : null, port);
        var symbol = SymbolOf(cell, path, from: null);
        if (!isGrounded && inside.Reduce(_ => false).Links is [var only] && port.All(only.Touches))
            return new FrameBlock(
                only.Leaving(port[0]),
                symbol.Label,
                cell.Count,
                cell.Values.GetValueOrDefault("flux", "")
            );

        var type = new TextLine($"{(isGrounded ? "grounded cell" : "cell")} {Wording.Name(cell.Type)}", Role.Value);
        var label = new Label([.. symbol.Label.Lines, type]);
        var box = new SymbolBlock(symbol with { Label = label, Inside = inside, CarriesCurrent = !isGrounded });
        return isGrounded && Ladder.Through(inside) is { } steps
            ? new SectionBlock(box, new(steps, symbol.Label))
            : box;
    }

    private Symbol SymbolOf(Element element, string path, Node? from)
    {
        opened.Add(path);
        if (opened.Count > MostElements)
            throw Sheet.TooLarge();
        string[] partners =
        [
            .. Couplings
                .Where(each => each.Couples(path))
                .Select(each => each.First == path ? each.Second : each.First),
        ];
        TextLine[] driven = [.. DrivesOf(element, path)];
        TextLine[] lines =
        [
            new(Wording.Counted(element.Name, element.Count), Role.Name),
            .. Wording.Values(element),
            .. partners.Select(partner => new TextLine($"↔ {Wording.Name(partner.Split('.')[^1])}", Role.Value)),
            .. driven,
        ];
        var glyph = Glyph.Of(element, isCoupled: partners.Length > 0, startsOnGround: from == ground);
        return new(path, element, glyph, new(lines))
        {
            Facing = partners is [var partner]
                ? (opened.Contains(partner) ? Facing.Left : Facing.Right)
                : Facing.Neither,
            CarriesCurrent = !WithoutOwnCurrent.Contains(Symbol.KindOf(element)),
            IsUnique = partners.Length > 0 || circuit.Drives.Any(drive => drive.Feed == path) || IsSetApart(path),
        };
    }

    private bool IsSetApart(string path) =>
        circuit.Settings.Any(knob => knob.Name.StartsWith(path, StringComparison.Ordinal));
}
