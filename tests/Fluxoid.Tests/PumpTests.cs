namespace Fluxoid.Tests;

public class PumpTests
{
    private static readonly string[] Resonator =
    [
        "P: feed in g Z0: 50 Ohm",
        "Cc: capacitor in top C: 100 fF",
        "C: capacitor top g C: 1 pF",
    ];

    private static Circuit Driven(string drives, params string[] elements) =>
        Make($"parameters: {{p: 0 Phi0, i: 0 uA, ng: 0}}\nground: g\n{drives}", [.. Resonator, .. elements]);

    private static (double Value, IReadOnlyList<string> Warnings) Ask(Circuit circuit, string quantity)
    {
        List<string> warnings = [];
        return (circuit.Evaluate(quantity, new() { OnWarning = warning => warnings.Add(warning.Message) }), warnings);
    }

    [Theory]
    [InlineData("jpa", "gain(P, P, fs)", "fs", 1e-6)]
    [InlineData("jpa", "s_phase(P, P, 4.74 GHz)", "power", 1e-4)]
    [InlineData("jpa", "gain(P, P, 4.74 GHz, -2)", "J.flux", 1e-4)]
    [InlineData("jpa", "efficiency(P, P, 4.7 GHz)", "fp", 1e-6)]
    [InlineData("jpa", "compression(P, P, 4.745 GHz)", "power", 1e-3)]
    [InlineData("jpa", "growth", "J.C", 1e-17)]
    [InlineData("jpa", "swing(J, 3)", "power", 1e-4)]
    [InlineData("jpa-two-pumps", "gain(P, P, 4.73 GHz)", "high.frequency", 1e-6)]
    [InlineData("flux-pumped-jpa", "gain(P, P, mode(1))", "phi", 1e-7)]
    [InlineData("flux-pumped-jpa", "compression(P, P, 6.097 GHz)", "phi", 1e-6)]
    [InlineData("flux-pumped-jpa", "growth", "phi", 1e-6)]
    [InlineData("flux-pumped-jpa", "swing(J1)", "phi", 1e-4)]
    [InlineData("snail-line-amplifier", "gain(S, S, 6.697 GHz)", "T1.delay", 1e-17)]
    public void DerivativesMatchDifferences(string name, string quantity, string parameter, double step)
    {
        var circuit = Reference(name);
        double centre = circuit.GetParameter(parameter).Value;
        var table = circuit.Sweep(
            [new(parameter, centre - step, centre + step, 3)],
            [quantity, $"d({quantity}, {parameter})", $"d({quantity}, {parameter}, {parameter})"]
        );
        foreach (int order in (int[])[1, 2])
        {
            var lower = table[order].Span;
            Close((lower[2] - lower[0]) / (2 * step), table[order + 1].Span[1], 1e-3, 1e-11 / step);
        }
    }

    [Fact]
    public void AMixedDerivativeFollowsABiasThatBreaksTheSymmetry()
    {
        const double Step = 1e-4;
        var circuit = Driven(
            "drives: {pump: {frequency: 4.75 GHz, feed: P, power: -122 dBm}}",
            "J: junction top g LJ: 1 nH",
            "I: current top g I: i"
        );
        const string Slope = "d(gain(P, P, 4.74 GHz), pump.power)";
        double bend = 2 * (circuit.With("i", Step).Evaluate(Slope) - circuit.Evaluate(Slope)) / (Step * Step);
        Close(bend, circuit.Evaluate($"d({Slope}, i, i)"), 1e-3);
    }

