using System.Text.RegularExpressions;

namespace Fluxoid.Tests;

/// <summary>The <c>nonlinear</c> element and the kinetic inductor.</summary>
public class LawTests
{
    private const string Head = "parameters: {E: 30 GHz, phi: 0.2 Phi0}\nport: [0, 1]";
    private const string Junction = "junction 0 1 EJ: E";
    private const string Written = "nonlinear 0 1 periodic: true, energy: E * (1 - cos(x))";

    public static TheoryData<int> Many => Seeds(30);
    public static TheoryData<int> Few => Seeds(6);

    /// <summary>A random circuit twice: with junctions, and with the first and some others written as laws.</summary>
    private static (Circuit Plain, Circuit Written) Twins(int seed)
    {
        var random = new Random(seed);
        var edges = seed % 2 == 0 ? random.Loop(exotic: false) : random.Graph(exotic: false);
        string count = random.OneOf("", "", ", count: 2");
        var plain = new List<string>
        {
            $"E0: junction {edges[0].From} {edges[0].To} EJ: E, flux: phi, EC: 2 GHz{count}",
        };
        plain.AddRange(
            edges
                .Skip(1)
                .Select(
                    (edge, i) =>
                        $"E{i + 1}: {edge.Type} {edge.From} {edge.To} {edge.Values}, flux: {Num(edge.Flux)} Phi0"
                )
        );
        plain.Add("C: capacitor 0 1 EC: 0.1 GHz");
        var written = plain.Select((line, i) => i == 0 || random.Next(2) == 0 ? AsLaw(line) : line);
        return (Make(Head, plain), Make(Head, written));

        static string AsLaw(string line) =>
            Regex.Replace(
                line,
                @"junction (\S+ \S+) EJ: ([^,]+)",
                "nonlinear $1 periodic: true, energy: $2 * (1 - cos(x))"
            );
    }

    /// <summary>States that mirror or permute each other tie in energy, so they may come in any order.</summary>
    private static void AreAlike(Analysis expected, Analysis actual)
    {
        Assert.Equal(expected.Complete, actual.Complete);
        var left = actual.Equilibria.ToList();
        foreach (var state in expected.Equilibria)
        {
            var match = left.MinBy(other => Numbers(state).Zip(Numbers(other), (a, b) => Math.Abs(a - b)).Sum());
            Assert.NotNull(match);
            Close(Numbers(state), Numbers(match), 1e-7, 1e-8);
            left.Remove(match);
        }
        Assert.Empty(left);

        static double[] Numbers(Equilibrium e) =>
            [e.Energy, e.Index, e.Multiplicity, .. e.Quantities.Values.Select(Comparable)];
    }

    private static double Comparable(double value) => double.IsNaN(value) ? -12345 : value;

    private static IEnumerable<double> Cells(Table table) =>
        Enumerable.Range(0, table.Columns.Count).SelectMany(column => table[column].ToArray()).Select(Comparable);

    private static void Agree(Func<Circuit, IEnumerable<double>> study, double tolerance, params string[] rest)
    {
        Close(
            study(Make(Head, [$"J: {Junction}", .. rest])),
            study(Make(Head, [$"J: {Written}", .. rest])),
            tolerance,
            tolerance
        );
    }

    private static string[] Shunt(double el) =>
        [$"L: inductor 0 1 EL: {Num(el)} GHz, flux: phi", "C: capacitor 0 1 EC: 0.3 GHz"];

    [Theory, MemberData(nameof(Many))]
    public void AWrittenJunctionHasTheJunctionsStates(int seed)
    {
        var (plain, written) = Twins(seed);
        string[] quantities =
        [
            "phase(E0)",
            "current(E1) / 1 nA",
            "u2",
            "u3",
            "u6",
            "f",
            "kerr",
            "junction_zpf",
            "d(u3, E)",
            "d(f, E, phi)",
            "pump(2, 1, phi)",
            "pump(1, 2, E)",
            "pump(2, 1, phi, irrotational)",
            "mode(1)",
            "self_kerr(1)",
        ];
        AreAlike(plain.Everything(quantities), written.Everything(quantities));
    }

