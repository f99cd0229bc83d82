using System.Globalization;

namespace Fluxoid.Cli.Arguments;

/// <summary>Reads the values of flags: numbers, choices and pairs. A flag that was not given reads as null.</summary>
internal static class Values
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    /// <summary>A whole number that fits an <see cref="int"/>.</summary>
    public static int? Count(this Call call, Option<string> flag, int least, int most = int.MaxValue) =>
        (int?)call.Whole(flag, least, most);

    public static long? Whole(this Call call, Option<string> flag, long least, long most = long.MaxValue) =>
        call.Get(flag) is { } text ? Whole(text, flag.Name, least, most) : null;

    /// <summary>A whole number, which may be written as 1e6.</summary>
    public static long Whole(string text, string what, long least, long most = long.MaxValue)
    {
        bool isNumber = decimal.TryParse(text, NumberStyles.Float, Culture, out decimal value);
        if (!isNumber || !decimal.IsInteger(value) || value < least)
            throw new InputException($"{what} must be a whole number from {least}, not '{text}'");
        if (value > most)
            throw new InputException($"{what} is limited to {most}");
        return (long)value;
    }

    public static double? Positive(this Call call, Option<string> flag)
    {
        if (call.Get(flag) is not { } text)
            return null;
        bool isNumber = double.TryParse(text, NumberStyles.Float, Culture, out double value);
        if (!isNumber || !double.IsFinite(value) || value <= 0)
            throw new InputException($"{flag.Name} must be a number above 0, not '{text}'");
        return value;
    }

    public static double? NotNegative(this Call call, Option<string> flag)
    {
        if (call.Get(flag) is not { } text)
            return null;
        bool isNumber = double.TryParse(text, NumberStyles.Float, Culture, out double value);
        if (!isNumber || !double.IsFinite(value) || value < 0)
            throw new InputException($"{flag.Name} must be a plain number from 0, not '{text}'");
        return value;
    }

    /// <summary>A first look at a number that is checked later.</summary>
    public static double NumberOrZero(string? text) =>
        double.TryParse(text, NumberStyles.Float, Culture, out double value) ? value : 0;

    /// <summary>A member of an enumeration, by its name in any letter case.</summary>
    public static T? Choice<T>(this Call call, Option<string> flag)
        where T : struct, Enum
    {
        if (call.Get(flag) is not { } text)
            return null;
        var choices = Enum.GetNames<T>().Select(name => name.ToLowerInvariant());
        return Named<T>(text)
            ?? throw new InputException($"{flag.Name} cannot be '{text}'{Spelling.Suggest(text, choices)}");
    }

    /// <summary>The member that a file's extension names, if any.</summary>
    public static T? Extension<T>(string? path)
        where T : struct, Enum => Named<T>(Path.GetExtension(path)?.TrimStart('.'));

    /// <summary>Splits NAME=VALUE.</summary>
    public static KeyValuePair<string, string> Pair(Option flag, string text, string example)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides.Length != 2 || sides.Contains(""))
            throw Malformed(flag, text, example);
        return new(sides[0], sides[1]);
    }

    /// <summary>Reads NAME=FROM:TO.</summary>
    public static Bounds Range(Option flag, string text)
    {
        var (name, parts) = Parts(flag, text, example: "phi=0:0.5");
        return new(name, parts[0], parts[1]);
    }

    /// <summary>Reads NAME=FROM:TO:POINTS.</summary>
    public static Axis Axis(Option flag, string text, Circuit circuit)
    {
        var (name, parts) = Parts(flag, text, example: "phi=0:0.5:101");
        double from = circuit.ParseValue(name, parts[0]);
        double to = circuit.ParseValue(name, parts[1]);
        long points = Whole(parts[2], $"the number of points of {name}", least: 1);
        return new(name, from, to, points);
    }

    public static InputException Malformed(Option flag, string text, string example) =>
        new($"{flag.Name} takes {flag.HelpName}, as in '{flag.Name} {example}', not '{text}'");

    /// <summary>Splits NAME=A:B:..., which must have as many parts as the example.</summary>
    private static (string Name, string[] Parts) Parts(Option flag, string text, string example)
    {
        var (name, range) = Pair(flag, text, example);
        string[] parts = range.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length != example.Split(':').Length || parts.Contains(""))
            throw Malformed(flag, text, example);
        return (name, parts);
    }

    private static T? Named<T>(string? name)
        where T : struct, Enum
    {
        foreach (var member in Enum.GetValues<T>())
        {
            if (string.Equals(member.ToString(), name, StringComparison.OrdinalIgnoreCase))
                return member;
        }
        return null;
    }
}
