using System.Buffers;
using Fluxoid.Formats;

namespace Fluxoid;

/// <summary>The file formats of a table.</summary>
public enum TableFormat
{
    /// <summary>A header of <c>name [unit]</c> cells, then the rows; <c>nan</c> where a value does not exist.</summary>
    Csv,

    /// <summary>An object with <c>columns</c>, <c>units</c>, <c>rows</c> and <c>warnings</c>.</summary>
    Json,

    /// <summary>NumPy's format: a two-dimensional array of doubles, with no header row.</summary>
    Npy,

    /// <summary>As <see cref="Csv"/>, with tabs between the cells.</summary>
    Tsv,
}

/// <summary>Named columns of numbers. A value that does not exist is not a number.</summary>
public sealed class Table
{
    private readonly double[][] values;

    internal Table(IReadOnlyList<Column> columns, double[][] values, IReadOnlyList<string> warnings) => (Columns, this.values, Warnings) = (columns, values, warnings);

    internal static Table OfRows(IReadOnlyList<Column> columns, IReadOnlyList<double[]> rows, IReadOnlyList<string> warnings) =>
        new(columns, Maths.Fill(columns.Count, c => Maths.Fill(rows.Count, r => rows[r][c])), warnings);

    /// <summary>The columns' names and units.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount => values[0].Length;

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A column by its position.</summary>
    public ReadOnlyMemory<double> this[int column] => values[column];

    /// <summary>The first column of this name.</summary>
    public ReadOnlyMemory<double> this[string name] => Columns.ToList().FindIndex(column => column.Name == name) is >= 0 and var column ? values[column]
        : throw new KeyNotFoundException($"there is no column '{name}'{Text.Suggest(name, Columns.Select(known => known.Name))}");

    /// <summary>Writes the table, and leaves the stream open.</summary>
    public void Write(Stream output, TableFormat format)
    {
        var (writer, buffer) = (new TableWriter(output, format), new ArrayBufferWriter<byte>());
        writer.Begin(Columns, RowCount);
        for (int first = 0; first < RowCount; first += 4096)
        {
            writer.Encode(values, first, Math.Min(4096, RowCount - first), buffer);
            writer.Write(buffer);
        }
        writer.End(Warnings);
    }
}
