using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expressions;
using Fluxoid.Quantities;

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
    private readonly WarningLog log = new(extent => Locate(extent, Across(options)));
    private CurveQuantities? quantities;

    public Table Run()
    {
        if (options.Points is < 2 or > MostPoints || options.Turns is not (> 0 and <= MostTurns))
            throw new InputException($"a curve takes 2 to {MostPoints} points, and up to {MostTurns} turns");
        log.Add(netlist.Warnings);
        if (options.Quantities is [_, ..] asked)
            quantities = new(circuit.Ask(Request.Parse(asked), []) with { TracesFlux = options.Loop }, run.Budget, log);
        if (options.Loop)
            return OfLoop();

        var (from, to) = netlist.JoinedPort("the curve");
        var chain = new Chain(from, to, netlist.Wiring.Inductive.Path(from, to));
        bool isOneChain = chain.Edges.Count == network.Branches.Length && network.Couplings.Length == 0;
        if (isOneChain && new Arm(network, chain, solver.Shapes) is { IsLinear: false, IsReducible: true } arm)
            return OfArm(arm, network, phase => phase - arm.Flux.Middle, phases => phases);
        return ByContinuation(chain);
    }

    private static Column Across(CurveOptions options) => options.Loop ? new("flux", "Phi0") : new("phase", "rad");

    /// <summary>A spot here is a row, with its first column as its one input.</summary>
    private static string Locate(Extent extent, Column across) =>
        extent.First.Inputs is [_]
            ? extent.Locate(spot => $"{across.Name} = {Text.Number(spot.Inputs[0])} {across.Unit}")
            : "";

    private Table OfLoop()
    {
        if (netlist.Blocks.FindAll(block => !block.IsBridge) is [var only])
        {
            var cut = only.Cut(network);
            if (solver.LoopOf(only, cut) is { } loop)
                return OfArm(loop, cut, phase => phase / Math.Tau, InEveryCopy(only));
        }
        throw new NoAnswerException(
            "the flux curve needs a circuit with one kind of single loop that holds a junction; trace the port instead"
        );
    }

    /// <summary>From a loop's phases to the circuit's, in which the elements outside the loops are at rest.</summary>
    private Func<double[], double[]> InEveryCopy(Block loop)
    {
        bool needsRest = quantities is not null && netlist.Blocks.Exists(block => block.IsBridge);
        double[] whole = needsRest ? GroundPhases() : new double[network.Branches.Length];
        return phases =>
        {
            foreach (int[] copy in loop.Copies)
            {
                for (int b = 0; b < copy.Length; b++)
                    whole[copy[b]] = phases[b];
            }
            return whole;
        };
    }

    private Table OfArm(Arm arm, Network<Real> owner, Func<double, double> shown, Func<double[], double[]> inCircuit)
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
            {
                log.Add(LeftRange);
                continue;
            }
            double[] row = [shown(at.Phase), at.Current / Units.Amperes.Scale, at.Energy, at.Slope > 0 ? 1 : 0, s];
            rows.Add(quantities?.Extend(new(row, inCircuit(phases))) ?? row);
        }
        return Tabulate([.. Shared, new("free_phase", "rad")], rows);
    }

    private double[] GroundPhases()
    {
        var (states, doubts) = solver.Solve(network, new(run.Budget) { Window = 0 }).Lowest();
        if (states is not [var ground])
            throw new NoAnswerException("the circuit has no minimum to start the curve from");

        // A flat ground state is as good a start as any.
        foreach (var concern in (doubts & ~Doubts.Degenerate).Concerns())
            log.Add(concern);
        return ground.Phases();
    }

    private Table ByContinuation(Chain path)
    {
        var continuation = new PortContinuation(network, path, GroundPhases(), options);
        CurveHalf left = continuation.Walk(-1);
        CurveHalf right = continuation.Walk(1);
        if (left.End == CurveEnd.Stalled || right.End == CurveEnd.Stalled)
            log.Add(WarningKind.Study, "the curve ends early, where branches meet");
        if (left.End == CurveEnd.LeftRange || right.End == CurveEnd.LeftRange)
            log.Add(LeftRange);
        var points = left.Points.Skip(1).Reverse().Concat(right.Points);
        return Tabulate(Shared, [.. points.Select(point => quantities?.Extend(point) ?? point.Row)]);
    }

    private Table Tabulate(Column[] own, List<double[]> rows) =>
        Table.OfRows([Across(options), .. own, .. quantities?.Columns ?? []], rows, run.Publish(log));
}
