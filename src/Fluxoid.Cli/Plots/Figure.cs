using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Fluxoid.Cli.Plots;

internal enum PictureFormat
{
    Png,
    Svg,
}

/// <summary>A titled grid of panels, filled row by row. Sizes are in pixels.</summary>
internal sealed class Figure
{
    /// <summary>A picture with more would be too large to read.</summary>
    private const int MostPanels = 24;
    private const int MostColumns = 3;
    private const int TitleHeight = 40;
    private const int TitleMargins = 30;
    private const float TitleBaseline = 0.7f * TitleHeight;
    private const int TitleSize = 17;
    private const int SmallestTitleSize = 10;

    /// <summary>About the width of a letter at the smallest size.</summary>
    private const int NarrowestLetter = 6;

    /// <summary>A PNG has twice the pixels each way, to stay sharp on slides and dense screens.</summary>
    private const int PngScale = 2;

    private static readonly SKSizeI LoneCell = new(860, 560);
    private static readonly SKSizeI StackedCell = new(860, 330);
    private static readonly SKSizeI GridCell = new(560, 390);

    private readonly string title;
    private readonly IReadOnlyList<Panel> panels;
    private readonly int columns;
    private readonly SKSizeI cell;

    public Figure(string title, IReadOnlyList<Panel> panels, int? columns = null)
    {
        this.title = title;
        this.panels = panels;
        this.columns = columns ?? ColumnsFor(panels.Count);
        cell = (panels.Count, this.columns) switch
        {
            (1, _) => LoneCell,
            (_, 1) => StackedCell,
            _ => GridCell,
        };
    }

    private int Rows => (panels.Count + columns - 1) / columns;
    private int Width => columns * cell.Width;
    private int Height => TitleHeight + Rows * cell.Height;

    public static void RefuseCrowd(int panels)
    {
        if (panels > MostPanels)
            throw new InputException(
                $"a plot is limited to {MostPanels} panels; ask for fewer quantities, or leave out --plot"
            );
    }

    /// <summary>Draws the figure, which uses up its panels.</summary>
    public byte[] Encode(PictureFormat format) => format == PictureFormat.Png ? Png() : Svg();

    /// <summary>Four panels make a square, where full rows would leave one alone.</summary>
    private static int ColumnsFor(int panels) => panels == 4 ? 2 : Math.Min(panels, MostColumns);

    private byte[] Png()
    {
        using var surface = SKSurface.Create(new SKImageInfo(PngScale * Width, PngScale * Height));
        surface.Canvas.Scale(PngScale);
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var png = image.Encode();
        return png.ToArray();
    }

    private byte[] Svg()
    {
        using var buffer = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), buffer))
            Draw(canvas);

        // Skia writes no view box, which slides need to rescale the picture, and no font to fall back on.
        string svg = Encoding.UTF8.GetString(buffer.ToArray());
        svg = svg.Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" style=\"image-rendering:pixelated\" ");
        svg = svg.Replace(
            $"font-family=\"{PlotFont.Family}\"",
            $"font-family=\"{PlotFont.Family}, Verdana, sans-serif\""
        );
        return Encoding.UTF8.GetBytes(svg);
    }

    private void Draw(SKCanvas canvas)
    {
        using var background = new SKPaint { Color = SKColors.White, IsAntialias = true };
        canvas.DrawRect(0, 0, Width, Height, background);
        foreach (var (i, panel) in panels.Index())
        {
            int left = i % columns * cell.Width;
            int top = TitleHeight + i / columns * cell.Height;
            panel.Draw(canvas, new PixelRect(left, left + cell.Width, top + cell.Height, top));
            panel.Dispose();
        }
        DrawTitle(canvas);
    }

    /// <summary>A long title is first shrunk, and then cut.</summary>
    private void DrawTitle(SKCanvas canvas)
    {
        string text = Labels.Text(title, longest: Width / NarrowestLetter);
        using var font = new SKFont(PlotFont.Install(), TitleSize) { Subpixel = true, LinearMetrics = true };
        float fittingSize = TitleSize * (Width - TitleMargins) / font.MeasureText(text);
        font.Size = Math.Clamp(fittingSize, SmallestTitleSize, TitleSize);
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawText(text, Width / 2f, TitleBaseline, SKTextAlign.Center, font, ink);
    }
}
