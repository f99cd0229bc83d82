using System.Runtime.InteropServices;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>
/// A table's columns as sequences. They go by position, since a user's parameter may share a name such as <c>rank</c>.
/// </summary>
internal static class Columns
{
    public static IEnumerable<int> Rows(this Table table) => Enumerable.Range(0, table.RowCount);

    public static IEnumerable<double> Values(this Table table, int column) => MemoryMarshal.ToEnumerable(table[column]);

    public static double At(this Table table, int column, int row) => table[column].Span[row];

    public static Coordinates[] Points(this Table table, int x, int y, IEnumerable<int>? rows = null) =>
        [.. (rows ?? table.Rows()).Select(row => new Coordinates(table.At(x, row), table.At(y, row)))];
}