    [Fact]
    public void WithNoPowerTheGainIsTheUndrivenOneAndGrowthTheLeastLinewidth()
    {
        string[] elements = ["J: junction top a LJ: 0.5 nH, C: 30 fF, Q: 1e4", "T: line a g Z0: 40 Ohm, delay: 12 ps"];
        var undriven = Driven("", elements);
        var idle = Driven("drives: {pump: {frequency: 7 GHz, feed: P, power: 0 W}}", elements);
        foreach (
            string quantity in (string[])
                ["gain(P, P, 4.8 GHz)", "s_phase(P, P, -4.8 GHz)", "efficiency(P, P, 4.8 GHz)", "growth"]
        )
            Close(undriven.Evaluate(quantity), idle.Evaluate(quantity), 1e-7);
        Close(
            -Enumerable.Range(1, 20).Min(mode => undriven.Evaluate($"kappa({mode})")),
            undriven.Evaluate("growth"),
            1e-6
        );
        Close(
            Math.Pow(10, undriven.Evaluate("gain(P, P, 4.8 GHz)") / 10),
            undriven.Evaluate("efficiency(P, P, 4.8 GHz)")
        );
    }

    /// <summary>Each is a loop of 2 nH with the flux p, by a change of gauge or by Norton's theorem.</summary>
    [Theory]
    [InlineData("L: inductor top g L: 2 nH", "I: current top g I: p / 2 nH")]
    [InlineData("L: inductor top a L: 1 nH", "K: inductor a g L: 1 nH, flux: p")]
    [InlineData("T: line top g Z0: 20000 Ohm, delay: 0.1 ps, flux: p")]
    [InlineData(
        "L: inductor top g L: 2 nH",
        "K: inductor b g L: 1 nH",
        "M: mutual L K M: 0.01 pH",
        "I: current b g I: p / 0.01 pH"
    )]
    public void EqualLoopsHaveEqualDrivenStates(params string[] loop)
    {
        const string Junction = "J: junction top g LJ: 2 nH";
        AssertAlike([Junction, "L: inductor top g L: 2 nH, flux: p"], [Junction, .. loop]);
    }

    [Fact]
    public void AWrittenLawIsDrivenLikeTheBuiltInOne()
    {
        const string Loop = "L: inductor top g L: 2 nH";
        AssertAlike(
            ["J: junction top g EJ: 82 GHz, flux: p", Loop],
            ["J: nonlinear top g energy: 82 GHz * (1 - cos(x)), periodic: true, flux: p", Loop]
        );
    }

    private static void AssertAlike(string[] first, string[] second)
    {
        foreach (string quantity in (string[])["swing(J)", "swing(J, 2)", "gain(P, P, 4.77 GHz, -2)"])
            Close(Pumped(first).Evaluate(quantity, Quietly), Pumped(second).Evaluate(quantity, Quietly), 1e-3);

        static Circuit Pumped(string[] elements) =>
            Driven("drives: {pump: {frequency: 4.78 GHz, parameter: p, amplitude: 2 mPhi0}}", elements).With("p", 0.05);
    }

    [Fact]
    public void ACellsFluxReachesItsResistorsAndCapacitors()
    {
        const string Head = """
            drives: {pump: {frequency: 3 GHz, parameter: p, amplitude: 0.02 Phi0}}
            cells:
              c:
                port: [a, b]
                elements:
                  J: {type: junction, nodes: [a, b], LJ: 1 nH}
                  R: {type: resistor, nodes: [a, b], R: 20 Ohm}
                  C: {type: capacitor, nodes: [a, b], C: 1 pF}
            """;
        var onCell = Driven(Head, "X: c top m flux: p", "L: inductor m g L: 1 nH");
        var onInductor = Driven(Head, "X: c top m count: 1", "L: inductor m g L: 1 nH, flux: p");
        Close(onInductor.Evaluate("swing(X.J)"), onCell.Evaluate("swing(X.J)"));
        Close(onInductor.Evaluate("swing(X)"), onCell.Evaluate("swing(X)"));
    }

