namespace Fluxoid.Tests;

public class NegativeCapacitanceTests
{
    /// <summary>In fF. The matrix is singular at -100 × 60 / (100 + 60).</summary>
    private static Circuit Pair(double coupling) =>
        Make(
            $"parameters: {{Cc: {Num(coupling)} fF}}\nport: [a, gnd]",
            "A: junction a gnd EJ: 20 GHz, C: 100 fF",
            "B: junction b gnd EJ: 25 GHz, C: 60 fF",
            "G: capacitor a b C: Cc"
        );

    [Fact]
    public void ANegativeCouplingIsAPositiveOneWithANodeReversed()
    {
        var reversed = Make(
            "port: [a, gnd]",
            "A: junction a gnd EJ: 20 GHz, C: 90 fF",
            "B: junction b gnd EJ: 25 GHz, C: 50 fF",
            "G: capacitor a b C: 5 fF"
        );
        string[] asked =
        [
            "f",
            "kerr",
            "mode(1)",
            "mode(2)",
            "cross_kerr(1, 2)",
            "mode_participation(1, A)",
            "level(2)",
        ];
        var expected = reversed.Minima(asked);
        foreach (string text in (string[])[Pair(-5).ToYaml(), Pair(-5).ToScqubits().Text])
        {
            var circuit = Circuit.Parse(text);
            bool isOurs = circuit.Port is not null;
            var got = isOurs ? circuit.Minima(asked) : circuit.WithPort("1", "0").Minima([.. asked.Select(Renamed)]);
            Close(expected.Equilibria[0].Quantities.Values, got.Equilibria[0].Quantities.Values, 1e-6);
            Assert.Equal(expected.Warnings.Count, got.Warnings.Count);
        }

        static string Renamed(string quantity) => quantity.Replace("A)", "B0)");
    }

    [Fact]
    public void ANegativeCapacitanceAcrossAJunctionLeavesItsErrorEstimated()
    {
        var circuit = Make(
            "port: [a, b]",
            "J: junction a b EJ: 5 GHz, C: -2 fF",
            "A: junction a gnd EJ: 5 GHz, C: 20 fF",
            "B: junction b gnd EJ: 6 GHz, C: 20 fF"
        );
        Assert.Contains(circuit.Minima("kerr").Warnings, warning => warning.Contains("higher orders"));
    }

    [Theory, InlineData(-37.5), InlineData(-40)]
    public void AMatrixThatIsNotPositiveNamesTheElement(double coupling) =>
        Assert.Contains("with G the capacitance matrix", Assert.Throws<InputException>(() => Pair(coupling)).Message);

    [Theory]
    [InlineData("C: capacitor a gnd C: -11 fF", "not positive definite")]
    [InlineData("C: capacitor a gnd C: -10 fF", "not positive definite")]
    [InlineData("C: capacitor a b C: -1 fF", "C of C must be above zero")]
    [InlineData("C: capacitor a gnd C: -1 fF, Q: 1e6", "with a Q")]
    public void AnImpossibleCapacitanceIsRefused(string element, string cause)
    {
        var error = Assert.Throws<InputException>(() => Make("", "J: junction a gnd EJ: 9 GHz, C: 10 fF", element));
        Assert.Contains(cause, error.Message);
    }

    [Theory, InlineData("f"), InlineData("mode(2)"), InlineData("level(1)")]
    public void EveryPointOfASweepIsChecked(string quantity)
    {
        double[] couplings = [5, 0, -5, -37, 1];
        var table = Pair(5).Sweep([new("Cc", couplings)], [quantity]);
        foreach (var (coupling, value) in couplings.Zip(table[1].ToArray()))
            Close(Pair(coupling).Evaluate(quantity, Quietly), value, 1e-5);
        foreach (double impossible in (double[])[-38, -300])
        {
            var error = Assert.Throws<InputException>(() => Pair(5).Sweep([new("Cc", [5, impossible, 1])], [quantity]));
            Assert.Contains("with G the capacitance matrix", error.Message);
        }
    }

    [Fact]
    public void APositiveCapacitanceMayNotShrinkBelowWhatANegativeOneNeeds()
    {
        var error = Assert.Throws<InputException>(() => Pair(-30).Sweep([new("B.C", 60e-15, 35e-15, 3)], ["f"]));
        Assert.Contains("with G, B the capacitance matrix", error.Message);
        double slope = (Pair(-29.999).Evaluate("mode(2)") - Pair(-30.001).Evaluate("mode(2)")) / 0.002;
        Close(slope, Pair(-30).Evaluate("d(mode(2), Cc)"), 1e-6);
    }

    [Fact]
    public void ALargeCircuitThatHasANegativeCapacitanceCanSweepIt()
    {
        var ring = Make(
            "parameters: {Cc: -0.1 fF}\nport: [a, gnd]",
            "J: junction a gnd EJ: 100 GHz, C: 300 fF, count: 300",
            "G: capacitor a gnd C: Cc"
        );
        var charging = ring.Sweep([new("Cc", [-0.5, 0.5])], ["charging"])[1].ToArray();
        Close(3 * charging[1], charging[0]);
        Assert.Throws<InputException>(() => ring.Sweep([new("Cc", [-0.5, -1.1, 0.5])], ["charging"]));
    }
}
