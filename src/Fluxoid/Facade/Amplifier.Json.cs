using System.Text.Json;
using Fluxoid.Formats;

namespace Fluxoid;

public sealed partial class Amplifier
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.WriteString("input", Input);
            json.WriteString("output", Output);
            if (IsStable is { } isStable)
                json.WriteBoolean("stable", isStable);
            else
                json.WriteNull("stable");
            (Column Column, double Value)[] figures =
            [
                (new("peak_gain", "dB"), PeakGain),
                (new("peak_frequency", "GHz"), PeakFrequency),
                (new("bandwidth", "GHz"), Bandwidth),
                (new("compression", "dBm"), Compression),
                (new("efficiency", ""), Efficiency),
                (new("growth", "GHz"), Growth),
                (new("margin", "dB"), Margin),
            ];
            foreach (var (column, value) in figures)
                json.Number(column.Name, value);
            json.Numbers("band", [Band.Low, Band.High]);
            json.WriteString("limit", Limit.ToString().ToLowerInvariant());
            Write(json, "by_frequency", ByFrequency);
            Write(json, "by_drive", ByDrive);
            Column[] columns =
            [
                .. figures.Select(figure => figure.Column),
                new("band", "GHz"),
                .. ByFrequency.Columns,
                .. ByDrive.Columns,
            ];
            json.UnitsAndWarnings(Named.Units(columns), Warnings);
        });

    private static void Write(Utf8JsonWriter json, string name, Table table)
    {
        json.WriteStartObject(name);
        foreach (var (number, column) in table.Columns.Index())
            json.Numbers(column.Name, table[number].ToArray());
        json.WriteEndObject();
    }
}
