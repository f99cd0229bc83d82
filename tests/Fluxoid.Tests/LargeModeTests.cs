using Fluxoid.Numerics;

namespace Fluxoid.Tests;

/// <summary>
/// The three ways to the modes: rotations for a few nodes, Householder's, and counting pivots for many.
/// </summary>
public class LargeModeTests
{
    /// <summary>
    /// A line of junctions with capacitors to ground; its far end is open, and its near end too or shorted.
    /// </summary>
    private static Circuit Line(int cells, bool shorted, string prefix = "", params string[] more) =>
        Make("parameters: {EJ: 2000 GHz}", [.. Cells(cells, shorted, prefix), .. more]);

    private static IEnumerable<string> Cells(int cells, bool shorted, string prefix) =>
        Enumerable
            .Range(0, cells)
            .SelectMany(i =>
                new[]
                {
                    $"J{prefix}{i}: junction {(i == 0 && shorted ? "g" : $"n{prefix}{i}")} n{prefix}{i + 1} EJ: "
                        + "EJ, EC: 0.4 GHz",
                    $"C{prefix}{i}: capacitor n{prefix}{i + 1} g EC: 100 GHz",
                }
            );

    [Theory]
    [InlineData(110, 0)]
    [InlineData(128, 0)]
    [InlineData(120, 1e-6)]
    [InlineData(120, 1e-3)]
    public void ARingsPairsOfModesAreFoundAndKnownToBeEqual(int cells, double flaw)
    {
        var ring = Make(
            "parameters: {phi: 0 Phi0}",
            Enumerable
                .Range(0, cells)
                .SelectMany(i =>
                    new[]
                    {
                        $"J{i}: junction {i} {(i + 1) % cells} EJ: {Num(2000 + (i == 3 ? flaw : 0))} GHz, EC: "
                            + "0.4 GHz, flux: phi",
                        $"C{i}: capacitor {i} g EC: 100 GHz",
                    }
                )
        );
        var table = ring.Sweep([new("phi", 0, 0.003, 31)], ["mode(1)", "mode(3)", "mode_zpf(3, J0)"], run: Quietly);
        foreach (var (row, flux) in table["phi"].ToArray().Index())
        {
            double softening = Math.Sqrt(Math.Cos(Math.Tau * flux));
            Close(softening * Dispersion(Math.Tau / cells), table["mode(1)"].ToArray()[row], 1e-7);
            Close(softening * Dispersion(2 * Math.Tau / cells), table["mode(3)"].ToArray()[row], 1e-7);
        }
        if (flaw == 0)
            Assert.Contains(table.Warnings, warning =>
                warning.Contains("at 31 points") && warning.Contains("degenerate")
            );
    }

    /// <summary>The dispersion of such a line, at a phase a cell.</summary>
    private static double Dispersion(double wavenumber)
    {
        double stretch = 4 * Math.Pow(Math.Sin(wavenumber / 2), 2);
        return Math.Sqrt(8 * 2000 * stretch / (1 / 100.0 + stretch / 0.4));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(99)]
    [InlineData(100)]
    [InlineData(3000)]
    public void AShortedLineHasItsQuarterWaveModes(int cells)
    {
        var values = Line(cells, shorted: true).Minima("mode(1)", "mode(3)", "d(mode(3), EJ)").Equilibria[0].Quantities;
        double third = Dispersion(5 * Math.PI / (2 * cells + 1));
        Close([Dispersion(Math.PI / (2 * cells + 1)), third, third / (2 * 2000)], values.Values, 1e-8);
    }

    [Fact]
    public void AFloatingLineHasItsHalfWaveModesAndNoFreeOne()
    {
        var line = Line(1500, shorted: false, "", "End: capacitor n0 g EC: 100 GHz");
        var values = line.Minima("mode(1)", "mode(2)").Equilibria[0].Quantities;
        Close([Dispersion(Math.PI / 1501), Dispersion(2 * Math.PI / 1501)], values.Values, 1e-8);
    }

    [Fact]
    public void EqualModesAreEachCounted()
    {
        var twins = Line(600, shorted: true, "a", [.. Cells(600, shorted: true, "b")]);
        var values = twins.Minima("mode(1)", "mode(2)", "mode(3)").Equilibria[0].Quantities;
        double first = Dispersion(Math.PI / 1201);
        Close([first, first, Dispersion(3 * Math.PI / 1201)], values.Values, 1e-8);
    }

    [Fact]
    public void ShapesAndTheirDerivativesMatchTheDenseMethod()
    {
        var line = Line(150, shorted: false, "", "End: capacitor n0 g EC: 3 GHz");
        string[] asked = ["mode_zpf(2, J40)", "d(mode_zpf(2, J40), J7.EJ)", "d(mode(2), J7.EJ, End.EC)"];

        // So high a mode takes the dense method.
        var dense = line.Minima([.. asked, "mode(100)"]).Equilibria[0].Quantities.Values.Take(3);
        Close(dense, line.Minima(asked).Equilibria[0].Quantities.Values, 1e-6);
    }

    [Fact]
    public void ALongLinesKerrHasItsClosedFormAndHeedsTheFastModes()
    {
        // Σ U'''' z⁴ / 2 = -3 f² / (16 N EJ) for a long line.
        var analysis = Line(1200, shorted: true).Minima("mode(1)", "self_kerr(1)");
        var values = analysis.Equilibria[0].Quantities;
        Close(-3 * Math.Pow(values["mode(1)"], 2) / (16 * 1200 * 2000), values["self_kerr(1)"], 2e-3);
        Assert.Empty(analysis.Warnings);
        Assert.Contains(
            "self_kerr(1)",
            Assert.Single(Line(1200, shorted: true).With("EJ", 4).Minima("self_kerr(1)").Warnings)
        );
    }

    [Fact]
    public void AHighModeOfALargeCircuitIsRefused() =>
        Assert.Contains(
            "lowest 200",
            Assert.Throws<InputException>(() => Line(1100, true).Minima("mode(201)")).Message
        );

    [Theory, MemberData(nameof(Sizes))]
    public void RotationsMatchHouseholder(int seed)
    {
        var random = new Random(seed);
        int size = 1 + seed % JacobiEigen.Largest;
        double[] a = Gram(rank: random.Next(1, size + 1));
        double[] b = Gram(rank: size + 2);
        var eigen = new JacobiEigen(size);
        a.CopyTo(eigen.A, 0);
        b.CopyTo(eigen.B, 0);
        Assert.True(eigen.TrySolve());
        Close(
            Enumerable.Reverse(SymmetricEigen.Generalised([.. a], [.. b], size, size).Values),
            eigen.Values,
            1e-10,
            1e-11 * eigen.Values[0]
        );
        for (int i = 0; i < size; i++)
        {
            Close(Arrays.Unit(size, i), eigen.Vectors.Select(v => Form(b, eigen.Vectors[i], v)), 0, 1e-11);
            Close(eigen.Values[i], Form(a, eigen.Vectors[i], eigen.Vectors[i]), 1e-10, 1e-11 * eigen.Values[0]);
        }

        double[] Gram(int rank)
        {
            var rows = Arrays.Fill(size, _ => Arrays.Fill(rank, _ => random.Between(-1, 1)));
            return Arrays.Fill(size * size, e => Dense.Dot(rows[e / size], rows[e % size]));
        }

        double Form(double[] matrix, double[] u, double[] v) =>
            matrix.Select((entry, e) => entry * u[e / size] * v[e % size]).Sum();
    }

    public static TheoryData<int> Sizes => Seeds(32);
}
