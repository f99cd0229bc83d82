using Fluxoid.Studies;

namespace Fluxoid.Tests;

public class FirstViewTests
{
    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Theory]
    [InlineData("snail", "Dipole", "f", "phi")]
    [InlineData("transmon", "Qubit", "level(1)", "EJ")]
    [InlineData("flux-qubit", "Qubit", "level(1)", "phi")]
    [InlineData("fluxonium", "Qubit", "level(1)", "phi")]
    [InlineData("line-amplifier", "Resonator", "mode(1)", "phi")]
    [InlineData("tunable-coupler", "Coupler", "zz(Q1, Q2)", "phi")]
    [InlineData("flux-pumped-amplifier", "Amplifier", "gain(P, P, signal)", "signal")]
    [InlineData("travelling-wave", "Amplifier", "gain(P2, P1, signal)", "signal")]
    public void ADeviceOpensOnWhatItIsMadeFor(string example, string kind, string first, string over)
    {
        var view = ViewOf(Circuit.Parse(Examples.Text(example)));
        Assert.Equal((kind, first, over), (view.Kind.ToString(), view.Plots[0][0], view.Over));
    }

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void EveryExampleHasAValueInItsFirstPlot(string example)
    {
        var circuit = Circuit.Parse(Examples.Text(example));
        var view = ViewOf(circuit);
        if (view.Signal is { } signal)
            circuit = SignalView.WithSignal(circuit, signal.Name, signal.Value);
        double value = circuit.GetParameter(view.Over!).Value;
        var table = circuit.Sweep([new Axis(view.Over!, value, value, 1)], [view.Plots[0][0]]);
        Assert.True(double.IsFinite(table[1].Span[0]));
    }

    [Fact]
    public void AParameterThatMovesNothingIsPassedOver()
    {
        var transmon = Make(
            "parameters: {ng: 0, EJ: 20 GHz}\noffset_charges: {a: ng}",
            "J: junction a gnd EJ: EJ, EC: 0.3 GHz"
        );
        Assert.Equal("EJ", ViewOf(transmon).Over);
        Assert.Equal("ng", ViewOf(transmon.With("EJ", 0.3)).Over);
    }

    [Fact]
    public void ACooperPairBoxOpensAgainstItsCharge()
    {
        var box = Make(
            "parameters: {EJ: 5 GHz, ng: 0.25}\noffset_charges: {a: ng}",
            "J: junction a gnd EJ: EJ, EC: 5 GHz"
        );
        Assert.Equal("ng", ViewOf(box).Over);
    }

    [Fact]
    public void AnAmplifiersBandHoldsItsPeak()
    {
        var circuit = Reference("jpa");
        var signal = ViewOf(circuit).Signal!;
        var report = circuit.Amplify(new() { Compression = false });
        Assert.InRange(report.PeakFrequency, signal.Low, signal.High);
        Assert.InRange(signal.High - signal.Low, report.Bandwidth, 20 * report.Bandwidth);
    }

    [Fact]
    public void AFilesOwnSignalKeepsItsName()
    {
        var circuit = Circuit.Parse(Examples.Text("flux-pumped-amplifier").Replace("depth", "signal"));
        Assert.Equal("signal_", ViewOf(circuit).Over);
    }

    private static View ViewOf(Circuit circuit) =>
        new FirstView(circuit, new()) { Patience = Timeout.InfiniteTimeSpan }.Choose();
}
