using MathNet.Numerics.Distributions;

namespace Fluxoid.Tests;

public class ToleranceTests
{
    private static ToleranceOptions Spread(long samples, params string[] spreads) =>
        new()
        {
            Samples = samples,
            Spreads = spreads.Select(spread => spread.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]),
        };

    [Fact]
    public void CopiesAreDrawnApartAndParametersTogether()
    {
        var chain = Make("parameters: {L: 1 nH}\nport: [a, b]", "X: inductor a b L: L, count: 16");
        var result = new ToleranceStudy(
            chain,
            Spread(200_000, "X.L=4%", "L=20 pH") with
            {
                Quantities = ["inductance / 1 nH"],
                Require = ["inductance <= 16.2 nH"],
            }
        ).Run();
        var found = result.Quantities["inductance / 1 nH"];
        double spread = Math.Sqrt(0.16 * 0.16 + 0.32 * 0.32);
        Close([16, spread], [found.Mean, found.StandardDeviation], 5e-3);
        Close([0.8, 0.2], [found.Contributions["L"], found.Contributions["X.L"]], 0, 0.01);
        Close(
            new[] { 0.01, 0.5, 0.95 }.Select(share => Normal.InvCDF(16, spread, share)),
            new[] { 1, 50, 95 }.Select(percent => found.Percentiles[percent]),
            0,
            0.01
        );
        Close(Normal.CDF(16, spread, 16.2), result.Yield, 0, 0.004);
        Close(
            3.92 * Math.Sqrt(result.Yield * (1 - result.Yield) / 200_000),
            result.YieldInterval.High - result.YieldInterval.Low,
            1e-3
        );
        Close(0.998 * 200_000, found.HistogramCounts.Sum(), 1e-4);
    }

    [Fact]
    public void ImpossibleAndMultistableSamplesAreCounted()
    {
        var result = new ToleranceStudy(Reference("snail").With("phi", 0.5), Spread(50_000, "alpha=0.2")).Run();
        Close(
            [Normal.CDF(0.29, 0.2, 0), 1 - Normal.CDF(0.29, 0.2, 1.0 / 3)],
            [result.Impossible / 50_000.0, result.Multistable],
            0,
            0.007
        );
        Close(1 - result.Impossible / 50_000.0, result.Yield);
        Assert.Contains(result.Warnings, warning => warning.Contains("impossible"));
    }

    [Fact]
    public void AnySplitAndThreadCountGivesTheSameBytes()
    {
        var options = Spread(9001, "Ja.Ic=5%", "Js.Ic=5%") with
        {
            Seed = 7,
            Retune = new("f = 7 GHz", new("phi", "0", "0.5")),
        };
        string whole = new ToleranceStudy(Reference("snail"), options).Run(new() { Threads = 1 }).ToJson();
        var parts = new[] { (4999, 4002), (0, 1), (1, 4998) }.Select(part =>
            new ToleranceStudy(Reference("snail"), options).RunPart(part.Item1, part.Item2, new() { Threads = 3 })
        );
        Assert.Equal(whole, new ToleranceStudy(Reference("snail"), options).Combine(parts).ToJson());
        Assert.NotEqual(whole, new ToleranceStudy(Reference("snail"), options with { Seed = 8 }).Run().ToJson());
    }

    [Fact]
    public void RetuningMeetsTheConditionInEverySampleThatCanReachIt()
    {
        var result = new ToleranceStudy(
            Reference("snail"),
            Spread(20_000, "Ic=5%") with
            {
                Quantities = ["f"],
                Retune = new("f = 10.2 GHz", new("phi", "0", "0.5")),
            }
        ).Run();
        Close([10.2, 10.2], [result.Quantities["f"].Percentiles[0], result.Quantities["f"].Percentiles[100]], 1e-12);

        // The top frequency goes as the root of Ic.
        Close(Normal.CDF(1, 0.05, Math.Pow(10.2 / 10.3897161044923, 2)), result.Untunable / 20_000.0, 0, 0.01);
        Assert.True(result.Quantities["phi"].StandardDeviation > 0.01);
    }

    [Fact]
    public void AtASweetSpotTheQuadraticEffectIsCredited() =>
        Close(
            1,
            new ToleranceStudy(Reference("snail").With("phi", 0), Spread(100_000, "phi=0.01"))
                .Run()
                .Quantities["f"]
                .Contributions["phi"],
            0.06
        );

    [Fact]
    public void ACancelledRunReportsTheSamplesSoFar()
    {
        using var source = new CancellationTokenSource();
        var result = new ToleranceStudy(Reference("snail"), Spread(1_000_000_000, "Ja.Ic=3%")).Run(
            new() { Progress = new Canceller(source), Cancellation = source.Token }
        );
        Assert.True(result.Interrupted);
        Close(6.98, result.Quantities["f"].Mean, 0.01);
    }
}
