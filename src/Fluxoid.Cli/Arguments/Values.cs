using System.Globalization;

namespace Fluxoid.Cli.Arguments;

/// <summary>Reads the values of flags: numbers, choices and pairs.</summary>
internal static class Values
{
    public static long? Whole(this Call call, Option<string> flag, long least, long most) =>
        call.Get(flag) is { } text ? Whole(text, flag.Name, least, most) : null;

    /// <summary>A whole number, which may be written as 1e6.</summary>
    public static long Whole(string text, string what, long least, long most)
    {
        if (
            !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            || !decimal.IsInteger(value)
            || value < least
        )
            throw new InputException($"{what} must be a whole number from {least}, not '{text}'");
        return value <= most ? (long)value : throw new InputException($"{what} is limited to {most}");
    }

    public static double? Positive(this Call call, Option<string> flag) =>
        call.Get(flag) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value > 0
        && double.IsFinite(value)
            ? value
        : throw new InputException($"{flag.Name} must be a number above 0, not '{text}'");

    /// <summary>A member of an enumeration, by its name in any letter case.</summary>
    public static T? Choice<T>(this Call call, Option<string> flag)
        where T : struct, Enum =>
        call.Get(flag) is not { } text
            ? null
            : Named<T>(text)
                ?? throw new InputException(
                    $"{flag.Name} cannot be '{text}'{Spelling.Suggest(text, Enum.GetNames<T>().Select(name => name.ToLowerInvariant()))}"
                );

    /// <summary>The member that a file's extension names, if any.</summary>
    public static T? Extension<T>(string? path)
        where T : struct, Enum => Named<T>(Path.GetExtension(path)?.TrimStart('.'));

    /// <summary>Splits NAME=VALUE.</summary>
    public static KeyValuePair<string, string> Pair(Option flag, string text, string example) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] value]
            ? new(name, value)
            : throw Malformed(flag, text, example);

    /// <summary>Splits NAME=A:B:..., which must have as many parts as the example.</summary>
    public static (string Name, string[] Parts) Range(Option flag, string text, string example)
    {
        var (name, range) = Pair(flag, text, example);
        string[] parts = range.Split(':', StringSplitOptions.TrimEntries);
        return parts.Length == example.Split(':').Length && !parts.Contains("")
            ? (name, parts)
            : throw Malformed(flag, text, example);
    }

    public static InputException Malformed(Option flag, string text, string example) =>
        new($"{flag.Name} takes {flag.HelpName}, as in '{flag.Name} {example}', not '{text}'");

    private static T? Named<T>(string? name)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Cast<T?>()
            .FirstOrDefault(value => string.Equals(value.ToString(), name, StringComparison.OrdinalIgnoreCase));
}
