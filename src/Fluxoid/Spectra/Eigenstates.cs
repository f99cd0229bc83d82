namespace Fluxoid.Spectra;

/// <summary>The low eigenpairs of a Hamiltonian: those of the wanted levels, then a few spare ones.</summary>
internal sealed record Eigenstates(
    Hamiltonian Hamiltonian,
    int Wanted,
    double[] Values,
    Lazy<double[][]> LazyVectors,
    double Error = double.NaN
)
{
    /// <summary>
    /// The edge of the basis: its last two oscillator states, one of each parity, and its charge states past this
    /// depth.
    /// </summary>
    private const double EdgeDepth = 0.93;

    /// <summary>
    /// Levels closer than this share of the highest are degenerate, as far as the eigensolver can tell.
    /// </summary>
    private const double SameShare = 1e-9;

    /// <summary>
    /// Conjugate gradients stop at this share of the first residual; they take tens of steps, and fail at the limit.
    /// </summary>
    private const double ResidualShare = 1e-11;

    private const int MostSteps = 5000;

    /// <summary>The wanted levels, from the potential's floor.</summary>
    public double[] Levels => Arrays.Fill(Wanted, k => Values[k * Hamiltonian.Copies]);

    /// <summary>The lowest level that is not wanted, roughly; the top wanted one if the basis has no more.</summary>
    public double NextLevel => Values[Math.Min(Wanted * Hamiltonian.Copies, Values.Length - 1)];

    public double[][] Vectors => LazyVectors.Value;

    public double[] Vector(int level) => Vectors[level * Hamiltonian.Copies];

    /// <summary>
    /// The most energy that a wanted level has at the edge of each ξ, and then at that of the charges.
    /// </summary>
    public double[] EdgeEnergies()
    {
        var (sizes, charges) = Hamiltonian.Basis;
        return
        [
            .. Enumerable.Range(0, sizes.Length).Select(OfAxis),
            EnergyIn(i => charges.Depths[i % charges.Count] > EdgeDepth),
        ];

        double OfAxis(int axis)
        {
            int stride = Hamiltonian.Basis.Stride(axis);
            return EnergyIn(i => i / stride % sizes[axis] >= sizes[axis] - 2);
        }

        double EnergyIn(Func<int, bool> isEdge)
        {
            int[] edge = Arrays.Where(Hamiltonian.Size, isEdge);
            return Enumerable
                .Range(0, Wanted)
                .Select(Vector)
                .Max(x => edge.Sum(i => x[i] * x[i] * Hamiltonian.Diagonal[i]));
        }
    }

    /// <summary>The vectors, written in a larger basis.</summary>
    public IEnumerable<double[]> Embedded(Hamiltonian larger)
    {
        ProductBasis own = Hamiltonian.Basis;
        ProductBasis other = larger.Basis;
        int[] charges = [.. own.Charges.States.Select(other.Charges.IndexOf)];
        int[] strides = Arrays.Fill(own.Sizes.Length, own.Stride);
        int[] otherStrides = Arrays.Fill(own.Sizes.Length, other.Stride);
        int half = (int)own.Count;
        int otherHalf = (int)other.Count;
        int[] places = Arrays.Fill(Hamiltonian.Size, i =>
        {
            int place = charges[i % charges.Length] + i / half * otherHalf;
            for (int k = 0; k < strides.Length; k++)
                place += i / strides[k] % own.Sizes[k] * otherStrides[k];
            return place;
        });
        return Vectors.Select(x =>
        {
            var y = new double[larger.Size];
            for (int i = 0; i < x.Length; i++)
                y[places[i]] = x[i];
            return y;
        });
    }

    /// <summary>A level's series in the parameters.</summary>
    public Perturbation Expand(int level, List<Orders> orders)
    {
        int own = level * Hamiltonian.Copies;
        List<double[]> partners = [.. Vectors.Where((_, k) => k != own && IsDegenerate(k))];
        return new(
            Values[own],
            Vectors[own],
            partners,
            (order, x) => Hamiltonian.ApplyChange(orders.IndexOf(order), x),
            null,
            Resolve
        );

        bool IsDegenerate(int k) => Math.Abs(Values[k] - Values[own]) <= SameShare * Math.Abs(Values[^1]);

        double[] Resolve(double[] rest)
        {
            var change = SolveAbove(Values[own], rest);
            foreach (int k in Arrays.Where(Values.Length, k => !IsDegenerate(k)))
                Dense.AddScaled(change, Dense.Dot(Vectors[k], rest) / (Values[k] - Values[own]), Vectors[k]);
            return change;
        }
    }

    /// <summary>(H - λ)⁻¹ above all the known vectors, where it is positive definite, by conjugate gradients.</summary>
    private double[] SolveAbove(double value, double[] rest)
    {
        double[] x = new double[rest.Length];
        double[] direction = new double[rest.Length];
        double[] image = new double[rest.Length];
        double[] residual = ProjectAbove([.. rest]);
        double enough = ResidualShare * Dense.Norm(rest);
        double lastProduct = 1;
        for (int i = 0; Dense.Norm(residual) > enough; i++)
        {
            Interruption.Poll();
            if (i == MostSteps)
                return x.Map(_ => double.NaN);
            double[] guess = [.. residual];
            Hamiltonian.Precondition(Math.Abs(Values[^1]), guess);
            double product = Dense.Dot(residual, ProjectAbove(guess));
            Dense.AddScaled(guess, product / lastProduct, direction);
            direction = guess;
            lastProduct = product;

            Hamiltonian.Apply(direction, image);
            Dense.AddScaled(image, -value, direction);
            double step = product / Dense.Dot(direction, ProjectAbove(image));
            Dense.AddScaled(x, step, direction);
            Dense.AddScaled(residual, -step, image);
        }
        return x;
    }

    private double[] ProjectAbove(double[] vector)
    {
        foreach (var known in Vectors)
            Dense.AddScaled(vector, -Dense.Dot(known, vector), known);
        return vector;
    }
}
