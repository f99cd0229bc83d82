using System.Text.Json;
using Fluxoid.Studies;

namespace Fluxoid.Workbench;

/// <summary>
/// An amplifier's figures. The compression can take longer than all the rest, so those are offered first.
/// </summary>
internal static class AmplifierAnswer
{
    /// <summary>Enough to find a line's band among its ripples.</summary>
    private const int LinePoints = 151;

    public static Answer With(Interim interim) =>
        (circuit, _, run, json) =>
        {
            var quick = circuit.Amplify(OptionsFor(circuit) with { Compression = false }, run);
            interim.Offer(rough =>
            {
                Write(rough, quick);
                rough.Strings("warnings", quick.Warnings);
            });
            var whole = circuit.Amplify(OptionsFor(circuit) with { Input = quick.Input, Output = quick.Output }, run);
            Write(json, whole);
            return whole.Warnings;
        };

    /// <summary>A long line is taken in the direction and the band that its first view shows.</summary>
    private static AmplifierOptions OptionsFor(Circuit circuit)
    {
        if (SignalView.OfLongLine(circuit) is not var (pair, low, high))
            return new();
        var steps = Enumerable.Range(0, LinePoints).Select(step => double.Lerp(low, high, (step + 0.5) / LinePoints));
        return new()
        {
            Input = pair.Input,
            Output = pair.Output,
            Frequencies = [.. steps],
        };
    }

    private static void Write(Utf8JsonWriter json, Amplifier amplifier)
    {
        json.WriteString("input", amplifier.Input);
        json.WriteString("output", amplifier.Output);
        json.WriteString("limit", amplifier.Limit.ToString().ToLowerInvariant());
        if (amplifier.IsStable is { } isStable)
            json.WriteBoolean("stable", isStable);
        (Column Column, double Value)[] figures =
        [
            (new("peak gain", "dB"), amplifier.PeakGain),
            (new("at", "GHz"), amplifier.PeakFrequency),
            (new("bandwidth", "GHz"), amplifier.Bandwidth),
            (new("compression", "dBm"), amplifier.Compression),
            (new("efficiency", ""), amplifier.Efficiency),
            (new("margin", "dB"), amplifier.Margin),
        ];
        json.Objects("figures", figures, figure => json.Column(figure.Column, [figure.Value]));
        json.Table("byDrive", amplifier.ByDrive);
    }
}