    [Theory, MemberData(nameof(Many))]
    public void AWrittenJunctionHasTheJunctionsSweeps(int seed)
    {
        var (plain, written) = Twins(seed);
        Axis flux = new("phi", -0.43, 0.91, 7);
        foreach (var axes in new Axis[][] { [flux], [new("E", 3, 70, 3), flux] })
            Close(
                Cells(plain.Sweep(axes, ["energy", "u3", "minima"])),
                Cells(written.Sweep(axes, ["energy", "u3", "minima"])),
                1e-8,
                1e-8
            );
        Close(
            Cells(plain.Sweep([flux], ["energy"], SweepState.Follow)),
            Cells(written.Sweep([flux], ["energy"], SweepState.Follow)),
            1e-8,
            1e-8
        );
    }

    [Theory]
    [
        InlineData(SpectrumMethod.Exact, 3),
        InlineData(SpectrumMethod.Effective, 3),
        InlineData(SpectrumMethod.TightBinding, 3)
    ]
    [
        InlineData(SpectrumMethod.Exact, 0),
        InlineData(SpectrumMethod.Effective, 0),
        InlineData(SpectrumMethod.TightBinding, 0)
    ]
    public void AWrittenJunctionHasTheJunctionsLevels(SpectrumMethod method, double el) =>
        Agree(circuit => circuit.Spectrum(new() { Method = method, Levels = 4 }).Levels, 1e-5, Shunt(el));

    [Fact]
    public void AWrittenJunctionHasTheJunctionsLevelSlopes() =>
        Agree(
            circuit =>
                circuit
                    .Minima("d(level(1), E)", "d(level(1), phi)", "charge_element(0, 1)")
                    .Equilibria[0]
                    .Quantities.Values,
            1e-5,
            Shunt(3)
        );

    [Theory, InlineData(false), InlineData(true)]
    public void AWrittenJunctionHasTheJunctionsCurve(bool loop) =>
        Agree(circuit => Cells(circuit.Curve(new() { Loop = loop, Points = 40 })), 1e-7, Shunt(10));

    [Fact]
    public void AWrittenJunctionHasTheJunctionsBarriersAndFolds() =>
        Agree(
            circuit =>
            {
                var analysis = circuit.Analyze(new() { Barriers = true });
                var heights = analysis.Equilibria.SelectMany(e => e.Barriers).Select(barrier => barrier.Height);
                return heights.Concat(
                    analysis.Loops.Single().Multistable.SelectMany(range => new[] { range.From, range.To })
                );
            },
            1e-7,
            Shunt(5)
        );

    [Fact]
    public void AWrittenJunctionIsDesignedAsAJunction() =>
        Agree(
            circuit =>
                new DesignJob
                {
                    Circuits = [circuit],
                    Vary = [new("E", "5", "80"), new("phi", "0", "0.5")],
                    Require = ["f = 11 GHz", "minima = 1"],
                    Maximize = "abs(g3)",
                    Starts = 6,
                }
                    .Run()
                    .Best.Parameters.Values,
            1e-5,
            Shunt(50)
        );

    [Fact]
    public void ALawsOwnParameterIsFitted()
    {
        double[] fluxes = [0, 0.1, 0.2, 0.3, 0.4];
        var measured = Make(Head, [$"J: {Junction}", .. Shunt(50)]).With("E", 21).Sweep([new("phi", fluxes)], ["f"]);
        var job = new FitJob
        {
            Circuit = Make(Head, [$"J: {Written}", .. Shunt(50)]),
            Inputs = new Dictionary<string, IReadOnlyList<double>> { ["phi"] = fluxes },
            Observed = [new("f", measured["f"].ToArray())],
            Vary = [new("E", "5", "45")],
        };
        Close(21, job.Run().Parameters["E"], 1e-8);
    }

    [Fact]
    public void AWrittenJunctionSpreadsAsAJunction() =>
        Agree(
            circuit =>
            {
                var spreads = new Dictionary<string, string> { ["E"] = "10%" };
                var result = new ToleranceStudy(
                    circuit,
                    new()
                    {
                        Spreads = spreads,
                        Quantities = ["f"],
                        Samples = 300,
                    }
                ).Run();
                return [result.Quantities["f"].Mean, result.Quantities["f"].StandardDeviation, result.Multistable];
            },
            1e-8,
            Shunt(30)
        );

