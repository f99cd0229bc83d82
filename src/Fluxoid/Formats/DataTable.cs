using System.Globalization;
using System.Text.RegularExpressions;
using Fluxoid.Expressions;
using nietras.SeparatedValues;

namespace Fluxoid.Formats;

/// <summary>
/// Columns of numbers from a table as instruments and spreadsheets write it. The header is the first line that has all the
/// wanted names, under the first separator that finds them. No row is dropped without a note or an error.
/// </summary>
internal sealed partial class DataTable
{
    private const char Spaces = ' ';

    private readonly string source;
    private readonly string[] header;
    private readonly List<string[]> rows = [];
    private readonly string[]? unitRow;
    private readonly char decimalMark;

    public DataTable(string text, string source, string[] wanted)
    {
        this.source = source;
        string[] lines = TextFile.Tidy(text, source).Split('\n');
        var (start, separator) = FindHeader(lines, wanted);
        header = HeaderCells(lines[start], separator);
        int[] used = wanted.Map(name => Find(header, name) is [var only] ? only : throw new Place(source, start + 1).Error($"two columns are called '{name}'; rename one"));
        for (int line = start + 1; line < lines.Length; line++)
        {
            // A quoted cell may run over several lines.
            var (place, record) = (new Place(source, line + 1), lines[line]);
            if (record.TrimStart() is ['#' or '%' or '!', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(record)) continue;
            while (separator != Spaces && OpenQuote().IsMatch(record) && record.Count(c => c == '"') % 2 == 1)
                record += " " + (++line < lines.Length ? lines[line] : throw place.Error("a quote is not closed"));
            string[] cells = Split(record, separator);
            if (Array.TrueForAll(cells, cell => cell == "") || cells.SequenceEqual(header) || Rule().IsMatch(record)) continue;
            if (cells.Skip(header.Length).Any(cell => cell != "") || (separator == Spaces && cells.Length != header.Length))
            {
                throw place.Error($"the row has {cells.Length} cells and the header {header.Length}; " + (separator == Spaces ? "with spaces between cells, write a gap as nan"
                    : separator == ',' ? "decimal commas need quotes, or another separator such as ;" : "check its separators"));
            }
            cells = [.. cells, .. Enumerable.Repeat("", Math.Max(0, header.Length - cells.Length))];
            if (rows.Count == 0 && unitRow is null && used.All(c => !cells[c].Any(char.IsAsciiDigit) || Units.Exact(Bare(cells[c])) is not null) && !used.All(c => IsGap(cells[c])))
            {
                unitRow = cells;
                Notes.Add($"line {place.Line} is taken as a row of units");
                continue;
            }
            rows.Add(cells);
            Lines.Add(place.Line);
        }
        if (rows.Count == 0) throw new Place(source, start + 1).Error("there are no rows under the header");
        decimalMark = FindDecimalMark(used);
    }

    public List<int> Lines { get; } = [];
    public List<string> Notes { get; } = [];

    /// <summary>A column's numbers, with gaps as not a number, and the unit that its heading gives in brackets, if any.</summary>
    public (double[] Values, string? Unit) Column(string name)
    {
        int column = Find(header, name)[0];
        string unit = Heading().Match(header[column]) is { Success: true } match ? match.Groups[2].Value : unitRow?[column] ?? "";
        return (Maths.Fill(rows.Count, row => Number(rows[row][column], row, name)), Bare(unit) == "" ? null : Bare(unit));
    }

    private static string Bare(string unit) => Parser.Normalize(unit.Trim('[', ']', '(', ')')) is { Length: > 0 } plain ? plain : "";

    private (int Line, char Separator) FindHeader(string[] lines, string[] wanted)
    {
        var nearest = (Found: -1, Line: 0, Cells: Array.Empty<string>());
        (int, char)? commented = null;
        foreach (var (line, text) in lines.Take(2000).Index())
        {
            foreach (char separator in "\t;,| ".Where(separator => separator == Spaces || text.Contains(separator)))
            {
                string[] cells = HeaderCells(text, separator);
                int found = wanted.Count(name => Find(cells, name).Count > 0);

                // A title or comment may mention the columns too, so it is the header only if no later line is.
                if (found == wanted.Length && separator != Spaces && !text.TrimStart().StartsWith('#')) return (line, separator);
                if (found == wanted.Length && commented?.Item1 != line && !(commented is var (before, _) && HeaderCells(lines[before], separator).SequenceEqual(cells))) commented = (line, separator);
                if (found > nearest.Found || (found == 0 && nearest.Found == 0 && nearest.Cells.Length < 2)) nearest = (found, line, cells);
            }
        }
        if (commented is { } only) return only;
        string missing = wanted.First(name => Find(nearest.Cells, name).Count == 0);
        throw new Place(source, nearest.Line + 1).Error($"no header has the column '{missing}'{Text.Suggest(missing, nearest.Cells)}");
    }

    private static string[] HeaderCells(string line, char separator) => Split(line.TrimStart(' ').TrimStart('#', '%', '!'), separator);

    private static string[] Split(string line, char separator)
    {
        if (separator == Spaces) return [.. Word().Matches(line).Select(match => match.Value.Trim('"'))];
        using var reader = Sep.New(separator).Reader(options => options with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = line.Count(c => c == '"') % 2 == 1,
            InitialBufferLength = 1024,
        }).FromText(line);
        if (!reader.MoveNext()) return [];
        var cells = new string[reader.Current.ColCount];
        for (int i = 0; i < cells.Length; i++) cells[i] = reader.Current[i].ToString().Trim().TrimStart('=').Trim('"', '\'').Trim();
        return cells;
    }

