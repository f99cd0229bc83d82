using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Fluxoid.Schematics;
using Box = Fluxoid.Schematics.Box;

namespace Fluxoid.Tests;

/// <summary>Reads a schematic's SVG as a person would: by what touches what.</summary>
internal sealed partial class DrawnCircuit
{
    private readonly XElement svg;
    private readonly Dictionary<Point, Point> joinedTo = [];

    public DrawnCircuit(Circuit circuit)
    {
        svg = XElement.Parse(circuit.ToSvg());
        Wires =
        [
            .. Numbers(Named("wires").Single(), "d")
                .Chunk(4)
                .Select(n => (new Point(n[0], n[1]), new Point(n[2], n[3]))),
        ];
        Symbols = Named("symbol").ToDictionary(each => each.Parent!.Attribute("data-element")!.Value, EndsOf);
        Point[] ends = [.. Wires.SelectMany(wire => new[] { wire.From, wire.To }), .. Pins];
        foreach (var (from, to) in Wires)
        {
            foreach (var end in ends.Where(end => Box.Between(from, to).StepsTo(end) == 0))
                Join(from, end);
        }
        foreach (int[] hop in Named("hop").Select(each => Numbers(each, "d")))
            Join(new(hop[0], hop[1]), new(hop[0] + hop[^2], hop[1]));
        foreach (var ground in Grounds)
            Join(ground, Grounds.First());
    }

    public (Point From, Point To)[] Wires { get; }

    /// <summary>Each symbol's two ends, the first node's first.</summary>
    public Dictionary<string, (Point From, Point To)> Symbols { get; }

    public IEnumerable<Point> Pins => Symbols.Values.SelectMany(ends => new[] { ends.From, ends.To });
    public IEnumerable<Point> Grounds =>
        Named("ground").Select(each => Numbers(each, "d")).Select(n => new Point(n[0], n[1]));
    public IEnumerable<Point> Hops =>
        Named("hop").Select(each => Numbers(each, "d")).Select(n => new Point(n[0] + n[2], n[1]));
    public IEnumerable<Point> Terminals => Named("terminal").Select(Centre);
    public IEnumerable<Point> Dots => Named("node").Select(Centre);
    public IEnumerable<string> Texts => TextElements.Select(text => text.Value);

    public IEnumerable<Box> Frames =>
        Named("frame")
            .Select(each =>
                (
                    At: new Point(Number(each, "x"), Number(each, "y")),
                    Size: new Point(Number(each, "width"), Number(each, "height"))
                )
            )
            .Select(frame => Box.Between(frame.At, frame.At + frame.Size));

    public IEnumerable<Box> TextBoxes => TextElements.Select(BoxOf);

    public IEnumerable<Box> SymbolBoxes =>
        Symbols.Values.Select(ends =>
        {
            var aside = Glyph.HalfWidth * (ends.From.X == ends.To.X ? Point.East : Point.South);
            return Box.Between(ends.From - aside, ends.To + aside);
        });

    private IEnumerable<XElement> TextElements => svg.Descendants(svg.Name.Namespace + "text");

    /// <summary>The same point for all that wires join.</summary>
    public Point NetAt(Point at)
    {
        while (joinedTo.TryGetValue(at, out var next))
            at = next;
        return at;
    }

    public IEnumerable<XElement> Named(string name) =>
        svg.Descendants().Where(each => each.Attribute("class")?.Value == name);

    private static int[] Numbers(XElement element, string attribute) =>
        [
            .. WholeNumber()
                .Matches(element.Attribute(attribute)!.Value)
                .Select(found => int.Parse(found.Value, CultureInfo.InvariantCulture)),
        ];

    private static int Number(XElement element, string attribute) => Numbers(element, attribute).Single();

    private static Point Centre(XElement circle) => new(Number(circle, "cx"), Number(circle, "cy"));

    private static (Point From, Point To) EndsOf(XElement symbol)
    {
        int[] place = Numbers(symbol, "transform");
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(place[2]));
        var half = Number(symbol, "data-half") * new Point((int)Math.Round(cosine), (int)Math.Round(sine));
        return (new Point(place[0], place[1]) - half, new Point(place[0], place[1]) + half);
    }

    /// <summary>From the tops of the capitals to the baseline.</summary>
    private static Box BoxOf(XElement text)
    {
        var role = text.Attribute("class")!.Value switch
        {
            "name" => Role.Name,
            "current" => Role.Current,
            _ => Role.Value,
        };
        var line = new TextLine(text.Value, role);
        var anchor = Enum.Parse<Anchor>(text.Attribute("text-anchor")!.Value, ignoreCase: true);
        var box = new Label([line]).At(new(Number(text, "x"), Number(text, "y") - 9), anchor).Box;
        return box with { Bottom = Number(text, "y") };
    }

    [GeneratedRegex(@"-?\d+")]
    private static partial Regex WholeNumber();

    private void Join(Point a, Point b)
    {
        if (NetAt(a) != NetAt(b))
            joinedTo[NetAt(a)] = NetAt(b);
    }
}
