namespace Fluxoid.Workbench;

/// <summary>The most that one request may ask for. docs/workbench.md lists these.</summary>
internal static class Caps
{
    /// <summary>The whole text goes with every move of a slider.</summary>
    public const int FileBytes = 1 << 20;

    /// <summary>Room for a file with JSON's escapes.</summary>
    public const int RequestBytes = 4 * FileBytes;

    // These keep a reply small enough to parse and draw while a slider moves.
    public const int Points = 5001;
    public const int MapPoints = 40_000;
    public const int SweptQuantities = 24;
    public const int Names = 256;
    public const int BranchRows = 200_000;

    // A panel cannot show more of these legibly.
    public const int Equilibria = 200;
    public const int Levels = 30;
    public const int Turns = 20;

    /// <summary>Longer work is for the command or Python.</summary>
    public const int Seconds = 60;

    /// <summary>About as many questions as one page has open at once.</summary>
    public const int Computations = 8;

    public static int Within(int value, int least, int most, string what)
    {
        if (value < least || value > most)
            throw new InputException($"the workbench takes {least} to {most} {what}, not {value}");
        return value;
    }

    public static string[] Distinct(string[]? names, int most, string what)
    {
        names ??= [];
        Within(names.Length, least: 0, most, what);

        // JSON may hold a null where the type allows none.
        return [.. names.OfType<string>().Distinct()];
    }
}
