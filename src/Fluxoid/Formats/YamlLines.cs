using YamlDotNet.Core;

namespace Fluxoid.Formats;

/// <summary>The lines of a YAML file: made fit for the parser, and searched for the cause of a syntax error.</summary>
internal sealed class YamlLines
{
    public const string QuoteAdvice = "inside {...}, put quotes around a value with a comma or a square bracket";

    /// <summary>Any width would keep the nesting; two leaves room for the "- " of a list.</summary>
    private const int SpacesPerTab = 2;

    private readonly string source;
    private readonly string[] lines;

    /// <summary>YAML forbids tabs in indentation, but a file indented with nothing else is unambiguous.</summary>
    private readonly bool tabsMayIndent;

    public YamlLines(string text, string source)
    {
        this.source = source;
        lines = TextFile.Lines(text, source);
        tabsMayIndent = !lines.Any(line => line.StartsWith(' ') && HasContent(line));
    }

    /// <summary>
    /// Each line's plain map, if it has one. An alias counts what it repeats, so a file with anchors has none.
    /// </summary>
    public PlainMap?[] PlainMaps() =>
        Array.Exists(lines, line => line.Contains('&'))
            ? []
            : Arrays.Fill(lines.Length, i => PlainMap.In(lines[i], source, i + 1));

    /// <summary>The text to parse, with some maps left empty. It has the same line numbers as the file.</summary>
    public string ForParser(PlainMap?[] leftOut) =>
        string.Join(
            '\n',
            lines.Select((line, i) => leftOut.ElementAtOrDefault(i)?.Emptied ?? WithoutIndentingTabs(line))
        );

    /// <summary>The error for text that the parser refused at <paramref name="mark"/>, with a likely fix.</summary>
    public InputException SyntaxError(Mark mark, string? parserMessage)
    {
        int index = (int)Math.Clamp(mark.Line, 1, lines.Length) - 1;

        // A tab among spaces is the likeliest cause, wherever the parser came to a stop.
        int firstTab = Array.FindIndex(lines, IsIndentedByTab);
        if (!tabsMayIndent && firstTab >= 0)
            index = firstTab;

        string detail = parserMessage is null ? "" : $" ({parserMessage.TrimEnd('.')})";
        var place = new Place(source, index + 1, (int)mark.Column);
        return place.Error($"this is not valid YAML; {Advice(index)}{detail}");
    }

    private string WithoutIndentingTabs(string line)
    {
        if (string.IsNullOrWhiteSpace(line))
            return "";
        if (!tabsMayIndent)
            return line;
        string rest = line.TrimStart('\t');
        int tabs = line.Length - rest.Length;
        return new string(' ', SpacesPerTab * tabs) + rest;
    }

    private string Advice(int index)
    {
        string line = WithoutComment(lines[index]);
        string before = index > 0 ? WithoutComment(lines[index - 1]) : "";
        if (IsIndentedByTab(line))
            return "indent with spaces, not tabs";
        if (IsUnbalanced(line) || IsUnbalanced(before))
            return "a bracket here or on the line before is not closed";
        if (line.Contains('{') && HasSubscript(line))
            return QuoteAdvice;
        return "check the indentation, and that each key is followed by a colon and a space";
    }

    private static string WithoutComment(string line) => line.Split(" #")[0];

    /// <summary>Whether a line is neither blank nor a comment.</summary>
    private static bool HasContent(string line) => line.TrimStart() is [not '#', ..];

    private static bool IsIndentedByTab(string line) =>
        HasContent(line) && line.TakeWhile(char.IsWhiteSpace).Contains('\t');

    private static bool IsUnbalanced(string line) =>
        line.Count(c => c is '[' or '{') != line.Count(c => c is ']' or '}');

    /// <summary>Whether a square bracket follows a name directly, as in <c>Ja[2]</c>.</summary>
    private static bool HasSubscript(string line) =>
        Enumerable.Range(1, line.Length - 1).Any(i => line[i] == '[' && char.IsLetterOrDigit(line[i - 1]));
}
