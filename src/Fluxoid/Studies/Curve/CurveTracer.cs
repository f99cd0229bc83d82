using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>
/// The current-phase relation as a parametric curve: by the free phase for a chain, and by arc length for any other
/// dipole.
/// </summary>
internal sealed class CurveTracer(Circuit circuit, CurveOptions options, RunOptions run)
{
    private const int MostPoints = 1_000_000;
    private const int MostTurns = 1000;

    private static readonly Column[] Shared = [new("current", "A"), new("energy", "GHz"), new("stable", "")];
    private static readonly Concern LeftRange = new(
        WarningKind.NoValue,
        "the curve is left out where it takes a nonlinear element beyond its range"
    );

    private readonly Netlist netlist = circuit.Netlist;
    private readonly Network<Real> network = circuit.Netlist.Nominal();
    private readonly CircuitSolver solver = new(circuit.Netlist.Blocks);
    private readonly WarningLog log = new();

    public Table Run()
    {
        if (options.Points is < 2 or > MostPoints || options.Turns is not (> 0 and <= MostTurns))
            throw new InputException($"a curve takes 2 to {MostPoints} points, and up to {MostTurns} turns");
        log.Add(netlist.Warnings);
        if (options.Loop)
            return OfLoop();

        var (from, to) = netlist.JoinedPort("the curve");
        var chain = new Chain(from, to, netlist.Wiring.Inductive.Path(from, to));
        bool isOneChain = chain.Edges.Count == network.Branches.Length && network.Couplings.Length == 0;
        if (isOneChain && new Arm(network, chain, solver.Shapes) is { IsLinear: false, IsReducible: true } arm)
            return OfArm(arm, network, new("phase", "rad"), phase => phase - arm.Flux.Middle);
        return ByContinuation(chain);
    }

    private Table OfLoop()
    {
        if (netlist.Blocks.FindAll(block => !block.IsBridge) is [var only])
        {
            var cut = only.Cut(network);
            if (solver.LoopOf(only, cut) is { } loop)
                return OfArm(loop, cut, new("flux", "Phi0"), phase => phase / Math.Tau);
        }
        throw new NoAnswerException(
            "the flux curve needs a circuit with one kind of single loop that holds a junction; trace the port instead"
        );
    }

    private Table OfArm(Arm arm, Network<Real> owner, Column across, Func<double, double> shown)
    {
        var phases = new double[owner.Branches.Length];
        var sector = arm.Principal;
        var rows = new List<double[]>();
        for (int i = 0; i < options.Points; i++)
        {
            Interruption.Poll();
            double s = Math.Tau * options.Turns * ((double)i / (options.Points - 1) - 0.5);
            var at = arm.At(s, sector, phases);
            if (owner.LeavesRange(phases))
                log.Add(LeftRange);
            else
                rows.Add([shown(at.Phase), at.Current / Units.Amperes.Scale, at.Energy, at.Slope > 0 ? 1 : 0, s]);
        }
        return Table.OfRows([across, .. Shared, new("free_phase", "rad")], rows, run.Publish(log));
    }

    private Table ByContinuation(Chain path)
    {
        var (states, doubts) = solver.Solve(network, new(run.Budget) { Window = 0 }).Lowest();
        if (states is not [var ground])
            throw new NoAnswerException("the circuit has no minimum to start the curve from");

        // A flat ground state is as good a start as any.
        foreach (var concern in (doubts & ~Doubts.Degenerate).Concerns())
            log.Add(concern);

        var continuation = new PortContinuation(network, path, ground.Phases(), options);
        CurveHalf left = continuation.Walk(-1);
        CurveHalf right = continuation.Walk(1);
        if (left.End == CurveEnd.Stalled || right.End == CurveEnd.Stalled)
            log.Add(WarningKind.Study, "the curve ends early, where branches meet");
        if (left.End == CurveEnd.LeftRange || right.End == CurveEnd.LeftRange)
            log.Add(LeftRange);
        return Table.OfRows(
            [new("phase", "rad"), .. Shared],
            [.. left.Rows.Skip(1).Reverse(), .. right.Rows],
            run.Publish(log)
        );
    }
}
