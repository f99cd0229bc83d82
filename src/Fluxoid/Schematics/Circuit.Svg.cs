using Fluxoid.Schematics;

namespace Fluxoid;

public sealed partial class Circuit
{
    /// <summary>The circuit's schematic, as the text of a self-contained SVG file.</summary>
    /// <exception cref="NoAnswerException">It would have too many symbols or crossings to read.</exception>
    public string ToSvg() => Schematic.Svg(this);
}
