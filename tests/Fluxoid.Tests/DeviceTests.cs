namespace Fluxoid.Tests;

/// <summary>Circuits of several parts: their labels, their named states, and what is out of reach.</summary>
public class DeviceTests
{
    private static Circuit Twins(string more = "") =>
        Make(
            "ground: g",
            "A: junction a g EJ: 15 GHz, EC: 0.25 GHz",
            $"B: junction b g EJ: 15 GHz{more}, EC: 0.25 GHz",
            "G: capacitor a b C: 1 fF"
        );

    [Fact]
    public void LevelsAreLabelledByTheirParts()
    {
        var labels = Reference("transmon-readout").Spectrum().Labels;
        Assert.Equal(["ground", "J=1", "L=1", "J=2", "J=1 L=1", "L=2"], labels.Select(label => label.ToString()));
        Assert.All(labels, label => Assert.True(label is { IsMixed: false, Share: > 0.99 }));
        Assert.Empty(Reference("fluxonium").Spectrum().Labels);
    }

    [Fact]
    public void AStateThatTwoLevelsShareIsCalledMixed()
    {
        var spectrum = Twins().Spectrum(new() { Levels = 3 });
        Assert.Equal([false, true, true], spectrum.Labels.Select(label => label.IsMixed));
        Close(spectrum.Levels[2] - spectrum.Levels[1], 2 * Twins().Evaluate("exchange(A, B)"), 1e-3);
        Assert.Contains(Twins().Minima("zz(A, B)").Warnings, warning =>
            warning.Contains("zz(A, B) cannot be trusted, as no level has over half")
        );
        Assert.Empty(Twins(" * 1.2").Minima("zz(A, B)").Warnings);
    }

    [Fact]
    public void AFluxoniumCoupledUltrastronglyHasItsNamedStates()
    {
        var circuit = Make(
            "ground: g",
            "J: junction a g EJ: 4 GHz, EC: 1 GHz",
            "L: inductor a g EL: 1 GHz, flux: 0.5 Phi0",
            "Lr: inductor r g EL: 5.80788167974 GHz",
            "Cr: capacitor r g C: 100 fF",
            "M: mutual L Lr k: 0.7"
        );
        Close(2.816852, circuit.Evaluate("dressed(Lr, 1)", Quietly), 2e-6);
    }

    [Fact]
    public void AZeroPiQubitTakesAResonator()
    {
        var circuit = Make(
            "ground: g",
            "J1: junction g b EJ: 6 GHz, C: 2 fF",
            "J2: junction c d EJ: 6 GHz, C: 2 fF",
            "L1: inductor b c EL: 0.38 GHz, flux: 0.1 Phi0",
            "L2: inductor d g EL: 0.38 GHz",
            "C1: capacitor g c C: 100 fF",
            "C2: capacitor b d C: 100 fF",
            "Lr: inductor r g EL: 94.8620674358 GHz",
            "Cr: capacitor r g C: 300 fF",
            "K1: capacitor b r C: 1 fF",
            "K2: capacitor d r C: 1 fF"
        );

        // The lowest excitation is of the harmonic mode ζ.
        Close(circuit.Evaluate("mode(1)", Quietly), circuit.Evaluate("dressed(J1, 1)", Quietly), 0.01);
    }

    [Fact]
    public void FindGivesACouplersIdlePoint()
    {
        var coupler = Reference("tunable-coupler");
        var roots = coupler.Find("zz(Q1, Q2) = 0", "phi", 0, 0.3).Roots;
        Assert.NotEmpty(roots);
        foreach (double flux in roots.Select(root => root.Value))
        {
            double Shift(double by) => coupler.With("phi", flux + by).Evaluate("zz(Q1, Q2)");
            Close(0, Shift(0), 0, 1e-7);
            Assert.True(Shift(-0.01) * Shift(0.01) < 0);
        }
    }

    [Fact]
    public void AShiftSettlesToATenthOfAKilohertzAmongTenParts()
    {
        string[] Site(int i) =>
            [
                $"Q{i}: junction q{i} g EJ: {Num(14 + 0.7 * i)} GHz, EC: 0.22 GHz",
                $"R{i}: inductor r{i} g L: {Num(1.3 + 0.03 * i)} nH",
                $"C{i}: capacitor r{i} g C: 400 fF",
                $"G{i}: capacitor q{i} r{i} C: 4 fF",
                $"K{i}: capacitor q{i} q{(i + 1) % 5} C: 0.4 fF",
            ];
        var circuit = Make("ground: g", Enumerable.Range(0, 5).SelectMany(Site));
        var fine = circuit.Spectrum(new() { Levels = 16, Tolerance = 1e-9 });
        double Of(string label) => fine.Levels[fine.Labels.Index().Single(each => each.Item.ToString() == label).Index];
        Close(Of("Q0=1 Q1=1") - Of("Q0=1") - Of("Q1=1"), circuit.Evaluate("zz(Q0, Q1)"), 0, 1e-7);
    }

    [Fact]
    public void AFastPartStillShiftsTheLevelsAndASlowOneCostsLittle()
    {
        foreach (string inductance in new[] { "2 pH", "30000 nH" })
        {
            var circuit = Reference("transmon-readout").With("Lr", inductance).With("Cg", "20 fF");
            var whole = circuit.Spectrum(new() { Method = SpectrumMethod.Exact, Tolerance = 1e-8 });
            Close(whole.Levels, circuit.Spectrum().Levels, 1e-6);
        }
        Assert.InRange(Reference("transmon-readout").With("Lr", "30000 nH").Evaluate("zz(J, L)"), -1e-6, 1e-6);
    }

