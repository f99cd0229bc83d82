namespace Fluxoid;

/// <summary>The name and unit of a column of numbers. A plain number's unit is empty.</summary>
public sealed record Column(string Name, string Unit);

/// <summary>Named columns of numbers. A value that does not exist is not a number.</summary>
public sealed partial class Table
{
    private readonly double[][] values;
    private readonly WarningList warnings;

    internal Table(IReadOnlyList<Column> columns, double[][] values, WarningList warnings)
    {
        Columns = columns;
        this.values = values;
        this.warnings = warnings;
    }

    internal static Table OfRows(IReadOnlyList<Column> columns, IReadOnlyList<double[]> rows, WarningList warnings) =>
        new(columns, Arrays.Fill(columns.Count, c => Arrays.Fill(rows.Count, r => rows[r][c])), warnings);

    internal Table Without(int column)
    {
        int[] kept = Arrays.Where(Columns.Count, c => c != column);
        return new(kept.Map(c => Columns[c]), kept.Map(c => values[c]), warnings);
    }

    /// <summary>The columns' names and units.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount => values[0].Length;

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A column by its position.</summary>
    public ReadOnlyMemory<double> this[int column] => values[column];

    /// <summary>The first column of this name.</summary>
    public ReadOnlyMemory<double> this[string name]
    {
        get
        {
            var names = Columns.Select(column => column.Name).ToList();
            int column = names.IndexOf(name);
            return column >= 0
                ? values[column]
                : throw new KeyNotFoundException($"there is no column '{name}'{Text.Suggest(name, names)}");
        }
    }
}
