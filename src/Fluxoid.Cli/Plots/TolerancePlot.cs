using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>A histogram of each quantity.</summary>
internal static class TolerancePlot
{
    /// <summary>The panel's height over the tallest bar's, which keeps that bar off the frame.</summary>
    private const double Headroom = 1.08;

    private static readonly Color Fill = Palette.Main.WithAlpha(0.35);
    private static readonly Pen MeanPen = new Pen(Palette.Contrast).Dashed;

    public static Figure Draw(Circuit circuit, ToleranceOptions options, ToleranceResult result)
    {
        string share = Engineering.Percent(result.Yield, digits: 3);
        string title = $"{circuit.Name ?? "Circuit"}: {ToleranceReport.Summary(options, result)}; yield {share}";
        return new(title, [.. result.Quantities.Select(pair => Histogram(pair.Key, pair.Value))]);
    }

    private static Panel Histogram(string name, Distribution distribution)
    {
        double mean = distribution.Mean;
        double top = Headroom * distribution.HistogramCounts.Append(1).Max();
        var x = Scale.Around(new(name, distribution.Unit), distribution.HistogramEdges.Append(mean));
        var panel = new Panel(x, Scale.Between(new("samples", ""), new(0, top)));
        if (distribution.HistogramCounts.Count > 0)
        {
            var outline = Outline(distribution.HistogramEdges, distribution.HistogramCounts);
            panel.Area(outline, Fill);
            panel.Line(outline, new(Palette.Main, Pen.Thin));
        }
        if (double.IsFinite(mean))
            panel.Line([new(mean, 0), new(mean, top)], MeanPen);
        string shownMean = Engineering.Value(mean, distribution.Unit, digits: 5);
        string shownSpread = Engineering.Value(
            distribution.StandardDeviation,
            Engineering.OfDifference(distribution.Unit),
            digits: 3
        );
        panel.Key.Add($"mean {shownMean}, std {shownSpread}", MeanPen);
        return panel;
    }

    private static Coordinates[] Outline(IReadOnlyList<double> edges, IReadOnlyList<double> counts)
    {
        List<Coordinates> outline = [new(edges[0], 0)];
        foreach (var (bin, count) in counts.Index())
        {
            outline.Add(new(edges[bin], count));
            outline.Add(new(edges[bin + 1], count));
        }
        return [.. outline, new(edges[^1], 0)];
    }
}
