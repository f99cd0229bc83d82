namespace Fluxoid.Tests;

/// <summary>
/// Round element values can cancel a pivot of the dynamic stiffness, which is no fault of the circuit.
/// </summary>
public class LostPivotTests
{
    /// <summary>A shunted ring modulator. At one flux quantum its junctions have no stiffness and no Kerr.</summary>
    private static readonly Circuit Ring = Circuit.Parse(
        """
        parameters: {phi: 1 Phi0, Cb: 12 pF}
        elements:
          J1: {type: junction, nodes: [n, e], Ic: 2 uA, flux: phi / 4}
          J2: {type: junction, nodes: [e, s], Ic: 2 uA, flux: phi / 4}
          J3: {type: junction, nodes: [s, w], Ic: 2 uA, flux: phi / 4}
          J4: {type: junction, nodes: [w, n], Ic: 2 uA, flux: phi / 4}
          L1: {type: inductor, nodes: [n, c], L: 40 pH}
          L2: {type: inductor, nodes: [e, c], L: 40 pH}
          L3: {type: inductor, nodes: [s, c], L: 40 pH}
          L4: {type: inductor, nodes: [w, c], L: 40 pH}
          Ca: {type: capacitor, nodes: [n, s], C: 6 pF}
          C2: {type: capacitor, nodes: [e, w], C: Cb}
        """
    );

    [Fact]
    public void TheKerrFreeFluxIsFound()
    {
        var found = Ring.Find("self_kerr(1) = 0", "phi", 0.5, 1.4);
        Close(1, Assert.Single(found.Roots).Value, 1e-9);
    }

    [Fact]
    public void ASweepPassesThroughIt()
    {
        const double Step = 1e-4;
        var table = Ring.Sweep([new("phi", 1 - Step, 1 + Step, 21)], ["self_kerr(1)", "d(self_kerr(1), phi)"]);
        double[] kerr = table[1].ToArray();
        Assert.All(kerr, value => Assert.True(double.IsFinite(value)));
        Close((kerr[^1] - kerr[0]) / (2 * Step), table[2].Span[10], 1e-6);
        Assert.DoesNotContain(table.Warnings, warning => warning.Contains("no value"));
    }

    [Fact]
    public void ATrueResonanceStillHasNoKerr()
    {
        // Mode 2 is at twice the frequency of mode 1, and the junctions' cubic term joins them.
        var circuit = Circuit.Parse(
            """
            parameters: {C2: 1 pF}
            elements:
              J: {type: junction, nodes: [a, b], Ic: 0.1 uA, flux: 0.2 Phi0}
              La: {type: inductor, nodes: [a, gnd], L: 1 nH}
              Lb: {type: inductor, nodes: [b, gnd], L: 1 nH}
              Ca: {type: capacitor, nodes: [a, gnd], C: 1 pF}
              Cb: {type: capacitor, nodes: [b, gnd], C: C2}
            """
        );
        double resonant = circuit.Find("mode(2) = 2 * mode(1)", "C2", 0.1, 0.9).Roots.Single().Value;
        var table = circuit.Sweep([new("C2", resonant, resonant, 1)], ["self_kerr(1)"]);
        Assert.True(double.IsNaN(table[1].Span[0]));
    }
}
