using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class ToleranceReport
{
    /// <summary>As many as fit at the end of a row; JSON has them all.</summary>
    private const int MostContributions = 3;

    /// <summary>A smaller share of the variance would be shown as 0%.</summary>
    private const double LeastContribution = 0.005;

    private static readonly int[] Percentiles = [5, 50, 95];

    public static Page Of(Circuit circuit, ToleranceOptions options, ToleranceResult result)
    {
        string caveat = result.Interrupted ? " (interrupted: those drawn so far)" : "";
        string[] header = ["quantity", "mean", "std", .. Percentiles.Select(rank => $"{rank}%"), "variance from"];
        var page = new Page().Line(Heading.Of(circuit));
        page.Section(Summary(options, result) + caveat).Table(CountRows(options, result)).Line("");
        return page.Table(header, result.Quantities.Select(pair => QuantityRow(pair.Key, pair.Value)));
    }

    public static string Summary(ToleranceOptions options, ToleranceResult result)
    {
        var spreads = options.Spreads.Select(pair => $"{pair.Key} ± {pair.Value}");
        return $"{Page.Count(result.Samples, "sample")} with {string.Join(", ", spreads)}";
    }

    private static IEnumerable<string[]> CountRows(ToleranceOptions options, ToleranceResult result)
    {
        var (low, high) = result.YieldInterval;
        yield return ["yield", $"{Percent(result.Yield)} (95% confidence: {Percent(low)} to {Percent(high)})"];
        foreach (string condition in options.Require)
            yield return ["requiring", condition];
        yield return ["multistable", Percent(result.Multistable)];
        if (result.Impossible > 0)
            yield return ["impossible draws", $"{result.Impossible}"];
        if (options.Retune is { } retune)
            yield return ["retuned", $"by {retune.Range.Name} to {retune.Condition}; {result.Untunable} could not be"];
    }

    private static string[] QuantityRow(string name, Distribution distribution)
    {
        string unit = distribution.Unit;
        var percentiles = Percentiles.Select(rank => distribution.Percentiles.GetValueOrDefault(rank, double.NaN));
        var sources = distribution
            .Contributions.Where(pair => pair.Value >= LeastContribution)
            .Take(MostContributions)
            .Select(pair => $"{pair.Key} {100 * pair.Value:F0}%");
        return
        [
            name,
            Value(distribution.Mean, unit, digits: 5),
            Value(distribution.StandardDeviation, OfDifference(unit), digits: 3),
            .. percentiles.Select(value => Value(value, unit, digits: 5)),
            string.Join(", ", sources),
        ];
    }
}
