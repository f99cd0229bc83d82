using System.Numerics;
using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// Variational tight binding (Weiss, DeGottardi, Koch and Ferguson, 2021): Bloch sums of oscillator states on every low well.
/// All wells use the lowest one's normal modes, so each matrix element is a product of one-mode displacement matrices.
/// </summary>
internal sealed class TightBinding
{
    public const int MostCoordinates = 16;

    // The quartic terms join states four quanta apart, so a smaller basis can look settled when it is not.
    private const int FewestQuanta = 4;
    private const double LargestBasis = 2600, SmallestOverlap = 1e-12, Ridge = 1e-9;

    private readonly QuantumProblem problem;
    private readonly int d;
    private readonly double[] frequencies, quadratic, gradient;
    private readonly double[][] duals;
    private readonly double constant;

    // The junctions' potential is the real part of Σ amplitude exp(i wave·ξ), with ξ in oscillator lengths from the lowest well.
    private readonly List<(Complex Amplitude, double[] Wave)> waves = [];

    public TightBinding(QuantumProblem problem)
    {
        (this.problem, d) = (problem, problem.Freedom.Dynamic);
        if (problem.Freedom.MasslessJunctions is [_, ..] bare)
            throw new NoAnswerException($"tight-binding needs a capacitance on every junction's nodes, and {problem.Model.Netlist.NameAll(bare)} lack one; add them, or use effective");
        var (network, lowest) = (problem.Network, problem.Wells[0]);
        (frequencies, var shapes) = problem.Oscillators(lowest.Hessian);
        var axes = Maths.Fill(d, k => shapes[k].Map(x => x / Math.Sqrt(frequencies[k])));
        double[] inverse = [.. axes.SelectMany(axis => axis)];
        Dense.Invert(inverse, d);
        duals = Maths.Fill(d, k => Maths.Fill(d, a => inverse[a * d + k]));

        var moves = axes.Map(axis =>
        {
            var move = new double[network.Branches.Length];
            problem.Shift(move, axis);
            return move;
        });
        foreach (var (b, branch) in network.Branches.Index().Where(pair => pair.Item.Law.IsPeriodic))
            foreach (var (k, size) in Cosines(branch.Law)) waves.Add((Complex.FromPolarCoordinates(size, k * lowest.Phases[b]), moves.Map(move => k * move[b])));

        // What is left is quadratic. With the waves it must give the well's own height, slope and Hessian at ξ = 0.
        bool linear = network.Branches.Any(branch => !branch.Law.IsPeriodic);
        var hessian = problem.Stiffness(Maths.Fill<Real>(network.Branches.Length, b => network.Branches[b].Law.Stiffness()));
        constant = -waves.Sum(wave => wave.Amplitude.Real);
        gradient = Maths.Fill(d, k => linear ? waves.Sum(wave => wave.Amplitude.Imaginary * wave.Wave[k]) : 0);
        quadratic = Maths.Fill(d * d, i => !linear ? 0 : Frame.Form(hessian, axes[i / d], axes[i % d])
            - network.Branches.Select((branch, b) => branch.Law.IsPeriodic ? branch.Law.Stiffness() * moves[i / d][b] * moves[i % d][b] : 0).Sum());
    }

    /// <summary>A periodic potential's terms size × cos(k x), without its constant.</summary>
    private static IEnumerable<(int K, double Size)> Cosines(Law<Real> law)
    {
        const int Samples = 512;
        return law.Kind == LawKind.Junction ? law.Values.Select((energy, k) => (k + 1, -energy.Value))
            : Enumerable.Range(1, Samples / 4).Select(k => (k, Enumerable.Range(0, Samples).Sum(j => law.Potential(Math.Tau * j / Samples).Value * Math.Cos(Math.Tau * j * k / Samples)) * 2 / Samples))
                .TakeWhile(term => Math.Abs(term.Item2) > 1e-7 * law.Stiffness());
    }

