using System.Numerics;
using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>One term V(ξ) exp(i m·θ) of a potential, with a value at each point of the extended grid.</summary>
internal sealed record Harmonic(double[] M, double[] Real, double[] Imaginary);

/// <summary>The potential as a Fourier series in the periodic coordinates, from samples; one series for each Taylor order.</summary>
internal sealed class FourierPotential
{
    private const double MostSamples = 2e7;

    /// <param name="problem">The circuit.</param>
    /// <param name="sample">Gives the potential at places.</param>
    /// <param name="grid">The dynamic coordinates of each extended grid point.</param>
    /// <param name="smooth">Whether the potential is just the circuit's own, so that plain junctions make a finite series.</param>
    /// <param name="negligible">The size of a term that can be dropped.</param>
    public FourierPotential(QuantumProblem problem, Func<double[], int, Samples> sample, double[][] grid, bool smooth, double negligible)
    {
        int p = problem.Freedom.Periodic, d = problem.Freedom.Dynamic;
        var laws = problem.Network.Branches.Select(branch => branch.Law).Where(law => law.IsPeriodic).ToList();
        bool finite = p == 0 || (smooth && problem.Freedom.MasslessJunctions.Length == 0 && laws.TrueForAll(law => law.Kind == LawKind.Junction));
        for (int reach = p == 0 ? 0 : laws.Max(law => law.Values.Length) * (finite ? 1 : 4); ; reach *= 2)
        {
            int side = 2 * reach + 1, turn = (int)Math.Min(Math.Pow(side, p), int.MaxValue);
            if ((double)turn * grid.Length > MostSamples || reach > 2048) throw new NoAnswerException("the potential's Fourier series does not settle: it has a kink, or needs too many terms");
            var digits = Maths.Fill(turn, t => Maths.Fill(p, a => (double)(t / (int)Math.Pow(side, a) % side)));
            var places = new double[grid.Length * turn * d];
            for (int i = 0; i < grid.Length * turn; i++)
                for (int a = 0; a < d; a++) places[i * d + a] = grid[i / turn][a] + (a < p ? Math.Tau * digits[i % turn][a] / side : 0);
            (var values, Beyond) = sample(places, grid.Length * turn);
            Terms = values.Map(order => p == 0 ? [new([], order, new double[order.Length])] : Transform(order, side, p, digits));
            if (finite || Terms[0].TrueForAll(term => Dense.Largest(term.M) <= 0.7 * reach || Size(term) < negligible)) break;
        }
    }

    public List<Harmonic>[] Terms { get; }
    public bool[]? Beyond { get; }

    private static double Size(Harmonic term) => Dense.Largest(term.Real) + Dense.Largest(term.Imaginary);

    private static List<Harmonic> Transform(double[] samples, int side, int dimensions, double[][] digits)
    {
        var data = samples.Map(value => (Complex)value);
        var (roots, line) = (Maths.Fill(side, j => Complex.FromPolarCoordinates(1.0 / side, -Math.Tau * j / side)), new Complex[side]);
        for (int axis = 0, stride = 1; axis < dimensions; axis++, stride *= side)
        {
            for (int start = 0; start < data.Length; start++)
            {
                if (start / stride % side != 0) continue;
                for (int j = 0; j < side; j++) (line[j], data[start + j * stride]) = (data[start + j * stride], 0);
                for (int m = 0; m < side; m++)
                    for (int j = 0; j < side; j++) data[start + m * stride] += line[j] * roots[m * j % side];
            }
        }
        int points = samples.Length / digits.Length;
        double noise = 1e-14 * Dense.Largest(samples);
        return [.. digits.Select((m, t) => new Harmonic(m.Map(j => 2 * j > side ? j - side : j), Maths.Fill(points, g => data[g * digits.Length + t].Real), Maths.Fill(points, g => data[g * digits.Length + t].Imaginary)))
            .Where((term, t) => t == 0 || !(Size(term) <= noise))];
    }
}
