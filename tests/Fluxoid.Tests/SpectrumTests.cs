using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Tests;

public class SpectrumTests
{
    private static double Miss(Circuit circuit, SpectrumMethod method, double? tolerance = null)
    {
        var truth = circuit.Spectrum(new() { Method = SpectrumMethod.Exact, Levels = 3 }).Levels;
        return circuit
                .Spectrum(
                    new()
                    {
                        Method = method,
                        Levels = 3,
                        Tolerance = tolerance,
                    }
                )
                .Levels.Zip(truth, (a, b) => Math.Abs(a - b))
                .Max() / truth[^1];
    }

    /// <summary>Levels of 4 EC n² + U on a plain grid with the sinc kinetic matrix.</summary>
    private static double[] OnGrid(
        double charging,
        Func<double, double> potential,
        double from,
        double to,
        int points,
        int levels = 6
    )
    {
        double step = (to - from) / points;
        var values = Matrix<double>
            .Build.Dense(points, points, (i, j) =>
                4
                    * charging
                    / (step * step)
                    * (i == j ? Math.PI * Math.PI / 3 : ((i - j) % 2 == 0 ? 2.0 : -2.0) / ((i - j) * (i - j)))
                + (i == j ? potential(from + i * step) : 0)
            )
            .Evd(Symmetricity.Symmetric)
            .EigenValues.Select(value => value.Real)
            .Order()
            .ToList();
        return [.. values.Take(levels).Select(value => value - values[0])];
    }

    [
        Theory,
        InlineData(200, 0.4, 1, 0.3),
        InlineData(200, 0.4, 0.3, 0.5),
        InlineData(3, 0.05, 5, 0.1),
        InlineData(0.5, 2, 8, 0.5),
        InlineData(2, 2, 0.05, 0.5)
    ]
    public void FluxoniaOfEveryShapeComeOutRightByDefault(double ej, double el, double ec, double flux)
    {
        var spectrum = Reference("fluxonium").With("EJ", ej).With("EL", el).With("EC", ec).With("phi", flux).Spectrum();
        double reach =
            ej == 200 ? 25
            : ec == 0.05 ? 4
            : el < 0.1 ? 45
            : 18;
        var expected = OnGrid(
            ec,
            x => el / 2 * x * x - ej * Math.Cos(x - Math.Tau * flux),
            -reach,
            reach,
            ej == 200 ? 460 : 240
        );
        Close(expected, spectrum.Levels, 0, 1e-6 * expected[^1]);
        Assert.InRange(spectrum.Error, 0, 1e-6 * expected[^1]);
    }

    [Fact]
    public void ASnailIsSolvedOnItsPrincipalBranchAndSaysSo()
    {
        var snail = Reference("snail");
        double ej = snail.GetParameter("Ja.EJ").Value;
        var expected = OnGrid(
            snail.Evaluate("charging"),
            x => -0.29 * ej * Math.Cos(x) - 3 * ej * Math.Cos((x + 0.41 * Math.Tau) / 3),
            -3.6,
            0.6,
            120
        );
        var spectrum = snail.Spectrum();
        Assert.Equal(SpectrumMethod.Effective, spectrum.Method);
        Close(expected, spectrum.Levels, 1e-6);
        Close(expected[1], snail.Evaluate("level(1)"), 1e-6);
        Assert.Contains("principal branch", Assert.Single(spectrum.Warnings));
        Assert.Throws<NoAnswerException>(() => snail.Spectrum(new() { Method = SpectrumMethod.Exact }));
    }

    [Fact]
    public void EffectiveApproachesExactAsTheInnerNodeBecomesFastAndClassical()
    {
        double[] misses =
        [
            .. new[] { 1.0, 10, 100 }.Select(scale =>
                Miss(
                    Make(
                        "port: [a, g]",
                        $"L: inductor a m EL: {60 * scale * scale} GHz",
                        $"J: junction m g EJ: {30 * scale * scale} GHz, EC: {3 * scale} GHz",
                        "C: capacitor a g EC: 0.25 GHz"
                    ),
                    SpectrumMethod.Effective
                )
            ),
        ];
        Assert.True(
            misses[0] > 0.03 && misses[1] < misses[0] / 2 && misses[2] < misses[1] / 2,
            string.Join(' ', misses)
        );
    }