    /// <summary>ng cos ωt draws the current 2e dng/dt, which a source a quarter of a period behind cancels.</summary>
    [Fact]
    public void AnOffsetChargeDrawsItsRateOfChange()
    {
        double current = 2 * 1.602176634e-19 * Math.Tau * 3e9 * 5 * 1e6;
        var circuit = Driven(
            $$"""
            offset_charges: {top: ng}
            drives:
              gate: {frequency: 3 GHz, parameter: ng, amplitude: 5}
              back: {frequency: 3 GHz, parameter: i, amplitude: {{Num(current)}} uA, phase: -90 deg}
            """,
            "J: junction top g LJ: 1 nH",
            "I: current top g I: i"
        );
        Assert.InRange(circuit.With("back.amplitude", 0).Evaluate("swing(J)"), 0.1, 0.3);
        Assert.InRange(circuit.Evaluate("swing(J)"), 0, 1e-12);
    }

    [Fact]
    public void DrivesInASimpleRatioInterfere()
    {
        var circuit = Driven(
            """
            drives:
              low: {frequency: 1.5 GHz, parameter: i, amplitude: 0.1 uA}
              high: {frequency: 4.5 GHz, parameter: i, amplitude: 1 nA}
            """,
            "J: junction top g LJ: 1 nH",
            "I: current top g I: i"
        );
        double made = circuit.With("high.amplitude", 0).Evaluate("swing(J, 3)");
        double driven = circuit.With("high.amplitude", 1e-6).With("high.phase", 1).Evaluate("swing(J, 3)") - made;
        Assert.InRange(Math.Abs(driven), 1e-7, 1e-4);
        Assert.True(
            Math.Abs(circuit.Evaluate("swing(J, 3)") - circuit.With("high.phase", Math.PI).Evaluate("swing(J, 3)"))
                > made
        );

        var (slope, warnings) = Ask(circuit, "d(swing(J), high.frequency)");
        Assert.Equal((double.NaN, true), (slope, warnings.Single().Contains("simple ratio")));
    }

    [Fact]
    public void ThreePumpsAreRefused()
    {
        string drives = string.Join(
            ", ",
            ((double[])[4.11, 4.53, 5.07]).Select((f, k) => $"d{k}: {{frequency: {f} GHz, feed: P, power: -130 dBm}}")
        );
        var (value, warnings) = Ask(Driven($"drives: {{{drives}}}", "J: junction top g LJ: 1 nH"), "swing(J)");
        Assert.Equal((double.NaN, true), (value, warnings.Single().Contains("more than two frequencies")));
    }

    /// <summary>A slow modulation of depth δ at the rate r needs about δ / r sidebands on each side.</summary>
    [Fact]
    public void HarmonicsGrowForADeepSlowModulation()
    {
        var circuit = Driven(
                "drives: {slow: {frequency: 10 MHz, parameter: p, amplitude: 0.02 Phi0}}",
                "J: junction top g LJ: 1.2 nH",
                "K: junction top g LJ: 1.2 nH, flux: p"
            )
            .With("p", 0.3);
        var gains = circuit.Minima([.. Enumerable.Range(-40, 81).Select(n => $"gain(P, P, mode(1), {n})")]);
        Assert.Empty(gains.Warnings);
        double[] powers = [.. gains.Equilibria[0].Quantities.Values.Select(gain => Math.Pow(10, gain / 10))];
        Close(1, powers.Sum(), 1e-4);
        Assert.True(powers.Count(power => power > 1e-3) > 20);
    }

    [Theory]
    [InlineData("fp", 4.9, 4.6)]
    [InlineData("fp", 4.6, 4.9)]
    [InlineData("power", -123, -112)]
    [InlineData("power", -112, -123)]
    public void ASweepThroughABistableRangeGivesWhatEachPointDoesAlone(string parameter, double from, double to)
    {
        var circuit = Reference("jpa").With("fp", 4.72).With("power", -117);
        Axis axis = new(parameter, from, to, 70);
        var table = circuit.Sweep([axis], ["swing(J)"], run: new() { Threads = 1 });
        Close(
            table[0].ToArray().Select(value => circuit.With(parameter, value).Evaluate("swing(J)", Quietly)),
            table[1].ToArray(),
            1e-7
        );
        Assert.Contains("bistable", table.Warnings.Single());
        Assert.Equal(table[1].ToArray(), circuit.Sweep([axis], ["swing(J)"], run: new() { Threads = 3 })[1].ToArray());
    }

