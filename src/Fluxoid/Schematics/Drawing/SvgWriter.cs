using System.Text;
using System.Xml;

namespace Fluxoid.Schematics;

/// <summary>
/// Writes a sheet as SVG. Styles are plain attributes, which any editor reads and a style sheet overrides. The
/// workbench relies on the classes and the data attributes.
/// </summary>
internal sealed class SvgWriter
{
    private const string Ink = "#1c2330";
    private const string Muted = "#566070";
    private const string Blue = "#1f66c9";
    private const string Green = "#0b7a5c";
    private const string Paper = "#ffffff";
    private const string Dashed = $"stroke=\"{Muted}\" stroke-width=\"1\" stroke-dasharray=\"4 3\"";

    /// <summary>Round the drawing.</summary>
    private const int Margin = 8;

    /// <summary>From the top of a line of text.</summary>
    private const int Baseline = 11;

    private readonly StringBuilder svg = new();

    /// <summary>The parameters stand apart, as the workbench's sliders take their place.</summary>
    public static string Write(Sheet sheet, string title, PlacedLabel parameters)
    {
        var writer = new SvgWriter();
        var drawing = sheet.Bounds;
        var whole = parameters.Label.Lines.Count == 0 ? drawing : Box.Around([drawing, parameters.Box]);
        writer.Open(title, whole.Grown(Margin), drawing.Grown(Margin));
        writer.Wiring(sheet);
        sheet.Symbols.ForEach(writer.Element);
        sheet.Arrows.ForEach(writer.Arrow);
        sheet.Labels.ForEach(writer.Label);
        writer.Add("""<g class="parameters">""");
        writer.Label(parameters);
        writer.Add("</g>\n</g>\n</svg>");
        return writer.svg.ToString();
    }

    private static string Numbers(params int[] numbers) =>
        string.Join(' ', numbers.Select(number => Text.Exact(number)));

    private static string Pair(Point point) => Numbers(point.X, point.Y);

    private static string View(Box box) => Numbers(box.Left, box.Top, box.Width, box.Height);

    private static string Place(Point at, string x = "x", string y = "y") =>
        $"{x}=\"{Numbers(at.X)}\" {y}=\"{Numbers(at.Y)}\"";

    private static string Area(Box box) =>
        $"{Place(new(box.Left, box.Top))} width=\"{box.Width}\" height=\"{box.Height}\"";

