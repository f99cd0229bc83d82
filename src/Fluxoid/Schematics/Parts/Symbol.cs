namespace Fluxoid.Schematics;

/// <summary>The side on which a coupled coil would have its partner.</summary>
internal enum Facing
{
    Left = -1,
    Neither,
    Right,
}

/// <summary>An element as it is drawn, under the path by which the library knows it.</summary>
internal sealed record Symbol(string Path, Element Element, Glyph Glyph, Label Label)
{
    public Facing Facing { get; init; }
    public bool CarriesCurrent { get; init; }

    /// <summary>Whether a mutual or a drive names it, so that it cannot stand for another.</summary>
    public bool IsUnique { get; init; }

    /// <summary>For a cell that is drawn as a box, what is inside.</summary>
    public Diagram? Inside { get; init; }

    public string Kind => KindOf(Element);
    public string Tooltip => Wording.Tooltip(Path, Element);

    /// <summary>The built-in type, or "cell". A cell may have the name of a built-in type.</summary>
    public static string KindOf(Element element) => element.CellPort is null ? element.Type : "cell";
}

/// <summary>A mutual, with the paths of itself and its two inductors.</summary>
internal sealed record Coupling(string Path, Element Element, string First, string Second)
{
    public string Note
    {
        get
        {
            var values = Element.Values.Select(pair => Wording.Equation(pair.Key, pair.Value));
            string coils = $"{Wording.Name(Element.From)} and {Wording.Name(Element.To)}";
            return $"{Wording.Name(Element.Name)} couples {coils}: {string.Join(", ", values)}";
        }
    }

    public bool Couples(string path) => path == First || path == Second;
}
