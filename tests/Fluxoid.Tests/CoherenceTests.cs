namespace Fluxoid.Tests;

public class CoherenceTests
{
    /// <summary>Derivatives of levels settle to about six digits.</summary>
    private const double Settled = 1e-5;

    /// <summary>A first-order 1/f rate in 1/s, for each GHz of shift: 2π √(2 |ln ω_low t|).</summary>
    private static readonly double RatePerShift = Math.Tau * 1e9 * Math.Sqrt(-2 * Math.Log(Math.Tau * 1e-5));

    private static Circuit Transmon(string head = "", string more = "") =>
        Make($"ground: gnd\n{head}", $"J: junction top gnd EJ: 12 GHz, EC: 0.3 GHz{more}");

    private static CoherenceLimit Row(Coherence budget, CoherenceChannel channel) =>
        budget.Dephasing.Single(row => row.Channel == channel);

    private static string[] Sources(Circuit circuit, CoherenceChannel channel) =>
        [.. circuit.Coherence().Dephasing.Where(row => row.Channel == channel).Select(row => row.Source)];

    [Fact]
    public void ATransmonFollowsItsClosedForms()
    {
        var budget = Transmon("temperature: 0", ", Q: 1e6").Coherence();

        // These hold to the first order or two in √(EC / EJ).
        Close(1e6 / (Math.Tau * 1e9 * budget.Frequency), budget.T1, relative: 0.01);
        Close(RatePerShift * 1e-7 * Math.Sqrt(8 * 12 * 0.3) / 2, Row(budget, CoherenceChannel.Current).Rate, 0.01);

        // The level goes as cos 2π ng, and 1e-4 e is 0.5e-4 of a Cooper pair.
        double swing = Transmon().Evaluate("level(1)") - Transmon("offset_charges: {top: 0.5}").Evaluate("level(1)");
        Close(RatePerShift * 0.5e-4 * Math.PI * swing, Row(budget, CoherenceChannel.Charge).Rate, relative: 1e-3);
        Assert.True(Row(budget, CoherenceChannel.Charge).IsWorstCase);
    }

    /// <summary>The times are those of scqubits 4.3.1, whose critical-current time is too long by EJ.</summary>
    [Fact]
    public void AFluxoniumAgreesWithScqubits()
    {
        var fluxonium = Make(
            "",
            "J: junction top gnd EJ: 4.2 GHz, EC: 0.95 GHz, Q: 4e5",
            "L: inductor top gnd EL: 0.9 GHz, flux: 0.45 Phi0, Q: 2e8"
        );
        var budget = fluxonium.Coherence();
        Close([2.379100e-4, 3.085258e-2], budget.Relaxation.Select(row => row.Time), Settled);
        Close([1.507184e-6, 5.796799e-3 / 4.2], budget.Dephasing.Select(row => row.Time), Settled);
    }

    [Fact]
    public void AWrittenOffsetIsKept()
    {
        var written = Transmon("parameters: {island1: 0.1}\noffset_charges: {top: island1}");
        var row = Row(written.Coherence(), CoherenceChannel.Charge);
        Assert.False(row.IsWorstCase);
        Close(written.Evaluate("dephasing(island1, 0.5e-4, level(1))"), row.Time, Settled);
    }

    [Fact]
    public void EachPadOfAFloatingTransmonInducesHalfItsCharge()
    {
        var floating = Make(
            "ground: gnd",
            "J: junction a b EJ: 12 GHz, EC: 0.6 GHz",
            "Ca: capacitor a gnd EC: 0.3 GHz",
            "Cb: capacitor b gnd EC: 0.3 GHz"
        );
        double grounded = Row(Transmon().Coherence(), CoherenceChannel.Charge).Rate;
        var pads = floating.Coherence().Dephasing.Where(row => row.Channel == CoherenceChannel.Charge);
        Close([grounded / 2, grounded / 2], pads.Select(row => row.Rate), relative: 1e-3);
    }

    [Fact]
    public void TheRowsAddUp()
    {
        var circuit = Examples.Load("fluxonium-readout").With("phi", 0.4999);
        var budget = circuit.Coherence();
        Assert.Equal(["J", "L", "Cr"], budget.Relaxation.Select(row => row.Source));
        Close(circuit.Evaluate("t1(0, 1)"), budget.T1, Settled);
        Close(1, budget.Relaxation.Sum(row => row.Share));
        Close(Math.Pow(budget.TPhi, -2), budget.Dephasing.Sum(row => row.Rate * row.Rate));
        Close(1, budget.T2 / (2 * budget.T1) + Math.Pow(budget.T2 / budget.TPhi, 2));
    }

    [Fact]
    public void CopiesFluctuateIndependently()
    {
        var snail = Examples.Load("snail");
        double one = 1 / snail.Evaluate("dephasing(Ja[1].EJ, 1e-7 * Ja[1].EJ, level(1))", Quietly);
        Close(Math.Sqrt(3) * one, snail.Coherence().Dephasing[^1].Rate, Settled);

        var uneven = snail.With("Ja[2].Ic", "2.000001 uA");
        Close(Math.Sqrt(3) * one, uneven.Coherence().Dephasing[^1].Rate, Settled);
    }

