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
    private double work, error = double.NaN;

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
        var charges = new ChargeBasis(Frame.Spread, problem.Freedom.Periodic);
        while (Size(sizes, charges) < levels + 4) (sizes, charges) = (sizes.Map(n => Rounded(n + 2)), charges.Grown(1.2));
        for (Eigenstates? last = null; ;)
        {
            if (sizes.Any(n => n > HermiteGrid.Largest) || Size(sizes, charges) * (20.0 * levels + 100) > MostNumbers * problem.Run.Budget) throw Unsettled("the basis outgrew memory");
            var states = Diagonalise(sizes, charges, last ?? Sketch(sizes), 1);
            double allowed = Allowed(states.Levels), rounding = 4 * Maths.Epsilon * Dense.Largest(states.Hamiltonian.Diagonal);
            if (last is not null) error = Math.Max(rounding, Change(states.Levels, last.Levels));
            if (error <= allowed) return Checked(states with { Error = error });
            if (rounding > allowed) throw Unsettled("rounding errors are too large, as a tiny capacitance makes some energies huge");

            // Whichever directions are cut short grow by a large step, and the rest by a small one.
            bool[] cut = problem.Freedom.Dynamic > 1 ? states.EdgeEnergies().Map(energy => energy > allowed) : [last is not null, last is not null];
            double small = problem.Freedom.Dynamic > 1 ? 0.08 : 0.15;
            (sizes, charges, last) = (Maths.Fill(sizes.Length, k => Rounded(sizes[k] + Math.Max(2, (int)(sizes[k] * (cut[k] ? 0.35 : small))))), charges.Grown(cut[^1] ? 1.2 : 1.08), states);
        }
    }

    // Few distinct sizes keep the cache of grids small.
    private static int Rounded(int n) => n <= 32 ? n : n <= 128 ? (n + 3) / 4 * 4 : (n + 15) / 16 * 16;

    private static double Size(int[] sizes, ChargeBasis charges) => sizes.Aggregate((double)charges.Count, (a, b) => a * b);

    /// <summary>Rough vectors from a much smaller basis, which save a large one most of its iterations.</summary>
    private Eigenstates? Sketch(int[] sizes)
    {
        if (problem.Freedom.Dynamic < 3) return null;
        var (fewer, charges) = (sizes.Map(n => Math.Max(4, n * 2 / 3)), new ChargeBasis(Frame.Spread.Map(entry => entry / 2), problem.Freedom.Periodic));
        return Size(fewer, charges) > 20 * levels && fewer.Zip(sizes).All(pair => pair.First <= pair.Second) ? Diagonalise(fewer, charges, null, 30) : null;
    }

    /// <summary>One level alone is a ground energy, which must settle itself; otherwise only the spacings must.</summary>
    private double Change(double[] now, double[] before) => levels == 1 ? Math.Abs(now[0] - before[0])
        : Enumerable.Range(1, levels - 1).Max(k => Math.Abs(now[k] - now[0] - (before[k] - before[0])));

    private double Allowed(double[] values) => Math.Max(tolerance * (levels == 1 ? problem.Lowest : values[levels - 1] - values[0]), 1e-11 * problem.Highest);

    private NoAnswerException Unsettled(string why) =>
        new($"the levels did not settle: {why}{(double.IsNaN(error) ? "" : $", at an error of about {Text.Number(error, "G2")} GHz")}; ask for a looser tolerance, fewer levels, a larger budget or another method");

    private static Eigenstates Checked(Eigenstates states) =>
        states.Hamiltonian.HasEnds && states.Vectors.Take(states.Levels.Length).Sum(states.Hamiltonian.WeightBeyond) > 1e-7
            ? throw new NoAnswerException("the levels reach the end of the effective potential's branch; give the junctions their capacitances and use born-oppenheimer or exact")
            : states;

    private Eigenstates Diagonalise(int[] sizes, ChargeBasis charges, Eigenstates? last, double slack)
    {
        var hamiltonian = new Hamiltonian(problem, Frame, sizes, charges, grid =>
            new(problem, Sample, grid, ownPotential is null, 0.1 * tolerance * Math.Max(problem.Highest - problem.Lowest, problem.Lowest)));

        // Spare vectors, some of them fresh, catch levels that a smaller basis did not have.
        int copies = hamiltonian.Copies, wanted = copies * levels, count = wanted + copies * (2 + levels / 8), size = hamiltonian.Size;
        if (size <= Math.Max(LargestDense, 8 * wanted) || problem.Freedom.Dynamic == 1)
        {
            Spend(2.0 * size * size * size);
            var (eigen, toBasis) = hamiltonian.Diagonalise();
            var lowest = eigen.Lowest(Math.Min(count, size));
            return new(hamiltonian, levels, lowest, new(() => eigen.Vectors(lowest).Map(x => toBasis(x))));
        }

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
            double residual = Math.Sqrt(0.05 * Allowed([.. ritz.Where((_, i) => i % copies == 0)]) * gap) * (preciseVectors && slack == 1 ? 0.01 : slack);
            return k < wanted || (preciseVectors && slack == 1) ? residual : Math.Max(residual, 0.1 * (ritz[k] - ritz[wanted - 1]));
        }) ?? throw Unsettled("the eigensolver stalled");
        return new(hamiltonian, levels, values, new(vectors));

        void Spend(double amount)
        {
            problem.Run.Cancellation.ThrowIfCancellationRequested();
            if ((work += amount) > WorkPerBudget * problem.Run.Budget) throw Unsettled("the work budget ran out");
        }
    }
}
