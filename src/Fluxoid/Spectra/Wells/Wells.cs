using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>A minimum of the potential.</summary>
/// <param name="Height">Its height above the lowest.</param>
/// <param name="Level">That of its harmonic ground level.</param>
/// <param name="Place">Its dynamic coordinates.</param>
/// <param name="Hessian">Its Hessian in them, by rows.</param>
/// <param name="Phases">Its branches' phases.</param>
internal sealed record Well(double Height, double Level, double[] Place, double[] Hessian, double[] Phases);

/// <summary>
/// The wells that some low levels can live in. Their harmonic ladders say roughly how high those levels reach, and so
/// which wells matter. That is only a guess, so a solver must ask <see cref="Hold"/> of the levels that it finds.
/// </summary>
internal sealed class Wells
{
    /// <summary>A well is kept if its bottom is less than this many quanta above the top level.</summary>
    private const double SpareQuanta = 1.5;

    /// <summary>
    /// A known reach is widened by this factor, so that the next solution cannot pass it by its own error.
    /// </summary>
    private const double ReachMargin = 1.05;

    private readonly QuantumProblem problem;
    private readonly double lowestOmitted = double.PositiveInfinity;

    /// <param name="problem">The circuit.</param>
    /// <param name="levels">How many levels are wanted.</param>
    /// <param name="reach">A height above the floor that they are known to reach.</param>
    public Wells(QuantumProblem problem, int levels, double reach = 0)
    {
        this.problem = problem;
        List<double> ladder = [];
        double widest = 0;
        foreach (var phases in problem.Minima)
        {
            Interruption.Poll();
            double height = problem.Network.Potential(phases) - problem.Floor;
            if (ladder.Count >= levels && height > Math.Max(ladder[^1], reach) + SpareQuanta * widest)
            {
                lowestOmitted = height;
                break;
            }

            double[] hessian = problem.StiffnessAt(phases);
            double[] frequencies = problem.Oscillators(hessian).Frequencies;
            Kept.Add(new(height, height + frequencies.Sum() / 2, Locate(phases), hessian, phases));
            widest = Math.Max(widest, frequencies.DefaultIfEmpty().Max());
            ladder.AddRange(Rungs(Kept[^1].Level, frequencies, levels));
            KeepLowest(ladder, levels);
        }
        GroundLevel = ladder[0];
        TopLevel = Math.Max(ladder[^1], ReachMargin * reach);
    }

    public List<Well> Kept { get; } = [];
    public Well Lowest => Kept[0];

    /// <summary>Rough heights above the floor of the ground level and of the top wanted one.</summary>
    public double GroundLevel { get; }

    public double TopLevel { get; }
    public double Span => TopLevel - GroundLevel;

    /// <summary>A basis need not cover a well whose harmonic level is above this, by half a quantum.</summary>
    public double Ceiling => TopLevel + 0.5 * Span;

    /// <summary>
    /// A forest of the stiffest branches, whose phases fix the nodes' without ambiguity: inductors, then strong
    /// junctions.
    /// </summary>
    private Graph StiffForest =>
        field ??= Graph.Forest(
            Network.Wiring.Nodes,
            Network.Wiring.Ends,
            Network.Wiring.Inductive.Edges.OrderBy(b =>
                Network.Branches[b].Law.IsPeriodic
                    ? -Network.Branches[b].Law.CurvatureScale.Value
                    : double.NegativeInfinity
            )
        );

    private SparseLdl<Real> LeastSquares =>
        field ??= problem.Freedom.All.Factor(
            Network.Branches.Map<Branch<Real>, Real>(branch => branch.Law.IsSource ? 0 : 1),
            new Real[Network.Couplings.Length]
        );

    private Network<Real> Network => problem.Network;

    /// <summary>
    /// Whether every well whose bottom lies below a level was in the basis. Two bases that agree cannot show that.
    /// </summary>
    public bool Hold(double topLevel) =>
        lowestOmitted > topLevel
        && (topLevel <= Ceiling || Kept.Skip(1).All(well => well.Height > topLevel || well.Level <= Ceiling));

    private static List<double> Rungs(double ground, double[] frequencies, int count)
    {
        List<double> sums = [ground];
        foreach (double frequency in frequencies)
        {
            int before = sums.Count;
            for (int i = 0; i < before * (count - 1); i++)
                sums.Add(sums[i] + frequency);
            KeepLowest(sums, count);
        }
        return sums;
    }

    private static void KeepLowest(List<double> levels, int count)
    {
        levels.Sort();
        levels.RemoveRange(Math.Min(count, levels.Count), Math.Max(0, levels.Count - count));
    }

    /// <summary>The coordinates that give the same drops across the branches as the nodes' phases do.</summary>
    private double[] Locate(double[] phases)
    {
        var branches = Network.Branches;
        var nodes = StiffForest.Potentials<Real>(b =>
            (branches[b].Law.IsPeriodic ? Maths.Wrap(phases[b]) : phases[b]) - branches[b].Flux.Value
        );
        var rises = branches.Map(branch => branch.Law.IsSource ? default : nodes[branch.To] - nodes[branch.From]);
        return LeastSquares.Solve(problem.Freedom.All.Forces(rises))[..problem.Freedom.Dynamic].AsDoubles();
    }
}