    [Theory]
    [InlineData("zz(Ja, Jb)", "in one part")]
    [InlineData("zz(Q1, C12)", "touches the parts of Q1")]
    [InlineData("dressed(Q1, 1, Q2)", "a part and its level")]
    [InlineData("dressed(Q1, 1, Q2, 0, Q7, 1)", "no element 'Q7'")]
    public void ANameMustSayWhichPart(string quantity, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Reference("tunable-coupler").Evaluate(quantity)).Message
        );

    [Fact]
    public void AnyElementOfAPartNamesIt()
    {
        var coupler = Reference("tunable-coupler");
        Assert.Equal(coupler.Evaluate("zz(Ja, R1)"), coupler.Evaluate("zz(Cr1, Jb)"), 1e-12);
        Assert.Equal(0, coupler.Evaluate("dressed(Q1, 0)"));
    }

    [Fact]
    public void AFilesOwnNamesWinOverTheNewQuantities()
    {
        var circuit = Make(
            "parameters: {zz: 2, t1: 3, dressed: 5, exchange: 7}",
            "J: junction a g EJ: 9 GHz, EC: 1 GHz"
        );
        Assert.Equal(210, circuit.Evaluate("zz * t1 * dressed * exchange"));
    }

    [Fact]
    public void ASweepDoesNotDependOnItsThreadsOrOnWhatCameBefore()
    {
        var coupler = Reference("tunable-coupler");
        double[] Shifts(int threads)
        {
            var table = coupler.Sweep([new("phi", 0, 0.25, 6)], ["zz(Q1, Q2)"], run: new() { Threads = threads });
            return table["zz(Q1, Q2)"].ToArray();
        }
        Assert.Equal(Shifts(1), Shifts(2));
        Close(coupler.With("phi", 0.25).Evaluate("zz(Q1, Q2)"), Shifts(1)[^1], 0, 1e-12);
    }

    [Fact]
    public void AResonatorOfJunctionsAloneKeepsToItsWell()
    {
        var circuit = Make("port: [a, g]", "A: junction a g EJ: 400 GHz, count: 20", "C: capacitor a g EC: 0.2 GHz");
        var spectrum = circuit.Spectrum();
        Close(circuit.Evaluate("f + kerr"), spectrum.Levels[1], 1e-7);
        Close(-0.2 / 400, spectrum.PortKerr, 1e-3);
        Assert.Contains("principal branch", Assert.Single(spectrum.Warnings));
    }

    [Fact]
    public void AnArrayOnItsBranchMayShareAPartWithOtherCoordinates()
    {
        // With so many junctions the array is nearly the inductor.
        string[] rest =
        [
            "J: junction a g EJ: 5 GHz, EC: 1 GHz",
            "K: inductor a b EL: 4 GHz",
            "C: capacitor b g EC: 0.7 GHz",
        ];
        var array = Make("", [.. rest, "A: junction b g EJ: 150 GHz, count: 150, flux: 0.4 Phi0"]);
        var inductor = Make("", [.. rest, "A: inductor b g EL: 1 GHz, flux: 0.4 Phi0"]);
        Close(inductor.Spectrum().Levels, array.Spectrum().Levels, 3e-4);
    }

    [Fact]
    public void AnArraysOwnModesAreNotLeftOutSilently()
    {
        var circuit = Reference("soft-array");
        var low = circuit.Spectrum(new() { Levels = 3 });
        Assert.InRange(low.Error, 1e-4, 0.01);
        Assert.DoesNotContain(low.Warnings, warning => warning.Contains("missing"));
        var high = circuit.Spectrum(new() { Levels = 10 });
        Assert.Contains(high.Warnings, warning =>
            warning.Contains("start at about 14 GHz, and their levels are missing")
        );
        Assert.True(high.Error > high.Levels[^1] - 14);
    }

    [Fact]
    public void TheErrorOfAOneBodyMethodHoldsWhatItLeavesOut()
    {
        foreach (string name in new[] { "junction-behind-inductor", "snail-with-capacitances", "snail-cavity" })
        {
            var circuit = Reference(name);
            var port = circuit.Spectrum(new() { Method = SpectrumMethod.Effective, Levels = 2 });
            Close(circuit.Spectrum(new() { Levels = 2 }).Levels, port.Levels, 0, port.Error);
        }
    }

    [Fact]
    public void WhatIsOutOfReachIsRefusedWithTheReason()
    {
        var ring = Make(
            "",
            Enumerable.Range(0, 18).Select(i => $"J{i}: junction {i} {(i + 1) % 18} EJ: {5 + i} GHz, EC: 2 GHz")
        );
        Assert.Contains(
            "the part of J0 has 17 degrees of freedom",
            Assert.Throws<NoAnswerException>(() => ring.Spectrum()).Message
        );
        Assert.Contains(
            "the part of J0 has 17",
            Assert.Throws<NoAnswerException>(() => ring.Evaluate("level(1)")).Message
        );
    }

    [Fact]
    public void ATetrahedronNearHalfFluxIsForChargeStates()
    {
        var circuit = Make(
            "",
            from a in Enumerable.Range(0, 4)
            from b in Enumerable.Range(0, a)
            select $"J{a}{b}: junction {b} {a} EJ: 50 GHz, EC: 1 GHz, flux: {(b > 0 ? "0.49" : "0")} Phi0"
        );
        Assert.Equal(SpectrumMethod.Exact, circuit.Spectrum().Method);
        var failure = Assert.Throws<NoAnswerException>(() =>
            circuit.Spectrum(new() { Method = SpectrumMethod.TightBinding })
        );
        Assert.Contains("leave the method out", failure.Message);
    }
}
