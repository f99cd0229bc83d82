using System.Text;
using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>
/// Columns of numbers from a table as instruments and spreadsheets write it. <see cref="DataHeader"/> finds the header,
/// this class sorts the lines below it into comments, units and rows, and <see cref="DataNumbers"/> reads the cells.
/// No row is dropped without a note or an error.
/// </summary>
internal sealed partial class DataTable
{
    private readonly string source;
    private readonly DataHeader header;
    private readonly int[] wantedColumns;
    private readonly List<Row> rows = [];
    private readonly DataNumbers numbers;
    private Row? unitRow;

    /// <summary>The cells of a row, and its first line. Cells left off its end are empty.</summary>
    private sealed record Row(string[] Cells, Place Place)
    {
        public DataCell this[int column] => new(column < Cells.Length ? Cells[column] : "", Place);
    }

    /// <summary>Reads a table that has a column for each of the <paramref name="wanted"/> names.</summary>
    public DataTable(string text, string source, string[] wanted)
    {
        this.source = source;
        string[] lines = TextFile.Lines(text, source);
        if (lines.All(string.IsNullOrWhiteSpace))
            throw new Place(source, 1).Error("the file is empty");
        header = DataHeader.Find(lines, source, wanted);
        wantedColumns = Array.ConvertAll(wanted, header.ColumnOf);
        ReadRows(lines);
        if (rows.Count == 0)
            throw header.Place.Error("there are no rows under the header");
        Lines = rows.ConvertAll(row => row.Place.Line);
        numbers = DataNumbers.For(rows.SelectMany(WantedCells));
    }

    /// <summary>The line of each row in the file, from 1.</summary>
    public List<int> Lines { get; }

    /// <summary>What the user should know about how the table was read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// A column's numbers, with gaps as not a number. Its unit is the whole text that its heading has in brackets, or
    /// else its cell in the row of units; null if there is neither.
    /// </summary>
    public (double[] Values, string? Unit) Column(string name)
    {
        int column = header.ColumnOf(name);
        double[] values = [.. rows.Select(row => numbers.Read(row[column], name))];
        string written = DataHeading.UnitOf(header.Cells[column], name) ?? unitRow?[column].Text ?? "";
        string unit = DataHeading.Bare(written);
        return (values, unit == "" ? null : unit);
    }

    private void ReadRows(string[] lines)
    {
        // Lines count from 1 and indices from 0, so the header's number is the index of the line after it.
        for (int index = header.Place.Line; index < lines.Length; index++)
        {
            if (IsComment(lines[index]))
                continue;
            var place = new Place(source, index + 1);
            string record = ReadRecord(lines, ref index, place);
            var row = new Row(DataCells.Split(record, header.Separator, place), place);
            if (IsLayout(row, record))
                continue;
            RefuseWrongWidth(row);
            if (IsUnitRow(row))
            {
                unitRow = row;
                Notes.Add($"line {place.Line} is taken as a row of units");
            }
            else
            {
                rows.Add(row);
            }
        }
    }

    private static bool IsComment(string line)
    {
        bool isMarked = line.TrimStart() is ['#' or '%' or '!', ..] or ['/', '/', ..];
        return isMarked && !SpreadsheetError().IsMatch(line);
    }

    /// <summary>A row's text. A quoted cell may run over several lines; the index is left on the last.</summary>
    private string ReadRecord(string[] lines, ref int index, Place place)
    {
        string first = lines[index];
        bool runsOn =
            header.Separator != DataCells.Spaces && DataCells.HasOddQuotes(first) && QuotedCell().IsMatch(first);
        if (!runsOn)
            return first;

        var record = new StringBuilder(first);
        do
        {
            index++;
            if (index == lines.Length)
                throw place.Error("a quote is not closed");
            record.Append(' ').Append(lines[index]);
        } while (!DataCells.HasOddQuotes(lines[index]));
        return record.ToString();
    }

    /// <summary>Whether a row is only there for the eye: empty, the header again, or a ruled line.</summary>
    private bool IsLayout(Row row, string record) =>
        row.Cells.All(cell => cell == "") || row.Cells.SequenceEqual(header.Cells) || RuledLine().IsMatch(record);

    /// <summary>A short row is allowed where separators show which of its cells are missing.</summary>
    private void RefuseWrongWidth(Row row)
    {
        int width = header.Cells.Length;
        bool overflows = row.Cells.Skip(width).Any(cell => cell != "");
        bool isAmbiguous = header.Separator == DataCells.Spaces && row.Cells.Length != width;
        if (!overflows && !isAmbiguous)
            return;
        string advice = header.Separator switch
        {
            DataCells.Spaces => "with spaces between cells, write a gap as nan",
            ',' => "decimal commas need quotes, or another separator such as ;",
            _ => "check its separators",
        };
        throw row.Place.Error($"the row has {row.Cells.Length} cells and the header {width}; {advice}");
    }

    /// <summary>Only the first row may hold units.</summary>
    private bool IsUnitRow(Row row)
    {
        if (rows.Count > 0 || unitRow is not null)
            return false;
        var cells = WantedCells(row).Select(cell => cell.Text).ToList();
        return cells.All(DataHeading.CouldBeUnit) && !cells.All(DataNumbers.IsGap);
    }

    private IEnumerable<DataCell> WantedCells(Row row) => wantedColumns.Select(column => row[column]);

    /// <summary>A line such as <c>-----</c>, <c>=====</c> or Markdown's <c>|:---|---:|</c>.</summary>
    [GeneratedRegex(@"^[\s|:+]*[-=]{3}[-=\s|:+,;]*$")]
    private static partial Regex RuledLine();

    /// <summary>A first cell such as #DIV/0!, #NAME?, #N/A or ####, which only looks like a comment.</summary>
    [GeneratedRegex(@"^\s*#([A-Z/0]+[!?]|N/A|#+\s*[\t;,])")]
    private static partial Regex SpreadsheetError();

    /// <summary>A quote at the start of a cell, after any blanks; one elsewhere, as in 3", opens nothing.</summary>
    [GeneratedRegex(@"(^|[\t;,|])[^\S\t]*""")]
    private static partial Regex QuotedCell();
}
