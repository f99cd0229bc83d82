using ScottPlot;
using SkiaSharp;

namespace Fluxoid.Cli.Plots;

/// <summary>A panel's legend. It stands above the axes, where it hides no data. Sizes are in pixels.</summary>
internal sealed class Key
{
    /// <summary>A longer legend would squeeze the axes, so it is left out.</summary>
    private const int MostItems = 12;

    private const int FontSize = 13;
    private const int DotSize = 7;
    private const int AreaWidth = 10;
    private const int Padding = 3;

    // For foreseeing how the items will wrap, before there is anything to measure.
    private const int SymbolWidth = 44;
    private const double LetterWidth = 7.5;
    private const int SideMargins = 120;
    private const int RowHeight = 19;
    private const int TopMargin = 12;

    private readonly List<LegendItem> items = [];

    private bool IsShown => items.Count is > 0 and <= MostItems;

    public void Add(string text, Pen pen) =>
        items.Add(
            new()
            {
                LabelText = Labels.Text(text),
                LineColor = pen.Colour,
                LineWidth = pen.Width,
                LinePattern = pen.Pattern,
            }
        );

    public void Add(string text, Dot dot)
    {
        var style = new MarkerStyle(dot.Shape, DotSize, dot.Colour) { LineWidth = Pen.Thin, LineColor = dot.Colour };
        items.Add(new() { LabelText = Labels.Text(text), MarkerStyle = style });
    }

    public void AddArea(string text, Color colour) => Add(text, new Pen(colour, AreaWidth));

    /// <summary>The room that the legend needs above a panel of this width.</summary>
    public int Height(float panelWidth)
    {
        if (!IsShown)
            return 0;
        double length = items.Sum(item => SymbolWidth + LetterWidth * item.LabelText.Length);
        int rows = 1 + (int)(length / (panelWidth - SideMargins));
        return TopMargin + RowHeight * rows;
    }

    public void Draw(Legend legend, SKCanvas canvas, PixelRect room)
    {
        if (!IsShown)
            return;
        legend.ManualItems.AddRange(items);
        legend.IsVisible = true;
        legend.Orientation = Orientation.Horizontal;
        legend.FontSize = FontSize;
        legend.TightHorizontalWrapping = true;
        legend.Margin = new(0);
        legend.Padding = new(Padding);
        legend.OutlineWidth = 0;
        legend.ShadowColor = Colors.Transparent;
        legend.BackgroundColor = Colors.Transparent;
        using var paint = Paint.NewDisposablePaint();
        legend.Render(canvas, paint, room, Alignment.LowerLeft);
    }
}
