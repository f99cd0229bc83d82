using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Tests;

/// <summary>The temperature, kelvin, and the keys that make elements lossy.</summary>
public class LossKeyTests
{
    private const double GHzPerKelvin = 20.83661912332757;
    private const double AluminiumGap = 43.52380635752853;
    private const string Junction = "J: junction q gnd EJ: 10 GHz, C: 5 fF";

    private static Circuit Fluxonium(string head = "") =>
        Make("port: [q, gnd]\n" + head, Junction, "L: inductor q gnd EL: 1 GHz", "C: capacitor q gnd C: 2 fF");

    [Theory]
    [InlineData("", 0.015)]
    [InlineData("temperature: 0", 0)]
    [InlineData("temperature: 0.1 K", 0.1)]
    [InlineData("temperature: 30 m\u212A", 0.03)]
    [InlineData("Temperature: 500 µK", 5e-4)]
    [InlineData("parameters: {T: 20 mk, mK: 3}\ntemperature: 2 * T", 0.04)]
    public void TheTemperatureIsAnEnergy(string head, double kelvin) =>
        Close(kelvin * GHzPerKelvin, Fluxonium(head).Netlist.Temperature.Value);

    [Theory]
    [InlineData("temperature: -1 mK", "cannot be negative")]
    [InlineData("temperature: 15", "'15 mK'")]
    [InlineData("temperature: 15 k", "unknown unit 'k'")]
    [InlineData("temperature: 15 * k", "unknown name 'k'")]
    [InlineData("parameters: {K: 2 GHz, twice: 2 K}", "write '* K'")]
    public void ADoubtfulTemperatureIsRefused(string head, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Fluxonium(head)).Message);

    [Fact]
    public void ParametersWinOverKelvin()
    {
        var circuit = Fluxonium("parameters: {K: 2, mK: 3, k: 5, all: K * mK * k}");
        Assert.Equal(60, circuit.Evaluate("all + K * mK * k"));
        Assert.Throws<InputException>(() => circuit.Evaluate("2 mK"));
    }

    [Fact]
    public void EachLossyCopyIsListed()
    {
        var netlist = Make(
            "",
            "A: junction a b EJ: 10 GHz, C: 4 fF, Q: 1e5, xqp: 1e-6, count: 2",
            "L: inductor b gnd EL: 2 GHz, Q: 1e8",
            "P: inductor a gnd EL: 3 GHz",
            "M: mutual L P k: 0.5",
            "Gone: capacitor a gnd C: 0, Q: 10",
            "Open: junction a gnd EJ: 0, xqp: 1e-6",
            "Wire: inductor gnd c L: 0, Q: 10",
            "Shorted: capacitor gnd c C: 1 fF, Q: 10",
            "B: junction a c EJ: 1 GHz, xqp: 1e-7, gap: 2 K"
        ).Netlist;
        var losses = netlist.Losses;
        Assert.Equal(["A[1]", "A[1]", "A[2]", "A[2]", "L", "B"], losses.Select(loss => loss.Path));
        Assert.Equal([-1, 0, -1, 1, 2, 4], losses.Select(loss => loss.Branch));
        double dielectric = 4e-20 * Units.Farads.Scale;
        Close([dielectric, 1e-5, dielectric, 1e-5, 2e-8, 1e-7], losses.Select(loss => loss.Strength.Value));
        Close([AluminiumGap, 2 * GHzPerKelvin], [losses[1].Gap.Value, losses[^1].Gap.Value]);
        Assert.Equal(netlist.Topology.Elements["B"][0].Number, losses[^1].Part);
        Assert.Equal(netlist.Topology.Ground, losses[^1].To);
        Close(4e-8, netlist.Map(term => 2 * term).Losses[4].Strength.Value);
    }

    [Theory]
    [InlineData("C.Q", 1e5)]
    [InlineData("L.Q", 1e8)]
    [InlineData("J.Q", 1e4)]
    [InlineData("J.xqp", 1e-7)]
    [InlineData("J.gap", 50)]
    public void ALossCanBeVariedThoughTheFileLacksIt(string name, double value)
    {
        var plain = Fluxonium();
        var lossy = Circuit.Parse(plain.With(name, value).ToYaml());
        double f = plain.Evaluate("f", Quietly);
        Assert.Equal(f, lossy.Evaluate("f", Quietly));
        Assert.Equal(value, lossy.GetParameter(name).Value);
        Assert.Equal(0, plain.Evaluate($"d(energy, {name})"));
        var table = plain.Sweep([new(name, value, 2 * value, 2)], ["f", name]);
        Close([f, f], table[1].ToArray());
        Close([value, 2 * value], table[2].ToArray());
    }

    [Fact]
    public void AbsentKeysReadAsNoLoss()
    {
        var plain = Fluxonium();
        Assert.Empty(plain.Netlist.Losses);
        Assert.Equal(double.PositiveInfinity, plain.GetParameter("C.Q").Value);
        Close(AluminiumGap, plain.GetParameter("J.gap").Value);
    }

    [Theory]
    [InlineData("junction a b EJ: 1 GHz, Q: 1e6", "give it C or EC")]
    [InlineData("nonlinear a b energy: 1 GHz * cos(x), periodic: true, Q: 1e6", "give it C or EC")]
    [InlineData("capacitor a b C: 1 fF, Q: 0", "Q of X must be above zero")]
    [InlineData("inductor a b L: 1 nH, Q: -5", "Q of X must be above zero")]
    [InlineData("junction a b EJ: 1 GHz, xqp: -1e-6", "xqp of X cannot be negative")]
    [InlineData("junction a b EJ: 1 GHz, gap: 0", "gap of X must be above zero")]
    public void AnImpossibleLossIsRefused(string element, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Make("", "X: " + element)).Message);

    [Theory]
    [InlineData("capacitor a b C: 1 fF, Q: 1e-6", "loss tangent")]
    [InlineData("junction a b EJ: 1 GHz, xqp: 7", "per Cooper pair")]
    [InlineData("junction a b EJ: 1 GHz, gap: 180 meV", "check its unit")]
    public void AnImplausibleLossWarns(string element, string advice) =>
        Assert.Contains(advice, Assert.Single(Make("", "X: " + element).Warnings));

    [Fact]
    public void TheExportSaysThatLossesAreLeftOut() =>
        Assert.Contains("losses", Assert.Single(Fluxonium().With("C.Q", 1e6).ToScqubits().Warnings));
}
