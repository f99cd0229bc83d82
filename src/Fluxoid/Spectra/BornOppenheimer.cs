using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>The Born-Oppenheimer potential: the ground level of the inner nodes, with the port's phase held.</summary>
internal sealed class BornOppenheimer
{
    private readonly QuantumMachines machines;
    private readonly Network<Real> atZero;
    private readonly double[] pull;
    private readonly double tolerance;
    private readonly RunOptions run;
    private readonly Action<string> warn;

    /// <summary>Holding the port joins its nodes, with its phase as a flux on the branches at the first.</summary>
    public BornOppenheimer(Netlist netlist, (int From, int To) port, double tolerance, RunOptions run, Action<string> warn)
    {
        (this.tolerance, this.run, this.warn) = (tolerance, run, warn);
        var branches = netlist.Network.Branches;
        pull = branches.Map(branch => branch.Incidence(port.From));
        var held = netlist with
        {
            Network = netlist.Network with { Branches = branches.Map(branch => branch with { From = Join(branch.From), To = Join(branch.To) }) },
            Capacitors = [.. netlist.Capacitors.Select(c => c with { From = Join(c.From), To = Join(c.To) }).Where(c => c.From != c.To)],
            OffsetCharges = netlist.OffsetCharges.FindAll(offset => offset.Node != port.From),
            CopiesAreAlike = false,
        };
        atZero = held.Network.Map<Real>(term => term.Value);
        int inner = new DegreesOfFreedom(held, []).Dynamic;
        if (inner > ExactSolver.MostCoordinates - 1) throw new NoAnswerException($"born-oppenheimer handles up to {ExactSolver.MostCoordinates - 1} inner degrees of freedom, and this circuit has {inner}");
        machines = new(QuantumModel.Plain(new(), held, []));

        int Join(int node) => node == port.From ? port.To : node;
    }

    public double At(double phase)
    {
        var network = atZero with { Branches = [.. atZero.Branches.Select((branch, b) => branch with { Flux = branch.Flux + pull[b] * phase })] };
        var problem = new QuantumProblem(machines, [], network, 1, run, warn);
        return problem.Floor + (problem.Freedom.Dynamic == 0 ? 0 : new ExactSolver(problem, 1, 0.01 * tolerance, false).Solve().Levels[0]);
    }
}
