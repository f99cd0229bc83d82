using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class FitReport
{
    public static Page Of(FitJob job, FitResult result)
    {
        int measurements = job.Observed.Sum(each =>
            each.Values.Where(
                    (value, row) =>
                        double.IsFinite(value) && job.Inputs.Values.All(input => double.IsFinite(input[row]))
                )
                .Count()
        );
        var page = new Page()
            .Line(
                $"{result.Circuit.Name ?? "Circuit"}: fitted to {Page.Count(measurements, "measurement")}{(result.Interrupted ? " (interrupted: the best so far)" : "")}"
            )
            .Line(
                $"rms residual {Rms(result)}{(result.Outliers.Count > 0 ? ", outliers included" : "")}"
                    + (
                        double.IsFinite(result.ReducedChiSquare)
                            ? $"; reduced chi-square {Number(result.ReducedChiSquare, 3)}"
                            : ""
                    )
            )
            .Line("")
            .Table([
                ["parameter", "value", "standard error"],
                .. result.Parameters.Select(pair =>
                    new[]
                    {
                        pair.Key,
                        AsIs(pair.Value, result.Units[pair.Key], 7),
                        double.IsFinite(result.Errors[pair.Key])
                            ? AsIs(result.Errors[pair.Key], result.Units[pair.Key], 2)
                            : "undetermined",
                    }
                ),
            ]);
        if (result.Parameters.Count > 1)
        {
            page.Section("Correlations")
                .Table([
                    ["", .. result.Parameters.Keys],
                    .. result.Parameters.Keys.Zip(result.Correlations, (name, row) =>
                        (string[])[name, .. row.Select(value => double.IsFinite(value) ? $"{value, 6:F3}" : "     -")]
                    ),
                ]);
        }
        if (result.Outliers.Count > 0)
        {
            page.Section($"{Page.Count(result.Outliers.Count, "outlier")}, left out of the fit")
                .Table([
                    ["line", "quantity", "residual"],
                    .. result
                        .Outliers.Take(Page.LongestList)
                        .Select(each =>
                            new[]
                            {
                                $"{each.Line}",
                                each.Quantity,
                                Value(each.Residual, result.Units[each.Quantity], 4),
                            }
                        ),
                ])
                .Rest(result.Outliers.Count, "outliers");
        }
        return page;
    }

    public static string Rms(FitResult result) => Value(result.Rms, result.Units.GetValueOrDefault("rms", ""), 4);
}