    [Theory, MemberData(nameof(Many))]
    public void TurningAnUnevenElementRoundMirrorsItsLaw(int seed)
    {
        var random = new Random(seed);
        double shift = random.Between(-3, 3);
        double second = random.OneOf(3, 12);
        double tilt = random.Between(-0.5, 0.5);
        string count = random.OneOf("", ", count: 2");
        string[] rest =
        [
            $"J: junction 1 2 EJ: {Num(random.Between(5, 60))} GHz, flux: phi",
            .. Shunt(random.OneOf(0, 15)),
        ];
        string[] quantities = ["u2", "u3", "f", "d(u2, phi)", "phase(J)"];
        AreAlike(Turned(1, "0 2").Everything(quantities), Turned(-1, "2 0").Everything(quantities));

        Circuit Turned(int sign, string nodes)
        {
            var law =
                seed % 3 == 0
                    ? Formulas.Spring(20, sign * tilt, 0.3, 9)
                    : Formulas.Diode(30, sign * shift, second, sign * 0.9);
            return Make(Head, [$"D: nonlinear {nodes} {law.Values}{count}", .. rest]);
        }
    }

    /// <summary>Copies share a sector, while separate elements that face opposite ways do not.</summary>
    [Theory, MemberData(nameof(Few))]
    public void CopiesOfAnUnevenLawActLikeSeparateElements(int seed)
    {
        var random = new Random(seed);
        string law = Formulas.Diode(30, random.Between(-3, 3), random.OneOf(2, 3, 12), random.Between(-3, 3)).Values;
        string closing = $"J: junction 0 1 EJ: {Num(random.Between(10, 60))} GHz, flux: phi";
        var counted = Make(Head, closing, $"D: nonlinear 0 1 {law}, count: 3").Everything("u2");
        var separate = Make(
                Head,
                closing,
                $"A: nonlinear 0 2 {law}",
                $"B: nonlinear 2 3 {law}",
                $"D: nonlinear 3 1 {law}"
            )
            .Everything("u2");
        Assert.True(counted.Complete && separate.Complete);
        Close(Expanded(separate), Expanded(counted), 1e-9, 1e-8);

        static IEnumerable<double> Expanded(Analysis analysis) =>
            analysis
                .Equilibria.SelectMany(e => Enumerable.Repeat(e.Energy + 1000 * e.Index, (int)e.Multiplicity))
                .Order();
    }

