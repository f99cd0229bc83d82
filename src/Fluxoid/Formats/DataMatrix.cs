namespace Fluxoid.Formats;

/// <summary>
/// A matrix of numbers with its axes in the first row and column. The corner may hold anything, or be left out.
/// </summary>
internal sealed class DataMatrix
{
    /// <summary>A line with fewer cells that start like numbers is a title.</summary>
    private const int FewestColumns = 4;

    /// <summary>In the order tried: a comma may be a decimal mark.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', DataCells.Spaces];

    public DataMatrix(string text, string source)
    {
        var lines = TextFile
            .Lines(text, source)
            .Select((line, index) => new DataCell(line, new(source, index + 1)))
            .Where(line => line.Text.TrimStart() is not (['#' or '%' or '!', ..] or ['/', '/', ..]))
            .SkipWhile(line => SeparatorOf(line) is null)
            .ToList();
        if (lines.Count == 0)
            throw new Place(source, 1).Error(
                "no line holds a matrix's first row: a corner, and then an axis of numbers"
            );
        char separator = SeparatorOf(lines[0])!.Value;
        var rows = lines.Select(line => Split(line, separator)).Where(row => row.Any(cell => cell.Text != "")).ToList();
        var body = rows[1..];
        if (body.Count == 0)
            throw lines[0].Place.Error("there are no rows under the matrix's first");

        DataCell[] top = WithoutEmptyEnd(rows[0]);
        bool lacksCorner =
            StartsLikeNumber(top[0].Text) && body.Max(row => WithoutEmptyEnd(row).Length) == top.Length + 1;
        DataCell[] axis = lacksCorner ? top : top[1..];
        var numbers = DataNumbers.For(body.SelectMany(row => row).Concat(axis));
        ColumnAxis = AxisOf(axis, "row");
        var steps = ColumnAxis.Zip(ColumnAxis.Skip(1), (before, after) => after - before).ToList();
        if (steps.Min() < 0 && steps.Max() > 0)
            throw lines[0]
                .Place.Error(
                    "the matrix's first row must be an axis that only rises or only falls; "
                        + "if that is in a comment, take out its #"
                );
        RowAxis = AxisOf([.. body.Select(row => row[0])], "column");
        Values = [.. body.Select(ReadRow)];

        double[] ReadRow(DataCell[] row)
        {
            if (row.Length <= axis.Length || WithoutEmptyEnd(row).Length > axis.Length + 1)
                throw row[0]
                    .Place.Error($"the row has {row.Length - 1} values, and the matrix's first row {axis.Length}");
            return Arrays.Fill(axis.Length, column => numbers.Read(row[column + 1], $"{column + 2}"));
        }

        double[] AxisOf(DataCell[] cells, string side)
        {
            if (Array.FindIndex(cells, cell => !StartsLikeNumber(cell.Text)) is >= 0 and var bad)
                throw cells[bad]
                    .Place.Error(
                        $"{Text.Quote(cells[bad].Text)} is not a number, but the matrix's first {side} is an axis"
                    );
            return [.. cells.Select((cell, index) => numbers.Read(cell, side == "row" ? $"{index + 2}" : "1"))];
        }
    }

    /// <summary>The value of each row, from the first column.</summary>
    public double[] RowAxis { get; }

    /// <summary>The value of each column, from the first row.</summary>
    public double[] ColumnAxis { get; }

    /// <summary>By row and then column, with gaps as not a number.</summary>
    public double[][] Values { get; }

    private static bool StartsLikeNumber(string cell) =>
        cell.TrimStart('-', '+', '−', '.', ',') is [>= '0' and <= '9', ..];

    private static DataCell[] Split(DataCell line, char separator) =>
        DataCells.Split(line.Text, separator, line.Place).Map(cell => new DataCell(cell, line.Place));

    private static DataCell[] WithoutEmptyEnd(DataCell[] row) =>
        row[..(Array.FindLastIndex(row, cell => cell.Text != "") + 1)];

    /// <summary>The separator that makes a row of numbers of a line, if one does.</summary>
    private static char? SeparatorOf(DataCell line)
    {
        foreach (char separator in Separators)
        {
            var cells = WithoutEmptyEnd(Split(line, separator));
            int numbers = cells.Count(cell => StartsLikeNumber(cell.Text) && !cell.Text.Contains(' '));
            if (numbers >= FewestColumns && 2 * numbers > cells.Length)
                return separator;
        }
        return null;
    }
}
