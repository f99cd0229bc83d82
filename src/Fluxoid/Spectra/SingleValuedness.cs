using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>
/// Whether the massless nodes have one minimum at every place. That is proved if their energy is convex, or if they
/// all lie inside chains, which <see cref="BranchedArms"/> has already judged. Any other case can only be probed.
/// </summary>
internal sealed class SingleValuedness(QuantumProblem problem)
{
    private const int RandomTrials = 24;
    private const int WalksPerCoordinate = 3;

    /// <summary>
    /// A walk covers a turn and a half, in steps up to the first of these. A move that even the second cannot make
    /// small is a jump.
    /// </summary>
    private const double WalkLength = 3 * Math.PI;
    private const double LongestStep = 0.1;
    private const double ShortestStep = 1e-6;

    /// <summary>A small move takes no phase further than this.</summary>
    private const double SmallMove = 1.5 * LongestStep;

    /// <summary>Descents from random starts take steps of up to this.</summary>
    private const double DescentStep = 0.5;

    private readonly int size = problem.Freedom.Dynamic;
    private readonly Landscape massless = new(problem.Network, problem.Freedom.Massless);
    private SeededRandom random = new(0);

    /// <summary>Refuses a branched potential, and warns of one that is not proved to be unbranched.</summary>
    public static void Check(QuantumProblem problem)
    {
        var freedom = problem.Freedom;
        if (freedom.MasslessNonlinear.Length == 0 || problem.Model.OnPrincipalBranch)
            return;
        if (AllInChains(problem) || Convexity.IsProved(problem.Network, freedom.Massless, problem.Model.Solver.Shapes))
            return;

        string names = problem.Model.Netlist.NameAll(freedom.MasslessNonlinear);
        if (new SingleValuedness(problem).FindsBranch())
            throw BranchedArms.Refusal(names);
        problem.Log.Report(
            new Concern(
                WarningKind.Method,
                $"the nodes without capacitance between {names} were probed, not proved, to have one "
                    + "minimum everywhere",
                "give those elements their capacitances to be sure"
            )
        );
    }

    private static bool AllInChains(QuantumProblem problem)
    {
        var wiring = problem.Network.Wiring;
        var capacitances = problem.Model.Netlist.Capacitances;
        return wiring.Coupled.Length == 0
            && Arrays
                .Where(wiring.Nodes, node => problem.Freedom.Of(node).Massless >= 0)
                .All(node => wiring.Inductive.Leaving(node).Count <= 2 && capacitances.Masses.Leaving(node).Count == 0);
    }

    /// <summary>Whether the nodes jump on a walk, or settle differently from random starts.</summary>
    private bool FindsBranch()
    {
        for (int walk = 0; walk < (size == 1 ? 1 : WalksPerCoordinate * size); walk++)
        {
            var direction = walk < size ? Arrays.Unit(size, walk) : Draw(size, 1);
            if (Jumps(direction) || Jumps(direction.Map(x => -x)))
                return true;
        }

        var potential = new RelaxedPotential(problem);
        for (int trial = 0; trial < RandomTrials; trial++)
        {
            var first = potential.Relaxed(Draw(size, Math.PI), new double[problem.Network.Branches.Length]);
            var kick = problem.Freedom.Massless.Shifts(Draw(problem.Freedom.Massless.Count, Math.Tau).AsReals());
            var other = Dense.Moved(first, 1, kick.AsDoubles());
            if (
                massless.Descend(other, DescentStep)
                && problem.Network.Distance(first, other) > Tolerances.SameFlatPhase
            )
                return true;
        }
        return false;
    }

    private double[] Draw(int count, double reach) => Arrays.Fill(count, _ => reach * random.Signed());

    private bool Jumps(double[] direction)
    {
        double[] phases = problem.Minima[0];
        for (double walked = 0, step = LongestStep; walked < WalkLength; )
        {
            double[] moved = [.. phases];
            problem.Shift(moved, direction.Map(x => x * step));
            if (massless.Descend(moved) && problem.Network.Distance(moved, phases) < SmallMove)
            {
                phases = moved;
                walked += step;
                step = Math.Min(LongestStep, 2 * step);
                continue;
            }
            step /= 2;
            if (step < ShortestStep)
                return true;
        }
        return false;
    }
}
