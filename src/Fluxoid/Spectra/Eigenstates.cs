namespace Fluxoid.Spectra;

/// <summary>The low eigenpairs of a Hamiltonian: those of the wanted levels, then a few spare ones.</summary>
internal sealed record Eigenstates(Hamiltonian Hamiltonian, int Wanted, double[] Values, Lazy<double[][]> LazyVectors, double Error = double.NaN)
{
    public double[] Levels => Maths.Fill(Wanted, k => Values[k * Hamiltonian.Copies]);
    public double[][] Vectors => LazyVectors.Value;

    public double[] Vector(int level) => Vectors[level * Hamiltonian.Copies];

    public static void Precondition(Hamiltonian hamiltonian, double soft, double[] x)
    {
        soft = Math.Max(soft, 0.3 * hamiltonian.Corrugation);
        for (int i = 0; i < x.Length; i++) x[i] /= hamiltonian.Diagonal[i] + soft;
    }

    /// <summary>The most energy that a wanted level has in the last states of each ξ, and then in the outer charge states.</summary>
    public double[] EdgeEnergies()
    {
        var (sizes, charges) = (Hamiltonian.Sizes, Hamiltonian.Charges);
        return Maths.Fill(sizes.Length + 1, axis =>
        {
            int stride = Hamiltonian.Stride(axis);
            int[] edge = [.. Enumerable.Range(0, Hamiltonian.Size).Where(i => axis < sizes.Length ? i / stride % sizes[axis] >= sizes[axis] - 2 : charges.Depths[i % charges.Count] > 0.93)];
            return Enumerable.Range(0, Wanted).Select(Vector).Max(x => edge.Sum(i => x[i] * x[i] * Hamiltonian.Diagonal[i]));
        });
    }

    /// <summary>The vectors, written in a larger basis.</summary>
    public IEnumerable<double[]> Embedded(Hamiltonian larger)
    {
        int[] sizes = Hamiltonian.Sizes, charges = [.. Hamiltonian.Charges.States.Select(larger.Charges.IndexOf)];
        int[] strides = Maths.Fill(sizes.Length, Hamiltonian.Stride), largerStrides = Maths.Fill(sizes.Length, larger.Stride);
        int[] places = Maths.Fill(Hamiltonian.Size, i =>
        {
            int place = charges[i % charges.Length] + i / (Hamiltonian.Size / Hamiltonian.Copies) * (larger.Size / larger.Copies);
            for (int k = 0; k < sizes.Length; k++) place += i / strides[k] % sizes[k] * largerStrides[k];
            return place;
        });
        return Vectors.Select(x =>
        {
            var y = new double[larger.Size];
            for (int i = 0; i < x.Length; i++) y[places[i]] = x[i];
            return y;
        });
    }

    /// <summary>A level's series in the parameters.</summary>
    public Perturbation Expand(int level, List<Orders> orders)
    {
        int own = level * Hamiltonian.Copies;
        return new(Values[own], Vectors[own], [.. Vectors.Where((_, k) => k != own && Same(k))], (order, x) => Hamiltonian.ApplyChange(orders.IndexOf(order), x), null, rest =>
        {
            var change = SolveAbove(Values[own], rest);
            for (int k = 0; k < Values.Length; k++)
                if (!Same(k)) Dense.AddScaled(change, Dense.Dot(Vectors[k], rest) / (Values[k] - Values[own]), Vectors[k]);
            return change;
        });

        bool Same(int k) => Math.Abs(Values[k] - Values[own]) <= 1e-9 * Math.Abs(Values[^1]);
    }

    /// <summary>(H - λ)⁻¹ above all the known vectors, where it is positive definite, by conjugate gradients.</summary>
    private double[] SolveAbove(double value, double[] rest)
    {
        double[] x = new double[rest.Length], residual = Project([.. rest]), direction = new double[rest.Length], image = new double[rest.Length];
        double enough = 1e-11 * Dense.Norm(rest), before = 1;
        for (int i = 0; Dense.Norm(residual) > enough; i++)
        {
            if (i == 5000) return x.Map(_ => double.NaN);
            double[] guess = [.. residual];
            Precondition(Hamiltonian, Math.Abs(Values[^1]), guess);
            double product = Dense.Dot(residual, Project(guess));
            Dense.AddScaled(guess, product / before, direction);
            (direction, before) = (guess, product);
            Hamiltonian.Apply(direction, image);
            Dense.AddScaled(image, -value, direction);
            double step = product / Dense.Dot(direction, Project(image));
            Dense.AddScaled(x, step, direction);
            Dense.AddScaled(residual, -step, image);
        }
        return x;

        double[] Project(double[] vector)
        {
            foreach (var known in Vectors) Dense.AddScaled(vector, -Dense.Dot(known, vector), known);
            return vector;
        }
    }
}
