using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class AmplifierReport
{
    /// <summary>The band's edges are interpolated between the curve's points.</summary>
    private const int WidthDigits = 4;

    public static Page Of(Circuit circuit, AmplifierOptions options, Amplifier amplifier)
    {
        var page = new Page().Line(Heading.Of(circuit));
        DriveTable.AddTo(page, circuit);
        page.Section(Verdict(amplifier));
        string[] margin = ["margin", Margin(amplifier)];
        if (amplifier.IsStable == false)
            return page.Table([
                ["growth", Value(amplifier.Growth, "GHz", WidthDigits)],
                margin,
            ]);
        return page.Table([
            ["peak gain", $"{Level(amplifier.PeakGain, "dB")} at {Value(amplifier.PeakFrequency, "GHz")}"],
            ["bandwidth", Band(amplifier)],
            ["compression", options.Compression ? Level(amplifier.Compression, "dBm") : "skipped"],
            ["efficiency", Percent(amplifier.Efficiency)],
            margin,
        ]);
    }

    private static string Verdict(Amplifier amplifier) =>
        amplifier.IsStable switch
        {
            false => "An oscillator, not an amplifier: the pumped state is unstable",
            true => $"From {amplifier.Input} to {amplifier.Output}, stable",
            null => $"From {amplifier.Input} to {amplifier.Output}; stability not checked, so it may oscillate",
        };

    private static string Band(Amplifier amplifier)
    {
        string width = Value(amplifier.Bandwidth, "GHz", WidthDigits);
        var (low, high) = amplifier.Band;
        return double.IsFinite(amplifier.Bandwidth)
            ? $"{width}, from {Value(low, "GHz")} to {Value(high, "GHz")}"
            : width;
    }

    private static string Margin(Amplifier amplifier)
    {
        string limit = amplifier.Limit == DriveLimit.Jump ? "a jump of the state" : "oscillation";
        return (amplifier.Limit, amplifier.Margin) switch
        {
            (DriveLimit.Unknown, _) => "not known",
            (DriveLimit.None, _) => "over 10 dB of drive",
            (_, double.NaN) => $"none; {limit} at the lowest drive tried",
            (_, var margin) => $"{Level(Math.Abs(margin), "dB")} of drive {(margin < 0 ? "past" : "below")} {limit}",
        };
    }
}
