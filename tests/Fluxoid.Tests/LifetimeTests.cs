using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Tests;

public class LifetimeTests
{
    private const double GigahertzPerKelvin = 20.836619123;
    private const double Gap = 180 * 0.24179892420849;

    private static double Coth(double frequency, double kelvin = 0.015) =>
        1 / Math.Tanh(frequency / (2 * GigahertzPerKelvin * kelvin));

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void AResonatorDecaysAtItsFrequencyOverQ(double kelvin)
    {
        var circuit = Make(
            $"temperature: {Num(kelvin)} K",
            "L: inductor a g L: 2 nH, Q: 3e5",
            "C: capacitor a g C: 0.3 pF, Q: 1e5"
        );
        double frequency = circuit.Evaluate("level(1)");
        double rate = Math.Tau * 1e9 * frequency * Coth(frequency, kelvin);
        Close(1e5 / rate, circuit.Evaluate("t1(0, 1, C)"), 1e-8);
        Close(3e5 / rate, circuit.Evaluate("t1(1, 0, L)"), 1e-8);
        Close(0.75e5 / rate / 3, circuit.Evaluate("t1(2, 3)"), 1e-8);
        Close(1 / rate, circuit.Evaluate("d(t1(0, 1, C), C.Q)"), 1e-8);
    }

    [Fact]
    public void ALossyResonatorLimitsAQubitAsPurcellFound()
    {
        var circuit = Reference("transmon-readout").With("Cr.Q", 1e4).With("Cg", "0.3 fF");
        double qubit = circuit.Evaluate("dressed(J, 1)");
        double resonator = circuit.Evaluate("dressed(L, 1)");

        // The resonator's voltage follows the qubit's as 2 g f / (fr² - f²), with no rotating-wave approximation.
        double share = Math.Pow(
            2 * circuit.Evaluate("exchange(J, L)") * qubit / (resonator * resonator - qubit * qubit),
            2
        );
        Close(1e4 / (Math.Tau * 1e9 * qubit * qubit / resonator * share), circuit.Evaluate("t1(0, 1)"), 2e-3);
    }

    [Fact]
    public void ACapacitorToAFloatingPieceLosesItsShare()
    {
        // Two capacitors in series are one of half the size, and the charge between them never changes.
        var series = Make(
            "",
            "J: junction a g EJ: 15 GHz",
            "C1: capacitor a m C: 160 fF, Q: 1e6",
            "C2: capacitor m g C: 160 fF"
        );
        var single = Make("", "J: junction a g EJ: 15 GHz", "C: capacitor a g C: 80 fF, Q: 2e6");
        Close(single.Evaluate("t1(0, 1)"), series.Evaluate("t1(0, 1)"), 1e-7);
    }

    [Fact]
    public void AnArrayLosesAsTheInductorThatItStandsFor()
    {
        string[] shared = ["J: junction a g EJ: 4 GHz, EC: 1 GHz, flux: 0.3 Phi0"];
        var array = Make("", [.. shared, "A: junction a g EJ: 300 GHz, count: 300, xqp: 1e-8"]);
        double frequency = array.Evaluate("level(1)");
        double quality = Math.PI / 1e-8 * Math.Sqrt(frequency / (2 * Gap));
        var inductor = Make("", [.. shared, $"A: inductor a g EL: 1 GHz, Q: {Num(quality)}"]);
        Close(inductor.Evaluate("t1(0, 1)"), array.Evaluate("t1(0, 1, A)", Quietly), 1e-3);
    }

    [Fact]
    public void QuasiparticlesLimitATransmonAsCatelaniFound()
    {
        var circuit = Make("", "J: junction a g EJ: 40 GHz, EC: 0.1 GHz, xqp: 1e-7");
        double frequency = circuit.Evaluate("level(1)");
        double plasma = Math.Sqrt(8 * 40 * 0.1);
        double rate = 2e9 * 1e-7 * plasma * Math.Sqrt(2 * Gap / frequency);
        Close(1 / rate, circuit.Evaluate("t1(0, 1)"), 0.03);
    }

