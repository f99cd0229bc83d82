using System.Numerics;

namespace Fluxoid.Tests;

public class FloquetTests
{
    private const string Head = "parameters: {p: 0 Phi0, i: 0 uA, ng: 0}\nground: g\n";

    private static Circuit Driven(string drive, params string[] elements) =>
        Make($"{Head}drives: {{d: {{{drive}}}}}", elements);

    private static (double Value, List<string> Warnings) Ask(Circuit circuit, string quantity)
    {
        List<string> warnings = [];
        return (circuit.Evaluate(quantity, new() { OnWarning = warning => warnings.Add(warning.Message) }), warnings);
    }

    private static Circuit RandomSnail(Random random, string amplitude) =>
        Make(
                $"{Head}port: [a, g]\ndrives: {{d: {{frequency: 10 GHz, {amplitude}}}}}",
                $"Js: junction a g EJ: {Num(random.Between(40, 80))} GHz",
                $"Ja: junction a g EJ: {Num(random.Between(600, 900))} GHz, count: 3, flux: p",
                $"C: capacitor a g EC: {Num(random.Between(0.01, 0.02))} GHz",
                "I: current a g I: i"
            )
            .With("p", random.Between(0.15, 0.35));

    /// <summary>
    /// A term (c a†² + c a²) δp cos ωt joins 0 and 2 at the rate √2 c δp / 2, by the flux itself and by the shift that
    /// it drives.
    /// </summary>
    [Theory, MemberData(nameof(Seeds), 5, MemberType = typeof(Support))]
    public void AWeakFluxDriveHasTheRatesOfTheExpansion(int seed)
    {
        const double Depth = 1e-6;
        var circuit = RandomSnail(new(seed), $"parameter: p, amplitude: {Num(Depth)} Phi0");
        double Of(string quantity) => circuit.Evaluate(quantity, Quietly);

        double force = Of("pump_rate(1, 1, p)") * Depth;
        Close(Math.Abs(force) / 2, Of("rate(0, 1, 1)"), 0.005);

        // At twice the frequency, a force F (a + a†) cos ωt swings the phase by 2 F phi_zpf / 3f.
        double swing = 2 * force * Of("phi_zpf") / (3 * Of("f"));
        double squeezing = Of("pump_rate(2, 1, p)") * Depth / 2 + Of($"supercoefficient(0, 2, 1, ({Num(swing)}) rad)");
        Close(Math.Sqrt(2) * Math.Abs(squeezing), Of("rate(0, 2, 1)"), 0.02);
    }

    [Theory, MemberData(nameof(Seeds), 5, MemberType = typeof(Support))]
    public void AWeakCurrentDriveHasTheSupercoefficientsRate(int seed)
    {
        var circuit = RandomSnail(new(seed), "parameter: i, amplitude: 0.01 nA");
        double Of(string quantity) => circuit.Evaluate(quantity, Quietly);
        double swing = Of("0.01 nA * Phi0 / (2 pi) / (3 * u2)");
        Close(Math.Sqrt(2) * Math.Abs(Of($"supercoefficient(0, 2, 1, {Num(swing)} rad)")), Of("rate(0, 2, 1)"), 0.02);
    }

    /// <summary>
    /// For one cosine the sum is a Bessel function times the zero-point factor, less its harmonic part.
    /// </summary>
    [Theory]
    [InlineData(2, 0, 0, 0.3)]
    [InlineData(1, 2, 2, 2.0)]
    [InlineData(0, 1, 3, 6.0)]
    [InlineData(3, -1, -1, 1.0)]
    public void ACosinesSupercoefficientIsABesselFunction(int n, int l, int p, double amplitude)
    {
        var transmon = Make("port: [a, g]", "J: junction a g EJ: 20 GHz, EC: 0.2 GHz");
        double z = transmon.Evaluate("phi_zpf", Quietly);
        int order = 2 * n + l + Math.Abs(p);
        double ofOperators = Math.Pow(z, 2 * n + l) / (Numerics.Maths.Factorial(n) * Numerics.Maths.Factorial(n + l));
        double expected =
            -20
            * Math.Pow(-1, order / 2)
            * ofOperators
            * Math.Exp(-z * z / 2)
            * MathNet.Numerics.SpecialFunctions.BesselJ(Math.Abs(p), amplitude);
        Close(expected, transmon.Evaluate($"supercoefficient({n}, {l}, {p}, {Num(amplitude)} rad)", Quietly), 1e-9);
    }

