using System.Globalization;

namespace Fluxoid;

/// <summary>Wording shared by messages: numbers in any culture, lists, and likely fixes.</summary>
internal static class Text
{
    public static string Number(double value, string format = "G6") => value.ToString(format, CultureInfo.InvariantCulture);

    public static string Exact(double value) => Number(value, "R");

    public static string Quote(string text) => text.Length <= 80 ? $"'{text}'" : $"'{text[..77]}...'";

    public static string List(IEnumerable<string> names)
    {
        var first = names.Take(25).ToList();
        return first.Count == 25 ? string.Join(", ", first.Take(24)) + ", ..." : string.Join(", ", first);
    }

    public static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    /// <summary>The end of a message about an unknown word: the nearest known one, or else all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        var names = known.Take(2000).ToList();
        string? nearest = word.Length > 64 ? null : names.MinBy(name => Distance(word, name));
        if (nearest is not null && Distance(word, nearest) <= Math.Max(1, (word.Length + 1) / 3))
            return $"; did you mean '{nearest}'?";
        return names.Count == 0 ? "" : $"; choose from {List(names)}";
    }

    /// <summary>Edits between two words, ignoring case; swapping neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > 32) return int.MaxValue;
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
