using System.Text.RegularExpressions;

namespace Fluxoid.Schematics;

/// <summary>Names and formulas as a figure shows them.</summary>
internal static partial class Wording
{
    // Longer ones would spread the drawing out. The tooltip has them whole.
    private const int MostLettersOfName = 16;
    private const int MostLettersOfValue = 22;

    /// <summary>The keys that say most of an element; the first that it has is shown.</summary>
    private static readonly string[] MainKeys =
    [
        "energy",
        "EJ",
        "Ic",
        "LJ",
        "L",
        "EL",
        "gap",
        "I",
        "R",
        "Z0",
        "C",
        "EC",
    ];

    /// <summary>The sign and the unit already tell these.</summary>
    private static readonly string[] PlainKeys = ["L", "C", "R", "I", "Z0", "Ic", "delay"];

    private static readonly Dictionary<string, string> Signs = new()
    {
        ["alpha"] = "α",
        ["beta"] = "β",
        ["gamma"] = "γ",
        ["delta"] = "δ",
        ["theta"] = "θ",
        ["sigma"] = "σ",
        ["phi"] = "φ",
        ["pi"] = "π",
        ["Phi0"] = "Φ₀",
        ["Ohm"] = "Ω",
        ["kOhm"] = "kΩ",
        ["uA"] = "µA",
        ["uH"] = "µH",
        ["ueV"] = "µeV",
    };

    public static string Name(string name) => Shortened(name, MostLettersOfName);

    public static string Counted(string name, int count) => count > 1 ? $"{Name(name)} ×{count}" : Name(name);

    public static string Formula(string source)
    {
        string signed = Word().Replace(source, word => Signs.GetValueOrDefault(word.Value, word.Value));
        string tight = Operator().Replace(signed, found => found.Value.Trim());
        return Shortened(tight.Replace('*', '·').Replace('-', '−'), MostLettersOfValue);
    }

    public static string Equation(string name, string source) =>
        name == source ? Formula(name) : $"{Formula(name)} = {Formula(source)}";

    /// <summary>The values that stand under an element's name.</summary>
    public static IEnumerable<TextLine> Values(Element element)
    {
        string?[] keys = [Array.Find(MainKeys, element.Values.ContainsKey), "Istar", "delay"];
        foreach (string key in keys.OfType<string>().Where(element.Values.ContainsKey))
        {
            // A value that only repeats the name says nothing.
            if (element.Values[key] != element.Name)
                yield return new(Value(key, element.Values[key]), Role.Value);
        }
        if (element.Values.TryGetValue("flux", out string? flux))
            yield return new(Equation("Φ", flux), Role.Flux);
    }

    public static string Tooltip(string path, Element element)
    {
        var values = element.Values.Select(pair => $"{pair.Key}: {pair.Value}");
        return string.Join('\n', [$"{path}: {element.Type}, {element.From} → {element.To}", .. values]);
    }

    private static string Value(string key, string source)
    {
        if (key == "energy")
            return Equation("U", source);
        return PlainKeys.Contains(key) || source.Contains(key, StringComparison.Ordinal)
            ? Formula(source)
            : Equation(key, source);
    }

    private static string Shortened(string text, int most) => text.Length > most ? text[..(most - 1)] + "…" : text;

    [GeneratedRegex(@"Phi0|\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@" *[*/] *")]
    private static partial Regex Operator();
}
