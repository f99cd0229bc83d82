using System.Globalization;

namespace Fluxoid;

/// <summary>Wording shared by messages: numbers in any culture, lists, and likely fixes.</summary>
internal static class Text
{
    // Messages stay readable: long input and long lists are cut, and a search for the nearest word is bounded.
    private const int LongestQuote = 80;
    private const int LongestList = 24;
    private const int MostCandidates = 2000;
    private const int LongestWord = 64;

    public static double ParseNumber(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static string Number(double value, string format = "G6") =>
        value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>The number as a format would show it.</summary>
    public static double Rounded(double value, string format) => ParseNumber(Number(value, format));

    public static string Exact(double value) => Number(value, "R");

    public static string Quote(string text) =>
        text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..(LongestQuote - 3)]}...'";

    public static string List(IEnumerable<string> names)
    {
        var first = names.Take(LongestList + 1).ToList();
        return string.Join(", ", first.Take(LongestList)) + (first.Count > LongestList ? ", ..." : "");
    }

    public static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    /// <summary>The end of a message about an unknown word: the nearest known one, or else all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        var names = known.Take(MostCandidates).ToList();
        string? nearest = word.Length > LongestWord ? null : names.MinBy(name => Distance(word, name));
        if (nearest is not null && Distance(word, nearest) <= Math.Max(1, (word.Length + 1) / 3))
            return $"; did you mean '{nearest}'?";
        return names.Count == 0 ? "" : $"; choose from {List(names)}";
    }

    /// <summary>Edits between two words, ignoring case; swapping neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > LongestWord / 2)
            return int.MaxValue;
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }
                int byReplacing = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                int byInserting = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                cost[i, j] = Math.Min(byReplacing, byInserting);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
