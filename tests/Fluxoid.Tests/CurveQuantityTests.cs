namespace Fluxoid.Tests;

public sealed class CurveQuantityTests
{
    /// <summary>Phi0 / 2π in Wb, and the weak junction's critical current in A.</summary>
    private const double ReducedQuantum = 2.0678338484619295e-15 / Math.Tau;
    private const double WeakCurrent = 1e-6;

    private const double InductorBeta = 400e-12 * WeakCurrent / ReducedQuantum;
    private const double JunctionBeta = 0.25;

    /// <summary>The strong junction is written against the other two.</summary>
    private const string Chain = """
        port: [a, d]
        elements:
          F: {type: junction, nodes: [a, b], Ic: 1 uA}
          L: {type: inductor, nodes: [b, c], L: 400 pH, flux: 0.2 Phi0}
          J: {type: junction, nodes: [d, c], Ic: 4 uA}
        """;

    private const string Snails = """
        parameters: {phi: 0.1 Phi0}
        port: [top, gnd]
        cells:
          snail:
            port: [a, b]
            elements:
              Js: {type: junction, nodes: [a, b], Ic: 0.2 uA}
              Ja: {type: junction, nodes: [a, b], Ic: 2 uA, count: 3, flux: phi}
        elements:
          array: {type: snail, nodes: [top, m], count: 3}
          D: {type: nonlinear, nodes: [m, gnd], energy: -900 GHz * cos(x - 0.3), periodic: true}
          C: {type: capacitor, nodes: [top, gnd], C: 1 pF}
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachElementFollowsTheFreeJunction(bool loop)
    {
        var circuit = Circuit.Parse(loop ? Chain.Replace("[d, c]", "[a, c]").Replace("[a, d]", "[a, b]") : Chain);
        var curve = circuit.Curve(
            new()
            {
                Loop = loop,
                Points = 40,
                Turns = 0.9,
                Quantities = ["phase(F)", "phase(L)", "phase(J)", "current(L)"],
            }
        );
        Assert.Equal(new Column("current(L)", "A"), curve.Columns[^1]);
        for (int row = 0; row < curve.RowCount; row++)
        {
            double free = curve["free_phase"].Span[row];
            double sine = Math.Sin(free);
            Assert.Equal(free, curve["phase(F)"].Span[row], 1e-12);
            Assert.Equal(InductorBeta * sine, curve["phase(L)"].Span[row], 1e-12);
            Assert.Equal(-Math.Asin(JunctionBeta * sine), curve["phase(J)"].Span[row], 1e-12);
            Assert.Equal(sine, curve["current(L)"].Span[row] / WeakCurrent, 1e-12);
        }
    }

    [Fact]
    public void ALoopsQuantitiesAreThoseOfTheCircuitAtThatFlux()
    {
        string[] asked = ["f", "g3", "d(f, phi)", "mode(1)", "phase(D)", "phase(array[3].Ja)", "energy + 0 GHz"];
        var circuit = Circuit.Parse(Snails);
        var curve = circuit.Curve(
            new()
            {
                Loop = true,
                Points = 8,
                Turns = 0.8,
                Quantities = asked,
            }
        );

        // The curve counts its flux along the free junction, and the file along the others.
        double[] fluxes = [.. curve["flux"].ToArray().Select(flux => -flux)];
        var sweep = circuit.Sweep([new Axis("phi", fluxes)], asked);
        Assert.All(asked, name => Assert.Equal(sweep[name].ToArray(), curve[name].ToArray(), AreClose));
    }

    [Fact]
    public void APortsQuantitiesAreThoseOfTheCircuitUnderThatCurrent()
    {
        const string Squid = """
            parameters: {bias: 1e-9 A}
            port: [top, gnd]
            elements:
              J: {type: junction, nodes: [top, gnd], Ic: 0.3 uA, C: 1 pF}
              L: {type: inductor, nodes: [top, gnd], L: 400 pH, flux: 0.2 Phi0}

            """;
        string[] asked = ["phase(L)", "current(J)", "u3", "f"];
        var curve = Circuit
            .Parse(Squid)
            .Curve(
                new()
                {
                    Turns = 0.5,
                    Points = 20,
                    Quantities = asked,
                }
            );
        var biased = Circuit.Parse(Squid + "  I: {type: current, nodes: [gnd, top], I: bias}");
        var sweep = biased.Sweep([new Axis("bias", curve["current"].ToArray())], asked);
        Assert.All(asked, name => Assert.Equal(sweep[name].ToArray(), curve[name].ToArray(), AreClose));
    }

    [Fact]
    public void AFrequencyHasNoValueOnAFold()
    {
        var curve = Examples
            .Load("rf-squid")
            .Curve(
                new()
                {
                    Loop = true,
                    Points = 50,
                    Quantities = ["f"],
                }
            );
        bool[] isStable = [.. curve["stable"].ToArray().Select(stable => stable == 1)];
        Assert.Contains(false, isStable);
        Assert.Equal(isStable, curve["f"].ToArray().Select(double.IsFinite));
    }

    [Fact]
    public void AWarningSaysWhereOnTheCurveItHolds()
    {
        var curve = Circuit.Parse(Chain).Curve(new() { Points = 3, Quantities = ["1 / current(L)"] });
        Assert.Contains("at phase = -1.25664 rad", Assert.Single(curve.Warnings));
    }

    [Theory]
    [InlineData("snail", "level(1)", "one static state")]
    [InlineData("snail", "minima", "one static state")]
    [InlineData("flux-pumped-amplifier", "gain(P, P, 6.5 GHz)", "one static state")]
    [InlineData("snail", "phase(Cs)", "where the loop's flux is put")]
    public void WhatALoopsStateDoesNotDecideIsRefused(string example, string quantity, string reason)
    {
        var options = new CurveOptions { Loop = true, Quantities = [quantity] };
        Assert.Contains(reason, Assert.Throws<InputException>(() => Examples.Load(example).Curve(options)).Message);
    }

    private static bool AreClose(double expected, double actual) =>
        Math.Abs(actual - expected) <= 1e-8 * Math.Abs(expected) + 1e-18;
}
