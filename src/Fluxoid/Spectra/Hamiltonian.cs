namespace Fluxoid.Spectra;

/// <summary>
/// The Hamiltonian in one basis, as a real symmetric operator. A vector runs over oscillator states of each ξ and, fastest,
/// over charge states, where it holds Re ψ(n) + Im ψ(n) of a real wavefunction. Offset charges make wavefunctions complex:
/// a vector then has two such halves, and every level appears twice.
/// </summary>
internal sealed class Hamiltonian
{
    private readonly QuantumProblem problem;
    private readonly Frame frame;
    private readonly HermiteGrid[] grids;
    private readonly FourierPotential potential;
    private readonly double[] drift;
    private readonly int half, p;
    private double[]? first, second;

    public Hamiltonian(QuantumProblem problem, Frame frame, int[] sizes, ChargeBasis charges, Func<double[][], FourierPotential> expand)
    {
        (this.problem, this.frame, Sizes, Charges, p) = (problem, frame, sizes, charges, problem.Freedom.Periodic);
        grids = sizes.Map(HermiteGrid.Of);
        int points = sizes.Aggregate(1, (a, b) => a * b);
        half = points * charges.Count;
        Copies = problem.Model.OffsetsMove || frame.Offsets.Any(g => g != 0) ? 2 : 1;

        // The basis' own oscillator is diagonal, so it is taken out of the potential.
        var (grid, oscillator, quanta) = (Maths.Fill(points, _ => new double[problem.Freedom.Dynamic]), new double[points], new double[points]);
        for (int k = 0; k < sizes.Length; k++)
        {
            for (int g = 0, stride = Stride(k) / charges.Count; g < points; g++)
            {
                double x = grids[k].Points[g / stride % sizes[k]];
                Dense.AddScaled(grid[g], frame.Centres[k] + x / Math.Sqrt(frame.Frequencies[k]), frame.Axes[k]);
                oscillator[g] += frame.Frequencies[k] * x * x / 2;
                quanta[g] += frame.Frequencies[k] * (g / stride % sizes[k] + 0.5);
            }
        }
        potential = expand(grid);
        double[] mean = potential.Terms[0][0].Real;
        Corrugation = mean.Min() - problem.Floor;
        for (int g = 0; g < points; g++) mean[g] -= problem.Floor + oscillator[g];

        // 4 (n - g)ᵀE (n - g) is even in n but for the drift term, which couples the halves.
        double[] even = [.. charges.States.Select(n => 4 * (Frame.Form(frame.Charging, n, n) + Frame.Form(frame.Charging, frame.Offsets, frame.Offsets)))];
        Diagonal = Maths.Fill(Size, i => quanta[i % half / charges.Count] + even[i % charges.Count]);
        drift = Maths.Fill(p, a => 8 * Dense.Dot(frame.Offsets, frame.Charging.AsSpan(a * p)));
    }

    public int[] Sizes { get; }
    public ChargeBasis Charges { get; }
    public int Copies { get; }
    public int Size => Copies * half;

    /// <summary>The kinetic and oscillator energies. Energies here are measured from the potential's floor.</summary>
    public double[] Diagonal { get; }

    /// <summary>How far the potential's mean over the periodic coordinates lies above its floor.</summary>
    public double Corrugation { get; }

    public double Cost => Size * (4.0 * Sizes.Sum() + 8 * potential.Terms[0].Count);

    public int Stride(int axis) => Sizes.Skip(axis + 1).Aggregate(Charges.Count, (a, b) => a * b);

    public void Apply(double[] x, double[] y)
    {
        ApplyPotential(0, x, y);
        for (int i = 0; i < y.Length; i++) y[i] += Diagonal[i] * x[i];
        if (Copies == 2) Dense.AddScaled(y, 1, TimesI(Slope(drift, [], x)));
    }

    /// <summary>The whole matrix's eigenproblem. For one extended coordinate it is built directly on the grid, which costs only its size.</summary>
    public (SymmetricEigen Eigen, Func<double[], double[]> ToBasis) Diagonalise()
    {
        var matrix = new double[Size * Size];
        if (p == 0 && Sizes.Length == 1)
        {
            Dense.AddScaled(matrix, frame.Frequencies[0], grids[0].Oscillator);
            for (int i = 0; i < Size; i++) matrix[i * Size + i] += potential.Terms[0][0].Real[i];
            return (new(matrix, Size), x => Maths.Fill(Size, k => Dense.Dot(x, grids[0].ToStates.AsSpan(k * Size))));
        }
        double[] unit = new double[Size], column = new double[Size];
        for (int i = 0; i < Size; unit[i++] = 0)
        {
            unit[i] = 1;
            Apply(unit, column);
            column.CopyTo(matrix, i * Size);
        }
        return (new(matrix, Size), x => x);
    }

