namespace Fluxoid.Cli.Arguments;

/// <summary>Likely fixes for a mistyped command, flag or choice.</summary>
internal static class Spelling
{
    /// <summary>Fewer letters than this begin too many words to stand for one.</summary>
    private const int ShortestAbbreviation = 3;

    /// <summary>A word may have one slip in about this many letters and still be recognised.</summary>
    private const int LettersPerSlip = 4;

    /// <summary>The end of a message about an unknown word: the nearest known one, or else all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string typed = Bare(word);
        string? likely = names.Where(name => CouldMean(typed, Bare(name))).MinBy(name => Distance(typed, Bare(name)));
        return likely is null ? $"; choose from {string.Join(", ", names)}" : $"; did you mean '{likely}'?";
    }

    private static string Bare(string name) => name.TrimStart('-').ToLowerInvariant();

    private static bool CouldMean(string typed, string name)
    {
        bool abbreviates = typed.Length >= ShortestAbbreviation && name.StartsWith(typed, StringComparison.Ordinal);
        int slipsAllowed = (typed.Length + LettersPerSlip / 2) / LettersPerSlip;
        return abbreviates || Distance(typed, name) <= slipsAllowed;
    }

    /// <summary>Edits between two words; swapping neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        // cost[i, j] is the distance between the first i letters of a and the first j of b.
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
                cost[i, j] = i == 0 || j == 0 ? i + j : Cheapest(i, j);
        }
        return cost[a.Length, b.Length];

        int Cheapest(int i, int j)
        {
            int byLength = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
            int byReplacing = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            int bySwapping = swapped ? cost[i - 2, j - 2] + 1 : int.MaxValue;
            return Math.Min(byLength, Math.Min(byReplacing, bySwapping));
        }
    }
}
