using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Plots;

/// <summary>The current-phase relation beside the effective potential.</summary>
internal static class CurvePlot
{
    private const int Across = 0,
        Current = 1,
        Energy = 2,
        Stable = 3;

    public static Figure Draw(Circuit circuit, Table curve) =>
        new(Heading.Of(circuit), [Panel(curve, Current), Panel(curve, Energy)]);

    private static Panel Panel(Table curve, int column)
    {
        var points = curve.Points(Across, column);
        var (left, right) = Scale.Extent(curve.Values(Across));
        var panel = new Panel(
            Scale.Exactly(curve.Columns[Across], left, right),
            Scale.Around(curve.Columns[column], curve.Values(column))
        );

        // Wherever the curve runs backwards, it has several values.
        var folded = Runs.Where(points.Length - 1, i =>
                (points[i + 1].X - points[i].X) * (points[^1].X - points[0].X) < 0
            )
            .ToList();
        foreach (var (first, last) in folded)
            panel.Band(points[first].X, points[last + 1].X, Palette.Shade);
        if (column == Current)
            panel.Rule(0);

        var unstable = Runs.Where(points.Length, i => curve.At(Stable, i) == 0).ToList();
        panel.Lines(
            unstable.Select(run =>
                Runs.Thin(points.AsSpan(Math.Max(0, run.First - 1)..Math.Min(points.Length, run.Last + 2)))
            ),
            Palette.Contrast,
            1.8f,
            dashed: true
        );
        panel.Lines(
            Runs.Where(points.Length, i => curve.At(Stable, i) != 0)
                .Select(run => Runs.Thin(points.AsSpan(run.First..(run.Last + 1)))),
            Palette.Main,
            2.6f
        );
        if (unstable.Count > 0)
        {
            panel.KeyLine("stable", Palette.Main, 2.6f);
            panel.KeyLine("unstable", Palette.Contrast, 1.8f, dashed: true);
        }
        if (folded.Count > 0)
            panel.KeyArea("multivalued", Palette.Shade);
        return panel;
    }
}
