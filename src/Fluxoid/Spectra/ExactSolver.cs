namespace Fluxoid.Spectra;

/// <summary>Diagonalises a problem in growing bases until two in a row agree.</summary>
internal sealed class ExactSolver
{
    public const int MostCoordinates = 4;

    private const int LargestDense = 160;
    private const double WorkPerBudget = 4e11, MostNumbers = 2.5e8;

    private readonly QuantumProblem problem;
    private readonly Func<double[], int, Samples>? ownPotential;
    private readonly int levels;
    private readonly double tolerance;
    private readonly bool preciseVectors;
    private double work;

    /// <param name="problem">The circuit.</param>
    /// <param name="levels">How many levels must settle.</param>
    /// <param name="tolerance">To what share of the top one's height.</param>
    /// <param name="preciseVectors">Whether the vectors will be used too.</param>
    /// <param name="potential">Replaces the circuit's own potential.</param>
    public ExactSolver(QuantumProblem problem, int levels, double tolerance, bool preciseVectors, Func<double[], int, Samples>? potential = null)
    {
        (this.problem, this.levels, this.tolerance, this.preciseVectors, ownPotential) = (problem, levels, tolerance, preciseVectors, potential);
        Frame = new(problem, tolerance);
        Sample = potential ?? new PotentialSampler(problem).At;
    }

    public Frame Frame { get; }
    public Func<double[], int, Samples> Sample { get; }

    public Eigenstates Solve()
    {
        int[] sizes = Frame.Sizes.Map(Rounded);
        double radius = Frame.Radius, error = double.NaN;
        for (Eigenstates? last = null; ;)
        {
            problem.Run.Cancellation.ThrowIfCancellationRequested();
            var charges = new ChargeBasis(Frame.Spread, problem.Freedom.Periodic, radius);
            double size = sizes.Aggregate((double)charges.Count, (a, b) => a * b);
            if (sizes.Any(n => n > HermiteGrid.Largest) || size * (20.0 * levels + 100) > MostNumbers * problem.Run.Budget) throw Unsettled("the basis outgrew memory", error);
            bool growCharges = problem.Freedom.Periodic > 0;
            if (size >= levels + 4 && (last is null || size > last.Hamiltonian.Size / last.Hamiltonian.Copies))
            {
                var hamiltonian = new Hamiltonian(problem, Frame, [.. sizes], charges, grid =>
                    new(problem, Sample, grid, ownPotential is null, 0.1 * tolerance * Math.Max(problem.Highest - problem.Lowest, problem.Lowest)));
                var states = Diagonalise(hamiltonian, last, () => error);
                double allowed = Allowed(states.Levels), rounding = 4 * Maths.Epsilon * Dense.Largest(hamiltonian.Diagonal);
                if (last is not null) error = Math.Max(rounding, Change(states.Levels, last.Levels));
                if (error <= allowed) return Checked(states with { Error = error });
                if (rounding > allowed) throw Unsettled("rounding errors are too large, as a tiny capacitance makes some energies huge", rounding);
                last = states;

                // Whichever directions are cut short grow by a large step, and the rest by a small one.
                var cut = problem.Freedom.Dynamic > 1 ? states.EdgeEnergies() : [double.IsNaN(error) ? 0 : 10 * allowed, double.IsNaN(error) ? 0 : 10 * allowed];
                for (int k = 0; k < sizes.Length; k++) sizes[k] = Rounded(sizes[k] + Math.Max(2, (int)(sizes[k] * (cut[k] > allowed ? 0.35 : 0.15))));
                radius *= cut[^1] > allowed ? 1.2 : 1.1;
                continue;
            }
            sizes = sizes.Map(n => Rounded(n + 2));
            if (growCharges) radius *= 1.2;
        }

        // Few distinct sizes keep the cache of grids small.
        static int Rounded(int n) => n <= 32 ? n : n <= 128 ? (n + 3) / 4 * 4 : (n + 31) / 32 * 32;
    }

    /// <summary>One level alone is a ground energy, which must settle itself; otherwise only the spacings must.</summary>
    private double Change(double[] now, double[] before) => levels == 1 ? Math.Abs(now[0] - before[0])
        : Enumerable.Range(1, levels - 1).Max(k => Math.Abs(now[k] - now[0] - (before[k] - before[0])));

    private double Allowed(double[] values) => Math.Max(tolerance * (levels == 1 ? problem.Lowest : values[levels - 1] - values[0]), 1e-11 * problem.Highest);

    private static NoAnswerException Unsettled(string why, double error) =>
        new($"the levels did not settle: {why}{(double.IsNaN(error) ? "" : $", at an error of about {Text.Number(error, "G2")} GHz")}; ask for a looser tolerance, fewer levels, a larger budget or another method");

    private static Eigenstates Checked(Eigenstates states) =>
        states.Hamiltonian.HasEnds && states.Vectors.Take(states.Levels.Length).Sum(states.Hamiltonian.WeightBeyond) > 1e-7
            ? throw new NoAnswerException("the levels reach the end of the effective potential's branch; give the junctions their capacitances and use born-oppenheimer or exact")
            : states;

    private Eigenstates Diagonalise(Hamiltonian hamiltonian, Eigenstates? last, Func<double> error)
    {
        int copies = hamiltonian.Copies, wanted = copies * levels, size = hamiltonian.Size;
        if (size <= Math.Max(LargestDense, 8 * wanted) || problem.Freedom.Dynamic == 1)
        {
            Spend(2.0 * size * size * size);
            var (eigen, toBasis) = hamiltonian.Diagonalise();
            var lowest = eigen.Lowest(wanted + 2 * copies);
            return new(hamiltonian, levels, lowest, new(() => eigen.Vectors(lowest).Map(x => toBasis(x))));
        }

        // Spare vectors, some of them fresh, catch levels that a smaller basis did not have.
        int count = wanted + copies * (2 + levels / 6);
        var random = new SeededRandom(size);
        double soft = problem.Highest;
        List<double[]> guesses = [.. last?.Embedded(hamiltonian) ?? []];
        do guesses.Add(hamiltonian.Diagonal.Map(energy => random.Signed() / Math.Pow(energy + soft, 2)));
        while (guesses.Count < count + 2);
        var (values, vectors) = new Davidson(size, (x, y) =>
        {
            Spend(hamiltonian.Cost);
            hamiltonian.Apply(x, y);
        }, (_, x) => Eigenstates.Precondition(hamiltonian, soft, x), Spend).Solve(guesses, count, (ritz, k) =>
        {
            // A Ritz value is off by about residual² / gap.
            double gap = Math.Max(ritz[^1] - ritz[Math.Min(k, wanted - 1)], 0.01 * (ritz[^1] - ritz[0]));
            double residual = Math.Sqrt(0.05 * Allowed([.. ritz.Where((_, i) => i % copies == 0)]) * gap) * (preciseVectors ? 0.01 : 1);
            return k < wanted || preciseVectors ? residual : Math.Max(residual, 0.1 * (ritz[k] - ritz[wanted - 1]));
        }) ?? throw Unsettled("the eigensolver stalled", error());
        return new(hamiltonian, levels, values, new(vectors));

        void Spend(double amount)
        {
            problem.Run.Cancellation.ThrowIfCancellationRequested();
            if ((work += amount) > WorkPerBudget * problem.Run.Budget) throw Unsettled("the work budget ran out", error());
        }
    }
}
