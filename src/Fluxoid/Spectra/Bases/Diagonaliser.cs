namespace Fluxoid.Spectra;

/// <summary>Finds one Hamiltonian's low eigenpairs, densely or by iteration, within a budget of work.</summary>
/// <param name="goal">What is wanted.</param>
/// <param name="topLevel">The top level's rough height, which sets the preconditioner.</param>
/// <param name="budget">The work allowed, as a multiple of the default.</param>
/// <param name="allowedError">The error allowed on some levels.</param>
/// <param name="unsettled">Makes the error for a reason to give up.</param>
internal sealed class Diagonaliser(
    LevelGoal goal,
    double topLevel,
    double budget,
    Func<double[], double> allowedError,
    Func<string, Exception> unsettled
)
{
    /// <summary>A dense solver is the faster up to this size, or this many states for each level.</summary>
    private const int LargestDense = 160;
    private const int DenseStatesPerLevel = 8;

    /// <summary>Floating-point operations at the default budget: about a minute.</summary>
    private const double WorkPerBudget = 4e11;

    /// <summary>
    /// Each vector takes at least about so many steps, and each step this much for each amplitude and vector.
    /// </summary>
    private const double StepsPerVector = 15;
    private const double MixingWork = 25;

    /// <summary>The eigensolver's own error may be this share of the allowed one.</summary>
    private const double SolverShare = 0.05;

    /// <summary>Residuals are this many times the usual for a sketch, and for vectors that will be used.</summary>
    private const double SketchSlack = 30;
    private const double PreciseSlack = 0.01;

    /// <summary>
    /// A gap is taken as at least this share of the levels' span; a spare level must only be located to this share of
    /// its gap.
    /// </summary>
    private const double LeastGapShare = 0.01;
    private const double SpareShare = 0.1;

    private double work;

    /// <summary>Gives up at once if some solutions in a basis would use up the budget.</summary>
    public void RefuseAhead(ProductBasis basis, int solves)
    {
        double vectors = VectorsFor(goal.Levels);
        double perState = 4.0 * basis.Sizes.Sum() + MixingWork * vectors;
        double iterative = basis.Count * perState * vectors * StepsPerVector;
        if (work + solves * Math.Min(iterative, DenseWork(basis.Count)) > WorkPerBudget * budget)
            throw unsettled("they would take more than the work budget");
    }

    /// <summary>Starts from the states of a smaller basis, if there are any.</summary>
    public Eigenstates Solve(Hamiltonian hamiltonian, Eigenstates? start) =>
        Solve(hamiltonian, start, goal.PreciseVectors ? PreciseSlack : 1);

    public Eigenstates Sketch(Hamiltonian hamiltonian) => Solve(hamiltonian, null, SketchSlack);

    /// <summary>Spare vectors, some of them fresh, catch levels that a smaller basis did not have.</summary>
    private static int VectorsFor(int levels) => levels + 2 + levels / 8;

    private static double DenseWork(double size) => 2 * size * size * size;

    private Eigenstates Solve(Hamiltonian hamiltonian, Eigenstates? start, double slack)
    {
        int size = hamiltonian.Size;
        int wanted = hamiltonian.Copies * goal.Levels;
        int count = hamiltonian.Copies * VectorsFor(goal.Levels);
        if (size <= Math.Max(LargestDense, DenseStatesPerLevel * wanted) || hamiltonian.Dimensions == 1)
        {
            Spend(DenseWork(size));
            var (eigen, toBasis) = hamiltonian.Diagonalise();
            var lowest = eigen.Lowest(Math.Min(count, size));
            return new(hamiltonian, goal.Levels, lowest, new(() => eigen.Vectors(lowest).Map(toBasis)))
            {
                Lowest = more => Pairs(eigen.Lowest(Math.Min(more, size))),
            };

            Eigenpairs Pairs(double[] values) => new(values, eigen.Vectors(values).Map(toBasis));
        }

        var davidson = new Davidson(size, Apply, (_, x) => hamiltonian.Precondition(topLevel, x), Spend);
        var (values, vectors) = davidson.Solve(Guesses(hamiltonian, start, count), count, Residual)
            ?? throw unsettled("the eigensolver stalled");
        return new(hamiltonian, goal.Levels, values, new(vectors));

        void Apply(double[] x, double[] y)
        {
            Spend(hamiltonian.Cost);
            hamiltonian.Apply(x, y);
        }

        // A Ritz value is off by about residual² / gap.
        double Residual(double[] ritz, int k)
        {
            double gap = Math.Max(ritz[^1] - ritz[Math.Min(k, wanted - 1)], LeastGapShare * (ritz[^1] - ritz[0]));
            double allowed = allowedError([.. ritz.Where((_, i) => i % hamiltonian.Copies == 0)]);
            double residual = slack * Math.Sqrt(SolverShare * allowed * gap);
            bool isSpare = k >= wanted && slack != PreciseSlack;
            return isSpare ? Math.Max(residual, SpareShare * (ritz[k] - ritz[wanted - 1])) : residual;
        }
    }

    private List<double[]> Guesses(Hamiltonian hamiltonian, Eigenstates? start, int count)
    {
        var random = new SeededRandom(hamiltonian.Size);
        List<double[]> guesses = [.. start?.Embedded(hamiltonian) ?? []];
        do guesses.Add(hamiltonian.Diagonal.Map(energy => random.Signed() / Maths.Square(energy + topLevel)));
        while (guesses.Count < count + 2);
        return guesses;
    }

    private void Spend(double amount)
    {
        Interruption.Poll();
        work += amount;
        if (work > WorkPerBudget * budget)
            throw unsettled("the work budget ran out");
    }
}
