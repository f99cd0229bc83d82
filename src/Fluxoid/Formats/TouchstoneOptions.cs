using System.Numerics;

namespace Fluxoid.Formats;

/// <summary>A Touchstone file's option line, such as <c># GHz S MA R 50</c>, which also shows its defaults.</summary>
internal sealed record TouchstoneOptions(double PerGigahertz = 1, string Format = "MA")
{
    /// <summary>In Ohm: one for all the ports, or one for each.</summary>
    public double[] References { get; init; } = [50];

    public static TouchstoneOptions Parse(string[] words, Place place)
    {
        var options = new TouchstoneOptions();
        for (int index = 0; index < words.Length; index++)
        {
            string word = words[index].ToUpperInvariant();
            options = word switch
            {
                "HZ" => options with { PerGigahertz = 1e9 },
                "KHZ" => options with { PerGigahertz = 1e6 },
                "MHZ" => options with { PerGigahertz = 1e3 },
                "GHZ" => options with { PerGigahertz = 1 },
                "THZ" => options with { PerGigahertz = 1e-3 },
                "RI" or "MA" or "DB" => options with { Format = word },
                "S" => options,
                "R" => options with { References = ReadReferences(words, ref index, place) },
                "Y" or "Z" or "H" or "G" => throw place.Error($"the file holds {word}-parameters; export S-parameters"),
                _ => throw place.Error(
                    $"{Text.Quote(words[index])} is no Touchstone option; the line should be like '# GHz S RI R 50'"
                ),
            };
        }
        return options;
    }

    public Complex ValueOf(double first, double second) =>
        Format == "RI"
            ? new(first, second)
            : Complex.FromPolarCoordinates(
                Format == "DB" ? Math.Pow(10, first / 20) : first,
                double.DegreesToRadians(second)
            );

    private static double[] ReadReferences(string[] words, ref int index, Place place)
    {
        string[] numbers = [.. words.Skip(index + 1).TakeWhile(word => !char.IsLetter(word[0]))];
        if (numbers.Length == 0)
            throw place.Error("R must be followed by the reference impedance, as in 'R 50'");
        index += numbers.Length;
        return numbers.Map(number => TouchstoneReader.Number(number, place));
    }
}