    [Theory]
    [InlineData(0.0, 2.0)]
    [InlineData(0.2, 2.0)]
    [InlineData(0.5, 6.0)]
    [InlineData(-0.4, 0.7)]
    public void QuasiparticlesChangeAnIslandsParity(double offset, double josephson)
    {
        // The island hangs on a resonator, so its coordinate is sheared; the two share one part.
        var circuit = Make(
            $"ground: g\ntemperature: 100 mK\noffset_charges: {{a: {Num(offset)}}}",
            $"J: junction a b EJ: {Num(josephson)} GHz, EC: 1 GHz, xqp: 1e-6",
            "Ca: capacitor a g EC: 2 GHz",
            "Cb: capacitor b g EC: 0.5 GHz",
            "L: inductor b g EL: 20 GHz"
        );
        var (even, evenStates) = IslandOnResonator(offset, josephson);
        var (odd, oddStates) = IslandOnResonator(offset - 0.5, josephson);

        // exp(±iθ/2) takes the charge n to n ± 1/2, which the other parity's basis holds at n and at n - 1.
        var lowering = Matrix<Complex>.Build.Dense(Charges, Charges, (i, j) => i == j ? 1
            : i == j - 1 ? -1
            : 0);
        var halfSine = lowering.KroneckerProduct(Matrix<Complex>.Build.DenseIdentity(Photons)) / 2;
        var elements = oddStates.ConjugateTranspose() * halfSine * evenStates;
        Close(1 / (Rate(0, 1) + Rate(1, 0)), circuit.Evaluate("t1(0, 1)"), 1e-4);

        double Rate(int from, int to)
        {
            double released = even[from] - odd[to];
            double thermal = 1 / Math.Abs(1 - Math.Exp(-released / (0.1 * GigahertzPerKelvin)));
            double density = 1e-6 * 8 * josephson / Math.PI * Math.Sqrt(2 * Gap / Math.Abs(released));
            return Math.Tau * 1e9 * thermal * density * Math.Pow(elements[to, from].Magnitude, 2);
        }
    }

    [Fact]
    public void TheSpectrumsRatesAreThoseOfT1AndInThermalBalance()
    {
        var circuit = Reference("lossy-fluxonium");
        var spectrum = circuit.Spectrum(new() { Levels = 3, Operators = true });
        Close(circuit.Evaluate("t1(1, 2)"), 1 / (spectrum.Rates[1][2] + spectrum.Rates[2][1]), 1e-5);
        Close(
            Math.Exp(-spectrum.Levels[1] / (0.015 * GigahertzPerKelvin)),
            spectrum.Rates[0][1] / spectrum.Rates[1][0],
            1e-6
        );
    }

    [Fact]
    public void WhatHasNoLossSaysSo()
    {
        var table = Reference("fluxonium-readout").Sweep([new("phi", 0, 0, 1)], ["t1(0, 1, L)"], run: Quietly);
        Assert.True(double.IsNaN(table["t1(0, 1, L)"].ToArray()[0]));
        Assert.Contains("L has no loss", Assert.Single(table.Warnings));
        Assert.Contains(
            "two different",
            Assert.Throws<InputException>(() => Reference("lossy-fluxonium").Evaluate("t1(1, 1)")).Message
        );
    }

    private const int Charges = 15;
    private const int Photons = 12;

    /// <summary>In θ = φa - φb and φb, whose capacitances are [[1.5, 0.5], [0.5, 2.5]] over 1 GHz.</summary>
    private static (double[] Levels, Matrix<Complex> States) IslandOnResonator(double offset, double josephson)
    {
        var build = Matrix<Complex>.Build;
        var charging = Matrix<double>
            .Build.DenseOfArray(
                new[,]
                {
                    { 1.5, 0.5 },
                    { 0.5, 2.5 },
                }
            )
            .Inverse();
        double spread = Math.Pow(2 * charging[1, 1] / 20, 0.25);
        var lower = build.Dense(Photons, Photons, (i, j) => j == i + 1 ? Math.Sqrt(j) : 0);
        var charge = build.DenseDiagonal(Charges, Charges, i => i - Charges / 2 - offset);
        var cosine = build.Dense(Charges, Charges, (i, j) => Math.Abs(i - j) == 1 ? 0.5 : 0);
        var island = 4 * charging[0, 0] * charge * charge - josephson * cosine;
        var resonator = Math.Sqrt(8 * charging[1, 1] * 20) * lower.Transpose() * lower;
        var hamiltonian =
            island.KroneckerProduct(build.DenseIdentity(Photons))
            + build.DenseIdentity(Charges).KroneckerProduct(resonator)
            + 8 * charging[0, 1] * charge.KroneckerProduct((lower + lower.Transpose()) / (2 * spread));
        var solved = hamiltonian.Evd(Symmetricity.Hermitian);
        return ([.. solved.EigenValues.Select(value => value.Real)], solved.EigenVectors);
    }
}
