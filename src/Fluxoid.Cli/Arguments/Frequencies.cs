namespace Fluxoid.Cli.Arguments;

/// <summary>The <c>--frequency</c> flag: a signal's evenly spaced frequencies.</summary>
internal static class Frequencies
{
    public static Option<string> Flag(string help) => Flags.Single("--frequency", "FROM:TO:POINTS", help);

    public static Axis Read(Option flag, string text, Circuit circuit, long least = 1, long most = long.MaxValue)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length != 3 || parts.Contains(""))
            throw Values.Malformed(flag, text, example: "4:8:401");
        long points = Values.Whole(parts[2], "the number of frequencies", least, most);
        return new("frequency", circuit.ParseFrequency(parts[0]), circuit.ParseFrequency(parts[1]), points);
    }

    public static IEnumerable<double> Along(Axis axis) => Enumerable.Range(0, (int)axis.Points).Select(i => axis[i]);
}
