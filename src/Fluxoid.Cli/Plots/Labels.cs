using System.Text.RegularExpressions;

namespace Fluxoid.Cli.Plots;

/// <summary>Text as plots show it.</summary>
internal static partial class Labels
{
    /// <summary>The letters that fit along the side of a small panel.</summary>
    private const int LongestLabel = 44;

    /// <summary>The same, less room for a unit.</summary>
    private const int LongestName = 36;

    /// <summary>Plain text that fits, with units in their symbols.</summary>
    public static string Text(string text, int longest = LongestLabel)
    {
        string shown = Micro().Replace(Terminal.Plain(text), "µ").Replace("Phi0", "Φ₀");
        return shown.Length <= longest ? shown : string.Concat(shown.EnumerateRunes().Take(longest - 1)) + "…";
    }

    public static string Axis(string name, string unit) =>
        Text(name, LongestName) + (unit == "" ? "" : $" ({Text(unit)})");

    [GeneratedRegex(@"\bu(?=(A|H|F|V|W|s|Phi0)\b)")]
    private static partial Regex Micro();
}
