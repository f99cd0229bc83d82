using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>An amplifier's figures. The compression can take longer than all the rest, so those are offered first.</summary>
internal static class AmplifierAnswer
{
    public static Answer With(Interim interim) =>
        (circuit, _, run, json) =>
        {
            var quick = circuit.Amplify(new() { Compression = false }, run);
            interim.Offer(rough =>
            {
                Write(rough, quick);
                rough.Strings("warnings", quick.Warnings);
            });
            var whole = circuit.Amplify(new() { Input = quick.Input, Output = quick.Output }, run);
            Write(json, whole);
            return whole.Warnings;
        };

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