    /// <summary>Applies a Taylor coefficient of the Hamiltonian in the parameters, less a constant that no level spacing sees.</summary>
    public double[] ApplyChange(int order, double[] x)
    {
        var y = new double[Size];
        ApplyPotential(order, x, y);
        int d = problem.Freedom.Dynamic;
        double[] change = problem.Charging(order), pull = problem.ChargingTimesOffsets(order), offsets = problem.Offsets;

        // The momenta are -i ∂ - gauge, in the original coordinates.
        double[] gauge = Gauge();
        for (int a = 0; a < d; a++)
        {
            double[] row = change[(a * d)..(a * d + d)];
            if (Dense.Largest(row) > 0) Dense.AddScaled(y, -4, Gradient(Maths.Fill(d, b => a == b ? 1.0 : 0), Gradient(row, x)));
            pull[a] += Dense.Dot(row, gauge) - Dense.Dot(row, offsets);
        }
        if (Copies == 2) Dense.AddScaled(y, 8, TimesI(Gradient(pull, x)));
        return y;
    }

    /// <summary>The matrix element of i Σ weight (n - g) over the original coordinates, with the offsets held at their values here.</summary>
    public System.Numerics.Complex Momentum(double[] weights, double[] left, double[] right)
    {
        var moved = Gradient(weights, right);
        if (Copies == 1) return Dense.Dot(left, moved);
        Dense.AddScaled(moved, -Dense.Dot(weights, Gauge()), TimesI(right));
        return new(Dense.Dot(left, moved), Dense.Dot(TimesI(left), moved));
    }

    /// <summary>The weight of a state where the potential's branch has ended.</summary>
    public double WeightBeyond(double[] x) => potential.Beyond is not { } beyond ? 0
        : Enumerable.Range(0, Size).Where(g => beyond[g]).Sum(g => Math.Pow(Dense.Dot(x, grids[0].ToGrid.AsSpan(g * Size)), 2));

    public bool HasEnds => potential.Beyond?.Contains(true) == true;

    private double[] Gauge() => [.. frame.Offsets, .. Enumerable.Range(0, Sizes.Length).Select(j => -Enumerable.Range(0, p).Sum(a => frame.Shear[a][j] * frame.Offsets[a]))];

    private double[] TimesI(double[] x) => Maths.Fill(Size, i => i < half ? -x[i + half] : x[i - half]);

    /// <summary>Σ weight ∂/∂q over the original coordinates.</summary>
    private double[] Gradient(double[] weights, double[] x) =>
        Slope(Maths.Fill(p, a => weights[a] - Dense.Dot(frame.Shear[a], weights.AsSpan(p))), frame.Duals.Map(dual => Dense.Dot(dual, weights.AsSpan(p))), x);

    /// <summary>Σ weight ∂/∂θ + Σ weight ∂/∂ξ.</summary>
    private double[] Slope(double[] periodic, double[] extended, double[] x)
    {
        int count = Charges.Count;
        var charge = Maths.Fill(count, i => Dense.Dot(periodic, Charges.States[i]));
        var y = Maths.Fill(Size, i => charge[i % count] * x[i + count - 1 - 2 * (i % count)]);
        for (int k = 0; k < extended.Length; k++)
        {
            for (int i = 0, stride = Stride(k); i < Size; i++)
            {
                int n = i / stride % Sizes[k];
                if (n == 0) continue;
                double ladder = extended[k] * Math.Sqrt(frame.Frequencies[k] * n / 2);
                y[i - stride] += ladder * x[i];
                y[i] -= ladder * x[i - stride];
            }
        }
        return y;
    }

    private void ApplyPotential(int order, double[] x, double[] y)
    {
        double[] source = first ??= new double[Size], target = second ??= new double[Size];
        x.CopyTo(source, 0);
        for (int k = 0; k < Sizes.Length; k++, (source, target) = (target, source)) Transform(k, grids[k].ToGrid, grids[k].ToStates, source, target);
        Array.Clear(target);
        int count = Charges.Count, points = half / count;
        foreach (var (m, real, imaginary) in potential.Terms[order])
        {
            int[] before = Charges.Before(m);
            for (int i = 0; p == 0 && i < target.Length; i++) target[i] = real[i] * source[i];
            for (int block = 0; p > 0 && block < Copies * points; block++)
            {
                double even = real[block % points], odd = imaginary[block % points];
                Span<double> from = source.AsSpan(block * count, count), to = target.AsSpan(block * count, count);
                for (int i = 0; i < before.Length; i++)
                    if (before[i] is >= 0 and var j) to[i] += even * from[j] + odd * from[count - 1 - j];
            }
        }
        for (int k = 0; k < Sizes.Length; k++, (source, target) = (target, source)) Transform(k, grids[k].ToStates, grids[k].ToGrid, target, source);
        target.CopyTo(y, 0);
    }

    private void Transform(int axis, double[] matrix, double[] transposed, double[] source, double[] target)
    {
        int n = Sizes[axis], stride = Stride(axis);
        if (stride == 1) Dense.Multiply(source, transposed, target, Size / n, n, n);
        for (int start = 0; start < Size && stride > 1; start += n * stride) Dense.Multiply(matrix, source.AsSpan(start), target.AsSpan(start), n, n, stride);
    }
}
