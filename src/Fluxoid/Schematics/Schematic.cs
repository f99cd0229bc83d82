namespace Fluxoid.Schematics;

/// <summary>Draws a circuit: its pieces side by side, the inside of each cell that is a box, and notes.</summary>
internal static class Schematic
{
    /// <summary>Between pieces that no wire joins.</summary>
    private const int PieceGap = 44;

    /// <summary>Between a cell's heading and its inside.</summary>
    private const int HeadingGap = 6;

    /// <summary>More would outweigh the drawing.</summary>
    private const int MostParameters = 24;

    public static string Svg(Circuit circuit)
    {
        var reader = new DiagramReader(circuit);
        var sheet = new Sheet();
        Draw(reader.Diagram, sheet);
        if (sheet.Symbols.Count == 0)
            throw new NoAnswerException("the circuit has no elements to draw");

        // A ground that only lines touch has no wire for a terminal.
        bool showsPort = sheet.Terminals.Count == reader.Diagram.Port.Length;
        DrawBoxedCells(sheet);
        Annotations.AddArrows(sheet, reader.Couplings);
        var named = Annotations.NameNodes(sheet);

        string[] notes =
        [
            .. showsPort ? [] : new[] { PortNote(reader.Diagram.Port) },
            .. reader.Couplings.Select(coupling => coupling.Note).Distinct(),
            .. reader.ChargedNodes.Except(named).Select(ChargeNote),
            .. circuit.Drives.Select(DriveNote),
        ];
        if (notes.Length > 0)
            sheet.Labels.Add(Annotations.Under(sheet.Bounds, notes, separator: "; "));
        var parameters = Annotations.Under(sheet.Bounds, Parameters(circuit), separator: ", ");
        return SvgWriter.Write(sheet, $"Schematic of {circuit.Name ?? "the circuit"}", parameters);
    }

    private static void Draw(Diagram diagram, Sheet sheet)
    {
        foreach (var piece in diagram.Pieces())
            Spacing.Draw(LayOut(piece), sheet, left: sheet.Wires.Count == 0 ? 0 : sheet.Bounds.Right + PieceGap);
    }

    private static Layout LayOut(Diagram piece)
    {
        if (MeshLayout.OfRing(piece) is { } ring)
            return ring;
        var ladder = Ladder.Of(piece);
        return (ladder.IsNatural ? null : MeshLayout.Of(piece)) ?? LadderLayout.Of(ladder);
    }

    private static void DrawBoxedCells(Sheet sheet)
    {
        // The list grows, as a cell's inside may have boxes too.
        HashSet<string> drawn = [];
        for (int index = 0; index < sheet.Symbols.Count; index++)
        {
            if (sheet.Symbols[index].Symbol is not { Inside: { } inside, Element.Type: var type } || !drawn.Add(type))
                continue;
            int left = sheet.Bounds.Right + PieceGap;
            Draw(inside, sheet);
            int top = sheet.Inked().Where(box => box.Right > left).Select(box => box.Top).DefaultIfEmpty().Min();
            var heading = new Label([new($"cell {Wording.Name(type)}", Role.Name)]);

            // A node's name may yet come between the two.
            sheet.Labels.Add(heading.At(new(left, top - HeadingGap - 2 * TextLine.Height), Anchor.Start));
        }
    }

    private static string PortNote(Node[] port) =>
        $"port from {Wording.Name(port[0].Name!)} to {Wording.Name(port[1].Name!)}";

    private static string ChargeNote(Node node) =>
        $"offset charge on {Wording.Name(node.Name!)}: {string.Join(", ", node.Charge.Select(line => line.Text))}";

    private static string DriveNote(Drive drive)
    {
        string target = drive.Feed is { } feed
            ? $"into {Wording.Name(feed)}"
            : $"on {Wording.Formula(drive.Parameter!)}";
        var values = drive.Values.Select(pair =>
            pair.Key == pair.Value ? pair.Key : $"{pair.Key} {Wording.Formula(pair.Value)}"
        );
        return $"{Wording.Name(drive.Name)} {target}: {string.Join(", ", values)}";
    }

    /// <summary>The values that are set on one copy alone, and the parameters.</summary>
    private static IEnumerable<string> Parameters(Circuit circuit)
    {
        var setApart = circuit.Settings.Select(knob => knob.Name).Distinct().Select(circuit.GetParameter);
        Parameter[] all = [.. setApart, .. circuit.Parameters];
        var shown = all.Take(MostParameters)
            .Select(each => Wording.Equation(each.Name, $"{Text.Number(each.Value)} {each.Unit}".TrimEnd()));
        return all.Length > MostParameters ? shown.Append("…") : shown;
    }
}