    [Fact]
    public void BornOppenheimerApproachesExactAsThePortGetsSlow()
    {
        double[] misses =
        [
            .. new[] { 1, 0.1, 0.01 }.Select(ec =>
                Miss(Reference("junction-behind-large-inductor").With("C.EC", ec), SpectrumMethod.BornOppenheimer)
            ),
        ];
        Assert.True(
            misses[1] < misses[0] / 3 && misses[2] < misses[1] / 3 && misses[2] < 1e-4,
            string.Join(' ', misses)
        );
    }

    [Theory, InlineData("flux-qubit"), InlineData("fluxonium"), InlineData("transmon"), InlineData("zero-pi")]
    public void TightBindingApproachesExactAsItsBasisGrows(string name)
    {
        Assert.InRange(Miss(Reference(name), SpectrumMethod.TightBinding), 0, 2e-3);
        if (name != "zero-pi")
            Assert.InRange(Miss(Reference(name), SpectrumMethod.TightBinding, tolerance: 1e-5), 0, 3e-5);
    }

    [
        Theory,
        InlineData(14.2, 8.78, 6.06, 0.5, 12),
        InlineData(1.2, 1.14, 1.14, 0.5, 3),
        InlineData(16.3, 4.09, 2.82, 0.499, 12),
        InlineData(4.05, 9.96, 0.401, 0, 12)
    ]
    public void TightBindingStaysRightWhenItsWellsOverlap(double ej, double ec, double el, double flux, int levels)
    {
        var circuit = Reference("fluxonium").With("EJ", ej).With("EL", el).With("EC", ec).With("phi", flux);
        var exact = circuit.Spectrum(new() { Levels = levels }).Levels;
        Close(
            exact,
            circuit.Spectrum(new() { Levels = levels, Method = SpectrumMethod.TightBinding }).Levels,
            0,
            2e-3 * exact[^1]
        );
    }

    [Theory, InlineData(4.9, false), InlineData(5.1, true), InlineData(6, true), InlineData(30, true)]
    public void ASquidBehindAnInductorIsRefusedOnceItFolds(double each, bool folds)
    {
        var circuit = Make(
            "port: [a, g]",
            "C: capacitor a g EC: 1 GHz",
            "L: inductor a m EL: 10 GHz",
            $"A: junction m g EJ: {Num(each)} GHz",
            $"B: junction m g EJ: {Num(each)} GHz"
        );
        if (folds)
            Assert.Contains("several minima", Assert.Throws<NoAnswerException>(() => circuit.Spectrum()).Message);
        else
            Close(
                Make("", "C: capacitor a g EC: 1 GHz", "L: inductor a m EL: 10 GHz", "A: junction m g EJ: 9.8 GHz")
                    .Spectrum()
                    .Levels,
                circuit.Spectrum().Levels,
                1e-6
            );
    }

    [Fact]
    public void TightBindingHandlesSixDegreesOfFreedom()
    {
        // Three pairs that share only ground have the sums of their own levels.
        string[] Pair(int i) =>
            [
                $"A{i}: junction a{i} g EJ: {60 + 9 * i} GHz, EC: 0.4 GHz",
                $"B{i}: junction b{i} g EJ: {75 + 7 * i} GHz, EC: 0.3 GHz",
                $"C{i}: capacitor a{i} b{i} EC: 2 GHz",
            ];
        var spectrum = Make("", Enumerable.Range(0, 3).SelectMany(Pair))
            .Spectrum(new() { Levels = 5, Method = SpectrumMethod.TightBinding });
        Assert.True(spectrum is { Method: SpectrumMethod.TightBinding, DegreesOfFreedom: 6 });
        Close(
            Enumerable
                .Range(0, 3)
                .SelectMany(i => Make("", Pair(i)).Spectrum().Levels.Skip(1))
                .Append(0)
                .Order()
                .Take(5),
            spectrum.Levels,
            1e-3
        );
    }

