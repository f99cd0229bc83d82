using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>The current-phase relation beside the effective potential.</summary>
internal static class CurvePlot
{
    private const int AcrossColumn = 0;
    private const int CurrentColumn = 1;
    private const int EnergyColumn = 2;
    private const int StableColumn = 3;

    private static readonly Pen StablePen = new(Palette.Main, Pen.Bold);
    private static readonly Pen UnstablePen = new Pen(Palette.Contrast, Width: 1.8f).Dashed;

    public static Figure Draw(Circuit circuit, Table curve) =>
        new(Heading.Of(circuit), [Panel(curve, CurrentColumn), Panel(curve, EnergyColumn)]);

    private static Panel Panel(Table curve, int column)
    {
        var points = curve.Points(AcrossColumn, column);
        var x = Scale.Exactly(curve.Columns[AcrossColumn], Extent.Of(curve.Values(AcrossColumn)));
        var panel = new Panel(x, Scale.Around(curve.Columns[column], curve.Values(column)));

        var folds = Folds(points);
        foreach (var fold in folds)
            panel.Band(points[fold.First].X, points[fold.Last + 1].X, Palette.Shade);
        if (column == CurrentColumn)
            panel.Rule(0);

        var stable = Stretch.Where(points.Length, row => curve.At(StableColumn, row) != 0);
        var unstable = Stretch.Where(points.Length, row => curve.At(StableColumn, row) == 0);
        panel.Lines(unstable.Select(stretch => Runs.Thin(stretch.WithNeighbours(points))), UnstablePen);
        panel.Lines(stable.Select(stretch => Runs.Thin(stretch.Of(points))), StablePen);
        if (unstable.Count > 0)
        {
            panel.Key.Add("stable", StablePen);
            panel.Key.Add("unstable", UnstablePen);
        }
        if (folds.Count > 0)
            panel.Key.AddArea("multivalued", Palette.Shade);
        return panel;
    }

    /// <summary>The steps on which the curve runs backwards, and so has several values.</summary>
    private static List<Stretch> Folds(Coordinates[] points) =>
        Stretch.Where(points.Length - 1, i => (points[i + 1].X - points[i].X) * (points[^1].X - points[0].X) < 0);
}
