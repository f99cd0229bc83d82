using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class ScatterCommand : Verb
{
    /// <summary>The library's limit on a table, over the fewest columns; checked before any list is made.</summary>
    private const long MostRows = 200_000_000 / 3;

    private static readonly Option<string> Frequency = Frequencies
        .Flag("The frequencies, both ends included; a bare number is in GHz.")
        .Required();
    private static readonly Option<string[]> Over = Flags.Repeated(
        "--over",
        "NAME=FROM:TO:POINTS",
        "A parameter to vary too, which makes the plot a map."
    );
    private static readonly Option<string> Entry = Flags.Single(
        "--entry",
        "OUT,IN",
        "The entry to plot, by its feeds; a map's default is the first transmission, else the reflection."
    );
    private static readonly Option<bool> Cartesian = Flags.Switch(
        "--cartesian",
        "Tabulate real and imaginary parts, not size in dB and phase."
    );

    public ScatterCommand()
        : base(
            "scatter",
            "Tabulate or plot the S-matrix against frequency, or write it as Touchstone.",
            Flags.CircuitFile,
            [Frequency, Over, Entry, Cartesian, Flags.Format, Flags.Json, Flags.Plot, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        string[] inputs = [call.Get(Flags.CircuitFile)];
        var touchstone = TouchstoneOutput.IsAsked(call) ? new TouchstoneOutput(call, inputs) : null;
        var table = touchstone is null ? new TableOutput(call, inputs) : null;
        var circuit = call.LoadCircuit();
        var frequencies = Frequencies.Read(Frequency, call.Get(Frequency)!, circuit);
        Axis[] axes = [.. (call.Any(Over) ?? []).Select(text => Values.Axis(Over, text, circuit))];
        if (axes.Aggregate((double)frequencies.Points, (rows, axis) => rows * axis.Points) > MostRows)
            throw new InputException($"an S-matrix is limited to {MostRows:N0} rows; ask for fewer points");
        if (call.Get(Entry) is not null && !call.WantsPlot)
            throw new InputException("--entry chooses what --plot draws; the table holds every entry");

        // With no frequencies this only finds the state, so that a wrong feed or file name is refused before the work.
        var feeds = circuit.Scatter([], call.RunOptions()).Feeds;
        touchstone?.Check(feeds, axes);
        var plot = call.WantsPlot ? new ScatterPlot(axes, frequencies, feeds, ReadEntry(call, feeds)) : null;

        var map = call.Compute(run => circuit.ScatterMap(Frequencies.Along(frequencies), PointsOfGrid(axes), run));
        table?.Deliver(call.UnlessInterrupted(() => map.ToTable(call.Get(Cartesian))), Draw);
        touchstone?.Deliver(map, Heading.Of(circuit), Draw);

        Figure Draw() => plot!.Draw(circuit, map.ToTable());
    }

    private static FeedPair? ReadEntry(Call call, IReadOnlyList<string> feeds)
    {
        if (call.Get(Entry) is not { } text)
            return null;
        if (text.Split(',', StringSplitOptions.TrimEntries) is not [var output, var input])
            throw Values.Malformed(Entry, text, example: $"{feeds[^1]},{feeds[0]}");
        return new(NumberOf(output), NumberOf(input));

        int NumberOf(string name) =>
            feeds.ToList().IndexOf(name) is >= 0 and var number
                ? number
                : throw new InputException($"there is no feed '{name}'{Spelling.Suggest(name, feeds)}");
    }

    /// <summary>Each parameter's value at every point of the grid, the last one fastest.</summary>
    private static Axis[] PointsOfGrid(Axis[] axes)
    {
        var points = Enumerable.Range(0, (int)SizeOf(axes));
        return [.. axes.Select((axis, position) => Spread(axis, SizeOf(axes[(position + 1)..])))];

        Axis Spread(Axis axis, long repeats) =>
            new(axis.Name, points.Select(point => axis[point / repeats % axis.Points]));

        static long SizeOf(Axis[] grid) => grid.Aggregate(1L, (size, axis) => size * axis.Points);
    }
}
