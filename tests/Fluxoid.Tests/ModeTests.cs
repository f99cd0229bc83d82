namespace Fluxoid.Tests;

public class ModeTests
{
    private static readonly Circuit Pair = Make(
        "parameters: {phi: 0.3 Phi0}\nport: [a, g]",
        "J: junction a g EJ: 1500 GHz, EC: 0.012 GHz",
        "L: inductor a m EL: 9000 GHz, flux: phi",
        "K: junction m g EJ: 4000 GHz",
        "R: junction b g EJ: 3000 GHz, EC: 0.02 GHz",
        "X: junction a b EJ: 600 GHz, flux: 0.2 Phi0",
        "Cc: capacitor a b EC: 0.3 GHz"
    );

    [Fact]
    public void OneModeGivesThePortsHamiltonianThoughInnerNodesAreMassless()
    {
        var q = Reference("snail-stray")
            .Minima(
                "f",
                "g3",
                "g4",
                "kerr",
                "phi_zpf",
                "mode(1)",
                "coupling(1, 1, 1)",
                "coupling(1, 1, 1, 1)",
                "self_kerr(1)",
                "mode_zpf(1, C)"
            )
            .Equilibria[0]
            .Quantities.Values.ToList();
        Close(q[..5], q[5..]);
    }

    [Fact]
    public void KerrsMatchTheQuantumLevelsOfAWeaklyNonlinearPair()
    {
        var q = Pair.Minima("mode(1)", "mode(2)", "self_kerr(1)", "self_kerr(2)", "cross_kerr(1, 2)")
            .Equilibria[0]
            .Quantities.Values.ToList();
        var levels = Pair.Spectrum(new() { Levels = 7 }).Levels;
        Close(
            q[2..],
            [Near(2, 0) - 2 * Near(1, 0), Near(0, 2) - 2 * Near(0, 1), Near(1, 1) - Near(1, 0) - Near(0, 1)],
            0.02
        );

        double Near(int first, int second) => levels.MinBy(level => Math.Abs(level - first * q[0] - second * q[1]));
    }

    [Fact]
    public void ParticipationsSumToOneAndGiveTheFrequencysSensitivity()
    {
        var circuit = Reference("coupled-rf-squids");
        Close(
            1,
            circuit.Evaluate(
                "mode_participation(1, J1) + mode_participation(1, L1) + mode_participation(1, J2) + "
                    + "mode_participation(1, L2)"
            )
        );
        Close(
            Reference("zero-pi").With("phi", 0).Evaluate("2 * d(mode(2), J1.EJ) * J1.EJ / mode(2)"),
            Reference("zero-pi").With("phi", 0).Evaluate("mode_participation(2, J1)")
        );
    }

    [
        Theory,
        InlineData("mode(2)", "phi"),
        InlineData("d(mode(1), phi, Cc.EC)", "phi"),
        InlineData("cross_kerr(1, 2)", "phi"),
        InlineData("d(coupling(1, 1, 2), phi)", "Cc.EC")
    ]
    public void ModesHaveExactDerivatives(string quantity, string by) =>
        Close(DerivativeTests.Difference(Pair, quantity, by, 3e-4), Pair.Evaluate($"d({quantity}, {by})"), 1e-6);

    [Fact]
    public void DegenerateModesAreCountedAndDifferentiatedOnlyWhileTheyStayTogether()
    {
        var circuit = Reference("five-junction-qubit");
        Close(circuit.Evaluate("mode(2)"), circuit.Evaluate("mode(3)"), 1e-12);
        Close(
            DerivativeTests.Difference(circuit, "d(mode(3), phi)", "phi", 1e-4),
            circuit.Evaluate("d(mode(3), phi, phi)"),
            1e-6
        );
        Assert.True(double.IsNaN(circuit.Evaluate("d(mode(3), Ja[1].EJ)")));
    }

    [Fact]
    public void FreeChargesAndMasslessNodesAreNotModes()
    {
        var circuit = Make(
            "port: [a, b]",
            "J: junction a m EJ: 30 GHz",
            "L: inductor m b EL: 60 GHz",
            "C1: capacitor a g EC: 0.1 GHz",
            "C2: capacitor b g EC: 0.15 GHz",
            "C3: capacitor g island EC: 1 GHz"
        );
        var analysis = circuit.Minima("modes", "mode(1)", "f", "mode(2)");
        Close([1, Math.Sqrt(40), Math.Sqrt(40)], analysis.Equilibria[0].Quantities.Values.Take(3));
        Assert.True(double.IsNaN(analysis.Equilibria[0].Quantities["mode(2)"]));
        Assert.Contains(analysis.Warnings, warning => warning.Contains("no mode 2"));
    }
}
