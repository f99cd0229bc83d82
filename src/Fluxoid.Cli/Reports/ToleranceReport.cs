using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class ToleranceReport
{
    private const int MostContributions = 3;

    public static Page Of(Circuit circuit, ToleranceOptions options, ToleranceResult result)
    {
        List<string[]> counts =
        [
            [
                "yield",
                $"{Percent(result.Yield)} (95% confidence: {Percent(result.YieldInterval.Low)} to {Percent(result.YieldInterval.High)})",
            ],
            .. options.Require.Select(condition => new[] { "requiring", condition }),
            ["multistable", Percent(result.Multistable)],
        ];
        if (result.Impossible > 0)
            counts.Add(["impossible draws", $"{result.Impossible}"]);
        if (options.Retune is { } retune)
            counts.Add(["retuned", $"by {retune.Range.Name} to {retune.Condition}; {result.Untunable} could not be"]);
        return new Page()
            .Line(Heading.Of(circuit))
            .Section($"{Summary(options, result)}{(result.Interrupted ? " (interrupted: those drawn so far)" : "")}")
            .Table(counts)
            .Line("")
            .Table([
                ["quantity", "mean", "std", "5%", "50%", "95%", "variance from"],
                .. result.Quantities.Select(pair => Row(pair.Key, pair.Value)),
            ]);
    }

    public static string Summary(ToleranceOptions options, ToleranceResult result) =>
        $"{Page.Count(result.Samples, "sample")} with {string.Join(", ", options.Spreads.Select(pair => $"{pair.Key} ± {pair.Value}"))}";

    private static string[] Row(string name, Distribution each) =>
        [
            name,
            Value(each.Mean, each.Unit, 5),
            Value(each.StandardDeviation, each.Unit, 3),
            .. new[] { 5, 50, 95 }.Select(rank =>
                Value(each.Percentiles.GetValueOrDefault(rank, double.NaN), each.Unit, 5)
            ),
            string.Join(
                ", ",
                each.Contributions.Where(pair => pair.Value >= 0.005)
                    .Take(MostContributions)
                    .Select(pair => $"{pair.Key} {100 * pair.Value:F0}%")
            ),
        ];
}