    /// <summary>Users' text stays text, and loses the characters that XML cannot hold.</summary>
    private static string Escaped(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter =>
                    letter.Value switch
                    {
                        '&' => "&amp;",
                        '<' => "&lt;",
                        '>' => "&gt;",
                        '"' => "&quot;",
                        _ when letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) => "\uFFFD",
                        _ => letter.ToString(),
                    }
                )
        );

    private static (string Class, string Colour) StyleOf(Role role) =>
        role switch
        {
            Role.Name => ("name", Ink),
            Role.Flux => ("flux", Blue),
            Role.Drive => ("drive", Green),
            Role.Node => ("node-name", Muted),
            Role.Current => ("current", Ink),
            _ => ("value", Muted),
        };

    private static int Degrees(Point way) => way.X == 0 ? 90 * way.Y : 90 - 90 * way.X;

    private void Add(string markup) => svg.Append(markup).Append('\n');

    private void Open(string title, Box whole, Box drawing)
    {
        Add(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{whole.Width}\" height=\"{whole.Height}\" "
                + $"viewBox=\"{View(whole)}\" data-drawing=\"{View(drawing)}\" "
                + $"role=\"img\" aria-label=\"{Escaped(title)}\">"
        );
        Add($"""<rect class="paper" {Area(whole)} fill="{Paper}"/>""");
        Add(
            $"<g class=\"ink\" fill=\"none\" stroke=\"{Ink}\" stroke-width=\"1.5\" stroke-linecap=\"round\" "
                + "stroke-linejoin=\"round\" font-family=\"Arial, Helvetica, sans-serif\">"
        );
    }

    private void Wiring(Sheet sheet)
    {
        const int Radius = Sheet.HopRadius;
        foreach (var frame in sheet.Frames)
            Add($"""<rect class="frame" {Area(frame)} rx="6" {Dashed}/>""");
        string wires = string.Concat(sheet.Wires.Select(wire => $"M{Pair(wire.From)}L{Pair(wire.To)}"));
        Add($"""<path class="wires" d="{wires}"/>""");
        foreach (var at in sheet.Hops)
            Add(
                $"""<path class="hop" d="M{Pair(at + Radius * Point.West)}a{Radius} {Radius} 0 0 1 {2 * Radius} 0"/>"""
            );
        foreach (var at in sheet.Grounds)
            Add($"""<path class="ground" d="M{Pair(at)}{Glyph.Ground}"/>""");
        foreach (var at in sheet.Dots)
            Add($"""<circle class="node" {Place(at, "cx", "cy")} r="2.6" fill="{Ink}" stroke="none"/>""");
        foreach (var at in sheet.Terminals)
        {
            Add(
                $"<circle class=\"terminal\" {Place(at, "cx", "cy")} r=\"{Sheet.TerminalRadius}\" "
                    + $"fill=\"{Paper}\" stroke=\"{Blue}\" stroke-width=\"2\"><title>port</title></circle>"
            );
        }
    }

    private void Element(PlacedSymbol placed)
    {
        var symbol = placed.Symbol;
        OpenElement(symbol.Path, symbol.Tooltip);
        Add(
            $"<g class=\"symbol\" transform=\"translate({Pair(placed.At)}) rotate({Numbers(Degrees(placed.Way))})\" "
                + $"data-half=\"{symbol.Glyph.Half}\"><path d=\"{symbol.Glyph.Path}\"/></g>"
        );
        Array.ForEach(placed.Labels, Label);
        Add("</g>");
    }

    private void Arrow(PlacedArrow arrow)
    {
        var (from, to) = (Pair(arrow.From), Pair(arrow.To));
        OpenElement(arrow.Coupling.Path, arrow.Coupling.Note);
        Add($"""<path class="mutual" d="M{from}L{to}M{from}m6 -4l-6 4l6 4M{to}m-6 -4l6 4l-6 4" stroke="{Muted}"/>""");
        Label(arrow.Label);
        Add("</g>");
    }

    private void OpenElement(string path, string tooltip) =>
        Add($"""<g data-element="{Escaped(path)}"><title>{Escaped(tooltip)}</title>""");

    private void Label(PlacedLabel placed)
    {
        int top = placed.Box.Top;
        foreach (var line in placed.Label.Lines)
        {
            var (name, colour) = StyleOf(line.Role);
            var (x, anchor, left) = placed.Anchor switch
            {
                Anchor.Start => (placed.Box.Left, "start", placed.Box.Left),
                Anchor.End => (placed.Box.Right, "end", placed.Box.Right - line.Width),
                _ => (
                    placed.Box.Left + placed.Box.Width / 2,
                    "middle",
                    placed.Box.Left + (placed.Box.Width - line.Width) / 2
                ),
            };
            if (line.Role == Role.Drive)
            {
                var start = new Point(left, top + TextLine.Height / 2);
                Add($"""<path class="wave" d="M{Pair(start)}{Glyph.Wave}" stroke="{colour}"/>""");
                (x, anchor) = (left + TextLine.WaveWidth, "start");
            }
            Add(
                $"<text class=\"{name}\" {Place(new(x, top + Baseline))} text-anchor=\"{anchor}\" "
                    + $"font-size=\"{line.FontSize}\" fill=\"{colour}\" stroke=\"none\">{Escaped(line.Text)}</text>"
            );
            top += TextLine.Height;
        }
    }
}
