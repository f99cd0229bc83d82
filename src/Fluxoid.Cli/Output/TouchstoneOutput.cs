using System.Text.RegularExpressions;
using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli.Output;

/// <summary>The outputs of a command that writes Touchstone. Making one checks them, so do that first.</summary>
internal sealed partial class TouchstoneOutput
{
    private readonly Call call;
    private readonly PlotOutput plot;
    private readonly string path;

    public TouchstoneOutput(Call call, IReadOnlyList<string> inputs)
    {
        this.call = call;
        path = call.Get(Flags.Output)!;
        if (call.Get(Flags.Format) is not null || call.Get(Flags.Json))
            throw new InputException($"'{path}' names a Touchstone file; leave out --format and --json, or rename it");
        call.OpenOutputs(inputs);
        plot = new(call);
    }

    public static bool IsAsked(Call call) => Extension().IsMatch(call.Get(Flags.Output) ?? "");

    /// <summary>Readers take the number of ports from the name, so a wrong one would scramble the data.</summary>
    public void Check(IReadOnlyList<string> feeds, IReadOnlyList<Axis> axes)
    {
        if (axes.Count > 0)
            throw new InputException(
                "a Touchstone file holds one trace; use --set in place of --over, or write the map as .csv"
            );
        string right = $".s{feeds.Count}p";
        if (!path.EndsWith(right, StringComparison.OrdinalIgnoreCase))
            throw new InputException(
                $"the circuit has {Page.Count(feeds.Count, "feed")}, so '{path}' must end in {right}"
            );
    }

    public void Deliver(ScatteringMap map, string title, Func<Figure> draw)
    {
        Terminal.Warn(map.Warnings);
        string text = call.UnlessInterrupted(() => map.Points[0].ToTouchstone(title));
        plot.Deliver(draw);
        call.Cancellation.ThrowIfCancellationRequested();
        call.Output.Write(text);
    }

    [GeneratedRegex(@"\.[sS]([0-9]+|[nN])[pP]$")]
    private static partial Regex Extension();
}
