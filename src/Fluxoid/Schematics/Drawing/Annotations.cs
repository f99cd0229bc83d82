namespace Fluxoid.Schematics;

/// <summary>Adds what goes wherever the wires have left room: mutuals' arrows, nodes' names and notes.</summary>
internal static class Annotations
{
    /// <summary>Between a name and the wires of its node.</summary>
    public const int NameGap = 5;

    /// <summary>Between an arrow's tip and the wire of its coil.</summary>
    private const int ArrowGap = Glyph.HalfWidth + 3;

    /// <summary>Between the drawing and the notes under it.</summary>
    private const int NotesGap = 10;

    /// <summary>Notes under a narrow drawing may still be this wide.</summary>
    private const int LeastNotesWidth = 260;

    /// <summary>Joins coupled coils that face each other. The labels of others name their partners.</summary>
    public static void AddArrows(Sheet sheet, IEnumerable<Coupling> couplings)
    {
        foreach (var coupling in couplings)
        {
            var coils = sheet.Symbols.FindAll(placed => coupling.Couples(placed.Symbol.Path));
            if (coils is not [{ Way.X: 0 } first, { Way.X: 0 } second] || first.At.Y != second.At.Y)
                continue;
            var between = Box.Between(first.At, second.At);
            Point from = new(between.Left + ArrowGap, between.Top);
            Point to = new(between.Right - ArrowGap, between.Top);
            var name = new Label([new(Wording.Name(coupling.Element.Name), Role.Name)]);
            var label = name.At(new((from.X + to.X) / 2, from.Y - name.Height - NameGap), Anchor.Middle);
            var needed = Box.Around([Box.Between(from, to), label.Box]);
            if (!sheet.Inked().Any(needed.Overlaps))
                sheet.Arrows.Add(new(coupling, from, to, label));
        }
    }

    /// <summary>Names each node that has room beside it, and returns those that have.</summary>
    public static HashSet<Node> NameNodes(Sheet sheet)
    {
        List<Box> inked = [.. sheet.Inked()];
        HashSet<Node> named = [];
        foreach (var (node, at) in sheet.Nodes)
        {
            if (node.Label is not { } label || named.Contains(node))
                continue;
            var free = PlacesRound(at, label).FirstOrDefault(place => !inked.Exists(place.Box.Overlaps));
            if (free is null)
                continue;
            sheet.Labels.Add(free);
            inked.Add(free.Box);
            named.Add(node);
        }
        return named;
    }

    /// <summary>Sets phrases under everything else, as many to a line as fit.</summary>
    public static PlacedLabel Under(Box drawing, IEnumerable<string> phrases, string separator)
    {
        int width = Math.Max(drawing.Width, LeastNotesWidth);
        List<TextLine> lines = [];
        foreach (string phrase in phrases)
        {
            if (
                lines is [.., var last]
                && last with { Text = last.Text + separator + phrase } is var longer
                && longer.Width <= width
            )
                lines[^1] = longer;
            else
                lines.Add(new(phrase, Role.Value));
        }
        return new Label(lines).At(new(drawing.Left + drawing.Width / 2, drawing.Bottom + NotesGap), Anchor.Middle);
    }

    private static PlacedLabel[] PlacesRound(Point at, Label label)
    {
        int above = at.Y - NameGap - label.Height;
        int beside = at.Y - label.Height / 2;
        int below = at.Y + NameGap;
        return
        [
            label.At(new(at.X, above), Anchor.Middle),
            label.At(new(at.X + NameGap, above), Anchor.Start),
            label.At(new(at.X - NameGap, above), Anchor.End),
            label.At(new(at.X - NameGap, beside), Anchor.End),
            label.At(new(at.X + NameGap, beside), Anchor.Start),
            label.At(new(at.X, below), Anchor.Middle),
            label.At(new(at.X + NameGap, below), Anchor.Start),
            label.At(new(at.X - NameGap, below), Anchor.End),
        ];
    }
}
