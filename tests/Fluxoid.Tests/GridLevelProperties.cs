using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Tests;

/// <summary>Levels of circuits with several wells, against H = 4 EC n² + U on a Fourier grid.</summary>
public class GridLevelProperties
{
    private const int Levels = 6;

    /// <summary>Odd, so that the charges run evenly either side of 0.</summary>
    private const int Points = 161;

    public static TheoryData<int> Some => Seeds(10);

    private static double[] OnGrid(double ec, double span, Func<double, double> potential)
    {
        var kinetic = Enumerable.Range(0, Points).Select(Hop).ToArray();
        var hamiltonian = CreateMatrix.Dense(Points, Points, (i, j) =>
            kinetic[Math.Abs(i - j)] + (i == j ? potential(span * (i - Points / 2) / Points) : 0)
        );
        double[] values = [.. hamiltonian.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];
        return [.. values.Take(Levels).Select(value => value - values[0])];

        double Hop(int distance) =>
            Enumerable
                .Range(-Points / 2, Points)
                .Sum(n =>
                    4 * ec * Math.Pow(Math.Tau * n / span, 2) * Math.Cos(Math.Tau * n * distance / Points) / Points
                );
    }

    private static Formulas Periodic(Random random)
    {
        double size = random.Between(4, 25);
        return random.OneOf(
            Formulas.Junction(size),
            Formulas.Junction(size, -size / 4),
            Formulas.Junction(size, size / 4),
            Formulas.Junction(0, size / 2),
            Formulas.Nanowire(3 * size, 0.8),
            Formulas.Diode(size, random.Between(-3, 3), size * random.Between(0, 0.7), random.Between(-3, 3))
        );
    }

    private static void HasLevels(double[] expected, Circuit circuit) => Showing(circuit, () =>
        {
            var spectrum = circuit.Spectrum(new() { Levels = Levels });
            Close(expected, spectrum.Levels, 0, 1e-5 * expected[^1]);
            Close(expected[2], circuit.Evaluate("level(2)", Quietly), 0, 1e-5 * expected[^1]);
            return spectrum;
        });

    [Theory, MemberData(nameof(Some))]
    public void AShuntedElementHasTheGridsLevels(int seed)
    {
        var random = new Random(seed);
        var law = Periodic(random);
        double el = random.Between(1, 4);
        double ec = random.Between(0.5, 2);
        double flux = random.OneOf(0, 0.5, 0.5, random.NextDouble());
        var shunt = random.OneOf(Formulas.Inductor(el), Formulas.Inductor(el), Formulas.Kinetic(2 * el, 12 * el));
        HasLevels(
            OnGrid(ec, 28, x => shunt.At(x).Energy + law.At(x + Math.Tau * flux).Energy),
            Make(
                "port: [a, b]",
                $"J: {law.Type} a b {law.Values}, flux: {Num(flux)} Phi0",
                $"L: inductor a b {shunt.Values}",
                $"C: capacitor a b EC: {Num(ec)} GHz"
            )
        );
    }

    [Theory, MemberData(nameof(Some))]
    public void AnIslandHasTheGridsLevels(int seed)
    {
        var random = new Random(seed);
        var (first, second) = (Periodic(random), Periodic(random));
        double ec = random.Between(0.1, 1);
        double flux = random.OneOf(0, 0.5, 0.25, random.NextDouble());
        HasLevels(
            OnGrid(ec, Math.Tau, x => first.At(x).Energy + second.At(Math.Tau * flux - x).Energy),
            Make(
                "port: [a, b]",
                $"A: {first.Type} a b {first.Values}",
                $"B: {second.Type} b a {second.Values}, flux: {Num(flux)} Phi0",
                $"C: capacitor a b EC: {Num(ec)} GHz"
            )
        );
    }

    [Theory, MemberData(nameof(Some))]
    public void AQuarticWellHasTheGridsLevels(int seed)
    {
        var random = new Random(seed);
        var law = Formulas.Spring(
            random.Between(5, 30),
            random.OneOf(0, 0, random.Between(-0.1, 0.1)),
            random.OneOf(0, -0.3, -0.6),
            20
        );
        double ec = random.Between(0.2, 1);
        HasLevels(
            OnGrid(ec, 12, x => law.At(x).Energy),
            Make("port: [a, b]", $"S: nonlinear a b {law.Values}, EC: {Num(ec)} GHz")
        );
    }

    /// <summary>The dangling inductor changes only the number of branches, and so how wells are listed.</summary>
    [Theory, InlineData(1), InlineData(50), InlineData(70), InlineData(500)]
    public void TwoCopiesHaveTheSumsOfOnesLevels(int dangling)
    {
        var one = OnGrid(0.5, 16, x => 40 * (1 - Math.Cos(x - Math.Tau * 0.499)) + 4 * x * x);
        double[] sums = [.. one.SelectMany(a => one.Select(b => a + b)).Order().Take(Levels)];
        var circuit = Reference("twin-wells").With("X.count", dangling);
        Close(sums, circuit.Spectrum(new() { Levels = Levels }).Levels, 0, 1e-5 * sums[^1]);
        Close(sums[..4], circuit.Spectrum(new() { Levels = 4, Method = SpectrumMethod.TightBinding }).Levels, 0, 2e-3);
    }
}
