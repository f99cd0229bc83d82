namespace Fluxoid.Tests;

/// <summary>Circuits on which the usual small parameter is small, and the answer is still wrong.</summary>
public class HiddenErrorTests
{
    /// <summary>The flux tunes a neighbour, and reaches the port's own loop only by 2% crosstalk.</summary>
    private static Circuit Crosstalk =>
        Make(
            "parameters: {phi: 0.3 Phi0}\nport: [q, g]",
            "Qa: junction q g EJ: 9 GHz, flux: 0.02 * phi",
            "Qb: junction q g EJ: 9 GHz, C: 90 fF",
            "Ja: junction c g EJ: 30 GHz, flux: phi",
            "Jb: junction c g EJ: 30 GHz, C: 120 fF",
            "Cg: capacitor q c C: 4 fF"
        );

    private static Circuit Written(string energy, string kind = "range: 10 rad") =>
        Make("port: [a, g]", $"N: nonlinear a g energy: \"{energy}\", {kind}, EC: 1 GHz");

    private static List<Warning> WarningsOf(Circuit circuit, params string[] quantities)
    {
        var warnings = new List<Warning>();
        circuit.Analyze(new() { Quantities = quantities }, new() { OnWarning = warnings.Add });
        return warnings;
    }

    [Theory]
    [InlineData("d(f, phi)", "d(level(1), phi)")]
    [InlineData("2 * pump_rate(2, 1, phi)", "d(level(1), phi)")]
    [InlineData("dephasing(phi, 1 uPhi0)", "dephasing(phi, 1 uPhi0, level(1))")]
    [InlineData("dephasing(phi, 1 uPhi0, f)", "dephasing(phi, 1 uPhi0, level(1))")]
    public void AFluxThatActsThroughANeighbourIsNoticed(string approximate, string exact)
    {
        double ratio = Crosstalk.Evaluate(approximate, Quietly) / Crosstalk.Evaluate(exact);
        Assert.True(Math.Abs(Math.Log(ratio)) > Math.Log(10));
        Assert.Empty(WarningsOf(Crosstalk, "f"));
        Assert.Contains("mode(k)", Assert.Single(WarningsOf(Crosstalk, approximate)).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void ASoundSlopeIsQuietAtASweetSpotToo(double flux) =>
        Assert.Empty(WarningsOf(Reference("snail-with-capacitances").With("phi", flux), "d(f, phi)", "d(f, phi, phi)"));

    [Theory]
    [InlineData("1 GHz * (x^2 / 2 + x^6)")]
    [InlineData("9 GHz * (x^2 / 2 + x^10)")]
    public void AHighOrderAloneSpoilsTheExpansion(string energy)
    {
        var circuit = Written(energy);
        Assert.True(circuit.Evaluate("level(1) / f", Quietly) > 1.2);
        Assert.Equal(["f", "kerr"], WarningsOf(circuit, "f", "kerr").Select(warning => warning.Quantity));
    }

    [Fact]
    public void AHarmonicThatCancelsTheQuarticTermLeavesTheSextic()
    {
        var circuit = Make("port: [a, g]", "J: junction a g EJ: 1 GHz, EJ2: -0.0625 GHz, EC: 1 GHz");
        Assert.Equal("f", Assert.Single(WarningsOf(circuit, "f")).Quantity);
    }

    [Fact]
    public void ASourceMakesWellsDegenerateAsAFluxDoes()
    {
        var circuit = Make(
            "port: [a, g]",
            "J: junction a g EJ: 50 GHz, EC: 0.1 GHz",
            "L: inductor a g EL: 1 GHz",
            $"S: current g a I: {Num(Math.PI * AmperesPerGHz)} A"
        );
        Assert.True(circuit.Evaluate("level(1)") < 1e-3);
        Assert.Contains("another well", Assert.Single(circuit.Sweep([new("J.EJ", [50])], ["f"]).Warnings));
    }

    [Fact]
    public void TheNullOfARingModulatorIsQuiet()
    {
        var found = Examples.Load("ring-modulator").Find("self_kerr(1) = 0", "phi", 0, 0.3);
        Assert.Single(found.Roots);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void NoSolutionIsDoubtedWhereTheQuantityFails()
    {
        var light = Make("parameters: {EJ: 12 GHz}\nport: [a, g]", "J: junction a g EJ: EJ, EC: 0.6 GHz");
        Assert.Contains(
            "a solution may be missing: kerr cannot be trusted",
            Assert.Single(light.Find("kerr = -0.7 GHz", "EJ", 10, 100).Warnings)
        );
        Assert.Empty(light.Find("kerr = -0.7 GHz", "EJ", 80, 100).Warnings);
    }

    [Fact]
    public void AScatteredValueIsStillTestedForASlip()
    {
        var options = new ToleranceOptions
        {
            Spreads = new Dictionary<string, string> { ["J.Ic"] = "2%" },
            Quantities = ["u2"],
            Samples = 10,
        };
        var study = new ToleranceStudy(Make("port: [a, g]", "J: junction a g Ic: 2 A"), options);
        Assert.Contains("Ic of J is 2 A", Assert.Single(study.Run().Warnings));
    }

    [Fact]
    public void EveryVaryingValueIsTestedForASlip()
    {
        var junctions = Enumerable.Range(1, 12).Select(i => $"J{i}: junction a g Ic: s * {i} {(i < 12 ? "uA" : "A")}");
        var table = Make("parameters: {s: 1}", junctions).Sweep([new("s", 1, 2, 2)], ["s"]);
        Assert.Contains("Ic of J12 is far outside", Assert.Single(table.Warnings));
    }

    [Fact]
    public void ASweptMutualWarnsWhereItIsNearlySingular()
    {
        var coupled = Make("", "La: inductor a g L: 1 nH", "Lb: inductor a g L: 1 nH", "M: mutual La Lb k: 0.5");
        var table = coupled.Sweep([new("M.k", [0.5, 0.999999999])], ["energy"]);
        Assert.Matches("^at M.k = 0.999999999, .* nearly singular", Assert.Single(table.Warnings));
    }

    [Fact]
    public void AModeTooFastToComputeExplainsNoOtherGap()
    {
        var circuit = Make(
            "port: [a, g]",
            "J: junction a g EJ: 20 GHz, C: 1 pF",
            "L: inductor b g L: 1 pH",
            "C: capacitor b g C: 0.001 aF"
        );
        var gaps = WarningsOf(circuit, "mode(2)", "sqrt(-u2 / GHz)").FindAll(each => each.Kind == WarningKind.NoValue);
        Assert.Equal([null, "sqrt(-u2 / GHz)"], gaps.Select(gap => gap.Quantity));
    }

    [Theory]
    [InlineData("-10 GHz * cos(x) - 1 GHz * exp(-((x - 0.955) / 0.005)^2)", false)]
    [InlineData("-10 GHz * cos(x / 2)", false)]
    [InlineData("-10 GHz * cos(x) * sin(x / 2)", false)]
    [InlineData("-10 GHz * sqrt(1 - 0.5 * sin(x / 2)^2)", true)]
    [InlineData("-10 GHz * cos(x + 0.2 * sin(x))", true)]
    [InlineData("-10 GHz * (4 * cos(x / 3)^3 - 3 * cos(x / 3))", true)]
    public void APeriodIsProved(string energy, bool repeats)
    {
        var error = Record.Exception(() => Written(energy, "periodic: true"));
        Assert.Equal(repeats ? null : true, error?.Message.Contains("is called periodic"));
    }

    [Fact]
    public void ALawsAmplitudeMayStartAtZeroUnderADerivative()
    {
        var circuit = Make(
            "parameters: {E: 5 GHz}\nport: [a, g]",
            "N: nonlinear a g energy: -E * cos(x), periodic: true, EC: 0.01 GHz",
            "L: inductor a g EL: 50 GHz"
        );
        Close(22, Assert.Single(circuit.Find("f = 2.4 GHz", "E", 0, 40).Roots).Value);
    }

    [Fact]
    public void DephasingByAChargePointsToTheLevels() =>
        Assert.Contains(
            "level(1)",
            Assert.Single(WarningsOf(Examples.Load("transmon"), "dephasing(ng, 1e-3)")).Message
        );
}