    [Fact]
    public void OffsetChargesActOnIslandsWhereverTheyAreWritten()
    {
        string[] elements = ["J: junction top gnd EJ: 5 GHz, EC: 2 GHz"];
        double n = 0.3;
        var expected = Matrix<double>
            .Build.Dense(41, 41, (i, j) => i == j ? 8 * Math.Pow(i - 20 - n, 2)
                : Math.Abs(i - j) == 1 ? -2.5
                : 0)
            .Evd()
            .EigenValues.Select(v => v.Real)
            .Order()
            .ToList();
        var levels = expected.Take(6).Select(value => value - expected[0]).ToList();
        Close(levels, Make("offset_charges: {top: 1.3}", elements).Spectrum().Levels, 1e-6);
        Close(
            levels,
            Make("offset_charges: {top: 0.3}", "J: junction gnd top EJ: 5 GHz, EC: 2 GHz").Spectrum().Levels,
            1e-6
        );

        // On a floating pair of pads, each with the same capacitance to ground, a charge on one pad counts half.
        Close(
            levels,
            Make(
                    "offset_charges: {a: 0.6}",
                    "J: junction a b EJ: 5 GHz",
                    "Ca: capacitor a gnd EC: 1 GHz",
                    "Cb: capacitor b gnd EC: 1 GHz"
                )
                .Spectrum()
                .Levels,
            1e-6
        );
    }

    [Theory, InlineData("{a: 0.4}", "gnd"), InlineData("{a: 0.4, b: 0.1}", "gnd"), InlineData("{gate: 0.4}", "gate")]
    public void OneBodyMethodsSeeTheOffsetChargeThatExactDoes(string charges, string third)
    {
        var circuit = Make(
            $"port: [a, b]\noffset_charges: {charges}",
            "J: junction a b EJ: 3 GHz, EC: 2 GHz",
            $"Ca: capacitor a {third} EC: 2 GHz",
            $"Cb: capacitor b {third} EC: 3 GHz"
        );
        Assert.InRange(Miss(circuit, SpectrumMethod.Effective), 0, 1e-6);
        Assert.InRange(Miss(circuit, SpectrumMethod.BornOppenheimer), 0, 1e-6);
    }

    [Fact]
    public void MutualInductanceGivesTheExactNormalModes()
    {
        var circuit = Make(
            "",
            "L1: inductor a g EL: 1 GHz",
            "C1: capacitor a g EC: 1 GHz",
            "L2: inductor b g EL: 1 GHz",
            "C2: capacitor b g EC: 1 GHz",
            "M: mutual L1 L2 k: 0.1"
        );
        Close([0, Math.Sqrt(8 / 1.1), Math.Sqrt(8 / 0.9)], circuit.Spectrum(new() { Levels = 3 }).Levels, 1e-6);
    }

    [Theory]
    [InlineData("fluxonium", "level(1)", "phi")]
    [InlineData("fluxonium", "d(level(2), phi, EC)", "EL")]
    [InlineData("fluxonium", "d(level(1), phi, phi, phi)", "phi")]
    [InlineData("transmon", "level(4)", "ng")]
    [InlineData("transmon", "d(level(4), ng)", "C.EC")]
    [InlineData("flux-qubit", "d(level(1), alpha)", "phi")]
    [InlineData("junction-behind-inductor", "d(level(2), EL)", "J.EJ")]
    [InlineData("snail", "d(level(1), phi)", "alpha")]
    [InlineData("fluxonium", "d(phase_element(0, 1), EC)", "phi")]
    [InlineData("transmon", "charge_element(3, 4)", "ng")]
    [InlineData("flux-qubit", "charge_element(0, 2)", "alpha")]
    [InlineData("zero-pi", "level(4)", "J1.EC")]
    public void LevelsHaveExactDerivatives(string name, string quantity, string by) =>
        Close(
            DerivativeTests.Difference(Reference(name), quantity, by, by == "phi" ? 5e-4 : 2e-3),
            Reference(name).Evaluate($"d({quantity}, {by})"),
            2e-4
        );

