using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>The current-phase relation beside the effective potential, and then any quantities.</summary>
internal static class CurvePlot
{
    /// <summary>The current's and the energy's.</summary>
    public const int OwnPanels = 2;

    private const int AcrossColumn = 0;
    private const int CurrentColumn = 1;
    private const int EnergyColumn = 2;
    private const int StableColumn = 3;

    private static readonly Pen StablePen = new(Palette.Main, Pen.Bold);
    private static readonly Pen UnstablePen = new Pen(Palette.Contrast, Width: 1.8f).Dashed;

    /// <summary>The table ends with some quantities' columns.</summary>
    public static Figure Draw(Circuit circuit, Table curve, int quantities)
    {
        int[] drawn = [CurrentColumn, EnergyColumn, .. Enumerable.Range(curve.Columns.Count - quantities, quantities)];
        return new(Heading.Of(circuit), [.. drawn.Select(column => Panel(curve, column))]);
    }

    private static Panel Panel(Table curve, int column)
    {
        var points = curve.Points(AcrossColumn, column);
        var x = Scale.Exactly(curve.Columns[AcrossColumn], Extent.Of(curve.Values(AcrossColumn)));
        var y = IsQuantity(column)
            ? Scale.AroundMost(curve.Columns[column], curve.Values(column), curve.RowCount)
            : Scale.Around(curve.Columns[column], curve.Values(column));
        var panel = new Panel(x, y);

        var folds = Folds(points);
        foreach (var fold in folds)
            panel.Band(points[fold.First].X, points[fold.Last + 1].X, Palette.Shade);
        if (column == CurrentColumn)
            panel.Rule(0);

        var stable = Stretch.Where(points.Length, row => curve.At(StableColumn, row) != 0);
        var unstable = Stretch.Where(points.Length, row => curve.At(StableColumn, row) == 0);
        panel.Lines(unstable.SelectMany(stretch => RunsOf(stretch.WithNeighbours(points), column)), UnstablePen);
        panel.Lines(stable.SelectMany(stretch => RunsOf(stretch.Of(points), column)), StablePen);
        if (unstable.Count > 0)
        {
            panel.Key.Add("stable", StablePen);
            panel.Key.Add("unstable", UnstablePen);
        }
        if (folds.Count > 0)
            panel.Key.AddArea("multivalued", Palette.Shade);
        return panel;
    }

    private static bool IsQuantity(int column) => column > StableColumn;

    /// <summary>A quantity may have gaps and poles, and a junction's phase wraps round.</summary>
    private static IEnumerable<Coordinates[]> RunsOf(Coordinates[] points, int column) =>
        IsQuantity(column) ? Runs.Split(points, Continuity.OneBranch) : [Runs.Thin(points)];

    /// <summary>The steps on which the curve runs backwards, and so has several values.</summary>
    private static List<Stretch> Folds(Coordinates[] points) =>
        Stretch.Where(points.Length - 1, i => (points[i + 1].X - points[i].X) * (points[^1].X - points[0].X) < 0);
}
