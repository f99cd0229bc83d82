namespace Fluxoid.Cli.Tests;

public sealed class CoherenceTests : CommandTest
{
    [Fact]
    public void JsonIsTheLibrarys()
    {
        var options = new CoherenceOptions
        {
            Levels = (0, 2),
            FluxNoise = 3e-6,
            CurrentNoise = 0,
        };
        const string Flags = "--levels 0,2 --flux-noise 3e-6 --current-noise 0 --json";
        var expected = Examples.Load("fluxonium-readout").Coherence(options);
        var found = Run($"fluxoid coherence fluxonium-readout.yaml {Flags}").Json;
        Assert.Equal(1, found.GetProperty("t2").GetDouble() / expected.T2, tolerance: 1e-6);
        Assert.Equal(
            "flux",
            found.GetProperty("dephasing").EnumerateArray().Single().GetProperty("channel").GetString()
        );
    }

    [Fact]
    public void TheReportNamesTheStateAndTheWorstCase()
    {
        string report = Run("fluxoid coherence tunable-coupler.yaml --part Q2").Output;
        Assert.Contains("Levels 0 to 1 (ground to Q2=1)", report);
        Assert.Contains("ng = 0.25", report);
    }

    [Fact]
    public void ACircuitWithoutLossesIsToldHowToAddThem()
    {
        var outcome = Run("fluxoid coherence snail.yaml");
        Assert.Contains("give an element its Q", outcome.Output);
        Assert.Contains("no limit", outcome.Output);
        Assert.DoesNotContain("NaN", outcome.Output);
        Assert.Contains("warning: the inner nodes of Ja", outcome.Error);
    }

    [Theory]
    [InlineData("--levels 2", "I,J")]
    [InlineData("--levels 1,1", "two different levels")]
    [InlineData("--part K", "no element 'K'")]
    [InlineData("--flux-noise 1uPhi0", "plain number")]
    public void BadFlagsAreRefused(string flags, string message) =>
        Assert.Contains(message, Run($"fluxoid coherence transmon.yaml {flags}", status: 2).Error);
}
