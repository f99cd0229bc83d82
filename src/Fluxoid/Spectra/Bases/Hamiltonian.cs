using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// The Hamiltonian in one basis, as a real symmetric operator. Over the charge states a vector holds Re ψ(n) + Im ψ(n)
/// of a real wavefunction. Offset charges make wavefunctions complex: a vector then has two such halves, and every
/// level appears twice. The potential acts on the Hermite grid of each ξ, and by shifts of the charges.
/// </summary>
internal sealed class Hamiltonian
{
    /// <summary>
    /// The preconditioner's shift is at least this share of the potential's mean height, which it cannot see.
    /// </summary>
    private const double CorrugationShare = 0.3;

    /// <summary>
    /// The edge of the basis: its last two oscillator states, one of each parity, and its charge states past this
    /// depth.
    /// </summary>
    private const double EdgeDepth = 0.93;

    private readonly QuantumProblem problem;
    private readonly Func<double[][], FourierPotential> expand;

    /// <summary>The dynamic coordinates of each grid point.</summary>
    private readonly double[][] places;
    private readonly HermiteGrid[] grids;
    private readonly FourierPotential potential;
    private readonly int periodic;

    /// <summary>The length of one half of a vector, and the number of grid points.</summary>
    private readonly int half;
    private readonly int points;

    /// <summary>8 E g: the part of the kinetic energy that is odd in the charges, and couples the halves.</summary>
    private readonly double[] drift;

    /// <summary>How far the potential's mean over the periodic coordinates lies above its floor.</summary>
    private readonly double corrugation;

    private double[] current = [];
    private double[] spare = [];

    public Hamiltonian(
        QuantumProblem problem,
        SeparatedAxes axes,
        OscillatorAxis[] oscillators,
        ProductBasis basis,
        Func<double[][], FourierPotential> expand
    )
    {
        this.problem = problem;
        this.expand = expand;
        Axes = axes;
        Oscillators = oscillators;
        Basis = basis;
        periodic = problem.Freedom.Periodic;
        grids = Sizes.Map(HermiteGrid.Of);
        half = (int)basis.Count;
        points = half / Charges.Count;
        Copies = problem.Model.OffsetsMove || Axes.Offsets.Any(offset => offset != 0) ? 2 : 1;

        (places, double[] ownPotential, double[] quanta) = LayGrid();
        potential = expand(places);

        // The basis' own oscillator is diagonal, so it is taken out of the potential.
        double[] mean = potential.Terms[0][0].Real;
        corrugation = mean.Min() - problem.Floor;
        for (int g = 0; g < points; g++)
            mean[g] -= problem.Floor + ownPotential[g];

        double ofOffsets = Dense.Form(Axes.Charging, Axes.Offsets, Axes.Offsets);
        double[] kinetic = [.. Charges.States.Select(n => 4 * (Dense.Form(Axes.Charging, n, n) + ofOffsets))];
        Diagonal = Arrays.Fill(Size, i => quanta[i % half / Charges.Count] + kinetic[i % Charges.Count]);
        drift = Dense.Times(Axes.Charging, Axes.Offsets).Map(entry => 8 * entry);
    }

    public QuantumProblem Problem => problem;
    public SeparatedAxes Axes { get; }
    public OscillatorAxis[] Oscillators { get; }
    public ProductBasis Basis { get; }
    public int Dimensions => problem.Freedom.Dynamic;

    /// <summary>How many times each level appears.</summary>
    public int Copies { get; }

    public int Size => Copies * half;

    /// <summary>The kinetic and oscillator energies. Energies here are measured from the potential's floor.</summary>
    public double[] Diagonal { get; }

    /// <summary>The floating-point operations of one application.</summary>
    public double Cost => Size * (4.0 * Sizes.Sum() + 8 * potential.Terms[0].Count);

    /// <summary>Whether the potential is only a stand-in at some grid point.</summary>
    public bool HasStandIns => potential.Beyond?.Contains(true) == true;

    private int[] Sizes => Basis.Sizes;
    private ChargeBasis Charges => Basis.Charges;

    /// <summary>For each ξ and then for the charges, the states at the edge of the basis.</summary>
    private int[][] Edges => field ??= [.. Enumerable.Range(0, Sizes.Length).Select(EdgeOf), ChargeEdge()];

    /// <summary>The same Hamiltonian in the same basis, with other offset charges.</summary>
    public Hamiltonian With(double[] offsets) =>
        new(problem, Axes with { Offsets = offsets }, Oscillators, Basis, expand);

    /// <summary>The energy that a state has at the edge of each ξ, and then at that of the charges.</summary>
    public double[] EdgeEnergies(double[] x) =>
        Edges.Map(edge =>
        {
            double energy = 0;
            foreach (int i in edge)
                energy += x[i] * x[i] * Diagonal[i];
            return energy;
        });

