namespace Fluxoid.Schematics;

/// <summary>A symbol, its middle, the way from its first node to its second, and its labels.</summary>
internal sealed record PlacedSymbol(Symbol Symbol, Point At, Point Way, PlacedLabel[] Labels)
{
    public Box Box
    {
        get
        {
            var corner = Symbol.Glyph.Half * Way + Glyph.HalfWidth * new Point(Way.Y, Way.X);
            return Box.Between(At - corner, At + corner);
        }
    }
}

/// <summary>A mutual's arrow between two coils.</summary>
internal sealed record PlacedArrow(Coupling Coupling, Point From, Point To, PlacedLabel Label);

/// <summary>Everything that is drawn, in pixels. Wires join only where their ends meet.</summary>
internal sealed class Sheet
{
    /// <summary>The radius of the arc by which a wire hops over another.</summary>
    public const int HopRadius = 5;

    /// <summary>Half the width of the ground's sign, and its depth.</summary>
    public const int GroundSize = 10;

    public const int TerminalRadius = 4;

    /// <summary>More could not be read on any page, and would take long to lay out.</summary>
    public const int MostSymbols = 1000;

    public List<(Point From, Point To)> Wires { get; } = [];
    public List<Point> Hops { get; } = [];
    public List<Point> OpenEnds { get; } = [];
    public List<Point> Grounds { get; } = [];
    public List<Point> Terminals { get; } = [];
    public List<Box> Frames { get; } = [];
    public List<PlacedSymbol> Symbols { get; } = [];
    public List<PlacedArrow> Arrows { get; } = [];
    public List<PlacedLabel> Labels { get; } = [];

    /// <summary>A point on each node at which its name may stand.</summary>
    public List<(Node Node, Point At)> Nodes { get; } = [];

    /// <summary>The points at which three or more wires meet, or one ends in the open.</summary>
    public IEnumerable<Point> Dots =>
        Wires
            .SelectMany(wire => new[] { wire.From, wire.To })
            .CountBy(end => end)
            .Where(end => end.Value > 2)
            .Select(end => end.Key)
            .Concat(OpenEnds);

    public Box Bounds => Box.Around(Inked());

    public static NoAnswerException TooLarge() =>
        new("the circuit is too large to draw; counts and cells keep a schematic small");

    public void Wire(Point from, Point to)
    {
        if (from != to)
            Wires.Add((from, to));
    }

    public void Add(PlacedSymbol symbol)
    {
        if (Symbols.Count == MostSymbols)
            throw TooLarge();
        Symbols.Add(symbol);
    }

    /// <summary>The boxes that a new label must keep out of.</summary>
    public IEnumerable<Box> Inked() =>
        [
            .. Wires.Concat(Frames.SelectMany(Sides)).Select(wire => Box.Between(wire.From, wire.To).Grown(1)),
            .. Hops.Select(at => Box.Between(at, at).Grown(HopRadius)),
            .. Terminals.Select(at => Box.Between(at, at).Grown(TerminalRadius)),
            .. Grounds.Select(at => new Box(at.X - GroundSize, at.Y, at.X + GroundSize, at.Y + GroundSize)),
            .. Symbols.Select(symbol => symbol.Box),
            .. Symbols.SelectMany(symbol => symbol.Labels).Concat(Labels).Select(label => label.Box),
            .. Arrows.SelectMany(arrow => new[] { Box.Between(arrow.From, arrow.To).Grown(1), arrow.Label.Box }),
        ];

    private static (Point From, Point To)[] Sides(Box box) =>
        [
            (new(box.Left, box.Top), new(box.Right, box.Top)),
            (new(box.Left, box.Bottom), new(box.Right, box.Bottom)),
            (new(box.Left, box.Top), new(box.Left, box.Bottom)),
            (new(box.Right, box.Top), new(box.Right, box.Bottom)),
        ];
}
