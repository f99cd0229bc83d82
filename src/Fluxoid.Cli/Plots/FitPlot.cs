using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>For each measured quantity, the data with the fit, above the residuals.</summary>
internal sealed class FitPlot
{
    private const int CurvePoints = 401;

    // Each quantity's columns in the result's table, from its first.
    private const int Error = 1,
        Fitted = 2,
        Residual = 3,
        Outlier = 4,
        ColumnsEach = 5;

    private readonly FitJob job;
    private readonly FitResult result;
    private readonly Table data;
    private readonly double[] across;
    private readonly Scale x;
    private readonly Table? curve;

    private FitPlot(FitJob job, FitResult result, RunOptions run)
    {
        (this.job, this.result, data) = (job, result, result.Data);
        int[] varying =
        [
            .. Enumerable
                .Range(0, job.Inputs.Count)
                .Where(input => data.Values(input).Where(double.IsFinite).Distinct().Skip(1).Any()),
        ];
        across =
            varying.Length == 0
                ? [.. Enumerable.Range(1, data.RowCount).Select(row => (double)row)]
                : [.. data.Values(varying[0])];
        var (low, high) = Scale.Extent(across);
        x = Scale.Exactly(
            varying.Length == 0 ? new("row", "") : data.Columns[varying[0]],
            low - 0.03 * (high - low),
            high + 0.03 * (high - low)
        );

        // The fit is a curve only where one continuous input varies.
        if (varying is [var only] && !result.Circuit.GetParameter(data.Columns[only].Name).IsCount)
        {
            Axis[] axes =
            [
                .. Enumerable
                    .Range(0, job.Inputs.Count)
                    .Where(input => input != only)
                    .Select(input => new Axis(data.Columns[input].Name, [data.Values(input).First(double.IsFinite)])),
                new(data.Columns[only].Name, low, high, CurvePoints),
            ];
            curve = result.Circuit.Sweep(axes, job.Observed.Select(each => each.Quantity), run: run);
        }
    }

    public static Figure Draw(FitJob job, FitResult result, RunOptions run)
    {
        var (plot, observed) = (new FitPlot(job, result, run), Enumerable.Range(0, job.Observed.Count));
        return new(
            $"{Heading.Of(result.Circuit, job.Inputs.Keys)}; rms {FitReport.Rms(result)}",
            [.. observed.Select(plot.Measured), .. observed.Select(plot.Residuals)],
            job.Observed.Count
        );
    }

    private Panel Measured(int q)
    {
        int first = job.Inputs.Count + ColumnsEach * q;
        var panel = new Panel(
            x,
            Scale.Around(data.Columns[first], data.Values(first).Concat(data.Values(first + Fitted)))
        );
        Measurements(panel, first, first);
        panel.KeyDot("data", Palette.Main);
        if (curve is null)
        {
            panel.Dots(
                Points(first + Fitted, Enumerable.Range(0, data.RowCount)),
                Palette.Ink,
                8,
                MarkerShape.OpenCircle
            );
            panel.KeyDot("fit", Palette.Ink, MarkerShape.OpenCircle);
        }
        else
        {
            panel.Lines(
                Runs.Split(curve.Points(job.Inputs.Count - 1, job.Inputs.Count + q), oneBranch: false),
                Colors.Black,
                1.4f
            );
            panel.KeyLine("fit", Colors.Black, 1.4f);
        }
        if (Rows(first, outliers: true).Any())
            panel.KeyDot("outlier", Palette.Contrast, MarkerShape.Eks);
        return panel;
    }

    /// <summary>The range suits the points that were fitted; an outlier beyond it is marked at the edge.</summary>
    private Panel Residuals(int q)
    {
        int first = job.Inputs.Count + ColumnsEach * q;
        double reach = Scale
            .Extent(
                Rows(first, outliers: false)
                    .Select(row =>
                        Math.Abs(data.At(first + Residual, row)) + double.MaxNumber(data.At(first + Error, row), 0)
                    )
            )
            .High;
        var panel = new Panel(
            x,
            Scale.Around(new("data − fit", data.Columns[first].Unit), [-reach, reach], margin: 0.12)
        );
        panel.Rule(0);
        Measurements(panel, first, first + Residual, 1.15 * reach);
        if (
            result.Outliers.Any(each =>
                each.Quantity == job.Observed[q].Quantity && Math.Abs(each.Residual) > 1.15 * reach
            )
        )
            panel.KeyDot("outlier, at the edge if beyond it", Palette.Contrast, MarkerShape.Eks);
        return panel;
    }

    private void Measurements(Panel panel, int first, int column, double edge = double.PositiveInfinity)
    {
        var kept = Rows(first, outliers: false).ToList();
        panel.Lines(
            from row in kept
            let value = data.At(column, row)
            let error = data.At(first + Error, row)
            where double.IsFinite(across[row] + value + error)
            select new Coordinates[] { new(across[row], value - error), new(across[row], value + error) },
            Palette.Main.WithAlpha(0.6),
            1
        );
        panel.Dots(Points(column, kept), Palette.Main);
        panel.Dots(
            Points(column, Rows(first, outliers: true))
                .Select(point => new Coordinates(point.X, Math.Clamp(point.Y, -edge, edge))),
            Palette.Contrast,
            8,
            MarkerShape.Eks
        );
    }

    private IEnumerable<int> Rows(int first, bool outliers) =>
        Enumerable.Range(0, data.RowCount).Where(row => (data.At(first + Outlier, row) == 1) == outliers);

    private IEnumerable<Coordinates> Points(int column, IEnumerable<int> rows) =>
        rows.Select(row => new Coordinates(across[row], data.At(column, row)));
}
