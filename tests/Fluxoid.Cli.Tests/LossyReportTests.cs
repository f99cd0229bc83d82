namespace Fluxoid.Cli.Tests;

/// <summary>What circuits with lines or losses show when nothing is asked for.</summary>
public sealed class LossyReportTests : CommandTest
{
    /// <summary>Its two capacitances make one mode, as the feed damps the other motion.</summary>
    private const string Resonator = """
        ground: gnd
        elements:
          L: {type: inductor, nodes: [r, gnd], L: 1.3 nH}
          C: {type: capacitor, nodes: [r, gnd], C: 380 fF}
          Ck: {type: capacitor, nodes: [r, out], C: 10 fF}
          P: {type: feed, nodes: [out, gnd]}
        """;

    [Theory]
    [InlineData("hanger", @"mode +frequency +kappa +Q +self_kerr\n  1 +6.13937 GHz +3.89426 MHz +1576.52 ")]
    [InlineData("line-amplifier", @"mode +frequency +kappa +Q +self_kerr +g3\n")]
    public void ModesMakeATable(string example, string pattern)
    {
        var outcome = Run($"fluxoid analyze {example}.yaml");
        Assert.Matches(pattern, outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Fact]
    public void OnlyModesThatExistAreListed()
    {
        var circuit = Circuit.Parse(Resonator);
        var analysis = circuit.Analyze();
        Assert.Empty(analysis.Warnings);
        Assert.Equal(["mode(1)", "kappa(1)", "self_kerr(1)"], circuit.DefaultQuantities);
        Assert.Equal(circuit.DefaultQuantities, analysis.Quantities.Select(column => column.Name));
    }

    [Fact]
    public void AParameterMayBeCalledKappa()
    {
        var analysis = Circuit.Parse("parameters: {kappa: 1}\n" + Resonator).Analyze();
        Assert.Equal(
            Circuit.Parse(Resonator).Evaluate("kappa(1)"),
            analysis.Equilibria[0].Quantities["kappa(1)"],
            precision: 12
        );
    }

    [Fact]
    public void ScqubitsTakesNoLineAndLeavesFeedsOut()
    {
        Assert.Contains(
            "cannot hold lines: T;",
            Assert.Throws<InputException>(Examples.Load("hanger").ToScqubits).Message
        );
        Assert.EndsWith("left out, as open circuits: P", Assert.Single(Circuit.Parse(Resonator).ToScqubits().Warnings));
    }
}
