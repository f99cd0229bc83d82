namespace Fluxoid.Studies;

/// <summary>One measured number. Its error is not a number if it has none.</summary>
internal sealed record Datum(int Row, int Column, double Value, double Error)
{
    public bool HasError => !double.IsNaN(Error);
}

/// <summary>A job's measurements, checked, as one list.</summary>
internal sealed class FitData
{
    /// <summary>A column that hardly varies is given this share of its size as its spread.</summary>
    private const double LeastSpreadShare = 1e-3;

    /// <summary>An outlier lies this many standard deviations out, which one normal draw in 16,000 does.</summary>
    private const double OutlierDistance = 4;

    /// <summary>
    /// Computed data fit to rounding error, so no residual below this share of the spread is an outlier.
    /// </summary>
    private const double LeastNoiseShare = 1e-6;

    private readonly FitJob job;

    public FitData(FitJob job, WarningLog log)
    {
        this.job = job;
        Inputs = [.. job.Inputs.Values.Select(column => column.ToArray())];
        Rows = job.Observed[0].Values.Count;
        if (
            Inputs.Any(column => column.Length != Rows)
            || job.Observed.Any(column => column.Values.Count != Rows || (column.Errors?.Count ?? Rows) != Rows)
        )
            throw new InputException("the inputs, observations and errors must all have the same number of rows");

        int[] unplaced = Arrays.Where(Rows, row => !IsPlaced(row));
        int[] empty = Arrays.Where(Rows, row =>
            IsPlaced(row) && job.Observed.All(column => double.IsNaN(column.Values[row]))
        );
        if (unplaced.Length > 0)
            log.Add(WarningKind.Input, $"left out, for lack of an input value: {NameAll(unplaced)}");
        if (empty.Length > 0)
            log.Add(WarningKind.Input, $"left out, for lack of a measurement: {NameAll(empty)}");

        All = [.. Arrays.Where(Rows, IsPlaced).SelectMany(ReadRow)];
        if (All.Length < job.Vary.Count)
            throw new InputException($"{job.Vary.Count} parameters cannot be fitted to {All.Length} measurements");
        Spreads = Arrays.Fill(job.Observed.Count, SpreadOf);
    }

    public int Rows { get; }
    public double[][] Inputs { get; }
    public Datum[] All { get; }

    /// <summary>The range of each observed column.</summary>
    public double[] Spreads { get; }

    public string NameAll(IEnumerable<int> rows) =>
        Text.List(rows.Select(row => job.Lines is null ? $"row {row}" : $"line {job.Lines[row]}"));

    /// <summary>
    /// The measurements that lie far out, on the scale of their column's median residual or of their error bars,
    /// whichever is larger.
    /// </summary>
    public HashSet<Datum> Outliers(double[] residuals)
    {
        var outliers = new HashSet<Datum>();
        foreach (var column in Enumerable.Range(0, job.Robust ? All.Length : 0).GroupBy(d => All[d].Column))
        {
            // A fit can zero as many residuals as it has parameters, so the median is taken that much higher.
            var sizes = column.Select(Size).Order().ToList();
            double median = sizes[Math.Min(sizes.Count - 1, (sizes.Count + job.Vary.Count / job.Observed.Count) / 2)];
            double noise = Math.Max(
                Samples.DeviationPerMedian * median,
                All[column.First()].HasError ? 1 : LeastNoiseShare * Spreads[column.Key]
            );
            outliers.UnionWith(column.Where(d => Size(d) > OutlierDistance * noise).Select(d => All[d]));
        }
        return outliers;

        double Size(int d) => Math.Abs(residuals[d]) / (All[d].HasError ? All[d].Error : 1);
    }

    private bool IsPlaced(int row) => Array.TrueForAll(Inputs, column => double.IsFinite(column[row]));

    private IEnumerable<Datum> ReadRow(int row)
    {
        foreach (var (c, column) in job.Observed.Index().Where(each => !double.IsNaN(each.Item.Values[row])))
        {
            double? error = column.Errors?[row];
            if (!double.IsFinite(column.Values[row]) || error is not (null or (> 0 and < double.PositiveInfinity)))
                throw new InputException(
                    $"{NameAll([row])}: {column.Quantity} needs a finite "
                        + $"value{(error is null ? "" : ", and an error above zero")}"
                );
            yield return new(row, c, column.Values[row], error ?? double.NaN);
        }
    }

    private double SpreadOf(int column)
    {
        var values = All.Where(datum => datum.Column == column).Select(datum => datum.Value).ToList();
        if (values.Count == 0)
            throw new InputException($"{job.Observed[column].Quantity} has no measurements");
        return Math.Max(values.Max() - values.Min(), LeastSpreadShare * values.Max(Math.Abs) + Maths.Tiny);
    }
}
