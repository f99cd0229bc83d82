namespace Fluxoid.Spectra;

/// <summary>What a solver is asked for.</summary>
/// <param name="Levels">How many levels must settle.</param>
/// <param name="Tolerance">To what share of the top one's height.</param>
internal sealed record LevelGoal(int Levels, double Tolerance)
{
    /// <summary>Whether the vectors must be as good as the levels.</summary>
    public bool PreciseVectors { get; init; }

    /// <summary>An error in GHz that must be met as well.</summary>
    public double Finest { get; init; } = double.PositiveInfinity;
}

/// <summary>
/// Diagonalises a problem in growing bases until two in a row agree, and no well below the levels is left out.
/// </summary>
internal sealed class ExactSolver
{
    public const int MostCoordinates = 4;

    /// <summary>With light junctions a coordinate needs only a few charge states, and more can be tried.</summary>
    public const int MostIfLight = 6;

    /// <summary>In one deep well a mode needs only a few states.</summary>
    public const int MostInOneWell = 7;

    /// <summary>
    /// The numbers that the default budget lets an iterative solver hold, 2 GB; and its vectors for each level, and
    /// besides.
    /// </summary>
    private const double MostNumbers = 2.5e8;
    private const double VectorsPerLevel = 20;
    private const double SpareVectors = 100;

    /// <summary>The first basis has at least this many states more than the levels.</summary>
    private const int SpareStates = 4;

    /// <summary>
    /// How an oscillator axis grows: by a large share if it cuts a level short, and else by a small one, which only
    /// has to test the result. With one coordinate that test is cheap, and is made surer.
    /// </summary>
    private const double LargeStep = 0.35;
    private const double SmallStep = 0.08;
    private const double LoneSmallStep = 0.15;

    /// <summary>An axis with this many times the allowed error at its edge cannot settle in the next step.</summary>
    private const double FarTooShort = 3000;

    /// <summary>The steps of the charge ellipsoid's radius.</summary>
    private const double LargeChargeFactor = 1.2;
    private const double SmallChargeFactor = 1.08;

    /// <summary>
    /// No level can be asked to settle below this share of its height, which is near the eigensolver's rounding.
    /// </summary>
    public const double FinestShare = 1e-11;

    /// <summary>Fourier terms below this share of the allowed error are dropped.</summary>
    private const double NegligibleShare = 0.1;

    /// <summary>A weight below this on a stand-in potential moves a level by less than the default tolerance.</summary>
    private const double LargestWeightBeyond = 1e-7;

    private readonly QuantumProblem problem;
    private readonly Wells wells;
    private readonly LevelGoal goal;
    private readonly IPotential potential;
    private readonly FirstBasis first;
    private readonly Diagonaliser diagonaliser;
    private readonly double tolerance;
    private double error = double.NaN;

    /// <summary>Whether the basis has grown along every axis since the last.</summary>
    private bool isTest = true;

    private ExactSolver(QuantumProblem problem, Wells wells, LevelGoal goal, IPotential potential)
    {
        this.problem = problem;
        this.wells = wells;
        this.goal = goal;
        this.potential = potential;
        tolerance = Math.Min(goal.Tolerance, goal.Finest / Math.Max(wells.Span, wells.GroundLevel));
        first = new(problem, wells, tolerance);
        diagonaliser = new(goal, wells.TopLevel, problem.Budget, Allowed, Unsettled);
    }

    /// <summary>The levels in the circuit's own potential.</summary>
    public static Eigenstates Solve(QuantumProblem problem, LevelGoal goal)
    {
        SingleValuedness.Check(problem);
        return Solve(problem, goal, new RelaxedPotential(problem));
    }

    public static Eigenstates Solve(QuantumProblem problem, LevelGoal goal, IPotential potential)
    {
        for (double reach = 0; ; )
        {
            var wells = new Wells(problem, goal.Levels, reach);
            var states = new ExactSolver(problem, wells, goal, potential).Settle();
            if (wells.Hold(states.Levels[^1]))
                return states;
            reach = states.Levels[^1];
        }
    }

    /// <summary>As many levels of a Hamiltonian that differs from a solved one's only in its offset charges.</summary>
    public static Eigenstates Again(Eigenstates states, Hamiltonian other, LevelGoal goal)
    {
        var wells = new Wells(other.Problem, goal.Levels);
        var solver = new ExactSolver(other.Problem, wells, goal, new RelaxedPotential(other.Problem));
        return solver.diagonaliser.Solve(other, states) with { Error = states.Error, Changes = states.Changes };
    }

    /// <summary>Few distinct sizes keep the cache of grids small.</summary>
    private static int Rounded(int n) =>
        n <= 32 ? n
        : n <= 128 ? (n + 3) / 4 * 4
        : (n + 15) / 16 * 16;

