using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class FitReport
{
    public static Page Of(FitJob job, FitResult result)
    {
        string measurements =
            result.Points is { } points ? $"{points.Used} of the {points.Picked} points picked from the map"
            : job.Trace is not null ? $"a trace of {result.Data.RowCount} points"
            : Page.Count(CountMeasurements(job), "measurement");
        string caveat = result.Interrupted ? " (interrupted: the best so far)" : "";
        var page = new Page().Line($"{result.Circuit.Name ?? "Circuit"}: fitted to {measurements}{caveat}");
        page.Line(Quality(result)).Line("");
        page.Table(
            ["parameter", "value", "standard error"],
            result.Parameters.Keys.Select(name => ParameterRow(result, name))
        );
        if (result.Cable.Count > 0)
            AddCable(page, result);
        if (job.Map is { } map)
            AddLines(page, map, result);
        if (result.Parameters.Count > 1)
            AddCorrelations(page, result);
        if (result.Outliers.Count > 0)
            AddOutliers(page, result);
        return page;
    }

    public static string Rms(FitResult result) =>
        Value(result.Rms, result.Units.GetValueOrDefault("rms", ""), digits: 4);

    /// <summary>A measurement counts if it has a value, and so does every input on its row.</summary>
    private static int CountMeasurements(FitJob job)
    {
        return job.Observed.Sum(observed => observed.Values.Where(IsUsable).Count());

        bool IsUsable(double value, int row) =>
            double.IsFinite(value) && job.Inputs.Values.All(input => double.IsFinite(input[row]));
    }

    private static string Quality(FitResult result)
    {
        string quality = $"rms residual {Rms(result)}";
        if (result.Outliers.Count > 0)
            quality += ", outliers included";
        if (double.IsFinite(result.ReducedChiSquare))
            quality += $"; reduced chi-square {Number(result.ReducedChiSquare, digits: 3)}";
        return quality;
    }

    private static string[] ParameterRow(FitResult result, string name) =>
        ValueRow(name, result.Parameters[name], result.Errors[name], result.Units[name]);

    private static string[] ValueRow(string name, double value, double error, string unit)
    {
        string shownError = double.IsFinite(error) ? AsIs(error, unit, digits: 2) : "undetermined";
        return [name, AsIs(value, unit, digits: 7), shownError];
    }

    private static void AddCable(Page page, FitResult result)
    {
        page.Section("Cable")
            .Table(["", "value", "standard error"], [Row("delay", "ns"), Row("gain", "dB"), Row("phase", "rad")]);

        string[] Row(string name, string unit) => ValueRow(name, result.Cable[name], result.CableErrors[name], unit);
    }

    private static void AddLines(Page page, MeasuredMap map, FitResult result)
    {
        page.Section("Lines").Table(["line", "points"], map.Lines.Select(Row));

        string[] Row(string line, int index) => [line, $"{result.Data["line"].Span.Count(index + 1)}"];
    }

    private static void AddCorrelations(Page page, FitResult result)
    {
        var names = result.Parameters.Keys;
        page.Section("Correlations").Table(["", .. names], names.Zip(result.Correlations, Row));

        static string[] Row(string name, IReadOnlyList<double> correlations) => [name, .. correlations.Select(Cell)];

        static string Cell(double value) => double.IsFinite(value) ? $"{value, 6:F3}" : "     -";
    }

    private static void AddOutliers(Page page, FitResult result)
    {
        page.Section($"{Page.Count(result.Outliers.Count, "outlier")}, left out of the fit");
        page.Table(["line", "quantity", "residual"], result.Outliers.Take(Page.LongestList).Select(Row));
        page.Rest(result.Outliers.Count, "outliers");

        string[] Row(Outlier outlier) =>
            [$"{outlier.Line}", outlier.Quantity, Value(outlier.Residual, result.Units[outlier.Quantity], digits: 4)];
    }
}
