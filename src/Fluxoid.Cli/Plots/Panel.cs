using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Fluxoid.Cli.Plots;

/// <summary>One pair of axes. Everything is given in the data's units.</summary>
internal sealed class Panel
{
    private const int LabelSize = 15,
        TickSize = 13,
        MostLegendItems = 12;

    private readonly Scale x,
        y;
    private readonly Plot plot;
    private readonly List<LegendItem> legend = [];
    private bool hasColourBar;

    public Panel(Scale x, Scale y)
    {
        PlotFont.Install();
        (this.x, this.y, plot) = (x, y, new());
        Style(plot.Axes.Bottom, x);
        Style(plot.Axes.Left, y);
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.07);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
    }

    /// <summary>Joins the points of each run, and shows a run of one as a dot.</summary>
    public void Lines(IEnumerable<Coordinates[]> runs, Color colour, float width = 2, bool dashed = false)
    {
        var drawn = runs.ToLookup(run => run.Length > 1);
        foreach (var run in drawn[true])
        {
            var line = plot.Add.ScatterLine(Place(run), colour);
            (line.LineWidth, line.LinePattern) = (width, dashed ? LinePattern.DenselyDashed : LinePattern.Solid);
        }
        Dots(drawn[false].SelectMany(run => run), colour, size: width + 2);
    }

    public void Dots(
        IEnumerable<Coordinates> points,
        Color colour,
        float size = 5,
        MarkerShape shape = MarkerShape.FilledCircle
    )
    {
        if (Place(points.Where(point => double.IsFinite(point.X + point.Y))) is not [_, ..] placed)
            return;
        var dots = plot.Add.ScatterPoints(placed, colour);
        (dots.MarkerSize, dots.MarkerShape, dots.MarkerLineWidth) = (
            size,
            shape,
            shape == MarkerShape.FilledCircle ? 0 : 1.5f
        );
    }

    public void Area(IEnumerable<Coordinates> outline, Color colour)
    {
        var area = plot.Add.Polygon(Place(outline));
        (area.FillColor, area.LineWidth) = (colour, 0);
    }

    public void Band(double from, double to, Color colour) =>
        Area([new(from, y.Low), new(from, y.High), new(to, y.High), new(to, y.Low)], colour);

    public void Rule(double height) =>
        Lines(
            [
                [new(x.Low, height), new(x.High, height)],
            ],
            Palette.Guide,
            1
        );

    public void Note(string text, Coordinates at, Color colour, Alignment alignment)
    {
        var note = plot.Add.Text(Labels.Text(text), x.Place(at.X), y.Place(at.Y));
        (note.LabelFontColor, note.LabelFontSize, note.LabelAlignment) = (colour, TickSize, alignment);
    }

    /// <summary>Fills the panel with cells, whose first row is the top one.</summary>
    public void Heat(double[,] cells, Scale colours)
    {
        // Where the sign changes, zero is white.
        double reach = Math.Max(-colours.Low, colours.High);
        bool signed = Math.Min(-colours.Low, colours.High) > 1e-6 * reach;
        var map = plot.Add.Heatmap(cells);
        map.Colormap = signed ? new ScottPlot.Colormaps.Balance() : new ScottPlot.Colormaps.Viridis();
        map.ManualRange = signed
            ? new(-reach * colours.Factor, reach * colours.Factor)
            : new(colours.Low * colours.Factor, colours.High * colours.Factor);
        map.NaNCellColor = Palette.Guide;
        map.Rectangle = new CoordinateRect(x.Place(x.Low), x.Place(x.High), y.Place(y.Low), y.Place(y.High));
        Style(plot.Add.ColorBar(map).Axis, colours);
        plot.HideGrid();
        hasColourBar = true;
    }

    public void HideHorizontalTicks() => plot.Axes.Bottom.TickGenerator = new EmptyTickGenerator();

    public void KeyLine(string text, Color colour, float width = 2, bool dashed = false) =>
        legend.Add(
            new()
            {
                LabelText = Labels.Text(text),
                LineColor = colour,
                LineWidth = width,
                LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid,
            }
        );

    public void KeyDot(string text, Color colour, MarkerShape shape = MarkerShape.FilledCircle) =>
        legend.Add(
            new()
            {
                LabelText = Labels.Text(text),
                MarkerStyle = new(shape, 7, colour) { LineWidth = 1.5f, LineColor = colour },
            }
        );

    public void KeyArea(string text, Color colour) => KeyLine(text, colour, width: 10);

    /// <summary>Draws the panel, once.</summary>
    public void Draw(SKCanvas canvas, PixelRect cell)
    {
        using var drawn = plot;
        int keyRows = legend.Count is 0 or > MostLegendItems
            ? 0
            : 1 + (int)(legend.Sum(item => 44 + 7.5 * item.LabelText.Length) / (cell.Width - 120));
        plot.Axes.SetLimits(x.Place(x.Low), x.Place(x.High), y.Place(y.Low), y.Place(y.High));
        var padding = new PixelPadding(
            left: 92,
            right: hasColourBar ? 120 : 24,
            bottom: 56,
            top: Math.Max(30, 12 + 19 * keyRows)
        );
        plot.Layout.Fixed(padding);
        plot.HideLegend();

        // ScottPlot draws its first frame twice, which would double an SVG.
        using (var rehearsal = new SKNoDrawCanvas((int)cell.Width, (int)cell.Height))
            plot.Render(rehearsal, (int)cell.Width, (int)cell.Height);
        canvas.Save();
        canvas.Translate(cell.Left, cell.Top);
        plot.Render(canvas, (int)cell.Width, (int)cell.Height);
        if (keyRows > 0)
            DrawLegend(canvas, new(padding.Left, cell.Width - padding.Right, padding.Top, 0));
        canvas.Restore();
    }

    /// <summary>Above the axes, where it hides no data.</summary>
    private void DrawLegend(SKCanvas canvas, PixelRect room)
    {
        var key = plot.Legend;
        key.ManualItems.AddRange(legend);
        (key.IsVisible, key.Orientation, key.FontSize, key.TightHorizontalWrapping, key.Margin, key.Padding) = (
            true,
            Orientation.Horizontal,
            TickSize,
            true,
            new(0),
            new(3)
        );
        (key.OutlineWidth, key.ShadowColor, key.BackgroundColor) = (0, Colors.Transparent, Colors.Transparent);
        using var paint = Paint.NewDisposablePaint();
        key.Render(canvas, paint, room, Alignment.LowerLeft);
    }

    private Coordinates[] Place(IEnumerable<Coordinates> points) =>
        [.. points.Select(point => new Coordinates(x.Place(point.X), y.Place(point.Y)))];

    private static void Style(IAxis axis, Scale scale)
    {
        (axis.Label.Text, axis.Label.FontSize, axis.Label.Bold, axis.TickLabelStyle.FontSize) = (
            scale.Label,
            LabelSize,
            false,
            TickSize
        );
        axis.TickLabelStyle.OffsetY = 2;
        axis.TickGenerator = new NumericAutomatic
        {
            LabelFormatter = scale.Tick,
            MinimumTickSpacing = axis is IXAxis ? 55 : 32,
        };
    }
}