    /// <summary>The real vectors that span a state's complex multiples.</summary>
    public double[][] Span(double[] x) => Copies == 2 ? [x, TimesI(x)] : [x];

    /// <summary>Multiplication by each of some functions, whose terms below a size are dropped.</summary>
    public Converter<double[], double[]>[] Multipliers(IPotential functions, double negligible) =>
        new FourierPotential(problem, functions, places, negligible).Terms.Map<
            List<Harmonic>,
            Converter<double[], double[]>
        >(terms => x => ApplyFunction(terms, x, new double[Size]));

    public void Apply(double[] x, double[] y)
    {
        ApplyFunction(potential.Terms[0], x, y);
        for (int i = 0; i < y.Length; i++)
            y[i] += Diagonal[i] * x[i];
        if (Copies == 2)
            Dense.AddScaled(y, 1, TimesI(Slope(drift, [], x)));
    }

    /// <summary>Divides by the diagonal, shifted up by about the height of the levels.</summary>
    public void Precondition(double shift, double[] x)
    {
        shift = Math.Max(shift, CorrugationShare * corrugation);
        for (int i = 0; i < x.Length; i++)
            x[i] /= Diagonal[i] + shift;
    }

    /// <summary>
    /// The whole matrix's eigenproblem. For one extended coordinate it is built directly on the grid, which costs only
    /// its size.
    /// </summary>
    public (SymmetricEigen Eigen, Converter<double[], double[]> ToBasis) Diagonalise()
    {
        if (periodic == 0 && Sizes.Length == 1)
            return (new(Size, WriteGridRow), x => Dense.Times(grids[0].ToStates, x));

        double[] unit = new double[Size];
        double[] column = new double[Size];
        return (new(Size, WriteRow), x => x);

        void WriteGridRow(int i, Span<double> row)
        {
            Dense.AddScaled(row, Oscillators[0].Frequency, grids[0].Oscillator.AsSpan(i * Size));
            row[i] += potential.Terms[0][0].Real[i];
        }

        void WriteRow(int i, Span<double> row)
        {
            unit[i] = 1;
            Apply(unit, column);
            column.AsSpan(0, i + 1).CopyTo(row);
            unit[i] = 0;
        }
    }

    /// <summary>
    /// Applies a Taylor coefficient of the Hamiltonian in the parameters, less a constant that does not depend on the
    /// basis' offsets.
    /// </summary>
    public double[] ApplyChange(int order, double[] x)
    {
        double[] y = ApplyFunction(potential.Terms[order], x, new double[Size]);

        // The momenta are -i ∂ - gauge, in the original coordinates.
        double[] change = problem.Charging(order);
        double[] pull = problem.ChargingTimesOffsets(order);
        double[] gauge = Gauge();
        double[] offsets = problem.Offsets;
        double constant = 0;
        for (int a = 0; a < Dimensions; a++)
        {
            double[] row = change.AsSpan(a * Dimensions, Dimensions).ToArray();
            if (Dense.Largest(row) > 0)
                Dense.AddScaled(y, -4, Gradient(Arrays.Unit(Dimensions, a), Gradient(row, x)));
            pull[a] += Dense.Dot(row, gauge) - Dense.Dot(row, offsets);
            constant += gauge[a] * (8 * pull[a] - 4 * Dense.Dot(row, gauge));
        }
        Dense.AddScaled(y, constant, x);
        if (Copies == 2)
            Dense.AddScaled(y, 8, TimesI(Gradient(pull, x)));
        return y;
    }

    /// <summary>
    /// Applies i Σ weight (n - g) over the original coordinates, with the offsets held at their values here.
    /// </summary>
    public double[] Momentum(double[] weights, double[] x)
    {
        var moved = Gradient(weights, x);
        if (Copies == 2)
            Dense.AddScaled(moved, -Dense.Dot(weights, Gauge()), TimesI(x));
        return moved;
    }

    /// <summary>⟨left|right⟩.</summary>
    public Complex Overlap(double[] left, double[] right) =>
        new(Dense.Dot(left, right), Copies == 2 ? Dense.Dot(TimesI(left), right) : 0);

    public double[] TimesI(double[] x) => Arrays.Fill(Size, i => i < half ? -x[i + half] : x[i - half]);

    /// <summary>The weight of a state where the potential is only a stand-in.</summary>
    public double WeightBeyond(double[] x)
    {
        LoadOnGrid(x);
        return Arrays.Where(Size, i => potential.Beyond![i % half / Charges.Count]).Sum(i => current[i] * current[i]);
    }

