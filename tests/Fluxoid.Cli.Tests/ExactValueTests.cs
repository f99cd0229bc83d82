namespace Fluxoid.Cli.Tests;

/// <summary>Reports set what the quantum levels give beside what the expansion gives.</summary>
public sealed class ExactValueTests : CommandTest
{
    /// <summary>EJ / EC = 100, f = sqrt(8 EJ EC) and kerr = -EC. The true f01 is a little below f - EC.</summary>
    private const string Transmon = """
        name: Heavy
        parameters: {EJ: 20 GHz}
        port: [a, b]
        elements:
          J: {type: junction, nodes: [a, b], EJ: EJ, EC: 0.2 GHz}
        """;

    /// <summary>A resonator at 2.05 GHz, which the port does not move, has levels 1 and 2.</summary>
    private const string LowResonator = """

          L: {type: inductor, nodes: [r, b], L: 6 nH}
          C: {type: capacitor, nodes: [r, b], C: 1 pF}
        """;

    private const string Frequencies = @"5\.65685 GHz +5\.449\d* GHz";

    public ExactValueTests()
    {
        Write("heavy.yaml", Transmon);
        Write("pair.yaml", Transmon + LowResonator);
    }

    [Fact]
    public void ARootHasItsExactValuesBesideTheExpansions()
    {
        string[] lines = Run("fluxoid find heavy.yaml --where 'EJ = -100 * kerr' --over EJ=10:30 -q f -q g4").Lines;
        Assert.Matches(@"EJ +f \(expansion\) +f \(exact\) +g4 +kerr \(exact\)$", lines[1]);
        Assert.Matches($@"20 GHz +{Frequencies} +\S+ MHz +-21\d\.\d+ MHz$", lines[2]);
    }

    [Fact]
    public void ARootOfAnExactQuantityIsNotCompared()
    {
        string report = Run("fluxoid find heavy.yaml --where 'u2 = 20 GHz' --over EJ=10:30").Output;
        Assert.Contains("1 solution", report);
        Assert.DoesNotContain("exact", report, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void ADesignHasBothValuesOfAQuantityThatStandsInsideAnExpression()
    {
        Write("job.yaml", "circuit: heavy.yaml\nvary: {EJ: [10 GHz, 20 GHz]}\nmaximize: 2 * f\n");
        var outcome = Run("fluxoid design job.yaml");
        Assert.Matches($@"quantity +expansion +exact\n +f +{Frequencies}", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void ARankedDesignWithWarningsIsMarked()
    {
        Write("light.yaml", Transmon.Replace("Heavy", "Light").Replace("0.2 GHz", "5 GHz"));
        Write("job.yaml", "circuits: [light.yaml, heavy.yaml]\nvary: {EJ: [10 GHz, 20 GHz]}\nmaximize: kerr\n");
        var outcome = Run("fluxoid design job.yaml");
        Assert.Matches(@"1 +Heavy .*GHz\n +2 +Light .*\(1 warning\)", outcome.Output);
        Assert.Contains("Warnings of design 2\n  - kerr cannot be trusted", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void TheSpectrumComparesThePortsLevelsAndNotTheLowest()
    {
        string report = Run("fluxoid spectrum pair.yaml --levels 14").Output;
        Assert.Matches(@"f01 +5\.449\d* GHz +f +5\.65685 GHz", report);
        Assert.Matches(@"f12 - f01 +-21\d\.\d+ MHz +kerr +-200 MHz", report);
        Assert.Contains("levels 0 -> 3 -> 9", report);
        Assert.DoesNotContain("--levels", report);
    }

    [Theory]
    [InlineData(3, "levels are")]
    [InlineData(6, "second level is")]
    public void TheSpectrumAsksForMoreLevelsIfThePortsAreMissing(int levels, string missing)
    {
        string report = Run($"fluxoid spectrum pair.yaml --levels {levels}").Output;
        Assert.Matches("f12 - f01 +not found", report);
        Assert.Contains($"The port's {missing} not among those found; ask for more with --levels", report);
    }
}