    [Fact]
    public void ASupercoefficientSaysWhereItsSeriesFails()
    {
        var circuit = Reference("kerr-cat-snails");
        var (value, warnings) = Ask(circuit, "supercoefficient(0, 2, 1, 40 rad)");
        Assert.Equal(double.NaN, value);
        Assert.Contains("does not settle", warnings.Single());
        Assert.Contains(Ask(Reference("snail"), "supercoefficient(0, 2, 1, 3 rad, 3)").Warnings, warning =>
            warning.Contains("cut off too soon")
        );
        Assert.Empty(Ask(circuit, "supercoefficient(0, 2, 1, 0.5 rad, 8)").Warnings);
    }

    [Fact]
    public void ASupercoefficientRunsInLanesWithItsDerivative()
    {
        const string Rate = "supercoefficient(0, 2, 1, 1 rad)";
        var plan = Reference("snail").Compile([Rate, $"d({Rate}, phi)"], ["phi"]);
        Assert.True(plan.RunsInLanes);
        double[] values = new double[6];
        plan.Evaluate(3, [-1e-5, 0, 1e-5], values, Quietly);
        Close((values[2] - values[0]) / 2e-5, values[4], 1e-6);
    }

    /// <summary>Each is the same drive of one fluxonium in another gauge.</summary>
    [Theory]
    [InlineData(
        "parameter: p, amplitude: 0.03 Phi0",
        "J: junction q g EJ: 4 GHz, EC: 1 GHz, flux: 0.5 Phi0 - p",
        "L: inductor q g EL: 1 GHz"
    )]
    [InlineData(
        "parameter: i, amplitude: 0.03 Phi0 * 1 GHz / (Phi0 / (2 pi))^2",
        "J: junction q g EJ: 4 GHz, EC: 1 GHz, flux: 0.5 Phi0",
        "L: inductor q g EL: 1 GHz",
        "I: current q g I: i"
    )]
    [InlineData(
        "parameter: ng, amplitude: 0.03 * 2 pi / 2",
        "J: junction q g EJ: 4 GHz, EC: 1 GHz, flux: 0.5 Phi0",
        "L: inductor q g EL: 1 GHz"
    )]
    public void QuasiLevelsDoNotDependOnTheGauge(string drive, params string[] elements)
    {
        var circuit = Make($"{Head}offset_charges: {{q: ng}}\ndrives: {{d: {{frequency: 2 GHz, {drive}}}}}", elements);
        Close(Reference("driven-fluxonium").Evaluate("quasi_level(1)"), circuit.Evaluate("quasi_level(1)"), 0, 2e-6);
    }

    /// <summary>
    /// An open end doubles the wave's voltage, which induces C V / 2e. The feed lags the capacitor by ω C Z0.
    /// </summary>
    [Fact]
    public void AFeedBehindACapacitorInducesItsCharge()
    {
        const double Farads = 0.3e-15;
        string[] transmon = ["J: junction q g EJ: 20 GHz, EC: 0.2 GHz"];
        var fed = Driven(
            "frequency: 7.1 GHz, feed: P, power: 100 pW",
            [.. transmon, "P: feed a g Z0: 50 Ohm", "Cc: capacitor a q C: 0.3 fF"]
        );
        double charge =
            Farads
            * 2
            * Math.Sqrt(2 * 100e-12 * 50)
            / (2 * 1.602176634e-19)
            / double.Hypot(1, Math.Tau * 7.1e9 * Farads * 50);
        string gate = $"frequency: 7.1 GHz, parameter: ng, amplitude: {Num(charge)}";
        var gated = Make(
            $"{Head}offset_charges: {{q: ng}}\ndrives: {{d: {{{gate}}}}}",
            [.. transmon, "Cc: capacitor q g C: 0.3 fF"]
        );
        Close(gated.Evaluate("quasi_level(1) - level(1)"), fed.Evaluate("quasi_level(1) - level(1)", Quietly), 1e-5);
    }

    [Fact]
    public void AFluxLineSharesItsCurrentWithItsFeed()
    {
        string[] loop =
        [
            "J: junction q g EJ: 4 GHz, EC: 1 GHz, flux: 0.5 Phi0",
            "L: inductor q g EL: 1 GHz",
            "K: inductor a g L: 0.2 nH",
            "M: mutual L K M: 2 pH",
        ];
        var fed = Driven("frequency: 2 GHz, feed: P, power: 10 nW", [.. loop, "P: feed a g Z0: 50 Ohm"]);
        double amperes = Math.Sqrt(8 * 10e-9 / 50) / double.Hypot(1, Math.Tau * 2e9 * 0.2e-9 / 50);
        var sourced = Driven(
            $"frequency: 2 GHz, parameter: i, amplitude: {Num(amperes)} A",
            [.. loop, "I: current a g I: i"]
        );
        double shift = sourced.Evaluate("quasi_level(1) - level(1)");
        Assert.True(Math.Abs(shift) > 0.01);
        Close(shift, fed.Evaluate("quasi_level(1) - level(1)", Quietly), 1e-5);
    }