    /// <summary>The columns of a name: as written if there is one, else in any case, else without a unit in brackets.</summary>
    private static List<int> Find(string[] cells, string name) => new Func<string, bool>[]
    {
        cell => cell == name,
        cell => Text.Same(Parser.Normalize(cell), Parser.Normalize(name)),
        cell => Heading().Match(cell) is { Success: true } match && Text.Same(match.Groups[1].Value, name),
    }.Select(matches => Enumerable.Range(0, cells.Length).Where(i => matches(cells[i])).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];

    private static bool IsGap(string cell) => cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE" or "-" or "--" or "–" or "—";

    /// <summary>A cell such as 1,234 could mean either, so the others must tell.</summary>
    private char FindDecimalMark(int[] used)
    {
        var cells = rows.SelectMany((row, r) => used.Select(c => (Cell: row[c], Line: Lines[r], Mark: row[c].LastOrDefault(mark => mark is '.' or ',')))).Where(each => each.Mark != 0).ToList();
        var telling = cells.FindAll(each => !Grouped().IsMatch(each.Cell));
        if (telling.Find(each => each.Mark != telling[0].Mark) is { Cell: not null } odd)
            throw new Place(source, odd.Line).Error($"'{odd.Cell}' and '{telling[0].Cell}' on line {telling[0].Line} have different decimal marks; use one");
        return telling.Count > 0 ? telling[0].Mark
            : cells.Find(each => each.Mark == ',') is { Cell: not null } unclear
                ? throw new Place(source, unclear.Line).Error($"the comma in '{unclear.Cell}' could be a decimal mark or a thousands separator; write decimals with a point, and no separator") : '.';
    }

    private double Number(string cell, int row, string column)
    {
        if (IsGap(cell)) return double.NaN;
        string plain = Parser.Normalize(cell), grouping = decimalMark == '.' ? "," : ".";
        if (Thousands().IsMatch(plain.Split(decimalMark)[0])) plain = plain.Replace(grouping, "").Replace(" ", "").Replace("'", "").Replace("’", "");
        return !plain.Contains(grouping) && double.TryParse(plain.Replace(',', '.').Replace('D', 'e').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
            : throw new Place(source, Lines[row]).Error($"{Text.Quote(cell)} in column {column} is not a number; correct it, leave the cell empty, or start the line with #");
    }

    [GeneratedRegex(@"^(.*?)\s*[\[(]([^\[\]()]*)[\])]$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"""[^""]*""|\S+(\s[\[(][^\s\d][^\s]*[\])](?=\s|$)(?<![\])]\s\S+))?")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[-+−]?[1-9]\d{0,2}((,\d{3})+|(\.\d{3})+)$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([., '’]\d{3})+$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[\s|:+]*[-=]{3}[-=\s|:+,;]*$")]
    private static partial Regex Rule();

    [GeneratedRegex(@"^\s*#([A-Z/0]+[!?]|N/A|#+\s*[\t;,])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"(^|[\t;,|])\s*""")]
    private static partial Regex OpenQuote();
}
