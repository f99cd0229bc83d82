namespace Fluxoid.Cli.Tests;

public sealed class StudyTests : CommandTest
{
    [Fact]
    public void APrintedRootMeetsTheCondition()
    {
        string[] lines = Run("fluxoid find snail.yaml --where '-kerr = 0' --over 'phi=0:pi rad' -q g3").Lines;
        Assert.Contains("1 solution", lines[0]);
        Assert.Matches(@"Phi0 +\S+ MHz", lines[2]);
        Assert.Equal(0, Examples.Load("snail").With("phi", lines[2].Trim().Split(' ')[0]).Evaluate("kerr"), 1e-9);
    }

    [Fact]
    public void NoRootIsStillAnAnswer() =>
        Assert.Contains("no solution", Run("fluxoid find snail.yaml --where 'f = 99 GHz' --over phi=0:1").Output);

    [Fact]
    public void TheSpectrumNamesItsMethodAndMeetsTheExpansion()
    {
        string report = Run("fluxoid spectrum transmon.yaml --levels 3 --elements").Output;
        Assert.Contains("Method: exact", report);
        Assert.Contains("Error estimate", report);
        Assert.Matches(@"f12 - f01 +-\S+ MHz +kerr +-\S+ MHz", report);
        Assert.Contains("Charge matrix elements", report);
        var json = Run("fluxoid spectrum fluxonium.yaml --levels 4 --method effective --tolerance 1e-10 --json").Json;
        Assert.Equal(
            ("effective", 4),
            (json.GetProperty("method").GetString(), json.GetProperty("levels").GetArrayLength())
        );
        Assert.InRange(json.GetProperty("error").GetDouble(), 0, 1e-8);
    }

    [Fact]
    public void AMethodThatDoesNotApplyHasNoAnswer() =>
        Assert.Contains("tight-binding", Run("fluxoid spectrum current-mirror.yaml --method exact", 3).Error);

    [Fact]
    public void AWrittenDesignMeetsItsRequirements()
    {
        WriteDesign();
        Assert.Matches(
            @"f = 6 GHz +6 GHz .* met",
            Run("fluxoid design design.yaml --set C=2pF --write best.yaml").Output
        );
        var best = Circuit.Load(PathOf("best.yaml"));
        Assert.Equal(2, best.GetParameter("C").Value);
        Assert.Equal(6, best.Evaluate("f"), 1e-6);
    }

    [Fact]
    public void CircuitsAreRankedAndTakeTheSettingsThatTheyHave()
    {
        WriteDesign("maximize: f", "circuits: [snail.yaml, rf-squid.yaml]");
        string report = Run("fluxoid design design.yaml --set alpha=0.2").Output;
        Assert.Matches(@"Ic +5 uA +at its upper bound", report);
        Assert.Matches(@"1 +rf-SQUID +yes.*\n +2 +SNAIL", report);
        Assert.Contains("'alpha'", Run("fluxoid design design.yaml --set alpah=0.2", 2).Error);
        Assert.Contains("varies Ic", Run("fluxoid design design.yaml --set Ic=1", 2).Error);
    }

    [Fact]
    public void AnInfeasibleDesignIsReportedButNotWritten()
    {
        WriteDesign("require: [f = 600 GHz]");
        Assert.Contains("MISSED", Run("fluxoid design design.yaml --write best.yaml", 3).Output);
        Assert.False(File.Exists(PathOf("best.yaml")));
        Run("fluxoid design design.yaml --json -o nearest.json", 3);
        Assert.Contains("\"feasible\": false", Read("nearest.json"));
    }

    [Fact]
    public void AFitRecoversTheCircuitAndNamesTheOutlier()
    {
        WriteFit();
        string report = Run("fluxoid fit fit.yaml --write fitted.yaml").Output;
        Assert.Matches(@"1 outlier.*\n.*\n +7 +f +\S+ MHz", report);
        Assert.Contains("Correlations", report);
        Assert.Equal(1.5, Circuit.Load(PathOf("fitted.yaml")).GetParameter("Ic").Value, 0.002);

        // Twice the capacitance needs twice the current for the same frequencies.
        Assert.Equal(
            3,
            Run("fluxoid fit fit.yaml --set C=2pF --json").Json.GetProperty("parameters").GetProperty("Ic").GetDouble(),
            0.004
        );
    }

    [Fact]
    public void ToleranceDependsOnTheSeedAndNotTheThreads()
    {
        const string Study =
            "fluxoid tolerance snail.yaml --spread Ja.Ic=3% --spread C=20fF -q f "
            + "--require 'f > 6.77 GHz' --samples 2e4 --json";
        var outcome = Run($"{Study} --seed 5 --threads 1");
        Assert.Equal(20_000, outcome.Json.GetProperty("samples").GetInt32());
        Assert.InRange(outcome.Json.GetProperty("yield").GetDouble(), 0.4, 0.6);
        Assert.Equal(outcome.Output, Run($"{Study} --seed 5 --threads 3").Output);
        Assert.NotEqual(outcome.Output, Run($"{Study} --seed 6").Output);
    }

    [Fact]
    public void RetuningHoldsTheCondition() =>
        Assert.Matches(
            @"\n  f +7 GHz .* 7 GHz +7 GHz +7 GHz\n  phi ",
            Run(
                "fluxoid tolerance snail.yaml --spread Ic=1% -q f --retune 'f = 7 GHz' --over phi=0:0.5 --samples 500"
            ).Output
        );
}
