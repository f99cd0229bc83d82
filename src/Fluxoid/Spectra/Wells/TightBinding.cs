using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>Levels above the ground level, their error, and the size of the last basis.</summary>
internal sealed record SettledLevels(double[] Levels, double Error, int BasisSize)
{
    public static SettledLevels Of(IStates states, double neglected, int basisSize) =>
        new(states.Levels.Map(level => level - states.Levels[0]), states.Error + neglected, basisSize);
}

/// <summary>
/// Variational tight binding (Weiss, DeGottardi, Koch and Ferguson, 2021). The basis is the Bloch sums
/// Σ exp(2πi g·t) |well + 2πt, quanta⟩ of oscillator states on every low well, and H c = E S c is solved with ever more
/// quanta until the levels settle.
/// </summary>
internal sealed class TightBinding
{
    public const int MostCoordinates = 16;

    /// <summary>
    /// The quartic terms join states four quanta apart, so a smaller basis can look settled when it is not.
    /// </summary>
    private const int FewestQuanta = 4;
    private const int MostQuanta = 60;

    /// <summary>The dense problem of this size takes tens of seconds, which is the default budget.</summary>
    private const double LargestBasis = 2600;

    /// <summary>The products that may go into one basis' elements, about half a minute's worth.</summary>
    private const double MostProducts = 1e10;

    /// <summary>
    /// After so many bases the rate at which they settle is known. If at that rate the largest would still miss by this
    /// factor, there is no use in going on.
    /// </summary>
    private const int StepsToJudge = 7;
    private const double HopelessFactor = 5;

    /// <summary>
    /// The overlap gets near singular. A ridge of this size on both matrices sends its null directions to a high
    /// energy, this many times the basis' own, and can only raise a level.
    /// </summary>
    private const double Ridge = 1e-9;
    private const double RidgeHeight = 10;

    /// <summary>The steps' ratio is capped here, so that their sum is at most three times the last.</summary>
    private const double SlowestRatio = 0.75;

    /// <summary>Parity can leave one step nearly idle, so this share of the step before counts too.</summary>
    private const double EarlierShare = 0.3;

    private readonly QuantumProblem problem;
    private readonly Wells wells;
    private readonly WellStates states;
    private readonly int copies;

    private TightBinding(QuantumProblem problem, Wells wells)
    {
        this.problem = problem;
        this.wells = wells;
        states = new(problem, wells.Lowest);
        copies = problem.Offsets.Any(offset => offset != Math.Round(offset)) ? 2 : 1;
    }

    /// <summary>Why the method does not apply to a circuit; null if it does.</summary>
    public static string? Obstacle(Netlist netlist, DegreesOfFreedom freedom)
    {
        if (freedom.MasslessNonlinear is [_, ..] bare)
            return $"tight-binding needs a capacitance on every junction's nodes, "
                + $"and {netlist.NameAll(bare)} lack one; add them, or use effective";
        int[] unbounded = Arrays.Where(netlist.Wiring.Roles.Length, b => netlist.Wiring.Roles[b] == Role.Extended);
        return unbounded.Length == 0
            ? null
            : $"tight-binding needs every nonlinear element to be periodic, and {netlist.NameAll(unbounded)} is "
                + "not; use exact or effective";
    }

    /// <summary>Whether the least basis that can be trusted is within the budget.</summary>
    public static bool Fits(int coordinates, double budget) =>
        coordinates <= MostCoordinates
        && Maths.Binomial(FewestQuanta + coordinates, coordinates) <= LargestBasis * Math.Cbrt(budget);

    public static SettledLevels Solve(QuantumProblem problem, LevelGoal goal)
    {
        if (Obstacle(problem.Model.Netlist, problem.Freedom) is { } obstacle)
            throw new NoAnswerException(obstacle);
        for (double reach = 0; ; )
        {
            var wells = new Wells(problem, goal.Levels, reach);
            if (problem.HasFlatWell && wells.Kept.Count > 1)
                throw new NoAnswerException(
                    "tight-binding needs separate wells, and these are flat or run together; leave the method out"
                );
            var settled = new TightBinding(problem, wells).Settle(goal);
            if (wells.Hold(settled.Levels[^1]))
                return settled with { Levels = settled.Levels.Map(level => level - settled.Levels[0]) };
            reach = settled.Levels[^1];
        }
    }

