using System.Text.RegularExpressions;

namespace Fluxoid.Formats;

/// <summary>Finds the capacitance matrix in Ansys Q3D's text export: a header, and then titled tables.</summary>
internal static partial class Q3dReader
{
    public static bool Recognises(string text) =>
        text.Contains("Matrix", StringComparison.OrdinalIgnoreCase) && Signature().IsMatch(text);

    public static PrintedMatrix Read(List<MatrixLine> lines, string source)
    {
        int[] titles = Arrays.Where(lines.Count, i => CapacitanceTitle().IsMatch(lines[i].Bare));
        if (titles.Length == 0)
            throw new Place(source).Error("there is no 'Capacitance Matrix'; export the Maxwell or the Spice matrix");
        var title = lines[titles[0]];
        var table = lines.Skip(titles[0] + 1).TakeWhile(line => !AnyTitle().IsMatch(line.Bare)).ToList();
        int first = table.FindIndex(line => !line.Text.StartsWith("# ", StringComparison.Ordinal));
        if (first < 0)
            throw title.Place.Error("the capacitance matrix is empty");

        var headings = table[first];
        string[] columns = headings.Cells(headings.Separator);
        var rows = table.Skip(first + 1).Select(line => RowOf(line, headings.Separator, columns));
        bool isRepeated = titles.Count(i => Text.Same(lines[i].Bare, title.Bare)) > 1;
        return new()
        {
            Solver = "Q3D",
            Form = FormOf(title.Bare),
            UnitPower = UnitPowerAbove(lines[..titles[0]], title.Place),
            HasImplicitGround = false,
            Columns = columns,
            Rows = [.. rows.OfType<PrintedRow>()],
            Place = headings.Place,
            Warnings = isRepeated
                ? [$"the file has several capacitance matrices; the first, on line {title.Place.Line}, is used"]
                : [],
        };
    }

    /// <summary>Null for a line of prose.</summary>
    private static PrintedRow? RowOf(MatrixLine line, char separator, string[] columns)
    {
        if (line.Cells(separator) is not [var name, .. var entries])
            return null;
        bool isNumbers = entries.Length > 0 && Array.TrueForAll(entries, NumberLike().IsMatch);
        return isNumbers || columns.Contains(name) ? new(name, entries, line.Place) : null;
    }

    private static MatrixForm? FormOf(string title) =>
        CapacitanceTitle().Match(title).Groups["form"].Value.ToUpperInvariant() switch
        {
            "SPICE" => MatrixForm.Mutual,
            "MAXWELL" => MatrixForm.Maxwell,
            _ => null,
        };

    private static int UnitPowerAbove(List<MatrixLine> header, Place title)
    {
        foreach (var line in header)
        {
            if (UnitField().Match(line.Text) is { Success: true } field)
                return PrintedMatrix.PowerOf(field.Groups["unit"].Value, line.Place);
        }
        throw title.Error("the matrix has no unit; keep Q3D's header above it, or add a line such as 'C Units:fF'");
    }

    [GeneratedRegex(@"\bC\s+Units\s*:|\bCapacitance\s+Matrix\b", RegexOptions.IgnoreCase)]
    private static partial Regex Signature();

    [GeneratedRegex(@"^((?<form>Maxwell|Spice)\s+)?Capacitance\s+Matrix$", RegexOptions.IgnoreCase)]
    private static partial Regex CapacitanceTitle();

    [GeneratedRegex(@"^([a-z]+\s+){1,3}Matrix(\s+Coupling\s+Coefficients?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex AnyTitle();

    [GeneratedRegex("""\bC\s+Units\s*:[\s"]*(?<unit>[^\s,;"]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex UnitField();

    [GeneratedRegex(@"^[-+]?[\d.,]+([eE][-+]?\d+)?$")]
    private static partial Regex NumberLike();
}
