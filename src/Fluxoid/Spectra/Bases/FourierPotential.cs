using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>One term V(ξ) exp(i m·θ) of a potential, with a value at each point of the extended grid.</summary>
internal sealed record Harmonic(double[] M, double[] Real, double[] Imaginary)
{
    public double Size => Dense.Largest(Real) + Dense.Largest(Imaginary);
}

/// <summary>
/// Functions of the coordinates as Fourier series in the periodic ones, from samples: one series for each Taylor order
/// of each function.
/// </summary>
internal sealed class FourierPotential
{
    /// <summary>The most samples, about 300 MB of them, and the highest harmonic.</summary>
    private const int MostSamples = 20_000_000;
    private const int MostReach = 2048;

    /// <summary>
    /// A series with no end starts at this many harmonics for each that a law is known to have, or for two.
    /// </summary>
    private const int FirstReachFactor = 4;
    private const int UnknownHarmonics = 2;

    /// <summary>It has settled when every term beyond this share of its reach is negligible.</summary>
    private const double InnerShare = 0.7;

    /// <summary>A term below this share of the potential is the transform's rounding error.</summary>
    private const double NoiseShare = 1e-14;

    private readonly int periodic;

    /// <param name="problem">The circuit.</param>
    /// <param name="potential">Gives the potential at places.</param>
    /// <param name="grid">The dynamic coordinates of each extended grid point.</param>
    /// <param name="negligible">The size of a term that can be dropped.</param>
    public FourierPotential(QuantumProblem problem, IPotential potential, double[][] grid, double negligible)
    {
        periodic = problem.Freedom.Periodic;
        var laws = problem.Network.Branches.Select(branch => branch.Law).Where(law => law.IsPeriodic).ToList();
        bool isFinite =
            periodic == 0 || (potential.IsSumOfLaws && laws.TrueForAll(law => law.HighestHarmonic is not null));
        int reach =
            periodic == 0
                ? 0
                : laws.Max(law => law.HighestHarmonic ?? UnknownHarmonics) * (isFinite ? 1 : FirstReachFactor);
        for (; ; reach *= 2)
        {
            int side = 2 * reach + 1;
            if (Math.Pow(side, periodic) * grid.Length > MostSamples || reach > MostReach)
                throw new NoAnswerException(
                    "the potential's Fourier series does not settle: it has a kink, or needs too many terms"
                );

            var digits = Digits(side);
            var samples = potential.At(Places(grid, digits, side), grid.Length * digits.Length);
            Terms = samples.Values.Map(values =>
                periodic == 0 ? [new([], values, new double[values.Length])] : Transform(values, side, digits)
            );
            Beyond = samples.Beyond?.Chunk(digits.Length).Select(turn => turn.Contains(true)).ToArray();
            var unmoved = Terms.Where((_, row) => row % problem.Model.Orders.Count == 0).SelectMany(terms => terms);
            if (isFinite || unmoved.All(term => Dense.Largest(term.M) <= InnerShare * reach || term.Size < negligible))
                break;
        }
    }

    public List<Harmonic>[] Terms { get; }

    /// <summary>For each grid point, whether the potential there is only a stand-in.</summary>
    public bool[]? Beyond { get; }

    /// <summary>The lattice of samples in one turn of each periodic coordinate, the first fastest.</summary>
    private double[][] Digits(int side) =>
        Arrays.Fill((int)Math.Pow(side, periodic), sample =>
            Arrays.Fill(periodic, a => (double)(sample / (int)Math.Pow(side, a) % side))
        );

    private double[] Places(double[][] grid, double[][] digits, int side)
    {
        var places = new double[grid.Length * digits.Length * grid[0].Length];
        int next = 0;
        foreach (var point in grid)
        {
            foreach (var turns in digits)
            {
                for (int a = 0; a < point.Length; a++)
                    places[next++] = point[a] + (a < periodic ? Math.Tau * turns[a] / side : 0);
            }
        }
        return places;
    }

    private List<Harmonic> Transform(double[] samples, int side, double[][] digits)
    {
        var data = samples.Map(value => (Complex)value);
        for (int axis = 0, stride = 1; axis < periodic; axis++, stride *= side)
            TransformAxis(data, side, stride);

        int points = samples.Length / digits.Length;
        double noise = NoiseShare * Dense.Largest(samples);
        return [.. digits.Select(TermAt).Where((term, t) => t == 0 || !(term.Size <= noise))];

        Harmonic TermAt(double[] m, int t) =>
            new(
                m.Map(j => 2 * j > side ? j - side : j),
                Arrays.Fill(points, g => data[g * digits.Length + t].Real),
                Arrays.Fill(points, g => data[g * digits.Length + t].Imaginary)
            );
    }

    /// <summary>The plain discrete transform, as the lines are short: three samples for a plain junction.</summary>
    private static void TransformAxis(Complex[] data, int side, int stride)
    {
        var roots = Arrays.Fill(side, j => Complex.FromPolarCoordinates(1.0 / side, -Math.Tau * j / side));
        var line = new Complex[side];
        for (int start = 0; start < data.Length; start++)
        {
            if (start / stride % side != 0)
                continue;
            Interruption.Poll();
            for (int j = 0; j < side; j++)
                line[j] = data[start + j * stride];
            for (int m = 0; m < side; m++)
            {
                Complex sum = 0;
                for (int j = 0; j < side; j++)
                    sum += line[j] * roots[m * j % side];
                data[start + m * stride] = sum;
            }
        }
    }
}