    public (double[] Levels, double Error, int Size) Solve(int levels, double tolerance)
    {
        var history = new List<double[]>();
        double error = double.NaN;
        for (int quanta = 1; ; quanta++)
        {
            int copies = problem.Offsets.Any(g => g != Math.Round(g)) ? 2 : 1;
            double size = Maths.Binomial(quanta + d, d) * problem.Wells.Count;
            if (size * copies > LargestBasis * Math.Cbrt(problem.Run.Budget) || quanta > 60)
            {
                throw new NoAnswerException($"tight-binding did not settle before its basis outgrew the budget{(double.IsNaN(error) ? "" : $", at an error of about {Text.Number(error, "G2")} GHz")}; "
                    + "ask for a looser tolerance, fewer levels or a larger budget");
            }
            if (size < levels + 1) continue;
            var (hamiltonian, overlap) = Assemble(quanta, copies);

            // The overlap gets near singular. A ridge on both matrices sends its null directions to a high energy, and can only raise a level.
            int n = (int)size * copies;
            double high = 10 * (problem.Highest + quanta * frequencies.Max());
            for (int i = 0; i < n; i++) (overlap[i * n + i], hamiltonian[i * n + i]) = (overlap[i * n + i] + Ridge, hamiltonian[i * n + i] + Ridge * high);
            var values = SymmetricEigen.Generalised(hamiltonian, overlap, n, levels * copies).Values;
            if (values.Length < levels * copies || values[^1] > high / 2) continue;
            history.Add(Maths.Fill(levels, k => values[k * copies] - values[0]));
            if (history.Count < 3 || quanta < FewestQuanta) continue;

            // Parity can leave one step nearly idle, so the step before counts too; and steps that shrink slowly add up.
            double last = Change(history[^1], history[^2]), before = Change(history[^2], history[^3]), ratio = Math.Min(0.75, last / (before + 1e-300));
            error = Math.Max(last * Math.Max(1, ratio / (1 - ratio)), 0.3 * before);
            if (error <= tolerance * history[^1][^1]) return (history[^1], error, (int)size);
        }

        static double Change(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max();
    }

    private (double[] Hamiltonian, double[] Overlap) Assemble(int quanta, int copies)
    {
        var basis = new OscillatorProducts(d, quanta);
        int m = basis.Count, wells = problem.Wells.Count, half = m * wells, size = half * copies;
        double[] hamiltonian = new double[size * size], overlap = new double[size * size], offsets = problem.Offsets;
        var centres = problem.Wells.ConvertAll(well => ToModes([.. well.Place.Zip(problem.Wells[0].Place, (a, b) => a - b)]));
        for (int bra = 0; bra < wells; bra++)
        {
            for (int ket = 0; ket <= bra; ket++)
            {
                foreach (var (turns, apart) in Neighbours([.. centres[ket].Zip(centres[bra], (a, b) => a - b)], quanta))
                {
                    problem.Run.Cancellation.ThrowIfCancellationRequested();
                    var (h, s) = Elements(basis, centres[bra], apart);
                    var (sin, cos) = Math.SinCos(Math.Tau * Dense.Dot(turns, offsets));
                    for (int i = 0; i < m * m; i++)
                    {
                        int row = bra * m + i / m, column = ket * m + i % m;
                        Add(hamiltonian, h[i]);
                        Add(overlap, s[i]);

                        void Add(double[] matrix, double value)
                        {
                            for (int a = 0; a < copies; a++)
                            {
                                for (int b = 0; b < copies; b++)
                                {
                                    double part = value * (a == b ? cos : a > b ? sin : -sin);
                                    matrix[(row * copies + a) * size + column * copies + b] += part;
                                    if (bra != ket) matrix[(column * copies + b) * size + row * copies + a] += part;
                                }
                            }
                        }
                    }
                }
            }
        }
        return (hamiltonian, overlap);
    }

    private double[] ToModes(double[] move) => duals.Map(dual => Dense.Dot(dual, move));

    /// <summary>A well's periodic images that overlap another well.</summary>
    private List<(double[] Turns, double[] Apart)> Neighbours(double[] apart, int quanta)
    {
        int p = problem.Freedom.Periodic;
        var steps = Maths.Fill(p, a => ToModes(Maths.Fill(d, b => a == b ? Math.Tau : 0)));
        double longest = 2 * quanta;
        while (-longest / 4 + quanta * Math.Log(longest / 2) - Math.Log(Maths.Factorial(quanta)) > Math.Log(SmallestOverlap)) longest += 1;

        // Fincke and Pohst: after Gram-Schmidt, each lattice coordinate has a range given the later ones.
        var upright = new List<double[]>();
        foreach (double[] step in steps.Select(step => (double[])[.. step]))
        {
            upright.ForEach(other => Dense.AddScaled(step, -Dense.Dot(step, other) / Dense.Dot(other, other), other));
            upright.Add(step);
        }
        var found = new List<(double[], double[])>();
        var turns = new double[p];
        Visit(p - 1, apart, 0);
        return found;

        void Visit(int axis, double[] at, double used)
        {
            if (found.Count > 20_000) throw new NoAnswerException("the wells are too shallow for tight-binding; use exact");
            if (axis < 0)
            {
                if (Dense.Dot(at, at) <= longest) found.Add(([.. turns], at));
                return;
            }
            double square = Dense.Dot(upright[axis], upright[axis]), along = Dense.Dot(at, upright[axis]) / square, reach = Math.Sqrt(Math.Max(0, longest - used) / square);
            for (turns[axis] = Math.Ceiling(-along - reach); turns[axis] <= reach - along; turns[axis]++)
                Visit(axis - 1, [.. at.Zip(steps[axis], (x, step) => x + turns[axis] * step)], used + square * Math.Pow(along + turns[axis], 2));
        }
    }

    /// <summary>The Hamiltonian and overlap between the states on a centre and those displaced from it.</summary>
    private (double[] Hamiltonian, double[] Overlap) Elements(OscillatorProducts basis, double[] centre, double[] apart)
    {
        var shifted = apart.Map(distance => basis.Displacement(distance, 0));
        var position = Maths.Fill(d, k => basis.TimesPosition(shifted[k], centre[k]));
        double[] h = new double[basis.Count * basis.Count], s = new double[h.Length];
        basis.AddProduct(s, 1, shifted);
        Dense.AddScaled(h, constant, s);
        foreach (var (amplitude, wave) in waves)
            basis.AddProduct(h, amplitude * Complex.FromPolarCoordinates(1, Dense.Dot(wave, centre)), Maths.Fill(d, k => basis.Displacement(apart[k], wave[k])));
        for (int k = 0; k < d; k++)
        {
            // p²/2 = n + 1/2 - ξ²/2 about the centre.
            Complex[,] own = basis.TimesPosition(basis.TimesPosition(shifted[k], 0), 0), square = basis.TimesPosition(position[k], centre[k]);
            var single = basis.Matrix((i, j) => frequencies[k] * ((i + 0.5) * shifted[k][i, j] - own[i, j] / 2) + gradient[k] * position[k][i, j] + quadratic[k * d + k] / 2 * square[i, j]);
            basis.AddProduct(h, 1, Maths.Fill(d, a => a == k ? single : shifted[a]));
            for (int j = 0; j < k; j++)
                if (quadratic[k * d + j] != 0) basis.AddProduct(h, quadratic[k * d + j], Maths.Fill(d, a => a == k || a == j ? position[a] : shifted[a]));
        }
        return (h, s);
    }
}
