using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>A histogram of each quantity.</summary>
internal static class TolerancePlot
{
    public static Figure Draw(Circuit circuit, ToleranceOptions options, ToleranceResult result) =>
        new(
            $"{circuit.Name ?? "Circuit"}: {ToleranceReport.Summary(options, result)}; yield {Engineering.Percent(result.Yield, 3)}",
            [.. result.Quantities.Select(pair => Histogram(pair.Key, pair.Value))]
        );

    private static Panel Histogram(string name, Distribution each)
    {
        var (edges, counts) = (each.HistogramEdges, each.HistogramCounts);
        double top = 1.08 * counts.Append(1).Max();
        var panel = new Panel(
            Scale.Around(new(name, each.Unit), edges.Append(each.Mean)),
            Scale.Between(new("samples", ""), 0, top)
        );
        if (counts.Count > 0)
        {
            Coordinates[] outline =
            [
                new(edges[0], 0),
                .. counts.SelectMany(
                    (count, bin) => new Coordinates[] { new(edges[bin], count), new(edges[bin + 1], count) }
                ),
                new(edges[^1], 0),
            ];
            panel.Area(outline, Palette.Main.WithAlpha(0.35));
            panel.Lines([outline], Palette.Main, 1.5f);
        }
        if (double.IsFinite(each.Mean))
            panel.Lines(
                [
                    [new(each.Mean, 0), new(each.Mean, top)],
                ],
                Palette.Contrast,
                dashed: true
            );
        panel.KeyLine(
            $"mean {Engineering.Value(each.Mean, each.Unit, 5)}, std {Engineering.Value(each.StandardDeviation, each.Unit, 3)}",
            Palette.Contrast,
            dashed: true
        );
        return panel;
    }
}
