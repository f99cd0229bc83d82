using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>For each measured quantity, the data with the fit, above the residuals.</summary>
internal sealed class FitPlot
{
    public const int PanelsPerQuantity = 2;

    /// <summary>Keeps the first and last measurements off the frame.</summary>
    private const double SideMargin = 0.03;

    /// <summary>Leaves room for the outliers that are drawn at the edge.</summary>
    private const double ResidualMargin = 0.12;

    /// <summary>Where those are drawn, in units of the largest fitted residual: inside that margin.</summary>
    private const double OutlierEdge = 1.15;

    private static readonly Dot MeasuredDot = new(Palette.Main, Size: 5);
    private static readonly Dot FittedDot = new(Palette.Ink, Size: 8, MarkerShape.OpenCircle);
    private static readonly Dot OutlierDot = new(Palette.Contrast, Size: 8, MarkerShape.Eks);
    private static readonly Pen CurvePen = new(Colors.Black, Width: 1.4f);
    private static readonly Pen ErrorBarPen = new(Palette.Main.WithAlpha(0.6), Pen.Hairline);

    private readonly int inputs;
    private readonly Table data;
    private readonly Table? curve;
    private readonly double[] across;
    private readonly Scale x;

    private FitPlot(FitJob job, Table data, Table? curve)
    {
        inputs = job.Inputs.Count;
        this.data = data;
        this.curve = curve;

        // The data are shown against the first input that varies, or else against their rows.
        int[] varying = FitCurve.VaryingInputs(job, data);
        bool byRow = varying.Length == 0;
        across = byRow ? [.. data.Rows().Select(row => row + 1.0)] : [.. data.Values(varying[0])];
        var column = byRow ? new Column("row", "") : data.Columns[varying[0]];
        x = Scale.Exactly(column, Extent.Of(across).WithMargin(SideMargin));
    }

    public static Figure Draw(FitJob job, FitResult result, Table? curve)
    {
        var plot = new FitPlot(job, result.Data, curve);
        var quantities = Enumerable.Range(0, job.Observed.Count);
        string title = $"{Heading.Of(result.Circuit, job.Inputs.Keys)}; rms {FitReport.Rms(result)}";
        Panel[] panels = [.. quantities.Select(plot.Measured), .. quantities.Select(plot.Residuals)];
        return new(title, panels, columns: job.Observed.Count);
    }

    private Panel Measured(int quantity)
    {
        var columns = QuantityColumns.Of(inputs, quantity);
        var values = data.Values(columns.Measured).Concat(data.Values(columns.Fitted));
        var panel = new Panel(x, Scale.Around(data.Columns[columns.Measured], values));
        AddMeasurements(panel, columns, columns.Measured);
        panel.Key.Add("data", MeasuredDot);
        if (curve is null)
        {
            panel.Dots(Points(columns.Fitted, data.Rows()), FittedDot);
            panel.Key.Add("fit", FittedDot);
        }
        else
        {
            panel.Lines(Runs.Split(curve.Points(inputs - 1, inputs + quantity), Continuity.MayJump), CurvePen);
            panel.Key.Add("fit", CurvePen);
        }
        if (OutlierRows(columns).Any())
            panel.Key.Add("outlier", OutlierDot);
        return panel;
    }

    /// <summary>The range suits the points that were fitted; an outlier beyond it is marked at the edge.</summary>
    private Panel Residuals(int quantity)
    {
        var columns = QuantityColumns.Of(inputs, quantity);
        double reach = Extent.Of(FittedRows(columns).Select(row => SizeOfResidual(row) + ErrorBar(row))).High;
        double edge = OutlierEdge * reach;
        var shown = new Column("data − fit", data.Columns[columns.Measured].Unit);
        var panel = new Panel(x, Scale.Around(shown, [-reach, reach], ResidualMargin));
        panel.Rule(0);
        AddMeasurements(panel, columns, columns.Residual, edge);
        if (OutlierRows(columns).Any(row => SizeOfResidual(row) > edge))
            panel.Key.Add("outlier, at the edge if beyond it", OutlierDot);
        return panel;

        double SizeOfResidual(int row) => Math.Abs(data.At(columns.Residual, row));

        double ErrorBar(int row) => double.MaxNumber(data.At(columns.Error, row), 0);
    }

    private void AddMeasurements(Panel panel, QuantityColumns columns, int shown, double edge = double.PositiveInfinity)
    {
        foreach (int row in FittedRows(columns))
        {
            double value = data.At(shown, row);
            double error = data.At(columns.Error, row);
            if (double.IsFinite(across[row] + value + error))
                panel.Line([new(across[row], value - error), new(across[row], value + error)], ErrorBarPen);
        }
        panel.Dots(Points(shown, FittedRows(columns)), MeasuredDot);
        var outliers = Points(shown, OutlierRows(columns));
        panel.Dots(outliers.Select(point => new Coordinates(point.X, Math.Clamp(point.Y, -edge, edge))), OutlierDot);
    }

    private IEnumerable<int> FittedRows(QuantityColumns columns) =>
        data.Rows().Where(row => data.At(columns.Outlier, row) != 1);

    private IEnumerable<int> OutlierRows(QuantityColumns columns) =>
        data.Rows().Where(row => data.At(columns.Outlier, row) == 1);

    private IEnumerable<Coordinates> Points(int column, IEnumerable<int> rows) =>
        rows.Select(row => new Coordinates(across[row], data.At(column, row)));

    /// <summary>One quantity's columns in the result's table, where they follow the inputs.</summary>
    private readonly record struct QuantityColumns(int Measured)
    {
        private const int Count = 5;

        public int Error => Measured + 1;
        public int Fitted => Measured + 2;
        public int Residual => Measured + 3;
        public int Outlier => Measured + 4;

        public static QuantityColumns Of(int inputs, int quantity) => new(inputs + Count * quantity);
    }
}
