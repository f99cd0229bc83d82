using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>Reads Palace's terminal-C.csv and terminal-Cm.csv. A terminal's number is its name.</summary>
internal static partial class PalaceReader
{
    /// <summary>Where a row has its terminal's number and its entries. A spreadsheet may move or add columns.</summary>
    private sealed record Layout(char Separator, int Label, int[] Entries, int Width);

    public static bool Recognises(string text) =>
        text.Contains("[i]", StringComparison.OrdinalIgnoreCase) && Heading().IsMatch(text);

    public static PrintedMatrix Read(List<MatrixLine> lines)
    {
        // A note above the table may quote a heading, so the table's own is the line with the most.
        int first = Enumerable.Range(0, lines.Count).MaxBy(i => Heading().Count(lines[i].Text));
        var place = lines[first].Place;
        var headings = Heading().Matches(lines[first].Text).ToArray();
        if (headings.Select(heading => Field(heading, "symbol")).Distinct().ToList() is not [var symbol])
            throw place.Error("the columns must all be of one matrix, headed as in 'C[i][1] (F)'");
        var form = FormOf(symbol, place);
        if (headings.Select(heading => Field(heading, "unit")).Distinct().ToList() is not [var unit and not ""])
            throw place.Error("the columns must all state one unit, as in 'C[i][1] (F)'");

        // The terminals are put in order, so that the order of the columns changes no capacitor's name.
        var terminals = headings.Map(heading => Field(heading, "terminal"));
        var layout = LayoutOf(lines[first]);
        if (layout.Entries.Length != terminals.Length)
            throw place.Error("each heading must be a cell of its own, as in 'i, C[i][1] (F), C[i][2] (F)'");
        Array.Sort(terminals, layout.Entries, Comparer<string>.Create(CompareNumbers));
        return new()
        {
            Solver = "Palace",
            Form = form,
            UnitPower = PrintedMatrix.PowerOf(unit, place),
            HasImplicitGround = true,
            Columns = terminals,
            Rows = [.. lines.Skip(first + 1).Select(line => RowOf(line, layout)).OfType<PrintedRow>()],
            Place = place,
        };
    }

    private static string Field(Match heading, string name) => heading.Groups[name].Value.Trim();

    private static int CompareNumbers(string a, string b) => Text.ParseNumber(a).CompareTo(Text.ParseNumber(b));

    private static MatrixForm FormOf(string symbol, Place place) =>
        symbol.ToUpperInvariant() switch
        {
            "C" => MatrixForm.Maxwell,
            "C_M" or "C M" or "C-M" or "CM" or "Cₘ" => MatrixForm.Mutual,
            _ => throw place.Error(
                $"{Text.Quote(symbol)} is not the capacitance matrix; give terminal-C.csv or terminal-Cm.csv"
            ),
        };

    private static Layout LayoutOf(MatrixLine headings)
    {
        // A heading is made one word, so that it is one cell even where spaces separate them.
        const string Entry = "<entry>";
        string[] cells = DataCells.Split(Heading().Replace(headings.Text, Entry), headings.Separator, headings.Place);
        int label = Array.FindIndex(cells, cell => Text.Same(cell, "i"));
        int[] entries = Arrays.Where(cells.Length, i => cells[i] == Entry);
        return new(headings.Separator, Math.Max(0, label), entries, cells.Length);
    }

    /// <summary>Null for a line of prose. Palace prints a terminal's number as 1.00e+00.</summary>
    private static PrintedRow? RowOf(MatrixLine line, Layout layout)
    {
        string[] cells = DataCells.Split(line.Text, layout.Separator, line.Place);
        if (!DataNumbers.TryParse(cells.ElementAtOrDefault(layout.Label) ?? "", out double terminal))
            return null;

        // Cells with no heading are kept, so that a row that is too long is refused.
        var entries = layout.Entries.Select(i => cells.ElementAtOrDefault(i) ?? "").Concat(cells.Skip(layout.Width));
        return new(Text.Exact(terminal), [.. entries.Where(entry => entry != "")], line.Place);
    }

    [GeneratedRegex(
        @"\b(?<symbol>C[ -]m|[CM][\w⁻¹]{0,4})\[i\]\[(?<terminal>[0-9]+)\](\s*[(\[（](?<unit>[^)\]）\r\n]*)[)\]）])?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Heading();
}
