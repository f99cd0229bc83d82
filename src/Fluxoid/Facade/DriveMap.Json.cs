using System.Text.Json;
using Fluxoid.Formats;

namespace Fluxoid;

public sealed partial class DriveMap
{
    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() =>
        Json.Object(json =>
        {
            json.Numbers("frequencies", Frequencies);
            json.Numbers("amplitudes", Amplitudes);
            json.WriteString("amplitude", Amplitude.Name);
            json.Strings("states", States);
            json.WriteNumber("levels", Levels);
            Write(json, "mixing", Mixing);
            Write(json, "quasi_levels", QuasiLevels);
            json.Objects("crossings", Crossings, crossing => Write(json, crossing));
            Column[] units =
            [
                new("frequencies", "GHz"),
                Amplitude with
                {
                    Name = "amplitudes",
                },
                new("mixing", ""),
                new("quasi_levels", "GHz"),
                new("frequency", "GHz"),
                new("rate", "GHz"),
            ];
            json.UnitsAndWarnings(Named.Units(units), Warnings);
        });

    private static void Write(Utf8JsonWriter json, Crossing crossing)
    {
        json.WriteString("state", crossing.State);
        json.WriteNumber("partner", crossing.Partner);
        json.Map("partner_parts", crossing.PartnerParts, json.WriteNumberValue);
        json.WriteNumber("photons", crossing.Photons);
        json.Number("frequency", crossing.Frequency);
        json.Number("amplitude", crossing.Amplitude);
        json.Number("rate", crossing.Rate);
    }

    /// <summary>By state, then by frequency, then by amplitude.</summary>
    private void Write(Utf8JsonWriter json, string name, IReadOnlyList<ReadOnlyMemory<double>> arrays) =>
        json.Array(name, arrays, own =>
            json.Array(null, own.ToArray().Chunk(Amplitudes.Count), row => json.Numbers(null, row))
        );
}
