namespace Fluxoid.Cli.Plots;

/// <summary>One quantity of a sweep against two parameters.</summary>
internal static class HeatMap
{
    // More cells than this along a side are finer than the picture's pixels.
    private const int MostCells = 1200;

    public static Panel Draw(
        Table table,
        IEnumerable<int> rows,
        (int Column, Axis Axis) x,
        (int Column, Axis Axis) y,
        int column
    )
    {
        var (across, up) = (new Side(x.Axis), new Side(y.Axis));
        var colours = Scale.AroundMost(
            table.Columns[column],
            rows.Select(row => table.At(column, row)),
            table.RowCount,
            share: 0.01,
            margin: 0
        );
        var cells = new double[up.Cells, across.Cells];
        for (int i = 0; i < cells.Length; i++)
            cells[i / across.Cells, i % across.Cells] = double.NaN;

        // Rows are placed by their values, because a point with no minimum has no row.
        foreach (int row in rows)
            cells[up.Cells - 1 - up.CellOf(table.At(y.Column, row)), across.CellOf(table.At(x.Column, row))] =
                double.IsFinite(table.At(column, row)) ? colours.Place(table.At(column, row)) : double.NaN;
        var panel = new Panel(across.Scale(table.Columns[x.Column]), up.Scale(table.Columns[y.Column]));
        panel.Heat(cells, colours);
        return panel;
    }

    /// <summary>An axis as cells, each centred on its value.</summary>
    private sealed class Side(Axis axis)
    {
        private readonly double low = Math.Min(axis[0], axis[axis.Points - 1]),
            span = Math.Abs(axis[axis.Points - 1] - axis[0]);

        public int Cells { get; } = (int)Math.Min(axis.Points, MostCells);

        public int CellOf(double value) => span == 0 ? 0 : (int)Math.Round((value - low) / span * (Cells - 1));

        public Scale Scale(Column column) =>
            Plots.Scale.Exactly(column, low - span / (Cells - 1) / 2, low + span + span / (Cells - 1) / 2);
    }
}
