using System.Numerics;
using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>A Hamiltonian and an overlap matrix, by rows.</summary>
internal sealed record MatrixPair(double[] Hamiltonian, double[] Overlap);

/// <summary>
/// Tight binding's matrix elements. Every well uses the lowest one's normal modes ξ, in oscillator lengths. The
/// potential is a quadratic plus Re Σ amplitude exp(i wave·ξ), so each element is a product of one-mode displacement
/// matrices.
/// </summary>
internal sealed class WellStates
{
    /// <summary>
    /// A law's Fourier terms come from this many samples, and are kept down to this share of its scale.
    /// </summary>
    private const int LawSamples = 512;

    private const double SmallestTerm = 1e-7;

    private readonly int size;
    private readonly double[][] duals;
    private readonly List<(Complex Amplitude, double[] Wave)> waves = [];
    private readonly double constant;
    private readonly double[] gradient;
    private readonly double[] quadratic;

    public WellStates(QuantumProblem problem, Well lowest)
    {
        size = problem.Freedom.Dynamic;
        var modes = problem.Oscillators(lowest.Hessian);
        Frequencies = modes.Frequencies;
        var axes = Arrays.Fill(size, k => modes.Shapes[k].Map(x => x / Math.Sqrt(Frequencies[k])));
        double[] inverse = Oscillators.Inverse([.. axes.SelectMany(axis => axis)], size);
        duals = Arrays.Fill(size, k => Arrays.Fill(size, a => inverse[a * size + k]));

        var branches = problem.Network.Branches;
        var moves = axes.Map(_ => new double[branches.Length]);
        for (int k = 0; k < size; k++)
            problem.Shift(moves[k], axes[k]);
        int[] periodic = Arrays.Where(branches.Length, b => branches[b].Law.IsPeriodic);
        foreach (int b in periodic)
        {
            foreach (var (k, term) in FourierTerms(branches[b].Law))
                waves.Add(
                    (term * Complex.FromPolarCoordinates(1, k * lowest.Phases[b]), moves.Map(move => k * move[b]))
                );
        }

        // With the waves, the quadratic must give the well's own height and slope at ξ = 0.
        bool hasQuadratic = periodic.Length < branches.Length;
        double[] unstrained = problem.UnstrainedStiffness;
        constant = -waves.Sum(wave => wave.Amplitude.Real);
        gradient = Arrays.Fill(size, k =>
            hasQuadratic ? waves.Sum(wave => wave.Amplitude.Imaginary * wave.Wave[k]) : 0
        );
        quadratic = Dense.Matrix(size, (i, j) =>
            !hasQuadratic
                ? 0
                : Dense.Form(unstrained, axes[i], axes[j])
                    - periodic.Sum(b => branches[b].Law.CurvatureScale.Value * moves[i][b] * moves[j][b])
        );
    }

    public double[] Frequencies { get; }

    /// <summary>About how many products of one-mode operators the Hamiltonian has.</summary>
    public int Terms => waves.Count + size + 1;

    /// <summary>A move of the dynamic coordinates, in ξ.</summary>
    public double[] ToModes(double[] move) => duals.Map(dual => Dense.Dot(dual, move));

    /// <summary>The elements between the states on a centre and those displaced from it.</summary>
    public MatrixPair Elements(OscillatorProducts basis, double[] centre, double[] apart)
    {
        var shifted = apart.Map(distance => basis.Displacement(distance, 0));
        var position = Arrays.Fill(size, k => basis.TimesPosition(shifted[k], centre[k]));
        double[] hamiltonian = new double[basis.Count * basis.Count];
        double[] overlap = new double[hamiltonian.Length];
        basis.AddProduct(overlap, 1, shifted);
        Dense.AddScaled(hamiltonian, constant, overlap);
        foreach (var (amplitude, wave) in waves)
        {
            Complex factor = amplitude * Complex.FromPolarCoordinates(1, Dense.Dot(wave, centre));
            basis.AddProduct(hamiltonian, factor, Arrays.Fill(size, k => basis.Displacement(apart[k], wave[k])));
        }

        for (int k = 0; k < size; k++)
        {
            var single = OneMode(k);
            basis.AddProduct(hamiltonian, 1, Arrays.Fill(size, a => a == k ? single : shifted[a]));
            foreach (int j in Arrays.Where(k, j => quadratic[k * size + j] != 0))
                basis.AddProduct(
                    hamiltonian,
                    quadratic[k * size + j],
                    Arrays.Fill(size, a => a == k || a == j ? position[a] : shifted[a])
                );
        }
        return new(hamiltonian, overlap);

        // The kinetic energy is p²/2 = n + 1/2 - ξ²/2 about the centre.
        Complex[,] OneMode(int k)
        {
            var ownSquare = basis.TimesPosition(basis.TimesPosition(shifted[k], 0), 0);
            var square = basis.TimesPosition(position[k], centre[k]);
            return basis.Matrix(
                (i, j) =>
                    Frequencies[k] * ((i + 0.5) * shifted[k][i, j] - ownSquare[i, j] / 2)
                    + gradient[k] * position[k][i, j]
                    + quadratic[k * size + k] / 2 * square[i, j]
            );
        }
    }

    /// <summary>A periodic potential as Re Σ term exp(ikx), without its constant.</summary>
    private static List<(int K, Complex Term)> FourierTerms(Law<Real> law)
    {
        if (law.CosineEnergies is { } energies)
            return [.. energies.Select((energy, k) => (k + 1, (Complex)(-energy.Value)))];

        var samples = Arrays.Fill(LawSamples, j => (Complex)law.Potential(Math.Tau * j / LawSamples).Value);
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(
            samples,
            MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling
        );
        var terms = Enumerable.Range(1, LawSamples / 4).Select(k => (K: k, Term: 2 * samples[k] / LawSamples));
        return [.. terms.Where(each => each.Term.Magnitude > SmallestTerm * law.CurvatureScale.Value)];
    }
}
