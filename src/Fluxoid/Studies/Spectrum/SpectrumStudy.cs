using Fluxoid.Circuits;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Runs one of the four methods, and sets the expansion beside its levels.</summary>
internal sealed class SpectrumStudy
{
    /// <summary>Below the first of these, rounding decides; above the second, two bases can agree by chance.</summary>
    private const double FinestTolerance = 1e-12;
    private const double CoarsestTolerance = 0.1;

    private readonly Circuit circuit;
    private readonly SpectrumOptions options;
    private readonly RunOptions run;
    private readonly Netlist netlist;
    private readonly Network<Real> network;
    private readonly DegreesOfFreedom freedom;
    private readonly BranchedArms arms;
    private readonly WarningLog log = new();
    private readonly PointLog pointLog;
    private readonly PortValues expansion;

    public SpectrumStudy(Circuit circuit, SpectrumOptions options, RunOptions run)
    {
        if (options.Levels is < 1 or > Limits.Levels)
            throw new InputException($"ask for 1 to {Limits.Levels} levels");
        if (options.Tolerance is < FinestTolerance or > CoarsestTolerance or double.NaN)
            throw new InputException("the tolerance must be from 1e-12 to 0.1");
        this.circuit = circuit;
        this.options = options;
        this.run = run;
        netlist = circuit.Netlist;
        network = netlist.Nominal();
        pointLog = new(log);
        freedom = new(netlist, []);
        MethodChoice.RefuseStatic(freedom);
        arms = BranchedArms.Of(netlist, network);
        expansion = netlist.HasOscillator ? Expand() : new(double.NaN, double.NaN, double.NaN);
        log.Add(netlist.Warnings);
        pointLog.Report(freedom.Concerns());
    }

    public Spectrum Run()
    {
        var method = options.Method ?? MethodChoice.For(netlist, freedom, arms, run.Budget);
        try
        {
            return Run(method);
        }
        catch (NoAnswerException error)
            when (options.Method is null && method == SpectrumMethod.TightBinding && expansion.Charging > 0)
        {
            log.Add(
                WarningKind.Method,
                $"these are the port's levels alone, as the whole circuit's could not be had: {error.Message}"
            );
            return Run(SpectrumMethod.Effective);
        }
    }

    private Spectrum Run(SpectrumMethod method)
    {
        MethodChoice.Refuse(method, freedom, arms);
        var goal = new LevelGoal(Math.Max(2, options.Levels), options.Tolerance ?? method.DefaultTolerance())
        {
            PreciseVectors = options.States,
        };
        if (method == SpectrumMethod.TightBinding)
            return Result(
                method,
                TightBinding.Solve(Problem(netlist, BranchedArms.None), goal),
                freedom.Dynamic,
                StateReport.None
            );

        var (problem, potential) = method switch
        {
            SpectrumMethod.Exact => OwnPotential(Problem(netlist, BranchedArms.None)),
            SpectrumMethod.Effective => OwnPotential(Effective()),
            _ => SlowPort(goal.Tolerance),
        };
        var states = ExactSolver.Solve(problem, goal, potential);
        var settled = new SettledLevels(
            states.Levels.Map(level => level - states.Levels[0]),
            states.Error,
            (int)states.Hamiltonian.Basis.Count
        );
        if (method != SpectrumMethod.Exact)
            new OmittedModes(circuit, run, log).Warn(method, expansion.Frequency, settled.Levels[^1]);
        return Result(method, settled, problem.Freedom.Dynamic, StateReport.Of(problem, potential, states, options));
    }

    private static (QuantumProblem, IPotential) OwnPotential(QuantumProblem problem)
    {
        SingleValuedness.Check(problem);
        return (problem, new RelaxedPotential(problem));
    }

    /// <summary>The comparison with the levels is this expansion's test, so it needs no other.</summary>
    private PortValues Expand()
    {
        var evaluator = new Evaluator(
            new(circuit.Ask(Request.Parse(["f", "kerr", "charging"]), []) with { Exploring = true })
        );
        var ground = evaluator.Lowest(network, run.Budget * Worker.PointBudget, window: 0);
        return evaluator.Evaluate(new([], [], network, run.Budget, pointLog), ground) is [{ Values: var values }]
            ? new(values[0], values[1], values[2])
            : new(double.NaN, double.NaN, double.NaN);
    }

    private QuantumProblem Effective()
    {
        netlist.JoinedPort("effective");
        if (!(expansion.Charging > 0))
            throw new NoAnswerException(
                "the port has no capacitance or no minimum, so there is no one-body Hamiltonian"
            );
        var oneBody = OneBody.Of(netlist, expansion.Charging);
        var ownArms = BranchedArms.Of(oneBody, network);
        if (ownArms.Folds)
        {
            throw new NoAnswerException(
                $"the arm {ownArms.Names} is multivalued, so the effective potential is branched; "
                    + $"{OneBody.AdviceFor(netlist, ownArms)}"
            );
        }
        if (ownArms.Any)
            pointLog.Report(
                new Concern(
                    WarningKind.Method,
                    $"{ownArms.Names} are kept on their principal branch, so phase slips there are left out"
                )
            );
        return Problem(oneBody, ownArms);
    }

    private (QuantumProblem, IPotential) SlowPort(double tolerance)
    {
        var port = netlist.JoinedPort("born-oppenheimer");
        if (!freedom.IsDynamic(port.From, port.To))
            throw new NoAnswerException("born-oppenheimer needs the port's nodes to be joined by capacitances");
        BornOppenheimer.RefuseLarge(freedom.Dynamic - 1);
        if (arms.Any)
            throw BranchedArms.Refusal(arms.Names);

        var whole = Problem(netlist, BranchedArms.None);
        SingleValuedness.Check(whole);
        var outer = Problem(OneBody.Of(netlist, PortVoltage.Of(whole).Charging), BranchedArms.None);
        return (outer, new BornOppenheimer(netlist, outer, tolerance));
    }

    private QuantumProblem Problem(Netlist of, BranchedArms principal) =>
        new(new(QuantumModel.Constant(of, principal)), [], network, run.Budget, pointLog);

    private Spectrum Result(SpectrumMethod method, SettledLevels settled, int coordinates, StateReport states)
    {
        pointLog.EndPoint(new(0, []));
        return new()
        {
            Method = method,
            Levels = settled.Levels[..options.Levels],
            Error = settled.Error,
            DegreesOfFreedom = coordinates,
            BasisSize = settled.BasisSize,
            ExpansionFrequency = expansion.Frequency,
            ExpansionKerr = expansion.Kerr,
            PortFrequency = states.PortFrequency,
            PortKerr = states.PortKerr,
            ChargeElements = states.ChargeElements,
            PhaseElements = states.PhaseElements,
            Wavefunctions = states.Wavefunctions,
            Warnings = run.Publish(log),
        };
    }

    private readonly record struct PortValues(double Frequency, double Kerr, double Charging);
}
