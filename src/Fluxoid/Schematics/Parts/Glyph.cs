namespace Fluxoid.Schematics;

/// <summary>
/// An element's sign as an SVG path along x, from its first node to its second. It breaks the wire for
/// <paramref name="Half"/> on either side of its middle.
/// </summary>
internal sealed record Glyph(int Half, string Path)
{
    /// <summary>No sign reaches farther from its wire.</summary>
    public const int HalfWidth = 12;

    // These two start from the pen's place.
    public const string Ground = "m-10 0h20m-16 4h12m-8 4h4";
    public const string Wave = "q3 -8 6 0t6 0";

    /// <summary>A longer array is drawn with this many junctions.</summary>
    private const int MostCrosses = 3;

    private const string Turns = "M-18 0a4.5 7 0 0 1 9 0a4.5 7 0 0 1 9 0a4.5 7 0 0 1 9 0a4.5 7 0 0 1 9 0";
    private const string Ring = "M-12 0a12 12 0 0 1 24 0a12 12 0 0 1 -24 0";
    private const string Pin = "M-2.5 0a2.5 2.5 0 0 1 5 0a2.5 2.5 0 0 1 -5 0";
    private const string LawBox = "M-16 -10h32v20h-32z";

    private static readonly Glyph Coil = new(18, Turns);

    /// <summary>The usual sign for a part that is not linear: a slanting stroke with a foot.</summary>
    private static readonly Glyph KineticCoil = new(18, Turns + "M-15 7h6L11 -12");

    /// <summary>The dot marks the first node, which decides a mutual's sign.</summary>
    private static readonly Glyph DottedCoil = new(18, Turns + "M-16 6a1 1 0 0 1 2 0a1 1 0 0 1 -2 0");

    private static readonly Glyph Plates = new(4, "M-4 -11v22M4 -11v22");
    private static readonly Glyph Constriction = new(14, "M-14 -7v14l9 -7zM14 -7v14l-9 -7zM-5 0H5");
    private static readonly Glyph Source = new(12, Ring + "M-7 0H7M2 -4l5 4l-5 4");
    private static readonly Glyph Zigzag = new(18, "M-18 0l3 -6l6 12l6 -12l6 12l6 -12l6 12l3 -6");
    private static readonly Glyph Cable = new(
        30,
        "M-30 0h6M-24 -8a4 8 0 0 0 0 16a4 8 0 0 0 0 -16h48a4 8 0 0 1 0 16h-48M28 0h2"
    );
    private static readonly Glyph PlainBox = new(20, "M-20 -11h40v22h-40z");

    // A feed is a coaxial connector, whose shield is on the ground's side.
    private static readonly Glyph Connector = new(12, Ring + Pin + "M-12 0H-2.5");
    private static readonly Glyph TurnedConnector = new(12, Ring + Pin + "M12 0H2.5");

    // A law of the user's own is a box with a sketch of its energy: a wave if it is periodic, and else one well.
    private static readonly Glyph PeriodicLaw = new(16, LawBox + "M-12 0q3 -11 6 0t6 0t6 0t6 0");
    private static readonly Glyph BoundedLaw = new(16, LawBox + "M-11 -6Q0 17 11 -6");

    public static Glyph Of(Element element, bool isCoupled, bool startsOnGround) =>
        Symbol.KindOf(element) switch
        {
            "junction" => Junctions(element),
            "inductor" when isCoupled => DottedCoil,
            "inductor" => element.Values.ContainsKey("Istar") ? KineticCoil : Coil,
            "nonlinear" => element.Values.ContainsKey("range") ? BoundedLaw : PeriodicLaw,
            "capacitor" => Plates,
            "nanowire" => Constriction,
            "current" => Source,
            "resistor" => Zigzag,
            "line" => Cable,
            "feed" => startsOnGround ? TurnedConnector : Connector,
            _ => PlainBox,
        };

    /// <summary>A junction is a cross, boxed if it has its own capacitance.</summary>
    private static Glyph Junctions(Element element)
    {
        const int Gap = 6;
        int shown = Math.Min(element.Count, MostCrosses);
        int side = shown > 1 ? 12 : 16;
        int half = (shown * (side + Gap) - Gap) / 2;
        bool isBoxed = element.Values.ContainsKey("C") || element.Values.ContainsKey("EC");
        var crosses = Enumerable.Range(0, shown).Select(index => Cross(index * (side + Gap) - half));
        return new(half, $"M-{half} 0H{half}{string.Concat(crosses)}");

        string Cross(int left)
        {
            string corner = $"M{Text.Exact(left)} -{side / 2}";
            string box = isBoxed ? $"{corner}h{side}v{side}h-{side}z" : "";
            return $"{corner}l{side} {side}m0 -{side}l-{side} {side}{box}";
        }
    }
}
