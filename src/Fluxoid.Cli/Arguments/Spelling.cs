namespace Fluxoid.Cli.Arguments;

/// <summary>Likely fixes for a mistyped command, flag or choice.</summary>
internal static class Spelling
{
    /// <summary>The end of a message about an unknown word: the nearest known one, or else all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string typed = Bare(word);
        string? likely = names
            .Where(name =>
                (typed.Length > 2 && Bare(name).StartsWith(typed, StringComparison.Ordinal))
                || Distance(typed, Bare(name)) <= (typed.Length + 2) / 4
            )
            .MinBy(name => Distance(typed, Bare(name)));
        return likely is null ? $"; choose from {string.Join(", ", names)}" : $"; did you mean '{likely}'?";

        static string Bare(string name) => name.TrimStart('-').ToLowerInvariant();
    }

    /// <summary>Edits between two words; swapping neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
