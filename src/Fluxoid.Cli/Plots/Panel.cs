using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Fluxoid.Cli.Plots;

/// <summary>One pair of axes. Everything is given in the data's units.</summary>
internal sealed class Panel : IDisposable
{
    // In pixels. The margins are fixed, so that the axes of neighbouring panels line up.
    private const int LabelSize = 15;
    private const int TickSize = 13;
    private const int TagSize = 11;
    private const int TickOffset = 2;
    private const int HorizontalTickSpacing = 55;
    private const int VerticalTickSpacing = 32;
    private const int LeftMargin = 92;
    private const int RightMargin = 24;
    private const int ColourBarMargin = 120;
    private const int BottomMargin = 56;
    private const int LeastTopMargin = 30;

    /// <summary>A lone point is this much wider than its line, to be seen.</summary>
    private const int LonePointGrowth = 2;

    /// <summary>Values that cross zero by less than this share of their size have one sign, but for rounding.</summary>
    private const double SignNoise = 1e-6;

    private readonly Scale x;
    private readonly Scale y;
    private readonly Plot plot;
    private int rightMargin = RightMargin;

    public Panel(Scale x, Scale y)
    {
        PlotFont.Install();
        this.x = x;
        this.y = y;
        plot = new();
        Style(plot.Axes.Bottom, x);
        Style(plot.Axes.Left, y);
        plot.Grid.MajorLineColor = Palette.Grid;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
    }

    public Key Key { get; } = new();

    public void Line(Coordinates[] run, Pen pen) => Lines([run], pen);

    /// <summary>Joins the points of each run, and shows a run of one as a dot.</summary>
    public void Lines(IEnumerable<Coordinates[]> runs, Pen pen)
    {
        List<Coordinates> lonePoints = [];
        foreach (var run in runs)
        {
            if (run.Length <= 1)
            {
                lonePoints.AddRange(run);
                continue;
            }
            var line = plot.Add.ScatterLine(Place(run), pen.Colour);
            line.LineWidth = pen.Width;
            line.LinePattern = pen.Pattern;
        }
        Dots(lonePoints, new(pen.Colour, pen.Width + LonePointGrowth));
    }

    public void Dots(IEnumerable<Coordinates> points, Dot dot)
    {
        var placed = Place(points.Where(point => double.IsFinite(point.X + point.Y)));
        if (placed.Length == 0)
            return;
        var dots = plot.Add.ScatterPoints(placed, dot.Colour);
        dots.MarkerSize = dot.Size;
        dots.MarkerShape = dot.Shape;
        dots.MarkerLineWidth = dot.Shape == MarkerShape.FilledCircle ? 0 : Pen.Thin;
    }

    public void Area(IEnumerable<Coordinates> outline, Color colour)
    {
        var area = plot.Add.Polygon(Place(outline));
        area.FillColor = colour;
        area.LineWidth = 0;
    }

    public void Band(double from, double to, Color colour) =>
        Area([new(from, y.Low), new(from, y.High), new(to, y.High), new(to, y.Low)], colour);

    public void Rule(double height) =>
        Line([new(x.Low, height), new(x.High, height)], new(Palette.Guide, Pen.Hairline));

    public void Note(string text, Coordinates at, Color colour, Alignment alignment)
    {
        var note = plot.Add.Text(Labels.Text(text), x.Place(at.X), y.Place(at.Y));
        note.LabelFontColor = colour;
        note.LabelFontSize = TickSize;
        note.LabelAlignment = alignment;
    }

    /// <summary>A note on a light ground, which can be read over a heat map.</summary>
    public void Tag(string text, Coordinates centre)
    {
        var tag = plot.Add.Text(Labels.Text(text), x.Place(centre.X), y.Place(centre.Y));
        tag.LabelFontColor = Colors.Black;
        tag.LabelFontSize = TagSize;
        tag.LabelAlignment = Alignment.MiddleCenter;
        tag.LabelBackgroundColor = Colors.White.WithAlpha(0.85);
        tag.LabelPadding = TickOffset;
    }

    /// <summary>Fills the panel with cells, whose first row is the top one.</summary>
    public void Heat(double[,] cells, Scale colours, Color? missing = null)
    {
        var map = plot.Add.Heatmap(cells);
        double reach = Math.Max(-colours.Low, colours.High);
        bool changesSign = Math.Min(-colours.Low, colours.High) > SignNoise * reach;
        if (changesSign)
        {
            // Zero is white.
            map.Colormap = new ScottPlot.Colormaps.Balance();
            map.ManualRange = new(-reach * colours.Factor, reach * colours.Factor);
        }
        else
        {
            map.Colormap = new ScottPlot.Colormaps.Viridis();
            map.ManualRange = new(colours.Low * colours.Factor, colours.High * colours.Factor);
        }
        map.NaNCellColor = missing ?? Palette.Guide;
        map.Rectangle = new CoordinateRect(x.Place(x.Low), x.Place(x.High), y.Place(y.Low), y.Place(y.High));
        Style(plot.Add.ColorBar(map).Axis, colours);
        plot.HideGrid();
        rightMargin = ColourBarMargin;
    }

    public void HideHorizontalTicks() => plot.Axes.Bottom.TickGenerator = new EmptyTickGenerator();

    /// <summary>Draws the panel, once.</summary>
    public void Draw(SKCanvas canvas, PixelRect cell)
    {
        int width = (int)cell.Width;
        int height = (int)cell.Height;
        int topMargin = Math.Max(LeastTopMargin, Key.Height(width));
        plot.Axes.SetLimits(x.Place(x.Low), x.Place(x.High), y.Place(y.Low), y.Place(y.High));
        plot.Layout.Fixed(new PixelPadding(LeftMargin, rightMargin, BottomMargin, topMargin));
        plot.HideLegend();

        // ScottPlot draws its first frame twice, which would double an SVG.
        using (var rehearsal = new SKNoDrawCanvas(width, height))
            plot.Render(rehearsal, width, height);
        canvas.Save();
        canvas.Translate(cell.Left, cell.Top);
        plot.Render(canvas, width, height);
        Key.Draw(plot.Legend, canvas, new(LeftMargin, width - rightMargin, topMargin, 0));
        canvas.Restore();
    }

    public void Dispose() => plot.Dispose();

    private static void Style(IAxis axis, Scale scale)
    {
        axis.Label.Text = scale.Label;
        axis.Label.FontSize = LabelSize;
        axis.Label.Bold = false;
        axis.TickLabelStyle.FontSize = TickSize;
        axis.TickLabelStyle.OffsetY = TickOffset;
        axis.TickGenerator = new NumericAutomatic
        {
            LabelFormatter = scale.Tick,
            MinimumTickSpacing = axis is IXAxis ? HorizontalTickSpacing : VerticalTickSpacing,
            IntegerTicksOnly = scale.IsLogarithmic,
        };
    }

    private Coordinates[] Place(IEnumerable<Coordinates> points) =>
        [.. points.Select(point => new Coordinates(x.Place(point.X), y.Place(point.Y)))];
}
