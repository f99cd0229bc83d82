namespace Fluxoid.Tests;

public class DesignTests
{
    [Fact]
    public void ATransmonIsDesignedToItsClosedForm()
    {
        var best = new DesignJob
        {
            Circuits = [Examples.Load("transmon")],
            Vary = [new("EJ", "1", "100"), new("EC", "50 MHz", "1 GHz")],
            Require = ["f = 5 GHz", "EJ / EC >= 50"],
            Maximize = "abs(kerr)",
        }
            .Run()
            .Best;
        Close([12.5, 0.25], best.Parameters.Values, 1e-8);
        Assert.Equal([false, true], best.Requirements.Select(each => each.Active));
        Close(5, Circuit.Parse(best.Circuit.ToYaml()).Evaluate("f"), 1e-12);
    }

    [Fact]
    public void TheEdgeOfMultistabilityIsFoundWhenItBinds()
    {
        // At half flux an rf-SQUID has one minimum while EJ ≤ EL, so the best EJ - 3 (EL - 20)² is at EJ = EL = 20 +
        // 1/6.
        var circuit = Make(
            "parameters: {EJ: 1, EL: 1}",
            "J: junction a b EJ: EJ * 1 GHz",
            "L: inductor a b EL: EL * 1 GHz, flux: 0.5 Phi0"
        );
        var best = new DesignJob
        {
            Circuits = [circuit],
            Vary = [new("EJ", "10", "30"), new("EL", "10", "30")],
            Require = ["minima = 1"],
            Maximize = "EJ - 3 * (EL - 20)^2",
        }
            .Run()
            .Best;
        Close(20 + 1.0 / 12, best.Objective, 1e-5);
        Assert.True(best.Feasible);
    }

    [Fact]
    public void TheTipOfAMultistableRegionIsReached() =>
        Close(
            1.0 / 3,
            new DesignJob
            {
                Circuits = [Reference("snail")],
                Vary = [new("alpha", "0.05", "0.95"), new("phi", "0", "0.5")],
                Require = ["minima = 2"],
                Minimize = "alpha",
            }
                .Run()
                .Best.Objective,
            1e-5
        );

    [Fact]
    public void AnInfeasibleJobGivesTheNearestDesignAndWhatItMisses()
    {
        var best = DesignJob.Load(ReferencePath("jobs", "impossible.yaml")).Run().Best;
        Assert.Equal([true, false], best.Requirements.Select(each => each.Met));
        Close([15.0 * 15 / 9.6, -1.21], [best.Parameters["EJ"], best.Requirements[1].Margin], 1e-8);
    }

    [Fact]
    public void CircuitsAndCountsAreRanked()
    {
        var job = new DesignJob
        {
            Circuits = [Examples.Load("snail-amplifier"), Examples.Load("snail")],
            Vary = [new("N", "1", "3"), new("C", "100 fF", "5 pF")],
            Require = ["f = 6 GHz"],
            Minimize = "abs(kerr)",
        };
        var ranking = job.Run().Ranking;
        Assert.Equal(4, ranking.Count(design => design.Feasible));
        Assert.Equal(
            ranking.Select(design => Math.Abs(design.Circuit.Evaluate("kerr"))).Order(),
            ranking.Select(design => design.Objective),
            (a, b) => Math.Abs(a - b) < 1e-9 * a
        );
        Assert.Equal(job.Run(new() { Threads = 1 }).ToJson(), job.Run(new() { Threads = 3 }).ToJson());
    }

    [Fact]
    public void LevelsCanBeDesignedFor()
    {
        var best = new DesignJob
        {
            Circuits = [Examples.Load("transmon")],
            Vary = [new("EJ", "5", "50"), new("EC", "0.1", "0.5")],
            Require = ["level(1) = 5 GHz", "level(2) - 2 * level(1) = -250 MHz"],
        }
            .Run()
            .Best;
        Assert.True(best.Feasible);
        Close([0, 5, 9.75], best.Circuit.Spectrum(new() { Levels = 3 }).Levels, 1e-6);
    }

    [Fact]
    public void ACancelledSearchGivesTheBestSoFar()
    {
        using var source = new CancellationTokenSource();
        var result = DesignJob
            .Load(ReferencePath("jobs", "kerr-cat.yaml"))
            .Run(new() { Progress = new Canceller(source), Cancellation = source.Token });
        Assert.True(result is { Interrupted: true, Best.Feasible: false });
        Close(result.Best.Circuit.Evaluate("f"), result.Best.Requirements[0].Value);
    }
}
