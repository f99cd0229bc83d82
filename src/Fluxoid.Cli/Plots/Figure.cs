using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Fluxoid.Cli.Plots;

internal enum PictureFormat
{
    Png,
    Svg,
}

/// <summary>A titled grid of panels, filled row by row.</summary>
internal sealed class Figure(string title, IReadOnlyList<Panel> panels, int? columnCount = null)
{
    public const int MostPanels = 24;

    private const int TitleHeight = 40,
        TitleSize = 17,
        SmallestTitle = 10,
        PngScale = 2;

    private readonly int columns = columnCount
        ?? (
            panels.Count <= 3 ? panels.Count
            : panels.Count == 4 ? 2
            : 3
        );

    private (int Width, int Height) Cell =>
        panels.Count == 1 ? (860, 560)
        : columns == 1 ? (860, 330)
        : (560, 390);
    private int Width => columns * Cell.Width;
    private int Height => TitleHeight + (panels.Count + columns - 1) / columns * Cell.Height;

    public static void RefuseCrowd(int panels)
    {
        if (panels > MostPanels)
            throw new InputException($"a plot is limited to {MostPanels} panels; ask for fewer quantities");
    }

    public void Save(Stream output, PictureFormat format)
    {
        if (format == PictureFormat.Png)
        {
            using var surface = SKSurface.Create(new SKImageInfo(PngScale * Width, PngScale * Height));
            surface.Canvas.Scale(PngScale);
            Draw(surface.Canvas);
            using var image = surface.Snapshot();
            using var png = image.Encode();
            output.Write(png.AsSpan());
            return;
        }
        using var buffer = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), buffer))
            Draw(canvas);

        // Skia writes no view box, which slides need to rescale the picture, and no font to fall back on.
        output.Write(
            Encoding.UTF8.GetBytes(
                Encoding
                    .UTF8.GetString(buffer.ToArray())
                    .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" style=\"image-rendering:pixelated\" ")
                    .Replace(
                        $"font-family=\"{PlotFont.Family}\"",
                        $"font-family=\"{PlotFont.Family}, Verdana, sans-serif\""
                    )
            )
        );
    }

    private void Draw(SKCanvas canvas)
    {
        using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true };
        canvas.DrawRect(0, 0, Width, Height, paint);
        foreach (var (i, panel) in panels.Index())
        {
            int left = i % columns * Cell.Width,
                top = TitleHeight + i / columns * Cell.Height;
            panel.Draw(canvas, new PixelRect(left, left + Cell.Width, top + Cell.Height, top));
        }
        string text = Labels.Text(title, Width / 6);
        using var font = new SKFont(PlotFont.Install(), TitleSize) { Subpixel = true, LinearMetrics = true };
        font.Size = Math.Clamp(TitleSize * (Width - 30) / font.MeasureText(text), SmallestTitle, TitleSize);
        paint.Color = SKColors.Black;
        canvas.DrawText(text, Width / 2f, 0.7f * TitleHeight, SKTextAlign.Center, font, paint);
    }
}
