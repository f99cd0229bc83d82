namespace Fluxoid.Tests;

/// <summary>Every study passes on every warning, with its kind, and none hides another.</summary>
public class WarningTests
{
    private static readonly RunOptions Starved = new() { Budget = 1e-9 };

    /// <summary>So light a transmon has a Kerr that is off by about 30%.</summary>
    private static Circuit Light =>
        Make("parameters: {EJ: 12 GHz}\nport: [a, g]", "J: junction a g EJ: EJ, EC: 0.6 GHz");

    private static Circuit Neighbours =>
        Make(
            "parameters: {EJ: 19 GHz}\nport: [a, g]",
            "J1: junction a g EJ: EJ, EC: 0.2 GHz",
            "J2: junction b g EJ: 18 GHz, EC: 0.2 GHz",
            "C: capacitor a b EC: 20 GHz"
        );

    public static TheoryData<string> Studies => [.. Calls.Keys];

    private static Dictionary<string, Func<Circuit, RunOptions, IReadOnlyList<string>>> Calls =>
        new()
        {
            ["analyze"] = (circuit, run) => circuit.Analyze(new() { Quantities = ["kerr"] }, run).Warnings,
            ["sweep"] = (circuit, run) => circuit.Sweep([new("EJ", 11, 13, 3)], ["kerr"], run: run).Warnings,
            ["all"] = (circuit, run) => circuit.Sweep([new("EJ", 11, 13, 3)], ["kerr"], SweepState.All, run).Warnings,
            ["follow"] = (circuit, run) =>
                circuit.Sweep([new("EJ", 11, 13, 3)], ["kerr"], SweepState.Follow, run).Warnings,
            ["stream"] = (circuit, run) =>
                circuit.SweepTo(Stream.Null, TableFormat.Csv, [new("EJ", 11, 13, 3)], ["kerr"], run: run),
            ["plan"] = (circuit, run) => circuit.Compile(["kerr"], ["EJ"]).Evaluate(1, [12], new double[1], run),
            ["differentiate"] = (circuit, run) => circuit.Differentiate("kerr", ["EJ"], run).Warnings,
            ["find"] = (circuit, run) => circuit.Find("f + kerr = 7 GHz", "EJ", 5, 20, run: run).Warnings,
            ["design"] = (circuit, run) =>
                new DesignJob
                {
                    Circuits = [circuit],
                    Vary = [new("EJ", "5", "20")],
                    Require = ["f + kerr = 7 GHz"],
                }
                    .Run(run)
                    .Warnings,
            ["fit"] = (circuit, run) =>
                new FitJob
                {
                    Circuit = circuit,
                    Inputs = new Dictionary<string, IReadOnlyList<double>>(),
                    Observed = [new("f + kerr", [6.99, 7, 7.01])],
                    Vary = [new("EJ", "5", "20")],
                }
                    .Run(run)
                    .Warnings,
            ["tolerance"] = (circuit, run) => Spread(circuit, "kerr").Run(run).Warnings,
        };

    [Theory, MemberData(nameof(Studies))]
    public void EveryStudyWarnsOfAFailedApproximation(string study)
    {
        var typed = new List<Warning>();
        var sentences = Calls[study](Light, new() { OnWarning = typed.Add });
        Assert.Equal(typed.Select(warning => warning.Message), sentences);
        var warning = Assert.Single(typed);
        Assert.Equal((WarningKind.Approximation, "kerr"), (warning.Kind, warning.Quantity));
        Assert.Matches(@"off by .*about \d+% .*level\(2\)", warning.Message);
    }

    [Theory, MemberData(nameof(Studies))]
    public void EveryStudyWarnsOfASlipInTheCircuit(string study)
    {
        var twoGrounds = Make(
            "parameters: {EJ: 12 GHz}\nport: [a, gnd]",
            "J: junction a gnd EJ: EJ, EC: 0.6 GHz",
            "L: inductor b 0 L: 9 nH",
            "C: capacitor b 0 C: 1 pF"
        );
        Assert.Contains(Calls[study](twoGrounds, new()), text => text.Contains("gnd and 0 are separate nodes"));
    }