    /// <summary>Two drives cancel in the levels where they cancel in the classical swing.</summary>
    [Fact]
    public void AFeedAndACurrentAddWithTheirPhases()
    {
        var circuit = Make(
            $"{Head}drives:\n  d: {{frequency: 6 GHz, feed: F, power: -80 dBm, phase: 30 deg}}\n"
                + "  e: {frequency: 6 GHz, parameter: i, amplitude: 0.2 nA, phase: 80 deg}",
            "J: junction q g EJ: 15 GHz, C: 79.9 fF",
            "Cd: capacitor in q C: 0.1 fF",
            "F: feed in g Z0: 50 Ohm",
            "S: current g q I: i"
        );
        var opposed = circuit.With("e.phase", -100);
        double Ratio(string quantity) => circuit.Evaluate(quantity, Quietly) / opposed.Evaluate(quantity, Quietly);
        Close(0.040133, circuit.Evaluate("rate(0, 1, 1)", Quietly), 1e-4);
        Close(Math.Pow(Ratio("swing(J)"), 2), Ratio("quasi_level(1) - level(1)"), 0.01);
    }

    /// <summary>The line's own inductance lags its feed, but shares almost nothing with the qubit.</summary>
    [Fact]
    public void AnOrdinaryFluxLineLeavesTheLevelsSharp()
    {
        var circuit = Driven(
            "frequency: 0.3 GHz, feed: F, power: -80 dBm",
            "J1: junction q m EJ: 10 GHz, flux: 0.25 Phi0",
            "L: inductor m g L: 20 pH",
            "J2: junction q g EJ: 10 GHz",
            "C: capacitor q g C: 80 fF",
            "K: inductor b g L: 100 pH",
            "M: mutual L K M: 2 pH",
            "F: feed b g Z0: 50 Ohm"
        );
        var (value, warnings) = Ask(circuit, "quasi_level(1)");
        Close(4.978902, value, 0, 2e-6);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("rate(0, 1, 1)", 0.04189)]
    [InlineData("resonance(0, 1, 1)", 2.1405)]
    public void AThirdLevelAtTheGapIsPassedWithAWarning(string quantity, double expected)
    {
        var circuit = Driven(
            "frequency: 2.7 GHz, parameter: p, amplitude: 0.02 Phi0",
            "J: junction q g EJ: 4 GHz, EC: 1 GHz",
            "L: inductor q g EL: 1 GHz, flux: 0.42 Phi0 + p"
        );
        var (value, warnings) = Ask(circuit, quantity);
        Close(expected, value, 2e-4);
        Assert.Contains("a third state", warnings.Single());
    }

    /// <summary>Level 1 is a quarter level 3 by then, but has crossed nothing.</summary>
    [Fact]
    public void ALevelThatNearsAWideCrossingKeepsItsValue()
    {
        var circuit = Driven(
            "frequency: 2.7 GHz, feed: F, power: -60 dBm",
            "J: junction q g EJ: 4 GHz, EC: 1 GHz",
            "L: inductor q g EL: 1 GHz, flux: 0.42 Phi0",
            "K: inductor b g L: 0.2 nH",
            "M: mutual L K M: 5 pH",
            "F: feed b g Z0: 50 Ohm"
        );
        var (value, warnings) = Ask(circuit, "quasi_level(1)");
        Close(2.22002, value, 0, 1e-5);
        Assert.Contains("near a resonance", warnings.Single());
    }

    /// <summary>Its terms grow to a hundred million times their sum, and the last are not small beside that.</summary>
    [Fact]
    public void ASeriesThatCancelsIsNotTakenAsSettled()
    {
        var transmon = Make("port: [a, g]", "J: junction a g EJ: 20 GHz, EC: 0.2 GHz");
        Assert.Equal(double.NaN, Ask(transmon, "supercoefficient(1, 1, 1, 22 rad)").Value);
    }

    [Fact]
    public void StatesMayBeNamedByTheirParts()
    {
        var found = Reference("beam-splitter")
            .Minima("rate(La, dressed(Lb, 1), 1)", "rate(1, 2, 1)")
            .Equilibria[0]
            .Quantities.Values.ToList();
        Close(found[1], found[0], 1e-6);
    }

