using System.Text;

namespace Fluxoid.Cli.Output;

/// <summary>A report for people: lines and aligned tables, with every piece of text made safe for a terminal.</summary>
internal sealed class Page
{
    /// <summary>How many entries of a long list are shown.</summary>
    public const int LongestList = 12;

    /// <summary>A double holds every digit of a count below this.</summary>
    private const double LargestExactCount = 1e15;

    private const string Gap = "  ";

    private readonly StringBuilder text = new();

    /// <summary>A number with its noun, such as "2 minima".</summary>
    public static string Count(double count, string one, string? many = null)
    {
        string number = count < LargestExactCount ? $"{count:F0}" : Engineering.Number(count);
        string noun = count == 1 ? one : many ?? one + "s";
        return $"{number} {noun}";
    }

    public Page Line(string line)
    {
        text.Append(Terminal.Plain(line).TrimEnd()).Append('\n');
        return this;
    }

    /// <summary>Starts a new paragraph.</summary>
    public Page Section(string heading)
    {
        if (text.Length > 0)
            Line("");
        return Line(heading);
    }

    /// <summary>Sentences as a list, each wrapped to fit a terminal.</summary>
    public Page Bullets(IEnumerable<string> sentences)
    {
        const string Bullet = Gap + "- ";
        string indent = new(' ', Bullet.Length);
        foreach (string sentence in sentences)
        {
            foreach (var (position, line) in Terminal.Wrap(sentence, Bullet.Length).Index())
                Line((position == 0 ? Bullet : indent) + line);
        }
        return this;
    }

    public Page Table(string[] header, IEnumerable<string[]> rows) => Table(rows.Prepend(header));

    public Page Table(IEnumerable<string[]> rows)
    {
        var cells = rows.ToList();
        int columns = cells.Select(row => row.Length).DefaultIfEmpty().Max();
        int[] widths = [.. Enumerable.Range(0, columns).Select(WidthOf)];
        foreach (string[] row in cells)
            Line(Gap + string.Join(Gap, row.Select((cell, column) => cell.PadRight(widths[column]))));
        return this;

        int WidthOf(int column) => cells.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0);
    }

    /// <summary>Says how much of a long list was left out, if any.</summary>
    public Page Rest(int total, string noun) =>
        total > LongestList ? Line($"{Gap}... and {total - LongestList} more {noun}; --json lists them all") : this;

    public override string ToString() => text.ToString();
}
