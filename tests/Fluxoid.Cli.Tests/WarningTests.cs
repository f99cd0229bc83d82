using System.Text.Json;
using static Fluxoid.Cli.Tests.Doubtful;

namespace Fluxoid.Cli.Tests;

/// <summary>The library's warnings reach standard error, and the JSON, whatever else is asked for.</summary>
public sealed class WarningTests : CommandTest
{
    private const string Sweep = $"sweep shadowed.yaml --over EJ=15:25:3 -q {Quantity}";
    private const string Plot = "--plot out.svg";

    public WarningTests()
    {
        Write("shadowed.yaml", Shadowed);
        Write("grounds.yaml", TwoGrounds);
        Write("design.yaml", Doubtful.DesignJob);
        Write("fit.yaml", Doubtful.FitJob);
        Write("measured.csv", FitData);
    }

    [Theory]
    [InlineData($"analyze shadowed.yaml -q {Quantity}", "", ShadowWarning)]
    [InlineData($"find shadowed.yaml --where {Quantity}=5GHz --over EJ=10:30", "", ShadowWarning)]
    [InlineData(Sweep, Plot, ShadowWarning)]
    [InlineData($"{Sweep} --state all", Plot, ShadowWarning)]
    [InlineData($"{Sweep} --state follow", Plot, ShadowWarning)]
    [InlineData("curve ats.yaml --budget 1e-9", Plot, ProofWarning)]
    [InlineData("spectrum snail.yaml --method effective", Plot, BranchWarning)]
    [InlineData("design design.yaml", "--write best.yaml", ShadowWarning)]
    [InlineData("fit fit.yaml", $"{Plot} --write best.yaml", ShadowWarning)]
    [InlineData($"tolerance shadowed.yaml --spread EJ=1% -q {Quantity} --samples 100", Plot, ShadowWarning)]
    public void EveryCommandWarnsOnceWhateverItWrites(string arguments, string otherFiles, string warning)
    {
        string json = arguments.StartsWith("sweep", StringComparison.Ordinal) ? "--format json" : "--json";
        AssertWarnsOnce(Run($"fluxoid {arguments}"), warning);
        AssertWarnsOnce(Run($"fluxoid {arguments} -o out.txt {otherFiles}"), warning);

        var printed = Run($"fluxoid {arguments} {json}");
        AssertWarnsOnce(printed, warning);
        AssertWarns(printed.Json, warning);

        AssertWarnsOnce(Run($"fluxoid {arguments} {json} -o out.json {otherFiles}"), warning);
        AssertWarns(JsonElement.Parse(Read("out.json")), warning);
    }

    [Theory]
    [InlineData("convert rf-squid.yaml -o out.yaml", FluxWarning)]
    [InlineData("convert grounds.yaml --to fluxoid", GroundWarning)]
    [InlineData("convert grounds.yaml --to scqubits", GroundWarning)]
    [InlineData($"{Sweep} -o out.npy", ShadowWarning)]
    [InlineData($"{Sweep} --state all -o out.npy", ShadowWarning)]
    public void AFormatWithNoPlaceForWarningsStillWarns(string arguments, string warning) =>
        AssertWarnsOnce(Run($"fluxoid {arguments}"), warning);

    [Fact]
    public void AShortSweepWarnsAfterItsReaderHasLeft()
    {
        var outcome = Run($"fluxoid sweep shadowed.yaml --over EJ=15:25:2e4 -q {Quantity} | head -2");
        Assert.Equal(2, outcome.Lines.Length);
        AssertWarnsOnce(outcome, ShadowWarning);
    }

    [Fact]
    public void AnEndlessSweepWarnsAfterItsReaderHasLeft() =>
        AssertWarnsOnce(
            Run($"fluxoid sweep shadowed.yaml --over EJ=15:25:1e10 -q {Quantity} | head -2"),
            ShadowWarning
        );

    [Fact]
    public void ASweepThatFailsHalfwayWarnsOfTheRowsThatItWrote()
    {
        // In the middle of the range, the total capacitance is negative.
        WriteGapFit("C: {type: capacitor, nodes: [a, b], C: 200 fF * (x^2 - 0.51)}");
        var outcome = Run("fluxoid sweep shadowed.yaml --set EJ=1 --over x=-1:1:1e5 -q kerr", status: 2);
        Assert.NotEmpty(outcome.Rows);
        AssertWarnsOnce(outcome, "kerr cannot be trusted");
        Assert.Contains("error: ", outcome.Error);
    }

    [Theory]
    [InlineData(Sweep)]
    [InlineData("fit fit.yaml")]
    public void APlotThatCannotBeWrittenLosesNoWarning(string arguments)
    {
        var outcome = Run($"ln -s /dev/full full.svg && fluxoid {arguments} --plot full.svg", status: 1);
        AssertWarnsOnce(outcome, ShadowWarning);
    }

    [Fact]
    public void TheCommandsOwnWarningIsInTheJson()
    {
        Write("portless.yaml", Shadowed.Replace("port: [a, b]", ""));
        AssertWarns(Run("fluxoid spectrum portless.yaml --elements --json").Json, "choose one with --port");

        var advised = Run("fluxoid spectrum portless.yaml --elements --json --port a,b").Json;
        Assert.NotEmpty(advised.GetProperty("charge_elements").EnumerateArray());
    }

    [Fact]
    public void TheCurveThatAFitPlotsGivesItsOwnWarnings()
    {
        // Between the measurements, the source exceeds the critical current.
        WriteGapFit("I: {type: current, nodes: [b, a], I: 100 nA * (1 - x^2)}");
        Assert.DoesNotContain("plotted curve", Run("fluxoid fit fit.yaml").Error);

        var outcome = Run($"fluxoid fit fit.yaml {Plot} --json");
        Assert.Matches("warning: on the plotted curve, .*no minimum", outcome.Error);
        AssertWarns(outcome.Json, "on the plotted curve");
    }

    [Fact]
    public void ACurveThatCannotBeTracedDoesNotCostTheFit()
    {
        // Between the measurements, the total capacitance is negative.
        WriteGapFit("C: {type: capacitor, nodes: [a, b], C: 200 fF * (x^2 - 0.9975)}");
        var outcome = Run($"fluxoid fit fit.yaml {Plot}");
        AssertWarnsOnce(outcome, "only at the measurements");
        Assert.Contains("fitted to 2 measurements", outcome.Output);
        Assert.Contains("<svg", Read("out.svg"));
    }

    private static void AssertWarnsOnce(Outcome outcome, string warning)
    {
        string line = Assert.Single(outcome.Error.Split('\n'), each => each.Contains(warning));
        Assert.StartsWith("warning: ", line);
    }

    /// <summary>A fit to a transmon with one more element, measured only at x = -1 and x = 1.</summary>
    private void WriteGapFit(string element)
    {
        Write("shadowed.yaml", $"{Shadowed.Replace("kerr: 1", "x: 1")}\n  {element}\n");
        Write("fit.yaml", Doubtful.FitJob.Replace("{EJ: EJ}", "{x: x}").Replace(Quantity, "f"));
        Write("measured.csv", "x,y\n-1,5.56\n1,5.57\n");
    }
}
