using ScottPlot;
using SkiaSharp;

namespace Fluxoid.Cli.Plots;

/// <summary>
/// The embedded font, given for every request, so that plots look the same on any machine, even one with no fonts.
/// </summary>
internal sealed class PlotFont : IFontResolver
{
    public const string Family = "DejaVu Sans";

    private static readonly Lazy<SKTypeface> Face = new(() =>
    {
        using var stream = typeof(PlotFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf")!;
        var face = SKTypeface.FromData(SKData.Create(stream));
        Fonts.FontResolvers.Insert(0, new PlotFont());
        Fonts.Default = Family;
        return face;
    });

    /// <summary>Loads the font, and makes it ScottPlot's.</summary>
    public static SKTypeface Install()
    {
        try
        {
            return Face.Value;
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new IOException(
                "plots need the libSkiaSharp library beside the command; "
                    + "copy the command's whole folder, or link to it"
            );
        }
    }

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        Face.Value;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Face.Value;
}