    [Fact]
    public void MatrixElementsObeyTheSumRuleAndTheHarmonicLimit()
    {
        var spectrum = Reference("fluxonium").Spectrum(new() { Levels = 40, States = true });
        Close(
            4 * 2.5,
            Enumerable.Range(1, 39).Sum(k => spectrum.Levels[k] * Math.Pow(spectrum.PhaseElements[0][k], 2)),
            1e-5
        );
        var transmon = Reference("transmon").With("EJ", 3000);
        Close(
            [transmon.Evaluate("n_zpf"), transmon.Evaluate("phi_zpf")],
            [transmon.Evaluate("charge_element(0, 1)"), transmon.Evaluate("phase_element(0, 1)")],
            0.01
        );
    }

    [Theory, InlineData("fluxonium"), InlineData("harmonics-loop"), InlineData("snail")]
    public void WavefunctionsSolveTheEquationInThePotentialDrawn(string name)
    {
        var circuit =
            name == "harmonics-loop"
                ? Make(
                    "port: [a, b]",
                    "J: junction a b EJ: 20 GHz, EJ2: 4 GHz, EC: 0.5 GHz",
                    "K: junction a b EJ: 9 GHz, flux: 0.3 Phi0"
                )
                : Reference(name);
        var spectrum = circuit.Spectrum(new() { Levels = 3, States = true });
        double[] x = spectrum.Wavefunctions!["phase"].ToArray();
        double[] u = spectrum.Wavefunctions["potential"].ToArray();
        double[] psi = spectrum.Wavefunctions["psi2"].ToArray();
        double step = x[1] - x[0];
        double charging = circuit.Evaluate("charging");
        Close(1, psi.Sum(value => value * value) * step, 1e-3);
        Close(
            spectrum.Levels[2],
            Enumerable
                .Range(1, x.Length - 1)
                .Sum(i => 4 * charging * Math.Pow((psi[i] - psi[i - 1]) / step, 2) + u[i] * psi[i] * psi[i]) * step,
            0.01
        );
        Close(circuit.Evaluate(name == "snail" ? "phase(Js)" : "phase(J)"), x[Array.IndexOf(u, u.Min())], 0, step);
    }

    [Fact]
    public void MethodsThatDoNotApplySaySo()
    {
        Assert.Contains(
            "born-oppenheimer",
            Assert.Throws<NoAnswerException>(() => Reference("branched-arm").Spectrum()).Message
        );
        Assert.Contains("bias", Assert.Throws<NoAnswerException>(() => Reference("biased-squid").Spectrum()).Message);
        Assert.Contains(
            "100",
            Assert
                .Throws<NoAnswerException>(() =>
                    Reference("fluxonium-array").Spectrum(new() { Method = SpectrumMethod.Exact })
                )
                .Message
        );
        Assert.Contains(
            "did not settle",
            Assert.Throws<NoAnswerException>(() => Reference("zero-pi").Spectrum(run: new() { Budget = 1e-4 })).Message
        );
        Assert.Contains(
            "tiny capacitance",
            Assert.Single(Reference("junction-behind-inductor").With("J.EC", 1e5).Spectrum().Warnings)
        );
    }

    [Theory, InlineData(3, 5.85), InlineData(100, 4.41), InlineData(1e5, 1.00)]
    public void ASmallJunctionCapacitanceWashesTheJunctionOut(double charging, double expected) =>
        Close(expected, Reference("junction-behind-inductor").With("J.EC", charging).Evaluate("level(1)"), 0, 0.006);
}