    [Theory]
    [InlineData("periodic: true, energy: -cos(x)", "must be an energy")]
    [InlineData("periodic: true, energy: -1 nH * cos(x)", "must be an energy")]
    [InlineData("periodic: true, energy: E * abs(sin(x))", "not smooth")]
    [InlineData("periodic: true, energy: E * sqrt(1 - cos(x))", "not smooth")]
    [InlineData("periodic: true, energy: E * tan(x)", "not smooth and finite")]
    [InlineData("range: 3 rad, energy: E / (x - 1)", "not smooth and finite near x = 1")]
    [InlineData("range: 3 rad, energy: E * log(2 + x)", "not smooth and finite")]
    [InlineData("range: 3 rad, energy: E * sqrt(2 + x)", "not smooth and finite")]
    [InlineData("range: 3 rad, energy: E * (2 + x)^2.5", "not smooth and finite")]
    [InlineData("range: 3 rad, energy: E * asin(x / 2)", "not smooth and finite")]
    [InlineData("range: 3 rad, energy: E * (x^2 + floor(x))", "not smooth")]
    [InlineData("range: 3 rad, energy: 'E * (x^2 + atan2(x, -1))'", "not smooth")]
    [InlineData("range: 900 rad, energy: E * cosh(x)", "not smooth and finite")]
    [InlineData("periodic: true, energy: E * x^2", "is called periodic")]
    [InlineData("periodic: true, energy: -E * cos(x / 2)", "is called periodic")]
    [InlineData("periodic: true, energy: E * (1e-6 * x - cos(x))", "is called periodic")]
    [InlineData("periodic: true, energy: -E * (cos(x) + exp(-400 * (x - 2.2)^2))", "is called periodic")]
    [InlineData("periodic: true, energy: -E * (cos(x) + exp(-9 * (x + 6)^2))", "is called periodic")]
    [InlineData("periodic: true, energy: E", "must depend on its phase")]
    [InlineData("energy: E * x^2", "needs 'periodic: true'")]
    [InlineData("periodic: true, range: 3 rad, energy: -E * cos(x)", "keep one")]
    public void AnUnsoundLawIsRefused(string values, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Make(Head, $"N: nonlinear 0 1 {values}")).Message);

    [Fact]
    public void ALawIsCheckedAgainAtEachPointOfASweep()
    {
        var circuit = Make(
            "parameters: {T: 0.5}",
            "N: nonlinear 0 1 periodic: true, energy: -9 GHz * sqrt(1 - T * sin(x / 2)^2)"
        );
        Assert.Throws<InputException>(() => circuit.With("T", 1.5));
        var error = Assert.Throws<InputException>(() => circuit.Sweep([new("T", [0.9, 1.5])], ["energy"]));
        Assert.Contains("at T = 1.5, the energy of N is not smooth", error.Message);
    }

    [Fact]
    public void AStateBeyondTheRangeIsReportedAndNotGuessed()
    {
        // The two equal springs share the flux, so the written one reaches its range at 1/π Phi0.
        var circuit = Make(
            Head,
            "S: nonlinear 0 1 range: 1 rad, energy: E * x^2 / 2",
            "L: inductor 1 0 EL: E, flux: phi"
        );
        Assert.True(circuit.With("phi", 0.31).Minima("energy").Complete);
        var beyond = circuit.With("phi", 0.32).Minima("energy");
        Assert.Empty(beyond.Equilibria);
        Assert.False(beyond.Complete);
        Assert.Contains(beyond.Warnings, warning => warning.Contains("range"));
        foreach (var state in new[] { SweepState.Ground, SweepState.Follow })
        {
            var table = circuit.Sweep([new("phi", [0.31, 0.32])], ["phase(S)"], state);
            Close([0.31 * Math.PI, Comparable(double.NaN)], table["phase(S)"].ToArray().Select(Comparable));
            Assert.Contains(table.Warnings, warning => warning.Contains("range"));
        }
    }

    [Fact]
    public void ACellNamedNonlinearKeepsItsMeaning()
    {
        const string Cell =
            "cells: {nonlinear: {port: [p, q], elements: {J: {type: junction, nodes: [p, q], EJ: 7 GHz}}}}";
        Close(3.5, Make($"{Cell}\nport: [0, 1]", "N: nonlinear 0 1 count: 2").Evaluate("u2"));
    }

    [Theory, InlineData("diode-loop"), InlineData("two-channel-bridge"), InlineData("kinetic-loop")]
    public void ALawSurvivesBeingWrittenOut(string name)
    {
        var circuit = Reference(name).With("phi", 0.137);
        var again = Circuit.Parse(circuit.ToYaml());
        Assert.Equal(circuit.ToYaml(), again.ToYaml());
        Assert.Equal(circuit.Everything("u2", "u3").ToJson(), again.Everything("u2", "u3").ToJson());
    }

    [Theory, InlineData(1e-7), InlineData(0.3), InlineData(-1), InlineData(40)]
    public void AKineticInductorHasItsDefiningInductance(double share)
    {
        const double FluxPerRadian = 6.62607015e-34 / (4 * Math.PI * 1.602176634e-19);
        var circuit = Make(
            "port: [a, b]",
            "K: inductor a b L: 2 nH, Istar: 1 uA",
            $"I: current b a I: {Num(share)} uA"
        );
        double inductance = 2e-9 * (1 + share * share);
        Close(inductance, circuit.Evaluate("inductance"));
        Close(inductance, FluxPerRadian * circuit.Evaluate("d(phase(K), I.I)"));
        Close(2e-15 * (share + share * share * share / 3), FluxPerRadian * circuit.Evaluate("phase(K)"));
        Close(-4e-3 * share * share, circuit.Evaluate("d(inductance, K.Istar)"), 1e-8, 1e-18);
    }
}
