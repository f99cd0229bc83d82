using Fluxoid.Circuits;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>The two methods that give the levels of the port alone.</summary>
internal sealed class PortLevels(Circuit circuit, PortValues expansion, RunOptions run, PointLog log)
{
    private readonly Netlist netlist = circuit.Netlist;
    private readonly Network<Real> network = circuit.Netlist.Nominal();
    private readonly DegreesOfFreedom freedom = new(circuit.Netlist, []);

    public Levelled Solve(SpectrumMethod method, LevelGoal goal, SpectrumOptions options)
    {
        log.Report(freedom.Concerns());
        var (problem, potential) = method == SpectrumMethod.Effective ? Effective() : SlowPort(goal.Tolerance);
        var states = ExactSolver.Solve(problem, goal, potential);
        double frequency = expansion.Frequency * Math.Sqrt(problem.Charging()[0] / expansion.Charging);
        double neglected = new OmittedModes(circuit, run, log.Whole).Judge(
            method,
            frequency,
            states.Levels[^1] - states.Levels[0]
        );
        return new(
            method,
            SettledLevels.Of(states, neglected, (int)states.Hamiltonian.Basis.Count),
            problem.Freedom.Dynamic,
            StateReport.Of(states, potential, options)
        );
    }

    private (QuantumProblem, IPotential) Effective()
    {
        netlist.JoinedPort("effective");
        if (!(expansion.Charging > 0))
            throw new NoAnswerException(
                "the port has no capacitance or no minimum, so there is no one-body Hamiltonian"
            );
        var oneBody = OneBody.Of(netlist, expansion.Charging);
        var arms = BranchedArms.Of(oneBody, network);
        if (arms.Folds)
        {
            throw new NoAnswerException(
                $"the arm {arms.NamesIn(netlist)} is multivalued, so the effective potential is branched; "
                    + $"{OneBody.AdviceFor(netlist, arms)}"
            );
        }
        var problem = Problem(oneBody, arms);
        SingleValuedness.Check(problem);
        if (arms.Any)
        {
            string names = arms.NamesIn(netlist);
            log.Report(
                new Concern(
                    WarningKind.Method,
                    $"{names} are kept on their principal branch, so phase slips there are left out"
                )
            );
        }
        return (problem, new RelaxedPotential(problem));
    }

    private (QuantumProblem, IPotential) SlowPort(double tolerance)
    {
        var port = netlist.JoinedPort("born-oppenheimer");
        if (!freedom.IsDynamic(port.From, port.To))
            throw new NoAnswerException("born-oppenheimer needs the port's nodes to be joined by capacitances");
        BornOppenheimer.RefuseLarge(freedom.Dynamic - 1);
        if (BranchedArms.Of(netlist, network) is { Any: true } arms)
            throw BranchedArms.Refusal(arms.NamesIn(netlist));

        var whole = Problem(netlist, BranchedArms.None);
        SingleValuedness.Check(whole);
        double charging = PortVoltage.Of(whole.Freedom, whole.Charging()).Charging;
        var outer = Problem(OneBody.Of(netlist, charging), BranchedArms.None);
        return (outer, new BornOppenheimer(netlist, outer, tolerance));
    }

    private QuantumProblem Problem(Netlist of, BranchedArms principal) =>
        new(QuantumModel.Whole(QuantumTape.Constant(), of, principal), [], network, run.Budget, log);
}