    private Eigenstates Settle()
    {
        var basis = new ProductBasis(
            first.Oscillators.Map(axis => Rounded(axis.States)),
            new(first.ChargeSpread, problem.Freedom.Periodic)
        );
        while (basis.Count < goal.Levels + SpareStates)
            basis = new(basis.Sizes.Map(n => Rounded(n + 2)), basis.Charges.Grown(LargeChargeFactor));

        for (Eigenstates? last = null; ; )
        {
            double numbers = basis.Count * (VectorsPerLevel * goal.Levels + SpareVectors);
            if (basis.Sizes.Any(n => n > HermiteGrid.Largest) || numbers > MostNumbers * problem.Budget)
                throw Unsettled("the basis outgrew memory");

            diagonaliser.RefuseAhead(basis, solves: last is null ? 2 : 1);
            var states = diagonaliser.Solve(Build(basis), last ?? Sketch(basis));

            double allowed = Allowed(states.Levels);
            double rounding = 4 * Maths.Epsilon * Dense.Largest(states.Hamiltonian.Diagonal);
            if (last is not null)
            {
                RefuseBeyond(states);
                error = Math.Max(rounding, Change(states.Levels, last.Levels));
            }
            if (error <= allowed && isTest)
                return states with { Error = error, Changes = Dense.Difference(last!.Levels, states.Levels) };
            if (rounding > allowed)
                throw Unsettled("rounding errors are too large, as a tiny capacitance makes some energies huge");

            basis =
                problem.Freedom.Dynamic > 1
                    ? Grown(basis, states.EdgeEnergies(), allowed)
                    : GrownAlone(basis, last is not null);
            last = states;
        }
    }

    /// <summary>While one axis is far too short, a test of the others would only add to the cost.</summary>
    private ProductBasis Grown(ProductBasis basis, double[] edges, double allowed)
    {
        isTest = edges.Max() < FarTooShort * allowed;
        bool hasMany = problem.Freedom.Dynamic > MostCoordinates;
        int[] sizes = Arrays.Fill(basis.Sizes.Length, k => edges[k] > allowed
                ? Step(basis.Sizes[k], LargeStep, hasMany ? 1 : 2)
            : isTest ? Step(basis.Sizes[k], SmallStep, hasMany ? 1 : 2)
            : basis.Sizes[k]);
        var charges =
            edges[^1] > allowed ? basis.Charges.Grown(LargeChargeFactor)
            : isTest ? basis.Charges.Grown(SmallChargeFactor)
            : basis.Charges;
        return new(sizes, charges);
    }

    private static ProductBasis GrownAlone(ProductBasis basis, bool hasFailed) =>
        new(
            basis.Sizes.Map(n => Step(n, hasFailed ? LargeStep : LoneSmallStep, least: 2)),
            basis.Charges.Grown(hasFailed ? LargeChargeFactor : SmallChargeFactor)
        );

    private static int Step(int size, double share, int least) => Rounded(size + Math.Max(least, (int)(size * share)));

    private Hamiltonian Build(ProductBasis basis)
    {
        double negligible = NegligibleShare * tolerance * Math.Max(wells.Span, wells.GroundLevel);
        return new(problem, first.Axes, first.Oscillators, basis, grid => new(problem, potential, grid, negligible));
    }

    /// <summary>Rough vectors from a much smaller basis, which save a large one most of its iterations.</summary>
    private Eigenstates? Sketch(ProductBasis basis)
    {
        if (problem.Freedom.Dynamic < 3)
            return null;
        var charges = new ChargeBasis(first.ChargeSpread.Map(entry => entry / 2), problem.Freedom.Periodic);
        var smaller = new ProductBasis(basis.Sizes.Map(n => Math.Max(SpareStates, n * 2 / 3)), charges);
        bool fitsInside = smaller.Sizes.Zip(basis.Sizes).All(pair => pair.First <= pair.Second);
        return fitsInside && smaller.Count > VectorsPerLevel * goal.Levels ? diagonaliser.Sketch(Build(smaller)) : null;
    }

    /// <summary>
    /// One level alone is a ground energy, which must settle itself; otherwise only the spacings must.
    /// </summary>
    private double Change(double[] now, double[] before) =>
        goal.Levels == 1
            ? Math.Abs(now[0] - before[0])
            : Enumerable.Range(1, goal.Levels - 1).Max(k => Math.Abs(now[k] - now[0] - (before[k] - before[0])));

    private double Allowed(double[] levels)
    {
        double height = goal.Levels == 1 ? wells.GroundLevel : levels[goal.Levels - 1] - levels[0];
        return Math.Max(Math.Min(goal.Tolerance * height, goal.Finest), FinestShare * wells.TopLevel);
    }

    private NoAnswerException Unsettled(string why)
    {
        string reached = double.IsNaN(error) ? "" : $", at an error of about {Text.Number(error, "G2")} GHz";
        return new(
            $"the levels did not settle: {why}{reached}; ask for a looser tolerance, fewer levels, a larger "
                + "budget or another method"
        );
    }

    private void RefuseBeyond(Eigenstates states)
    {
        if (!states.Hamiltonian.HasStandIns)
            return;
        if (
            Enumerable.Range(0, goal.Levels).Select(states.Vector).Sum(states.Hamiltonian.WeightBeyond)
            <= LargestWeightBeyond
        )
            return;
        throw new NoAnswerException(
            problem.Model.OnPrincipalBranch
                ? "the levels reach the end of the effective potential's branch; give the junctions their "
                    + "capacitances and use born-oppenheimer or exact"
                : "the levels reach beyond the range of a nonlinear element; widen the range, if its energy "
                    + "holds that far, or ask for fewer levels"
        );
    }
}