    /// <summary>
    /// For each grid point its place and the basis' own potential; and for the state of that number, its energy.
    /// </summary>
    private (double[][] Places, double[] OwnPotential, double[] Quanta) LayGrid()
    {
        var places = Arrays.Fill(points, _ => new double[Dimensions]);
        double[] ownPotential = new double[points];
        double[] quanta = new double[points];
        foreach (var (k, (centre, frequency, _)) in Oscillators.Index())
        {
            int stride = Basis.Stride(k) / Charges.Count;
            for (int g = 0; g < points; g++)
            {
                int n = g / stride % Sizes[k];
                double x = grids[k].Points[n];
                Dense.AddScaled(places[g], centre + x / Math.Sqrt(frequency), Axes.Moves[k]);
                ownPotential[g] += frequency * x * x / 2;
                quanta[g] += frequency * (n + 0.5);
            }
        }
        return (places, ownPotential, quanta);
    }

    /// <summary>The offsets as the sheared basis has them, in the original coordinates.</summary>
    private double[] Gauge() =>
        [
            .. Axes.Offsets,
            .. Arrays.Fill(Sizes.Length, j => -Axes.Offsets.Select((offset, a) => Axes.Shear[a][j] * offset).Sum()),
        ];

    private int[] EdgeOf(int axis)
    {
        int stride = Basis.Stride(axis);
        return Arrays.Where(Size, i => i / stride % Sizes[axis] >= Sizes[axis] - 2);
    }

    private int[] ChargeEdge() => Arrays.Where(Size, i => Charges.Depths[i % Charges.Count] > EdgeDepth);

    /// <summary>Σ weight ∂/∂q over the original coordinates.</summary>
    private double[] Gradient(double[] weights, double[] x)
    {
        double[] extended = weights[periodic..];
        return Slope(
            Arrays.Fill(periodic, a => weights[a] - Dense.Dot(Axes.Shear[a], extended)),
            Axes.Duals.Map(dual => Dense.Dot(dual, extended)),
            x
        );
    }

    /// <summary>
    /// Σ weight ∂/∂θ + Σ weight ∂/∂ξ. The first takes each charge state to its opposite, and the second is √(f/2) (a -
    /// a†).
    /// </summary>
    private double[] Slope(double[] ofAngles, double[] ofOscillators, double[] x)
    {
        int count = Charges.Count;
        var charge = Arrays.Fill(count, i => Dense.Dot(ofAngles, Charges.States[i]));
        var y = Arrays.Fill(Size, i => charge[i % count] * x[i + count - 1 - 2 * (i % count)]);
        for (int k = 0; k < ofOscillators.Length; k++)
        {
            int stride = Basis.Stride(k);
            for (int i = 0; i < Size; i++)
            {
                int n = i / stride % Sizes[k];
                if (n == 0)
                    continue;
                double ladder = ofOscillators[k] * Math.Sqrt(Oscillators[k].Frequency * n / 2);
                y[i - stride] += ladder * x[i];
                y[i] -= ladder * x[i - stride];
            }
        }
        return y;
    }

    /// <summary>Writes y, and returns it.</summary>
    private double[] ApplyFunction(List<Harmonic> terms, double[] x, double[] y)
    {
        LoadOnGrid(x);
        Array.Clear(spare);
        foreach (var term in terms)
            AddHarmonic(term, current, spare);
        (current, spare) = (spare, current);
        for (int k = 0; k < Sizes.Length; k++)
            Transform(k, grids[k].ToStates, grids[k].ToGrid);
        current.CopyTo(y, 0);
        return y;
    }

    private void LoadOnGrid(double[] x)
    {
        if (current.Length == 0)
            (current, spare) = (new double[Size], new double[Size]);
        x.CopyTo(current, 0);
        for (int k = 0; k < Sizes.Length; k++)
            Transform(k, grids[k].ToGrid, grids[k].ToStates);
    }

    private void AddHarmonic(Harmonic term, double[] source, double[] target)
    {
        if (periodic == 0)
        {
            for (int i = 0; i < target.Length; i++)
                target[i] = term.Real[i] * source[i];
            return;
        }

        int count = Charges.Count;
        int[] before = Charges.Before(term.M);
        for (int block = 0; block < Copies * points; block++)
        {
            double even = term.Real[block % points];
            double odd = term.Imaginary[block % points];
            Span<double> from = source.AsSpan(block * count, count);
            Span<double> to = target.AsSpan(block * count, count);
            for (int i = 0; i < before.Length; i++)
            {
                int j = before[i];
                if (j >= 0)
                    to[i] += even * from[j] + odd * from[count - 1 - j];
            }
        }
    }

    /// <summary>Applies a matrix to one axis of the current vector.</summary>
    private void Transform(int axis, double[] matrix, double[] transposed)
    {
        int n = Sizes[axis];
        int stride = Basis.Stride(axis);
        if (stride == 1)
            Dense.Multiply(current, transposed, spare, Size / n, n, n);
        else
        {
            for (int start = 0; start < Size; start += n * stride)
                Dense.Multiply(matrix, current.AsSpan(start), spare.AsSpan(start), n, n, stride);
        }
        (current, spare) = (spare, current);
    }
}
