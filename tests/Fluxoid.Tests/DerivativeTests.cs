using Fluxoid.Circuits;
using Fluxoid.Numerics.Tracing;

namespace Fluxoid.Tests;

public class DerivativeTests
{
    public static TheoryData<int> Some => Seeds(24);

    /// <summary>A five-point difference of a quantity in the ground state.</summary>
    internal static double Difference(Circuit circuit, string quantity, string parameter, double step)
    {
        double at = circuit.GetParameter(parameter).Value;
        return new[] { (-2, 1), (-1, -8), (1, 8), (2, -1) }.Sum(point =>
                point.Item2 * circuit.With(parameter, at + point.Item1 * step).Evaluate(quantity)
            ) / (12 * step);
    }

    [Theory, MemberData(nameof(Some))]
    public void DerivativesMatchDifferences(int seed)
    {
        var random = new Random(seed);
        var circuit = (seed % 2 == 0 ? random.Graph(exotic: true) : random.Loop(exotic: true)).Build(
            "D: capacitor 1 far EC: 1 GHz",
            "G: capacitor far 0 EC: 2 GHz"
        );
        foreach (
            var (quantity, by) in new[]
            {
                ("energy", "phi"),
                ("kerr", "x"),
                ("current(E0) / 1 nA", "x"),
                ("d(f, x)", "phi"),
                ("d(g3, phi, phi, phi)", "phi"),
                ("pump(2, 1, phi)", "x"),
                ("mode(1)", "phi"),
                ("f", "D.EC"),
            }
        )
            Close(Difference(circuit, quantity, by, 1e-4), circuit.Evaluate($"d({quantity}, {by})"), 1e-6, 1e-7);
    }

    [Theory]
    [InlineData("snail", "Ja[2].Ic", 1e-10)]
    [InlineData("snail", "Ja.flux", 1e-4)]
    [InlineData("snail-array", "array[3].Js.LJ", 1e-13)]
    [InlineData("snail-array", "array.Ja.EJ", 1)]
    [InlineData("coupled-rf-squids", "M.M", 1e-14)]
    [InlineData("biased-squid", "bias.I", 1e-10)]
    [InlineData("harmonics-loop", "J.EJ4", 1e-3)]
    public void ElementValuesCanBeDifferentiatedBy(string name, string value, double step) =>
        Close(Difference(Reference(name), "g3", value, step), Reference(name).Evaluate($"d(g3, {value})"), 1e-6);

    [Fact]
    public void EachLawsCurrentAndCurvatureAreItsDerivatives()
    {
        var tape = new Tape(Limits.Tape);
        var x = tape.Symbol();
        Law<Term>[] laws =
        [
            new JunctionLaw<Term>([3, -1, 0.4]),
            new NanowireLaw<Term>([5, 0.97]),
            new InductorLaw<Term>(2),
            new KineticLaw<Term>([2, 3]),
            new SourceLaw<Term>([7]),
        ];
        foreach (var law in laws)
        {
            var series = Series.Along(tape, x);
            var values = tape.Substitute(
                [
                    law.Current(x),
                    law.Curvature(x),
                    series.Derivative(law.Potential(x), 1),
                    series.Derivative(law.Potential(x), 2),
                ],
                new Dictionary<Term, Term> { [x] = 2.7 }
            );
            Close(values[..2].Select(term => term.Value), values[2..].Select(term => term.Value), 1e-13);
        }
    }

    [Fact]
    public void AppendixBHoldsAsCorrected()
    {
        var q = Reference("snail")
            .Minima(
                "charging",
                "u2",
                "u3",
                "phi_zpf",
                "d(u2, phi)",
                "d(u3, phi)",
                "d(f, phi)",
                "d(g3, phi)",
                "d(phi_zpf, phi)"
            )
            .Equilibria[0]
            .Quantities;
        Close(Math.Sqrt(2 * q["charging"] / q["u2"]) * q["d(u2, phi)"], q["d(f, phi)"]);
        Close(-q["phi_zpf"] / (4 * q["u2"]) * q["d(u2, phi)"], q["d(phi_zpf, phi)"]);
        Close(
            Math.Pow(q["phi_zpf"], 3) * (q["d(u3, phi)"] / 6 - q["u3"] / q["u2"] * q["d(u2, phi)"] / 8),
            q["d(g3, phi)"]
        );
    }

    [Fact]
    public void PumpTermsFollowTheAllocationFactor()
    {
        var circuit = Make(
            "parameters: {phi: 1.1 rad}\nport: [a, b]",
            "A: junction a b EJ: 30 GHz, flux: -0.3 * phi, C: 7 fF",
            "B: junction a b EJ: 20 GHz, flux: 0.7 * phi, C: 3 fF"
        );
        double a = circuit.Evaluate("phase(A)");
        double b = circuit.Evaluate("phase(B)");

        // u_nl = (-α)^l a_(n+l) + (1 - α)^l b_(n+l)
        Close(0.09 * -30 * Math.Cos(a) + 0.49 * -20 * Math.Cos(b), circuit.Evaluate("pump(2, 2, phi)"));
        Close(circuit.Evaluate("pump(3, 1, phi) * phi_zpf^3 / 6"), circuit.Evaluate("pump_rate(3, 1, phi)"));

        // The capacitances put α at C_B / (C_A + C_B) = 0.3, however the flux is written.
        var lopsided = circuit.With([new("A.flux", "0")]).ToYaml().Replace("0.7 * phi", "phi");
        Close(circuit.Evaluate("pump(2, 2, phi)"), Circuit.Parse(lopsided).Evaluate("pump(2, 2, phi, irrotational)"));
        Close(circuit.Evaluate("pump(1, 1, phi)"), Circuit.Parse(lopsided).Evaluate("pump(1, 1, phi, irrotational)"));
    }