    [Theory]
    [InlineData("quasi_level(1)", "depth", 1e-3)]
    [InlineData("quasi_level(1)", "J.EJ", 1e-3)]
    [InlineData("rate(0, 1, 3)", "depth", 1e-3)]
    public void FirstDerivativesMatchDifferences(string quantity, string parameter, double step)
    {
        var circuit = Reference("driven-transmon");
        double centre = circuit.GetParameter(parameter).Value;
        var ends = circuit.Sweep([new(parameter, centre - step, centre + step, 2)], [quantity])[1].Span;
        Close((ends[1] - ends[0]) / (2 * step), circuit.Evaluate($"d({quantity}, {parameter})"), 1e-3);
        Assert.Contains(
            "only first",
            Assert.Throws<InputException>(() => circuit.Evaluate($"d({quantity}, fd, fd)")).Message
        );
    }

    [Theory]
    [InlineData(5.4497, 0.05, "quasi_level(1)")]
    [InlineData(5.0, 4, "quasi_level(1)")]
    [InlineData(5.0, 2, "rate(0, 1, 1)")]
    public void AStateThatCannotBeFollowedHasNoValue(double frequency, double depth, string quantity)
    {
        var (value, warnings) = Ask(Reference("driven-transmon").With("fd", frequency).With("depth", depth), quantity);
        Assert.Equal(double.NaN, value);
        Assert.Contains("could not be followed", warnings.Single());
    }

    /// <summary>The Stark shift takes level 1 through a three-photon resonance with level 0 on the way up.</summary>
    [Fact]
    public void ANarrowCrossingIsPassedStraight()
    {
        var circuit = Reference("driven-transmon").With("depth", 1);
        double crossing = circuit.Evaluate("resonance(0, 1, 3)");
        var strong = circuit.With("depth", 1.5);
        var sides = strong.Sweep([new("fd", crossing - 0.02, crossing + 0.02, 3)], ["quasi_level(1)"]);
        Assert.Empty(sides.Warnings);
        Close((sides[1].Span[0] + sides[1].Span[2]) / 2, sides[1].Span[1], 0, 2e-4);
    }

    [Fact]
    public void WhatHasNoFloquetStatesIsExplained()
    {
        var transmon = Reference("driven-transmon");
        var twice = Circuit.Parse(
            transmon.ToYaml() + "  other: {frequency: 4.3211 GHz, parameter: ng, amplitude: 0.1}\n"
        );
        Assert.Contains("no common period", Ask(twice, "quasi_level(1)").Warnings.Single());
        Assert.Equal([4.3211, 7.1], twice.Spectrum(new() { Drive = true }).Drive.Select(term => term.Frequency));
        Assert.Contains(
            "two different states",
            Assert.Throws<InputException>(() => transmon.Evaluate("rate(1, 1, 1)")).Message
        );
        Assert.Contains(
            "needs a drive",
            Assert.Throws<InputException>(() => Reference("snail").Evaluate("quasi_level(1)")).Message
        );
    }

    /// <summary>The exported terms, integrated by the midpoint rule, have the same quasi-energies.</summary>
    [Fact]
    public void TheExportedHamiltonianGivesTheQuasiLevel()
    {
        const int Levels = 12;
        const int Steps = 600;
        var circuit = Driven(
                "frequency: 1.3 GHz, parameter: p, amplitude: 0.08 Phi0, phase: 1 rad",
                "J: junction q g EJ: 12 GHz, EC: 0.4 GHz, flux: p",
                "K: junction q g EJ: 8 GHz"
            )
            .With("p", 0.1);
        var spectrum = circuit.Spectrum(new() { Levels = Levels, Drive = true });
        var period = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseIdentity<Complex>(Levels);
        for (int step = 0; step < Steps; step++)
        {
            double time = (step + 0.5) / (1.3 * Steps);
            var eigen = period
                .MapIndexed(
                    (i, j, _) =>
                        (i == j ? spectrum.Levels[i] : 0)
                        + spectrum.Drive.Aggregate(Complex.Zero, (sum, term) =>
                            sum + term.Operator[i][j] * Math.Cos(Math.Tau * term.Frequency * time + term.Phase)
                        ),
                    MathNet.Numerics.LinearAlgebra.Zeros.Include
                )
                .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian);
            var turns = eigen.D.MapIndexed(
                (i, j, value) => i == j ? Complex.FromPolarCoordinates(1, -Math.Tau * value.Real / (1.3 * Steps)) : 0
            );
            period = eigen.EigenVectors * turns * eigen.EigenVectors.ConjugateTranspose() * period;
        }
        var floquet = period.Evd();
        double Quasi(int level) =>
            -1.3
            / Math.Tau
            * floquet.EigenValues[floquet.EigenVectors.NormalizeColumns(2).Row(level).AbsoluteMaximumIndex()].Phase;
        Close(0, Math.IEEERemainder(Quasi(1) - Quasi(0) - circuit.Evaluate("quasi_level(1)"), 1.3), 0, 1e-5);
    }
}
