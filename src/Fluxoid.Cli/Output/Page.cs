using System.Text;

namespace Fluxoid.Cli.Output;

/// <summary>A report for people: lines and aligned tables, with every piece of text made safe for a terminal.</summary>
internal sealed class Page
{
    /// <summary>How many entries of a long list are shown.</summary>
    public const int LongestList = 12;

    private readonly StringBuilder text = new();

    public static string Count(double count, string one, string? many = null) =>
        $"{(count < 1e15 ? $"{count:F0}" : Engineering.Number(count))} {(count == 1 ? one : many ?? one + "s")}";

    public Page Line(string line)
    {
        text.Append(Terminal.Plain(line).TrimEnd()).Append('\n');
        return this;
    }

    /// <summary>Starts a new paragraph.</summary>
    public Page Section(string heading) => (text.Length > 0 ? Line("") : this).Line(heading);

    public Page Table(IEnumerable<string[]> rows)
    {
        var cells = rows.ToList();
        int[] widths =
        [
            .. Enumerable
                .Range(0, cells.Select(row => row.Length).DefaultIfEmpty().Max())
                .Select(c => cells.Max(row => row.ElementAtOrDefault(c)?.Length ?? 0)),
        ];
        foreach (string[] row in cells)
            Line("  " + string.Join("  ", row.Select((cell, c) => cell.PadRight(widths[c]))));
        return this;
    }

    /// <summary>Says how much of a long list was left out, if any.</summary>
    public Page Rest(int total, string noun) =>
        total > LongestList ? Line($"  ... and {total - LongestList} more {noun}; --json lists them all") : this;

    public override string ToString() => text.ToString();
}
