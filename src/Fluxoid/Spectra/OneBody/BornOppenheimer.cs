using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>The Born-Oppenheimer potential: the ground level of the inner nodes, with the port's phase held.</summary>
internal sealed class BornOppenheimer : IPotential
{
    /// <summary>
    /// The inner level must be smooth enough for the outer ones to settle on, so it settles this much further.
    /// </summary>
    private const double InnerShare = 0.01;

    private readonly QuantumModel inner;
    private readonly QuantumProblem outer;
    private readonly Network<Real> atZero;
    private readonly double[] pull;
    private readonly double tolerance;

    /// <summary>Holding the port joins its nodes, with its phase as a flux on the branches at the first.</summary>
    /// <param name="netlist">The whole circuit.</param>
    /// <param name="outer">The port alone.</param>
    /// <param name="tolerance">That of the port's levels.</param>
    public BornOppenheimer(Netlist netlist, QuantumProblem outer, double tolerance)
    {
        this.outer = outer;
        this.tolerance = tolerance;
        var port = netlist.Port!.Value;
        pull = netlist.Network.Branches.Map(branch => branch.Incidence(port.From));
        var held = Joined(netlist, node => node == port.From ? port.To : node, port.From);
        atZero = held.Nominal();

        inner = QuantumModel.Whole(QuantumTape.Constant(), held, BranchedArms.None);
    }

    public bool IsSumOfLaws => false;

    public static void RefuseLarge(int innerCoordinates)
    {
        const int Most = ExactSolver.MostCoordinates - 1;
        if (innerCoordinates > Most)
            throw new NoAnswerException(
                $"born-oppenheimer handles up to {Most} inner degrees of freedom, and this circuit has "
                    + $"{innerCoordinates}"
            );
    }

    public Samples At(double[] places, int count) => new([places.Map(PortPhase.Of(outer).At).Map(GroundLevel)]);

    private static Netlist Joined(Netlist netlist, Func<int, int> join, int gone)
    {
        var branches = netlist.Network.Branches.Map(branch =>
            branch with
            {
                From = join(branch.From),
                To = join(branch.To),
            }
        );
        var whole = netlist.Wiring;
        var wiring = new Wiring(
            whole.Nodes,
            branches.Map(branch => (branch.From, branch.To)),
            whole.Roles,
            whole.Families,
            whole.Coupled
        );
        return netlist.With(
            new(wiring, branches, netlist.Network.Couplings),
            [
                .. netlist
                    .Capacitors.Select(c => c with { From = join(c.From), To = join(c.To) })
                    .Where(c => c.From != c.To),
            ],
            Array.FindAll(netlist.OffsetCharges, offset => offset.Node != gone)
        );
    }

    private double GroundLevel(double phase)
    {
        var branches = Arrays.Fill(pull.Length, b =>
            atZero.Branches[b] with
            {
                Flux = atZero.Branches[b].Flux.Value + pull[b] * phase,
            }
        );
        var problem = new QuantumProblem(
            inner,
            [],
            new(atZero.Wiring, branches, atZero.Couplings),
            outer.Budget,
            outer.Log
        );
        if (problem.Freedom.Dynamic == 0)
            return problem.Floor;
        return problem.Floor
            + ExactSolver.Solve(problem, new(1, InnerShare * tolerance), new RelaxedPotential(problem)).Levels[0];
    }
}