    [Fact]
    public void AppendixAHoldsAsCorrected()
    {
        var circuit = Make(
            "port: [a, c]",
            "A: junction a b EJ: 30 GHz",
            "B: junction b c EJ: 50 GHz",
            "I: current c a I: 40 nA"
        );
        double xa = circuit.Evaluate("phase(A)");
        double xb = circuit.Evaluate("phase(B)");
        double[] a = [0, 0, 30 * Math.Cos(xa), -30 * Math.Sin(xa), -30 * Math.Cos(xa), 30 * Math.Sin(xa)];
        double[] b = [0, 0, 50 * Math.Cos(xb), -50 * Math.Sin(xb), -50 * Math.Cos(xb), 50 * Math.Sin(xb)];
        Close(Share(a, b) + Share(b, a), circuit.Evaluate("u5"));

        static double Share(double[] x, double[] y)
        {
            double sum = x[2] + y[2];
            double p1 = y[2] / sum;
            double q1 = 1 - p1;
            double p2 = (q1 * q1 * y[3] - p1 * p1 * x[3]) / sum;
            double p3 =
                (Math.Pow(q1, 3) * y[4] - Math.Pow(p1, 3) * x[4] + 3 * (-q1 * p2 * y[3] - p1 * p2 * x[3])) / sum;
            return Math.Pow(p1, 5) * x[5]
                + 4 * Math.Pow(p1, 3) * p2 * x[4]
                + 3 * ((p1 * p1 * p3 + 2 * p1 * p2 * p2) * x[3] + Math.Pow(p1, 3) * p2 * x[4]);
        }
    }

    [Fact]
    public void AChainIsRegularWhereItsFreeJunctionHasNoCurvature()
    {
        var circuit = Make(
            "parameters: {phi: (pi / 2 + 0.7) rad}\nport: [a, c]",
            "J: junction a b EJ: 10 GHz",
            "K: junction b c EJ: 10 GHz / sin(0.2)",
            "L: inductor a c EL: 20 GHz, flux: phi"
        );
        Close([20, 10], [circuit.Evaluate("u2"), Math.Abs(circuit.Evaluate("u3"))], 1e-13);
    }

    [Fact]
    public void OrderSixtyIsExactForATransmon() => Close(-30.02, Reference("transmon").Evaluate("u60"), 1e-13);

    [Fact]
    public void DephasingIsFirstOrderOnASlopeAndFiniteAtASweetSpot()
    {
        var snail = Reference("snail");
        double slow = Math.Log(Math.Tau * 1e-5);
        double flat = Math.Sqrt(2 * Math.Pow(Math.Log(3e9), 2) + 4 * slow * slow);
        Close(
            1 / (1e-6 * Math.Tau * 25.0684629684329e9 * Math.Sqrt(-2 * slow)),
            snail.Evaluate("dephasing(phi, 1 uPhi0)"),
            1e-6
        );
        Close(
            1 / (1e-12 * Math.Tau * 1e9 * Math.Abs(snail.With("phi", 0).Evaluate("d(f, phi, phi)")) * flat),
            snail.With("phi", 0).Evaluate("dephasing(phi, 1 uPhi0)")
        );
    }

    [Fact]
    public void TheLibraryGivesGradientsAndHessians()
    {
        var (value, gradient, hessian) = Reference("snail").Differentiate("f", ["phi", "Ic"]);
        Close(
            [6.98285792060926, -25.0684629684329, 3.87936551144959, -230.605299308141, -25.0684629684329 / 1.8],
            [value, .. gradient, hessian[0][0], hessian[1][0]]
        );
    }

    [Theory]
    [InlineData("d(f, phi)", "GHz/Phi0")]
    [InlineData("2 * abs(d(kerr, Ic, C))", "GHz/uA/fF")]
    [InlineData("d(f, Ic) * Ic", "GHz")]
    [InlineData("d(f, Ja.Ic)", "GHz/A")]
    [InlineData("pump(2, 2, phi)", "GHz/Phi0^2")]
    [InlineData("inductance * current(Js)", "Phi0")]
    [InlineData("g3 / kerr", "")]
    [InlineData("d(f, Ic) * Ic / f", "")]
    [InlineData("d(f, phi) / f", "1/Phi0")]
    [InlineData("(phi - 0.5 Phi0)^2", "Phi0^2")]
    [InlineData("sqrt(inductance / C)", "Ohm")]
    [InlineData("Ic", "uA")]
    public void ValuesCarryTheirUnits(string quantity, string unit) =>
        Assert.Equal(unit, Reference("snail").Compile([quantity], []).Outputs[0].Unit);

    [Fact]
    public void UnitsConvertInsideExpressions()
    {
        var snail = Reference("snail");
        Close(snail.Evaluate("f") / 2, snail.Evaluate("d(f, Ic) * Ic"));
        Close(-25.0684629684329 + Math.Tau, snail.Evaluate("d(f, phi) + 1 GHz / rad"));
        Close(snail.Evaluate("f"), snail.Evaluate("1 / (2 pi * sqrt(inductance * C))"));
    }
}