    /// <summary>The lower branch ends in a square root, where its slowest disturbance stops decaying.</summary>
    [Fact]
    public void TheStateJumpsExactlyAtItsFold()
    {
        var circuit = Reference("jpa").With("fp", 4.72);
        var (below, above) = (-121.0, -110.0);
        while (above - below > 1e-6)
        {
            double middle = (below + above) / 2;
            (below, above) =
                Ask(circuit.With("power", middle), "swing(J)").Warnings.Count > 0 ? (below, middle) : (middle, above);
        }
        Assert.InRange(circuit.With("power", below).Evaluate("growth"), -2e-4, 0);
        Assert.True(
            circuit.With("power", above).Evaluate("swing(J)", Quietly)
                > 1.5 * circuit.With("power", below).Evaluate("swing(J)")
        );
    }

    [Theory]
    [InlineData("flux-pumped-jpa", "depth", 0.015, "gain(P, P, 6.097 GHz)")]
    [InlineData("snail-line-amplifier", "power", -55, "swing(array[1].Js)")]
    public void AnOscillatorIsCalledUnstableExactlyWhereItsGrowthIsPositive(
        string name,
        string parameter,
        double strong,
        string quantity
    )
    {
        var circuit = Reference(name);
        var table = circuit.Sweep([new(parameter, circuit.GetParameter(parameter).Value, strong, 4)], ["growth"]);
        Assert.Contains(table[1].ToArray(), growth => growth > 0);
        Assert.Contains(table[1].ToArray(), growth => growth < 0);
        foreach (var (value, growth) in table[0].ToArray().Zip(table[1].ToArray()))
            Assert.Equal(
                growth > 0,
                Ask(circuit.With(parameter, value), quantity).Warnings.Any(warning => warning.Contains("unstable"))
            );
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.015)]
    public void AFaintSecondPumpLeavesTheGrowthAsItWas(double depth)
    {
        var one = Reference("flux-pumped-jpa").With("depth", depth);
        var two = Circuit.Parse(
            one.ToYaml() + "  faint: {frequency: 11.3217 GHz, parameter: phi, amplitude: 1 uPhi0}\n"
        );
        var (growth, warnings) = Ask(two, "growth");
        Close(one.Evaluate("growth", Quietly), growth, 1e-5);
        Assert.Equal(growth > 0, warnings.Any(warning => warning.Contains("unstable")));
    }

    /// <summary>The values are from integrations in time.</summary>
    [Fact]
    public void AResonatorOfHighQIsFollowedRoundItsTip()
    {
        var circuit = Reference("jpa").With("Cc.C", "3 fF").With("fp", 4.9934);
        Close(0.452359, circuit.With("power", -90).Evaluate("swing(J)", Quietly), 1e-5);
        Close(0.59275, circuit.With("power", -80).Evaluate("swing(J)", Quietly), 1e-5);
    }

    [Fact]
    public void GrowthThatOnlyMoreHarmonicsShowIsWarnedOf() =>
        Assert.Contains(Ask(Reference("jpa").With("fp", 5.5).With("power", -70), "swing(J)").Warnings, warning =>
            warning.Contains("unstable")
        );

    [Fact]
    public void TwoClosePumpsHaveARoughGrowth()
    {
        var (growth, warnings) = Ask(
            Reference("jpa-two-pumps").With("low.frequency", 4.849).With("power", -121),
            "growth"
        );
        Assert.InRange(growth, -0.06353, -0.063);
        Assert.Contains(warnings, warning => warning.Contains("upper estimate"));
    }

    /// <summary>The signal couples this line's tones too strongly for them to be factored apart.</summary>
    [Fact]
    public void ALinesCompressionHasItsDerivative()
    {
        const string Compression = "compression(P2, P1, 7 GHz)";
        const double Step = 0.01;
        var line = Circuit.Load(Path.Combine(Checkout, "examples", "travelling-wave.yaml"));
        var table = line.Sweep(
            [new("power", -86.5 - Step, -86.5 + Step, 3)],
            [Compression, $"d({Compression}, power)"],
            run: new() { Budget = 1e-3 }
        );
        Close((table[1].Span[2] - table[1].Span[0]) / (2 * Step), table[2].Span[1], 1e-3);
    }

    [Fact]
    public void ASignalThatTipsTheStateOverEndsTheCompression()
    {
        var (level, warnings) = Ask(
            Reference("jpa").With("fp", 4.7).With("power", -115),
            "compression(P, P, 4.76 GHz)"
        );
        Assert.InRange(level, -134, -130);
        Assert.Contains("makes the state jump", warnings.Single());
    }

    [Fact]
    public void ALosslessModeNeitherGrowsNorIsCalledUnstable()
    {
        var circuit = Driven(
            "drives: {pump: {frequency: 4.75 GHz, feed: P, power: -122 dBm}}",
            "J: junction top g LJ: 0.5 nH, C: 50 fF, count: 2"
        );
        Assert.Equal((0, 0), (Ask(circuit, "growth").Value, Ask(circuit, "growth").Warnings.Count));
    }

    [Theory]
    [InlineData("twpa", "gain(P2, P1, 6 GHz)", "stability was not checked")]
    [InlineData("jpa", "gain(P, P, 4.7 GHz, -1)", "the idler is sideband -2")]
    [InlineData("jpa", "gain(P, P, fp)", "its own idler")]
    [InlineData("jpa", "gain(P, P, 2 * fp, -2)", "zero frequency")]
    [InlineData("jpa", "gain(P, P, 4.7 GHz, -16)", "rounding error")]
    [InlineData("flux-pumped-jpa", "compression(P, P, fp / 2)", "its own idler")]
    public void WhatAValueLacksIsSaid(string name, string quantity, string warning) =>
        Assert.Contains(warning, Ask(Reference(name), quantity).Warnings.Single());

    [Theory]
    [InlineData("J: junction top g LJ: 1 nH|I: current top g I: i + 0.3 uA", "swing(J)", "no steady driven state")]
    [InlineData(
        "J: nonlinear top g energy: 100 GHz * (x^2 + x^4), range: 0.2|I: current top g I: i",
        "swing(J)",
        "phase of J out of the range"
    )]
    [InlineData("J: inductor top g L: 1 nH|I: current top g I: i", "compression(P, P, 5 GHz)", "no signal")]
    public void WhyThereIsNoValueIsSaid(string elements, string quantity, string warning)
    {
        var (value, warnings) = Ask(
            Driven("drives: {pump: {frequency: 0.1 GHz, parameter: i, amplitude: 0.2 uA}}", elements.Split('|')),
            quantity
        );
        Assert.Equal(double.NaN, value);
        Assert.Contains(warning, warnings.Single());
    }

    [Fact]
    public void AHugeLineIsRefusedAndALongOneCanBeStopped()
    {
        var line = Reference("twpa");
        Assert.Contains(
            "limited to 100,000 nodes",
            Assert.Throws<InputException>(() => line.With("N", 21_000).Evaluate("gain(P2, P1, fs)")).Message
        );
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            line.With("N", 4000).Evaluate("gain(P2, P1, fs)", new() { Cancellation = stop.Token })
        );
    }

    [Fact]
    public void TheSMatrixSeesTheDrives()
    {
        var circuit = Reference("snail-line-amplifier");
        var entry = circuit.Scatter([6.69, 6.697]).At(1, 1, 0);
        Close(circuit.Evaluate("gain(P, S, 6.697 GHz)"), 20 * Math.Log10(entry.Magnitude));
        Close(circuit.Evaluate("s_phase(P, S, 6.697 GHz)"), entry.Phase);
        Assert.Contains("unstable", circuit.With("power", -55).Scatter([6.697], Quietly).Warnings.Single());
    }
}
