namespace Fluxoid.Tests;

/// <summary>Lines, resistors and feeds in circuits whose answers are known.</summary>
public class WaveTests
{
    private static Circuit LineReadout =>
        Make(
            "ground: g",
            "J: junction q g EJ: 15 GHz, C: 75 fF",
            "Cg: capacitor q a C: 5 fF",
            "T: line a b Z0: 50 Ohm, delay: 70 ps",
            "Ck: capacitor b out C: 10 fF",
            "P: feed out g Z0: 50 Ohm"
        );

    [Fact]
    public void ModesOnALinesOwnResonanceAreFound()
    {
        // Round a ring of two equal lines, each wave has a twin with nodes at both joints.
        var ring = Make("ground: g", "A: line a b Z0: 50 Ohm, delay: 100 ps", "B: line a b Z0: 50 Ohm, delay: 100 ps");
        Close([5, 5, 10, 10], Enumerable.Range(1, 4).Select(k => ring.Evaluate($"mode({k})", Quietly)), 1e-7);
    }

    [Fact]
    public void AResistorDampsAsItsTimeConstantSays()
    {
        var tank = Make("", "L: inductor a g L: 1 nH", "C: capacitor a g C: 1 pF", "R: resistor a g R: 100 Ohm");
        Close(10 / Math.Tau, tank.Evaluate("kappa(1)"));
        Close(Math.Sqrt(1000 - 25) / Math.Tau, tank.Evaluate("mode(1)"));
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(10)]
    public void AMatchedCableMovesNoMode(double nanoseconds)
    {
        Circuit Behind(double delay) =>
            Make(
                "ground: g",
                "P: feed p g Z0: 50 Ohm",
                $"T: line p a Z0: 50 Ohm, delay: {Num(delay)} ns",
                "K: capacitor a r C: 5 fF",
                "L: inductor r g L: 1.7 nH",
                "C: capacitor r g C: 400 fF"
            );
        string[] quantities = ["mode(1)", "kappa(1)"];
        Close(
            quantities.Select(quantity => Behind(0.01).Evaluate(quantity)),
            quantities.Select(quantity => Behind(nanoseconds).Evaluate(quantity, Quietly)),
            1e-7
        );
    }

    [Fact]
    public void RoundingInAMatchedCableMakesNoMode()
    {
        var hanger = Make(
            "ground: g",
            "P1: feed in g Z0: 50 Ohm",
            "A: line in mid Z0: 50 Ohm, delay: 1 ns",
            "B: line mid out Z0: 50 Ohm, delay: 1 ns",
            "P2: feed out g Z0: 50 Ohm",
            "K: capacitor mid r C: 0.6 fF",
            "T: line r g Z0: 50 Ohm, delay: 40 ps"
        );
        Close(
            Enumerable.Range(1, 14).Select(k => 6.25 * (2 * k - 1)),
            Enumerable.Range(1, 14).Select(k => hanger.Evaluate($"mode({k})", Quietly)),
            1e-3
        );
    }

    [Theory]
    [InlineData("P: feed a g Z0: 50 Ohm")]
    [InlineData("C: capacitor a g C: 50 fF")]
    public void AGroundThatOnlyLinesReachIsASlip(string element)
    {
        var circuit = Make("ground: gnd", element, "T: line a g Z0: 50 Ohm, delay: 30 ps");
        Assert.Contains(circuit.Warnings, warning => warning.Contains("only the lines reach it"));
    }

    [Fact]
    public void ALinesOpenEndIsNoSlip() => Assert.Empty(Reference("snail-in-line").Warnings);

    [Fact]
    public void ATransmonOnALineHasItsDispersiveShiftAndPurcellLimit()
    {
        double Value(string quantity) => LineReadout.Evaluate(quantity, Quietly);

        // Both leading-order values ignore the anharmonicity, a sixth of the detuning.
        Close(Value("cross_kerr(1, 2)"), Value("zz(J, T)"), 0.5);
        Close(1e-9 / (Math.Tau * Value("kappa(1)")), Value("t1(1, 0, P)"), 0.6);
        Close(Value("mode(2)"), Value("dressed(T, 1)"), 2e-4);
    }

    [Fact]
    public void ALongMatchedLadderTransmitsWithItsOwnPhase()
    {
        const int Cells = 20_000;
        var ladder = Circuit.Parse(
            $$"""
            ground: g
            cells:
              cell:
                port: [a, b]
                elements:
                  A: {type: capacitor, nodes: [a, g], C: 10 fF}
                  J: {type: junction, nodes: [a, b], LJ: 50 pH}
                  B: {type: capacitor, nodes: [b, g], C: 10 fF}
            elements:
              P1: {type: feed, nodes: [in, g]}
              chain: {type: cell, nodes: [in, out], count: {{Cells}}}
              P2: {type: feed, nodes: [out, g]}
            """
        );
        double phaseOfCell = 2 * Math.Asin(Math.Tau * 1e9 * 1e-12 / 2);
        var through = ladder.Scatter([1]).At(0, 1, 0);
        Close(1, through.Magnitude, 1e-8);
        Close(Math.IEEERemainder(-Cells * phaseOfCell, Math.Tau), through.Phase, 0, 1e-7);
    }
}
