namespace Fluxoid.Schematics;

/// <summary>One symbol, with its label above it or beside it.</summary>
internal sealed class SymbolBlock(Symbol symbol, bool isReversed = false) : Block
{
    /// <summary>The wire at each end, which has room for the workbench's arrow.</summary>
    private const int Lead = 18;

    /// <summary>From the wire to a label.</summary>
    private const int LabelOffset = Glyph.HalfWidth + 3;

    /// <summary>Kept free round a label.</summary>
    private const int Padding = 4;

    /// <summary>Beside a coupled coil, for half of the mutual's arrow.</summary>
    private const int ArrowRoom = 36;

    public override string Signature
    {
        get
        {
            var element = symbol.Element;
            var values = element.Values.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal);
            string owner = symbol.IsUnique ? symbol.Path : "";
            return $"({element.Type} {element.Count} {isReversed} {owner} {string.Join(';', values)})";
        }
    }

    public override IEnumerable<Symbol> Symbols => [symbol];

    private Label Current => new(symbol.CarriesCurrent ? [new("", Role.Current)] : []);
    private Label Beside => new([.. symbol.Label.Lines, .. Current.Lines]);
    private bool IsLabelledOnLeft => symbol.Facing == Facing.Right;

    public override Block Reversed() => new SymbolBlock(symbol, !isReversed);

    public override Extent Measure(bool isVertical)
    {
        int bare = 2 * (symbol.Glyph.Half + Lead);
        if (!isVertical)
        {
            int length = Math.Max(bare, Math.Max(symbol.Label.Width, Current.Width) + 2 * Padding);
            return new(length, LabelOffset + symbol.Label.Height + Padding, LabelOffset + Current.Height);
        }
        int height = Math.Max(bare, Beside.Height + 2 * Padding);
        int labelled = LabelOffset + Beside.Width + Padding;
        int plain = symbol.Facing == Facing.Neither ? LabelOffset : ArrowRoom;
        return IsLabelledOnLeft ? new(height, labelled, plain) : new(height, plain, labelled);
    }

    public override void Draw(Sheet sheet, Pose pose)
    {
        int length = Measure(pose.IsVertical).Length;
        var middle = pose.Moved(length / 2);
        sheet.Wire(pose.Origin, middle.At(-symbol.Glyph.Half));
        sheet.Wire(middle.At(symbol.Glyph.Half), pose.At(length));
        var way = middle.At(isReversed ? -1 : 1) - middle.Origin;
        sheet.Add(new(symbol, middle.Origin, way, Labels(middle)));
    }

    private PlacedLabel[] Labels(Pose middle)
    {
        if (!middle.IsVertical)
        {
            var above = symbol.Label.At(middle.At(0, -LabelOffset - symbol.Label.Height), Anchor.Middle);
            return symbol.CarriesCurrent ? [above, Current.At(middle.At(0, Glyph.HalfWidth), Anchor.Middle)] : [above];
        }
        int top = -Beside.Height / 2;
        return IsLabelledOnLeft
            ? [Beside.At(middle.At(top, -LabelOffset), Anchor.End)]
            : [Beside.At(middle.At(top, LabelOffset), Anchor.Start)];
    }
}