    [Fact]
    public void ASweepSaysWhereItFails()
    {
        var table = Light.Sweep([new("EJ", 10, 100, 91)], ["kerr"]);
        Assert.Matches(
            @"^at \d+ points, first at EJ = 10 GHz and last at EJ = 2\d GHz, kerr ",
            Assert.Single(table.Warnings)
        );
        Assert.Equal(
            table.Warnings,
            Light.Sweep([new("EJ", 10, 100, 91)], ["kerr"], SweepState.All, new() { Threads = 2 }).Warnings
        );
    }

    [Theory]
    [InlineData("u2")]
    [InlineData("mode(1)")]
    [InlineData("level(2) - 2 * level(1)")]
    public void ExactQuantitiesNeedNoWarning(string quantity) => Assert.Empty(Light.Minima(quantity).Warnings);

    [Fact]
    public void PartsOfAToleranceRunKeepTheirWarnings()
    {
        var study = Spread(Light, "kerr");
        Assert.Equal(study.Run().Warnings, study.Combine([study.RunPart(700, 300), study.RunPart(0, 700)]).Warnings);
        Assert.StartsWith("in 1000 samples, kerr ", Assert.Single(study.Run().Warnings));
    }

    [Fact]
    public void AFitReportsASearchThatWasNotProved()
    {
        var job = new FitJob
        {
            Circuit = Reference("grid-2x2"),
            Inputs = new Dictionary<string, IReadOnlyList<double>>(),
            Observed = [new("energy", [20, 21])],
            Vary = [new(Reference("grid-2x2").Elements[0].Name + ".EJ", "5", "20")],
            Starts = 1,
        };
        Assert.Contains(job.Run(Starved).Warnings, text => text.Contains("not proved complete"));
    }

