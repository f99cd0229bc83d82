namespace Fluxoid.Cli.Tests;

public sealed class AnalyzeTests : CommandTest
{
    private const string Resonator = """
        port: [a, b]
        elements:
          L: {type: inductor, nodes: [a, b], L: 1 nH}
          C: {type: capacitor, nodes: [a, b], C: 1 pF}
        """;

    [Fact]
    public void TheReportIsInEngineeringUnits()
    {
        Write("lc.yaml", Resonator);
        string report = Run("fluxoid analyze lc.yaml --set C.C=1nF -q f -q inductance").Output;
        Assert.Matches(@"f +159\.155 MHz", report); // 1 / (2 pi sqrt(LC))
        Assert.Matches("inductance +1 nH", report);
    }

    [Fact]
    public void TheOverviewHasLoopsMinimaAndBarriers()
    {
        string report = Run("fluxoid analyze rf-squid.yaml --set Ic=1.5uA --set L=400pH --set phi=0.48").Output;
        Assert.Matches(@"J +\S+ Phi0 +1\.82312 +0\.41\d+ to 0\.58\d+ Phi0", report); // beta = 2 pi L Ic / Phi0
        Assert.Contains("2 minima, proved complete", report);
        Assert.Matches(@"barrier +\S+ GHz to #2", report);
        foreach (string name in new[] { "energy", "current(J)", "f", "g3", "g4", "kerr", "phi_zpf" })
            Assert.Contains($"\n  {name} ", report);
    }

    [Fact]
    public void BarriersComeWithQuantitiesOnlyOnRequest()
    {
        Assert.DoesNotContain("barrier", Run("fluxoid analyze rf-squid.yaml -q f").Output);
        Assert.Contains("barrier", Run("fluxoid analyze rf-squid.yaml -q f --barriers").Output);
    }

    [Fact]
    public void JsonIsTheLibrarysAnswer()
    {
        var expected = Examples
            .Load("snail")
            .With("Ic", 0.9)
            .With("phi", -0.2)
            .WithPort("gnd", "top")
            .Analyze(new() { Quantities = ["-kerr", "g3"], MaxIndex = int.MaxValue });
        var actual = Run(
            "fluxoid analyze snail.yaml --set Ic=900nA --set phi=-0.2 --port gnd,top "
                + "-q -kerr -q g3 --max-index all --threads 1 --budget 2 --json"
        )
            .Json.GetProperty("equilibria");
        Assert.Equal(
            expected.Equilibria.Select(each => each.Index),
            actual.EnumerateArray().Select(each => each.GetProperty("index").GetInt32())
        );
        foreach (var (name, value) in expected.Equilibria[0].Quantities)
            Assert.Equal(value, actual[0].GetProperty("quantities").GetProperty(name).GetDouble(), 1e-12);
    }

    [Fact]
    public void LongListsAreCutShortWithACount()
    {
        string report = Run("fluxoid analyze rf-squid.yaml --set L=40nH").Output;
        int minima = Examples.Load("rf-squid").With("L", "40 nH").Analyze().Equilibria.Count;
        Assert.Contains($"and {minima - 12} more equilibria", report);
        Assert.DoesNotContain("#13 minimum", report);
    }

    [Fact]
    public void WarningsGoToStandardError()
    {
        var outcome = Run("fluxoid analyze fluxonium.yaml");
        Assert.Matches("(?m)^warning: .*phi_zpf cannot be trusted", outcome.Error);
        Assert.DoesNotContain("warning", outcome.Output);
    }

    [Fact]
    public void LevelsThatTheOverviewAddsAreShownOnce()
    {
        var overview = Run("fluxoid analyze fluxonium.yaml");
        Assert.Contains("#2 minimum", overview.Output);
        Assert.Single(overview.Lines, line => line.Contains("level(1)"));
        Assert.Matches(@"whole circuit.*\n +level\(1\) +\S+ \w+\n +level\(2\) ", overview.Output);

        var asked = Run("fluxoid analyze fluxonium.yaml -q 'level(1)'");
        Assert.Matches(@"#1 minimum\n.*\n +level\(1\)", asked.Output);
    }

    [Fact]
    public void NamesCannotControlTheTerminal()
    {
        Write("named.yaml", "name: \"a\\e[2Jb\"\n" + Resonator);
        Assert.StartsWith("a\uFFFD[2Jb", Run("fluxoid analyze named.yaml").Output, StringComparison.Ordinal);
        Write("wrong.yaml", "\"a\\e[2Jb\": 1\n" + Resonator);
        Assert.DoesNotContain('\e', Run("fluxoid analyze wrong.yaml", 2).Error);
    }
}