    private static double Change(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - a[0] - (y - b[0]))).Max();

    /// <summary>The levels here are measured from the potential's floor.</summary>
    private SettledLevels Settle(LevelGoal goal)
    {
        var history = new List<double[]>();
        double error = double.NaN;
        for (int quanta = 1; ; quanta++)
        {
            if (!IsAffordable(Math.Max(quanta, FewestQuanta)))
                throw Unsettled(error);
            if (SizeAt(quanta) < goal.Levels + 1 || Diagonalise(quanta, goal.Levels) is not { } levels)
                continue;
            history.Add(levels);
            if (history.Count < 3 || quanta < FewestQuanta)
                continue;

            double last = Change(history[^1], history[^2]);
            double before = Change(history[^2], history[^3]);
            double ratio = Math.Min(SlowestRatio, last / (before + Maths.Tiny));
            error = Math.Max(last * Math.Max(1, ratio / (1 - ratio)), EarlierShare * before);
            double allowed = goal.Tolerance * (levels[^1] - levels[0]);
            if (error <= allowed)
                return new(levels, error, (int)SizeAt(quanta));
            if (
                history.Count > StepsToJudge
                && error * Math.Pow(RateOf(history), StepsLeft(quanta)) > HopelessFactor * allowed
            )
                throw Unsettled(error);
        }
    }

    /// <summary>
    /// The factor by which the change has lately fallen in a step. Steps go in pairs, for parity's sake.
    /// </summary>
    private static double RateOf(List<double[]> history) =>
        Math.Min(1, Math.Sqrt(Change(history[^1], history[^3]) / Change(history[^3], history[^5])));

    private int StepsLeft(int quanta) => Enumerable.Range(quanta + 1, MostQuanta).TakeWhile(FitsMemory).Count();

    private bool FitsMemory(int quanta) =>
        quanta <= MostQuanta && SizeAt(quanta) * copies <= LargestBasis * Math.Cbrt(problem.Budget);

    /// <summary>
    /// Each pair of states has an element for each image of a well, and each term of the Hamiltonian.
    /// </summary>
    private bool IsAffordable(int quanta)
    {
        if (!FitsMemory(quanta))
            return false;
        int images = new WellImages(states, problem.Freedom, quanta).Near(new double[problem.Freedom.Dynamic]).Count;
        return Maths.Square(SizeAt(quanta)) / 2 * images * states.Terms <= MostProducts * problem.Budget;
    }

    private static NoAnswerException Unsettled(double error)
    {
        string reached = double.IsNaN(error) ? "" : $", at an error of about {Text.Number(error, "G2")} GHz";
        return new(
            $"tight-binding would not settle within the budget{reached}, as the wells are too many, too flat or too "
                + "shallow; leave the method out, or ask for a looser tolerance, fewer levels or a larger budget"
        );
    }

    private double SizeAt(int quanta) => Maths.Binomial(quanta + problem.Freedom.Dynamic, quanta) * wells.Kept.Count;

    /// <summary>Null if the basis does not yet hold that many levels.</summary>
    private double[]? Diagonalise(int quanta, int levels)
    {
        int size = (int)SizeAt(quanta) * copies;
        var (hamiltonian, overlap) = Assemble(quanta, size);
        double high = RidgeHeight * (wells.TopLevel + quanta * states.Frequencies.Max());
        for (int i = 0; i < size; i++)
        {
            overlap[i * size + i] += Ridge;
            hamiltonian[i * size + i] += Ridge * high;
        }
        var values = SymmetricEigen.Generalised(hamiltonian, overlap, size, levels * copies).Values;
        return values.Length < levels * copies || values[^1] > high / 2
            ? null
            : Arrays.Fill(levels, k => values[k * copies]);
    }

    private MatrixPair Assemble(int quanta, int size)
    {
        var basis = new OscillatorProducts(problem.Freedom.Dynamic, quanta);
        var images = new WellImages(states, problem.Freedom, quanta);
        var whole = new MatrixPair(new double[size * size], new double[size * size]);
        var centres = wells.Kept.ConvertAll(well => states.ToModes(Dense.Difference(well.Place, wells.Lowest.Place)));
        for (int bra = 0; bra < centres.Count; bra++)
        {
            for (int ket = 0; ket <= bra; ket++)
            {
                foreach (var (turns, apart) in images.Near(Dense.Difference(centres[ket], centres[bra])))
                {
                    var block = states.Elements(basis, centres[bra], apart);
                    var target = new BlockPlace(bra, ket, basis.Count, Math.Tau * Dense.Dot(turns, problem.Offsets));
                    Add(whole.Hamiltonian, size, block.Hamiltonian, target);
                    Add(whole.Overlap, size, block.Overlap, target);
                }
            }
        }
        return whole;
    }

    /// <summary>
    /// Adds a block times exp(i angle), and its adjoint. A complex entry is written as a real 2 × 2 rotation.
    /// </summary>
    private void Add(double[] matrix, int size, double[] block, BlockPlace place)
    {
        var (sin, cos) = Math.SinCos(place.Angle);
        double[] rotation = copies == 1 ? [cos] : [cos, -sin, sin, cos];
        for (int i = 0; i < block.Length; i++)
        {
            for (int part = 0; part < rotation.Length; part++)
            {
                int row = (place.Bra * place.States + i / place.States) * copies + part / 2;
                int column = (place.Ket * place.States + i % place.States) * copies + part % 2;
                matrix[row * size + column] += block[i] * rotation[part];
                if (place.Bra != place.Ket)
                    matrix[column * size + row] += block[i] * rotation[part];
            }
        }
    }

    /// <summary>The block between two wells of some states each, and its Bloch phase.</summary>
    private readonly record struct BlockPlace(int Bra, int Ket, int States, double Angle);
}