    [Fact]
    public void ADegenerateStateDoesNotHideASpentBudget()
    {
        string[] flat = ["F1: junction p q EJ: 10 GHz", "F2: junction p q EJ: 10 GHz, flux: 0.5 Phi0"];
        string[] mesh =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(i => $"J{i}: junction n{i % 3} n{(i + 1) % 3} EJ: {20 + i} GHz, flux: 0.{i + 1} Phi0"),
        ];
        var kinds = new List<WarningKind>();
        Make("", [.. flat, .. mesh]).Analyze(run: Starved with { OnWarning = warning => kinds.Add(warning.Kind) });
        Assert.Contains(WarningKind.Degenerate, kinds);
        Assert.Contains(WarningKind.Unproved, kinds);
    }

    [Fact]
    public void AMissingValueIsExplainedBesideOtherWarnings()
    {
        var warnings = Light.Minima("kerr", "1 / g3").Warnings;
        Assert.Contains(warnings, text => text.StartsWith("1 / g3 has no value", StringComparison.Ordinal));
        Assert.Contains(warnings, text => text.StartsWith("kerr cannot be trusted", StringComparison.Ordinal));
    }

    [Fact]
    public void AnImplausibleValueWarnsWhetherSetOrSwept()
    {
        Assert.Contains("Ic of Ja is 2 A", Assert.Single(Reference("snail").With("Ja.Ic", 2).Warnings));
        var swept = Reference("snail").Sweep([new("Ja.Ic", [2e-6, 2])], ["u2"]);
        Assert.StartsWith("at Ja.Ic = 2 A, Ic of Ja is far outside", Assert.Single(swept.Warnings));
    }

    [Fact]
    public void FindAndDesignPutTheExactValueBesideTheirAnswer()
    {
        var root = Assert.Single(Light.Find("f = 7.5 GHz", "EJ", 5, 20, ["kerr"]).Roots);
        var levels = Light.With("EJ", root.Value).Spectrum().Levels;
        Close([levels[1], levels[2] - 2 * levels[1]], [root.Exact["f"], root.Exact["kerr"]], 1e-5);

        var best = new DesignJob
        {
            Circuits = [Neighbours],
            Vary = [new("EJ", "19", "19.5")],
            Minimize = "cross_kerr(1, 2)",
        }
            .Run()
            .Best;
        levels = best.Circuit.Spectrum().Levels;
        double pair = levels.MinBy(level => Math.Abs(level - levels[1] - levels[2]));
        Close(pair - levels[1] - levels[2], best.Exact["cross_kerr(1, 2)"], 1e-2);
    }

    [Fact]
    public void AParameterThatLooksLikeAQuantityGetsNoExactValue()
    {
        var circuit = Make("parameters: {F: 20 GHz}\nport: [a, g]", "J: junction a g EJ: F, C: 100 fF");
        Assert.Empty(Assert.Single(circuit.Find("mode(1) = 5 GHz", "F", 10, 30, ["F"]).Roots).Exact);
    }

    [Fact]
    public void TheSpectrumComparesThePortsOwnLevels()
    {
        string[] qubit = ["J: junction a g EJ: 20 GHz, EC: 0.25 GHz"];
        var alone = Make("port: [a, g]", qubit).Spectrum().Levels;
        var beside = Make(
            "port: [a, g]",
            [.. qubit, "L: inductor b g EL: 20 GHz", "Cr: capacitor b g EC: 0.1 GHz", "Cc: capacitor a b EC: 500 GHz"]
        );
        var spectrum = beside.Spectrum(new() { Levels = 8 });
        Close(4, spectrum.Levels[1], 1e-3);
        Close([alone[1], alone[2] - 2 * alone[1]], [spectrum.PortFrequency, spectrum.PortKerr], 2e-3);
        Assert.True(double.IsNaN(beside.Spectrum(new() { Levels = 2 }).PortFrequency));
    }

    [Fact]
    public void AOneBodyMethodNamesTheModesThatItLeavesOut()
    {
        var warnings = Neighbours.Spectrum(new() { Method = SpectrumMethod.Effective }).Warnings;
        string missing = Text.Number(Neighbours.Evaluate("mode(1)"), "G4");
        Assert.Contains(warnings, text => text.Contains($"at {missing} GHz, are missing"));
    }

    [Fact]
    public void TheDefaultReportAddsModesAndLevelsWhereTheyAreNeeded()
    {
        Assert.Contains("mode(2)", Names(Neighbours));
        Assert.Contains("level(2)", Names(Light));
        Assert.Equal(["current(Js)", "f", "g3", "g4", "kerr", "phi_zpf"], Names(Reference("snail")));

        static IEnumerable<string> Names(Circuit circuit) => circuit.Analyze().Quantities.Select(column => column.Name);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AModeKeepsItsSignAlongASweep(int mode)
    {
        // The port's part in the other qubit's mode passes through zero where the two couplings cancel.
        var circuit = Make(
            "parameters: {k: 0}\nport: [a, g]",
            "L1: inductor a g EL: 30 GHz",
            "L2: inductor b g EL: 50 GHz",
            "C1: capacitor a g EC: 0.2 GHz",
            "C2: capacitor b g EC: 0.2 GHz",
            "M: mutual L1 L2 k: k"
        );
        var spreads = circuit
            .Sweep([new("k", -0.1, 0.1, 40)], [$"mode_zpf({mode}, L{mode})"], run: new() { Threads = 2 })[1]
            .ToArray();
        Assert.Single(spreads.Select(Math.Sign).Distinct());
    }

    private static ToleranceStudy Spread(Circuit circuit, string quantity) =>
        new(
            circuit,
            new()
            {
                Spreads = new Dictionary<string, string> { ["EJ"] = "2%" },
                Quantities = [quantity],
                Samples = 1000,
            }
        );
}
