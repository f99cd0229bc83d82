using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// Coordinates in which the kinetic energy separates, and first guesses of the basis in them. The extended ones become ξ,
/// with kinetic energy p²/2, turned to the lowest well's normal modes; the periodic ones are sheared along them so that no cross term is left.
/// </summary>
internal sealed class Frame
{
    public Frame(QuantumProblem problem, double tolerance)
    {
        int p = problem.Freedom.Periodic, e = problem.Freedom.Extended, d = p + e;
        double[] charging = problem.Charging(), inner = Maths.Fill(e * e, i => charging[(p + i / e) * d + p + i % e]), inverse = [.. inner];
        Dense.Invert(inverse, e);
        var shear = Maths.Fill(p, a => Maths.Fill(e, k => Dense.Dot(charging.AsSpan(a * d + p, e), inverse.AsSpan(k * e, e))));
        Charging = Maths.Fill(p * p, i => charging[i / p * d + i % p] - Dense.Dot(shear[i / p], charging.AsSpan(i % p * d + p, e)));
        Offsets = problem.Offsets[..p].Map(g => g - Math.Round(g));

        var plain = Maths.Fill(e, k => Extend(Maths.Fill(e, j => j == k ? 1.0 : 0)));
        var shapes = e == 0 ? [] : QuantumProblem.Oscillators(Maths.Fill(e * e, i => Form(problem.Wells[0].Hessian, plain[i / e], plain[i % e])), inner, e).Shapes;
        Axes = shapes.Map(Extend);
        Duals = shapes.Map(shape => Maths.Fill(e, k => Dense.Dot(inverse.AsSpan(k * e, e), shape) / 8));
        Shear = shear;

        // A level falls off as exp(-action) past its turning points, and its error goes as the square of what is cut off.
        double tail = 0.5 * Math.Log(1 / tolerance);
        var unstrained = problem.Stiffness(problem.Network.Branches.Map(branch => (Real)branch.Law.Stiffness()));
        (Centres, Frequencies, Sizes) = (new double[e], new double[e], new int[e]);
        for (int k = 0; k < e; k++)
        {
            // A well that is nearly flat at its bottom, as at a fold, still has walls.
            double softest = 0.3 * Math.Sqrt(Form(unstrained, Axes[k], Axes[k]));
            double low = double.PositiveInfinity, high = double.NegativeInfinity, momentum = 0, widest = 0;
            foreach (var well in problem.Wells)
            {
                double place = Enumerable.Range(0, e).Sum(j => Duals[k][j] * (well.Place[p + j] - problem.Wells[0].Place[p + j]));
                double frequency = Math.Max(Math.Sqrt(Math.Abs(Form(well.Hessian, Axes[k], Axes[k]))), softest);
                if (d > 2 && well != problem.Wells[0] && well.Level > 1.5 * problem.Highest - 0.5 * problem.Lowest + 0.5 * frequency) continue;
                double reach = Math.Sqrt(2 * (Math.Max(0, problem.Highest - well.Level) + tail * frequency));
                widest = Math.Max(widest, 2 * reach / frequency);
                (low, high, momentum) = (Math.Min(low, place - reach / frequency), Math.Max(high, place + reach / frequency), Math.Max(momentum, reach));
            }
            (Centres[k], Frequencies[k]) = ((low + high) / 2, 2 * momentum / (high - low));

            // The states that fill this much phase space. About a single well, oscillator states need less for the tails.
            double states = momentum * (high - low) / 4;
            Sizes[k] = (int)Math.Min(1e6, 2 + (high - low > 1.3 * widest ? (d > 2 ? 1 : 1.3) * states : d > 2 ? states - 0.5 * tail : states));
        }

        // The charges' covariance in the lowest well, widened so that a light island keeps a few charge states.
        var (frequencies, modes) = d == 0 ? ([], []) : problem.Oscillators(problem.Wells[0].Hessian);
        double[] mass = charging.Map(entry => 8 * entry);
        Dense.Invert(mass, d);
        var momenta = modes.Map(mode => Maths.Fill(p, a => Dense.Dot(mass.AsSpan(a * d, d), mode)));
        Spread = Maths.Fill(p * p, i => (i / p == i % p ? 0.2 : 0) + Enumerable.Range(0, d).Sum(k =>
            momenta[k][i / p] * momenta[k][i % p] * (frequencies[k] / 2 + (problem.Highest - problem.Lowest) / (2 * tail))));
        Dense.Scale(Spread, 4 * tail);

        double[] Extend(double[] move) => [.. shear.Select(row => Dense.Dot(row, move)), .. move];
    }

    /// <summary>For each ξ, the move of the dynamic coordinates that a unit of it makes.</summary>
    public double[][] Axes { get; }

    /// <summary>For each ξ, its derivative by each extended coordinate.</summary>
    public double[][] Duals { get; }

    /// <summary>How far each periodic coordinate is carried along by each extended one.</summary>
    public double[][] Shear { get; }

    /// <summary>The periodic coordinates' own E, by rows, and their offsets reduced to [-1/2, 1/2].</summary>
    public double[] Charging { get; }

    public double[] Offsets { get; }

    /// <summary>The oscillator basis of each ξ: where it sits, its frequency, and how many states to start with.</summary>
    public double[] Centres { get; }

    public double[] Frequencies { get; }
    public int[] Sizes { get; }

    /// <summary>The charge basis is the ellipsoid nᵀ Spread⁻¹ n ≤ 1.</summary>
    public double[] Spread { get; }

    public static double Form(double[] matrix, double[] left, double[] right) => left.Select((value, i) => value * Dense.Dot(right, matrix.AsSpan(i * right.Length))).Sum();
}
