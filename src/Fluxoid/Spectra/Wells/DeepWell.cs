using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>
/// What is lost by keeping to the lowest well: other wells, and tunnelling to its own periodic images. The way to any
/// image winds a cut through the junctions, and so at least one in a spanning forest of those that spread least. A
/// junction with the zero-point variance σ² slips at about f exp(-4/σ²), and more readily the further it swings.
/// </summary>
internal sealed class DeepWell
{
    /// <summary>The slips' prefactor, as a multiple of the fastest mode, with room to spare.</summary>
    private const double AttemptFactor = 30;

    /// <summary>
    /// Another well's lowest level must lie this factor above the top level, as both are only roughly known.
    /// </summary>
    private const double WellMargin = 1.2;

    private readonly QuantumProblem problem;
    private readonly double[] frequencies;

    /// <summary>For each mode, each branch's shift.</summary>
    private readonly double[][] shifts;

    public DeepWell(QuantumProblem problem)
    {
        this.problem = problem;
        var modes = problem.Oscillators(problem.StiffnessAt(problem.Minima[0]));
        frequencies = modes.Frequencies;
        shifts = modes.Shapes.Map(shape => problem.Tangent(problem.Minima[0], shape));
    }

    private double GroundLevel => frequencies.Sum() / 2;

    /// <summary>Whether some of the lowest levels keep to the well, to a share of their height.</summary>
    public bool Holds(int levels, double tolerance)
    {
        double span = new Wells(problem, Math.Max(2, levels)).Span;
        return !HasRival(span) && Slips(span) <= tolerance * span;
    }

    /// <summary>
    /// The error of the levels up to a height above the floor. Throws if another well has some of them.
    /// </summary>
    public double ErrorAt(double top)
    {
        double span = Math.Max(0, top - GroundLevel);
        return HasRival(span)
            ? throw new NoAnswerException("fock keeps one well, and another holds some of the levels")
            : Slips(span);
    }

    /// <summary>
    /// A softer well has less zero-point energy, so its levels can lie lower than its bottom suggests.
    /// </summary>
    private bool HasRival(double span) =>
        problem.OmittedMinima.Exists(phases =>
        {
            double height = problem.Network.Potential(phases) - problem.Floor;
            double zeroPoint = problem.Oscillators(problem.StiffnessAt(phases)).Frequencies.Sum() / 2;
            return height + zeroPoint - GroundLevel < WellMargin * span;
        });

    private double Slips(double span)
    {
        var network = problem.Network;
        var actions = Arrays.Fill(network.Branches.Length, b =>
            network.Branches[b].Law.IsPeriodic ? ActionOf(b, span) : double.PositiveInfinity
        );
        var forest = Graph.Forest(
            network.Wiring.Nodes,
            network.Wiring.Ends,
            network.Wiring.Inductive.Edges.OrderByDescending(b => actions[b])
        );
        return AttemptFactor * frequencies[^1] * forest.Edges.Where(forest.InForest).Sum(b => Math.Exp(-actions[b]));
    }

    private double ActionOf(int branch, double span)
    {
        double variance = frequencies.Select((f, k) => Maths.Square(shifts[k][branch]) / (2 * f)).Sum();

        // All of the span in one mode that it can excite gives the amplitude √(2 span) / f.
        double swing = frequencies
            .Select((f, k) => f > WellMargin * span ? 0 : Math.Abs(shifts[k][branch]) * Math.Sqrt(2 * span) / f)
            .Max();
        double reached = Math.Abs(Maths.Wrap(problem.Minima[0][branch])) + swing;
        return 4 / variance * Maths.Square(Math.Max(0, 1 - reached / Math.PI));
    }
}
