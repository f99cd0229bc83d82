using System.Globalization;
using System.Text.RegularExpressions;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>The text of one cell of a data table, and its line.</summary>
internal readonly record struct DataCell(string Text, Place Place);

/// <summary>Reads the numbers of one data table, which all have the same decimal mark: a point or a comma.</summary>
internal sealed partial class DataNumbers
{
    private readonly char decimalMark;

    /// <summary>Whichever of point and comma is not the decimal mark; it may only separate thousands.</summary>
    private readonly string groupMark;

    private DataNumbers(char decimalMark)
    {
        this.decimalMark = decimalMark;
        groupMark = decimalMark == '.' ? "," : ".";
    }

    /// <summary>Finds the decimal mark. A cell such as 1,234 could mean either, so the others must tell.</summary>
    public static DataNumbers For(IEnumerable<DataCell> cells)
    {
        var marked = cells.Where(cell => LastMark(cell) is not null).ToList();
        var telling = marked.FindAll(cell => !CouldBeThousands().IsMatch(cell.Text));
        if (telling.Count > 0)
            return new DataNumbers(SharedMark(telling));

        // With nothing to tell by, 1.234 has a decimal point; 1,234 is too often meant either way.
        int firstComma = marked.FindIndex(cell => LastMark(cell) == ',');
        if (firstComma < 0)
            return new DataNumbers('.');
        var unclear = marked[firstComma];
        throw unclear.Place.Error(
            $"the comma in '{unclear.Text}' could be a decimal mark or a thousands separator; "
                + "write decimals with a point, and no separator"
        );
    }

    /// <summary>Whether a cell is one of the usual ways to write that there is no value.</summary>
    public static bool IsGap(string cell) =>
        cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE" || IsDash(cell);

    /// <summary>A cell's number, or not a number for a gap. The column's name is for the error.</summary>
    public double Read(DataCell cell, string column)
    {
        if (IsGap(cell.Text))
            return double.NaN;
        if (TryRead(cell.Text, out double value))
            return value;
        throw cell.Place.Error(
            $"{Text.Quote(cell.Text)} in column {column} is not a number; "
                + "correct it, leave the cell empty, or start the line with #"
        );
    }

    public bool TryRead(string text, out double value)
    {
        string digits = WithoutThousandsSeparators(Parser.Normalize(text));
        return TryParse(digits, out value) && !digits.Contains(groupMark);
    }

    private static bool IsDash(string cell) => cell is "-" or "--" or "–" or "—";

    /// <summary>A cell's last point or comma, which is its decimal mark if it has one.</summary>
    private static char? LastMark(DataCell cell)
    {
        int index = cell.Text.AsSpan().LastIndexOfAny('.', ',');
        return index < 0 ? null : cell.Text[index];
    }

    private static char SharedMark(List<DataCell> cells)
    {
        var first = cells[0];
        int firstOther = cells.FindIndex(cell => LastMark(cell) != LastMark(first));
        if (firstOther < 0)
            return LastMark(first) == ',' ? ',' : '.';
        var other = cells[firstOther];
        throw other.Place.Error(
            $"'{other.Text}' and '{first.Text}' on line {first.Place.Line} have different decimal marks; use one"
        );
    }

    private string WithoutThousandsSeparators(string number)
    {
        string wholePart = number.Split(decimalMark)[0];
        if (!GroupedInThrees().IsMatch(wholePart))
            return number;
        return number.Replace(groupMark, "").Replace(" ", "").Replace("'", "").Replace("’", "");
    }

    /// <summary>Reads a number with either decimal mark, and no separator of thousands.</summary>
    public static bool TryParse(string digits, out double value)
    {
        // Fortran writes the exponent of a double with a D.
        string plain = digits.Replace(',', '.').Replace('D', 'e').Replace('d', 'e');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        return isNumber && double.IsFinite(value);
    }

    /// <summary>A number whose marks could all separate thousands, as in 1,234 or -12.345.678.</summary>
    [GeneratedRegex(@"^[-+−]?[1-9]\d{0,2}((,\d{3})+|(\.\d{3})+)$")]
    private static partial Regex CouldBeThousands();

    /// <summary>A whole number in groups of three digits, as in 1,234 or 1 234 or the Swiss 1'234.</summary>
    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([., '’]\d{3})+$")]
    private static partial Regex GroupedInThrees();
}
