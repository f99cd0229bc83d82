namespace Fluxoid.Cli.Plots;

/// <summary>A swept parameter, and its column in the sweep's table.</summary>
internal readonly record struct SweptColumn(int Column, Axis Axis);

/// <summary>One quantity of a sweep against two parameters.</summary>
internal static class HeatMap
{
    /// <summary>More cells than this along a side are finer than the picture's pixels.</summary>
    private const int MostCells = 1200;

    /// <summary>A PNG's panel in a grid has at least this many pixels each way, so it shows every cell.</summary>
    private const int PixelsInSide = 600;

    /// <summary>A fold or a pole is a line on the map, so it takes a smaller share of it than of a curve.</summary>
    private const double RunawayShare = 0.01;

    public static Panel Draw(Table table, IEnumerable<int> rows, SweptColumn x, SweptColumn y, int column)
    {
        var across = new Side(x.Axis);
        var up = new Side(y.Axis);
        var values = rows.Select(row => table.At(column, row));
        var colours = Scale.AroundMost(table.Columns[column], values, table.RowCount, RunawayShare, margin: 0);

        // Rows are placed by their values, because a point with no minimum has no row.
        var cells = EmptyCells(up.Cells, across.Cells);
        foreach (int row in rows)
        {
            int fromTop = up.Cells - 1 - up.CellOf(table.At(y.Column, row));
            int fromLeft = across.CellOf(table.At(x.Column, row));
            double value = table.At(column, row);
            cells[fromTop, fromLeft] = double.IsFinite(value) ? colours.Place(value) : double.NaN;
        }
        return Filled(across.ScaleOf(table.Columns[x.Column]), up.ScaleOf(table.Columns[y.Column]), cells, colours);
    }

    /// <summary>
    /// A map of thin lines on a background. Nothing is clipped, and of the rows that share a pixel, the one that is
    /// farthest from the mean shows.
    /// </summary>
    public static Panel DrawLines(Table table, SweptColumn x, SweptColumn y, int column, Scale colours)
    {
        var across = new Side(x.Axis, PixelsInSide);
        var up = new Side(y.Axis, PixelsInSide);
        double background = colours.Place(table.Values(column).Where(double.IsFinite).DefaultIfEmpty().Average());
        var cells = EmptyCells(up.Cells, across.Cells);
        foreach (int row in table.Rows())
        {
            int fromTop = up.Cells - 1 - up.CellOf(table.At(y.Column, row));
            ref double cell = ref cells[fromTop, across.CellOf(table.At(x.Column, row))];
            double value = colours.Place(table.At(column, row));
            if (double.IsNaN(cell) || Math.Abs(value - background) > Math.Abs(cell - background))
                cell = value;
        }
        return Filled(across.ScaleOf(table.Columns[x.Column]), up.ScaleOf(table.Columns[y.Column]), cells, colours);
    }

    /// <summary>
    /// A map of peaks, from every point of a grid. Of the points that share a cell the highest shows, or one that has
    /// no value, in the colour for that.
    /// </summary>
    public static Panel DrawPeaks(
        (Column Column, Axis Axis) x,
        (Column Column, Axis Axis) y,
        IEnumerable<(double X, double Y, double Value)> points,
        Scale colours,
        ScottPlot.Color missing
    )
    {
        var across = new Side(x.Axis, PixelsInSide);
        var up = new Side(y.Axis, PixelsInSide / 2);
        var cells = EmptyCells(up.Cells, across.Cells, double.NegativeInfinity);
        foreach (var point in points)
        {
            ref double cell = ref cells[up.Cells - 1 - up.CellOf(point.Y), across.CellOf(point.X)];
            cell = Math.Max(cell, colours.Place(point.Value));
        }
        var panel = new Panel(across.ScaleOf(x.Column), up.ScaleOf(y.Column));
        panel.Heat(cells, colours, missing);
        return panel;
    }

    private static Panel Filled(Scale across, Scale up, double[,] cells, Scale colours)
    {
        var panel = new Panel(across, up);
        panel.Heat(cells, colours);
        return panel;
    }

    private static double[,] EmptyCells(int height, int width, double empty = double.NaN)
    {
        var cells = new double[height, width];
        for (int i = 0; i < height; i++)
        {
            for (int j = 0; j < width; j++)
                cells[i, j] = empty;
        }
        return cells;
    }

    /// <summary>An axis as cells, each centred on its value.</summary>
    private sealed class Side(Axis axis, int mostCells = MostCells)
    {
        private readonly Extent range = Extent.Of(axis);

        public int Cells { get; } = (int)Math.Min(axis.Points, mostCells);

        public int CellOf(double value) =>
            range.Width == 0 ? 0 : (int)Math.Round((value - range.Low) / range.Width * (Cells - 1));

        public Scale ScaleOf(Column column)
        {
            double cellWidth = range.Width / (Cells - 1);
            return Scale.Exactly(column, range.Widened(cellWidth / 2));
        }
    }
}
