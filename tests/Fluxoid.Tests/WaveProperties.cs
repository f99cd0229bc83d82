using System.Numerics;

namespace Fluxoid.Tests;

/// <summary>What must hold for any circuit of lines, losses and feeds.</summary>
public class WaveProperties
{
    private const string Grounded = "ground: g";

    public static TheoryData<int> Few => Seeds(25);

    /// <summary>Lines, junctions and capacitors between a few nodes, with a feed behind a capacitor on some.</summary>
    private static List<string> RandomWiring(Random random, int feeds)
    {
        int nodes = random.Next(3, 6);
        List<string> elements = [];
        for (int node = 0; node < nodes; node++)
        {
            string other = node == 0 ? "g" : $"n{random.Next(node)}";
            elements.Add($"C{node}: capacitor n{node} g C: {Num(random.Between(20, 200))} fF");
            elements.Add(
                node == 1 || random.Next(2) == 0
                    ? $"T{node}: line n{node} {other} Z0: {Num(random.Between(30, 90))} Ohm, "
                        + $"delay: {Num(random.Between(10, 60))} ps"
                    : $"T{node}: junction n{node} {other} Ic: {Num(random.Between(0.5, 2))} uA"
            );
        }
        elements.Add($"Js: junction n{nodes - 1} g Ic: 0.02 uA, flux: {Num(random.Between(0, 1))} Phi0");
        for (int feed = 0; feed < feeds; feed++)
        {
            elements.Add($"K{feed}: capacitor n{random.Next(nodes)} p{feed} C: {Num(random.Between(5, 60))} fF");
            elements.Add($"P{feed}: feed p{feed} g Z0: {Num(random.Between(25, 100))} Ohm");
        }
        return elements;
    }

    /// <summary>A line as cells of an inductor between two halves of a capacitor.</summary>
    private static IEnumerable<string> Ladder(string from, string to, double ohms, double seconds, int cells) =>
        from cell in Enumerable.Range(0, cells)
        let left = cell == 0 ? @from : $"x{cell}"
        let right = cell == cells - 1 ? to : $"x{cell + 1}"
        let half = Num(seconds / ohms / cells / 2)
        from element in new[]
        {
            $"L{cell}: inductor {left} {right} L: {Num(ohms * seconds / cells)} H",
            $"A{cell}: capacitor {left} g C: {half} F",
            $"B{cell}: capacitor {right} g C: {half} F",
        }
        select element;

    [Theory]
    [MemberData(nameof(Few))]
    public void ALosslessCircuitScattersUnitarilyAndReciprocally(int seed)
    {
        var random = new Random(seed);
        int feeds = random.Next(1, 4);
        double[] frequencies = [.. Enumerable.Range(0, 10).Select(_ => random.Between(0.1, 30))];
        var s = Make(Grounded, RandomWiring(random, feeds)).Scatter(frequencies);
        for (int f = 0; f < frequencies.Length; f++)
        {
            for (int i = 0; i < feeds; i++)
            {
                for (int j = 0; j < feeds; j++)
                {
                    Complex overlap = 0;
                    for (int k = 0; k < feeds; k++)
                        overlap += s.At(f, k, i) * Complex.Conjugate(s.At(f, k, j));
                    Close(0, (overlap - (i == j ? 1 : 0)).Magnitude, 0, 1e-10);
                    Close(0, (s.At(f, i, j) - s.At(f, j, i)).Magnitude, 0, 1e-10);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void ALineIsTheLimitOfALadder(int seed)
    {
        var random = new Random(seed);
        double ohms = random.Between(30, 90);
        double seconds = random.Between(20e-12, 80e-12);
        string[] ends =
        [
            $"J: junction b g Ic: {Num(random.Between(0.3, 2))} uA, C: {Num(random.Between(5, 50))} fF",
            $"Js: junction b g Ic: 0.1 uA, flux: {Num(random.Between(0, 1))} Phi0",
            $"K: capacitor a p C: {Num(random.Between(2, 30))} fF",
            "P: feed p g Z0: 50 Ohm",
        ];
        string[] quantities = ["mode(1)", "mode(2)", "kappa(1)", "kappa(2)", "abs(mode_zpf(2, J))", "self_kerr(1)"];
        double[] Values(IEnumerable<string> middle)
        {
            var circuit = Make(Grounded, ends.Concat(middle));
            return [.. quantities.Select(quantity => circuit.Evaluate(quantity, Quietly))];
        }

        // A ladder's error falls as the square of its cells.
        double[] coarse = Values(Ladder("a", "b", ohms, seconds, 40));
        double[] fine = Values(Ladder("a", "b", ohms, seconds, 80));
        var limit = coarse.Zip(fine, (first, second) => (4 * second - first) / 3);
        Close(limit, Values([$"T: line a b Z0: {Num(ohms)} Ohm, delay: {Num(seconds)} s"]), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void DerivativesAreTheLimitsOfDifferences(int seed)
    {
        var random = new Random(seed);
        var circuit = Make(Grounded, RandomWiring(random, 2));
        string knob = random.OneOf("T1.delay", "T1.Z0", "K0.C", "P0.Z0", "Js.Ic");
        string quantity = random.OneOf("mode(2)", "kappa(1)", "self_kerr(1)", "gain(P1, P0, 5 GHz)");
        double value = circuit.Evaluate(knob);
        double At(double factor) => circuit.With(knob, value * factor).Evaluate(quantity, Quietly);

        const double Step = 1e-5;
        double difference = (At(1 + Step) - At(1 - Step)) / (2 * Step);
        double exact = value * circuit.Evaluate($"d({quantity}, {knob})", Quietly);
        Close(difference, exact, 1e-5, 1e-7 * Math.Abs(At(1)));
    }
}