    [Theory]
    [InlineData("", "", "", "B C")]
    [InlineData(", flux: 0.1 Phi0", "", "", "A C")]
    [InlineData(", flux: 0.1 Phi0", ", flux: 0", ", flux: -0.1 Phi0", "A B")]
    public void EachLoopHasOneSource(string onA, string onB, string onC, string expected)
    {
        var circuit = Make(
            "",
            $"A: junction top gnd EJ: 4 GHz, EC: 1 GHz{onA}",
            $"B: junction top gnd EJ: 1 GHz{onB}",
            $"C: inductor top gnd EL: 1 GHz{onC}"
        );
        Assert.Equal(expected.Split(' '), Sources(circuit, CoherenceChannel.Flux).Order());
    }

    [Fact]
    public void ACellsFluxIsASourceBesideThoseInIt()
    {
        const string Cells = """
            cells:
              squid:
                port: [a, b]
                elements:
                  J1: {type: junction, nodes: [a, b], EJ: 3 GHz, EC: 1 GHz, Q: 1e6}
                  J2: {type: junction, nodes: [a, b], EJ: 2 GHz, flux: 0.2 Phi0, xqp: 1e-7}
            """;
        var circuit = Make(Cells, "S: squid top gnd flux: 0.3 Phi0", "L: inductor top gnd EL: 1 GHz");
        Assert.Equal(["S", "S.J2"], Sources(circuit, CoherenceChannel.Flux));
        Assert.Equal("S", Assert.Single(circuit.Coherence().Relaxation).Source);
    }

    [Fact]
    public void ALinearLoopLimitsNothing()
    {
        var circuit = Make(
            "",
            "L1: inductor top gnd L: 2 nH",
            "L2: inductor top gnd L: 3 nH",
            "C: capacitor top gnd C: 400 fF"
        );
        var budget = circuit.Coherence();
        Assert.Equal(double.PositiveInfinity, budget.T1);
        Assert.True(budget.T2 > 1e3, "no more than rounding error limits it");
        Assert.False(double.IsNaN(Assert.Single(budget.Dephasing).Share));
        Assert.Empty(budget.Warnings);
    }

    [Fact]
    public void AResonatorBelowTheQubitIsNotTakenForIt()
    {
        var circuit = Make(
            "ground: gnd",
            "L: inductor r gnd L: 15 nH",
            "C: capacitor r gnd C: 400 fF",
            "Cg: capacitor r q C: 2 fF",
            "J: junction q gnd EJ: 15 GHz, EC: 0.25 GHz"
        );
        var budget = circuit.Coherence();
        Assert.Equal((0, 3), budget.Levels);
        Assert.Equal("J=1", budget.Labels[1].ToString());
        Assert.Equal((0, 1), circuit.Coherence(new() { Part = "C" }).Levels);
        Assert.Equal((1, 2), circuit.Coherence(new() { Levels = (2, 1) }).Levels);
    }

    [Fact]
    public void AMixedLabelIsWarnedOf()
    {
        var twins = Make(
            "ground: gnd",
            "A: junction a gnd EJ: 15 GHz, EC: 0.25 GHz",
            "B: junction b gnd EJ: 15 GHz, EC: 0.25 GHz",
            "C: capacitor a b C: 2 fF"
        );
        List<Warning> announced = [];
        var budget = twins.Coherence(run: new() { OnWarning = announced.Add });
        Assert.Contains("is mixed", Assert.Single(budget.Warnings));
        Assert.Equal(budget.Warnings, announced.Select(warning => warning.Message));
    }

    [Fact]
    public void IslandsInAnArrayAreSaidToBeLeftOut()
    {
        var circuit = Make(
            "",
            "J: junction top gnd EJ: 4 GHz, EC: 1 GHz",
            "A: junction top gnd EJ: 60 GHz, EC: 0.5 GHz, count: 60, flux: 0.4 Phi0"
        );
        Assert.Contains(circuit.Coherence().Warnings, warning => warning.Contains("inside cells or arrays, at A,"));
    }

    [Fact]
    public void AnElementsNameNeedNotBeAWord() =>
        Assert.Equal(
            "J-1",
            Make("", "J-1: junction 1 0 EJ: 12 GHz, EC: 0.3 GHz, Q: 1e6").Coherence().Relaxation[0].Source
        );

    [Fact]
    public void BadOptionsAreRefused()
    {
        CoherenceOptions[] wrong =
        [
            new() { Levels = (1, 1) },
            new() { Levels = (-1, 1) },
            new() { Levels = (0, 1000) },
            new() { Levels = (0, 1), Part = "J" },
            new() { Part = "K" },
            new() { FluxNoise = -1 },
            new() { ChargeNoise = double.NaN },
        ];
        Assert.All(wrong, options => Assert.Throws<InputException>(() => Transmon().Coherence(options)));
    }
}
