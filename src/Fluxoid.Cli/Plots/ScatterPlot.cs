using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>An entry of an S-matrix, by its feeds' numbers from 0.</summary>
internal readonly record struct FeedPair(int Output, int Input);

/// <summary>An S-matrix's size and phase: lines against frequency, or maps against a parameter too.</summary>
internal sealed class ScatterPlot
{
    /// <summary>In dB. A lossless reflection is 0 dB but for rounding, which must not fill the panel.</summary>
    private const double LeastSizeRange = 0.1;

    /// <summary>The share of the range left free at each end of a curve.</summary>
    private const double Margin = 0.05;

    private readonly IReadOnlyList<string> feeds;
    private readonly SweptColumn frequency;
    private readonly SweptColumn[] varying;
    private readonly Axis[] held;
    private readonly FeedPair[] entries;

    /// <summary>Lays the plot out before the work, so that an impossible one is refused at once.</summary>
    public ScatterPlot(IReadOnlyList<Axis> axes, Axis frequencies, IReadOnlyList<string> feeds, FeedPair? entry)
    {
        this.feeds = feeds;
        frequency = new(axes.Count, frequencies);
        varying = [.. axes.Select((axis, column) => new SweptColumn(column, axis)).Where(each => each.Axis.Points > 1)];
        held = [.. axes.Where(axis => axis.Points == 1)];
        if (varying.Length > 1)
            throw new InputException("a map shows the frequency and one parameter; hold the others with --set");

        FeedPair firstTransmission = new(Math.Min(1, feeds.Count - 1), 0);
        var fromFirstFeed = Enumerable.Range(0, feeds.Count).Select(output => new FeedPair(output, 0));
        entries = entry is null && !IsMap ? [.. fromFirstFeed] : [entry ?? firstTransmission];
    }

    private bool IsMap => varying.Length == 1 && frequency.Axis.Points > 1;

    /// <summary>At one frequency, the lines run along the parameter.</summary>
    private SweptColumn Across => varying.FirstOrDefault(frequency);

    /// <summary>Draws a table of sizes and phases.</summary>
    public Figure Draw(Circuit circuit, Table table)
    {
        var shown = held.Aggregate(circuit, (changed, axis) => changed.With(axis.Name, axis[0]));
        string title = Heading.Of(shown, varying.Select(each => each.Axis.Name));
        return IsMap ? new(title, Maps(table)) : new(title, Lines(table), columns: 1);
    }

    private static Scale SizeColours(Column column, IEnumerable<double> sizes)
    {
        var range = Extent.Of(sizes);
        return Scale.Exactly(
            column,
            range.Width < LeastSizeRange ? new(range.High - LeastSizeRange, range.High) : range
        );
    }

    /// <summary>Adds whole turns, so that no step is over half a turn.</summary>
    private static Coordinates[] Unwrapped(Coordinates[] points)
    {
        double last = double.NaN;
        foreach (ref var point in points.AsSpan())
        {
            if (double.IsFinite(last))
                point.Y += Math.Tau * Math.Round((last - point.Y) / Math.Tau);
            last = point.Y;
        }
        return points;
    }

    /// <summary>The phase's column is the next.</summary>
    private int SizeColumn(FeedPair entry) => frequency.Column + 1 + 2 * (entry.Output * feeds.Count + entry.Input);

    private string NameOf(FeedPair entry) => $"S({feeds[entry.Output]}, {feeds[entry.Input]})";

    private Panel[] Maps(Table table)
    {
        int size = SizeColumn(entries[0]);
        string name = NameOf(entries[0]);
        var sizes = SizeColours(new($"|{name}|", "dB"), table.Values(size));
        var phases = Scale.Exactly(new($"phase of {name}", "rad"), Extent.Of(table.Values(size + 1)));
        return
        [
            HeatMap.DrawLines(table, Across, frequency, size, sizes),
            HeatMap.DrawLines(table, Across, frequency, size + 1, phases),
        ];
    }

    private Panel[] Lines(Table table)
    {
        Coordinates[][] sizes = [.. entries.Select(entry => table.Points(Across.Column, SizeColumn(entry)))];
        Coordinates[][] phases =
        [
            .. entries.Select(entry => Unwrapped(table.Points(Across.Column, SizeColumn(entry) + 1))),
        ];
        var sizeRange = Extent.Of(Heights(sizes));
        return
        [
            Curves(
                table,
                sizes,
                Scale.Exactly(new("size", "dB"), sizeRange.WithMargin(Margin).Widened(LeastSizeRange / 2))
            ),
            Curves(table, phases, Scale.Around(new("unwrapped phase", "rad"), Heights(phases))),
        ];

        static IEnumerable<double> Heights(Coordinates[][] curves) =>
            curves.SelectMany(curve => curve).Select(point => point.Y);
    }

    private Panel Curves(Table table, Coordinates[][] curves, Scale heights)
    {
        var panel = new Panel(Scale.Exactly(table.Columns[Across.Column], Extent.Of(Across.Axis)), heights);
        foreach (var (series, curve) in curves.Index())
        {
            var pen = new Pen(Palette.At(series));
            panel.Key.Add(NameOf(entries[series]), pen);

            // A sharp resonance looks like a pole, but only a gap may break its line.
            var stretches = Stretch.Where(curve.Length, i => double.IsFinite(curve[i].Y));
            panel.Lines(stretches.Select(stretch => Runs.Thin(stretch.Of(curve))), pen);
        }
        return panel;
    }
}
