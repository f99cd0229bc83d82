using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>The current-phase relation as a parametric curve: by the free phase for a chain, and by arc length for any other dipole.</summary>
internal static class CurveTracer
{
    private static readonly Column[] Shared = [new("current", "A"), new("energy", "GHz"), new("stable", "")];

    public static Table Trace(Circuit circuit, CurveOptions options, RunOptions run)
    {
        if (options.Points is < 2 or > 1_000_000 || options.Turns is not (> 0 and <= 1000)) throw new InputException("a curve takes 2 to 1000000 points, and up to 1000 turns");
        var netlist = circuit.Netlist;
        var network = netlist.Network.Map<Real>(term => term.Value);
        var blocks = Block.Split(netlist);
        var solver = new CircuitSolver(blocks, netlist.Families);
        if (options.Loop)
        {
            return blocks.FindAll(block => !block.IsBridge) is [var block] && solver.LoopOf(block, block.Cut(network)) is { } loop
                ? OfArm(loop, block.Branches.Length, options, new("flux", "Phi0"), phase => phase / Math.Tau)
                : throw new NoAnswerException("the flux curve needs a circuit with one kind of single loop that holds a junction; trace the port instead");
        }
        var (from, to) = netlist.JoinedPort("the curve");
        var graph = network.InductiveGraph();
        var path = graph.Path(from, to);
        if (path.Count == network.Branches.Length && network.Couplings.Length == 0 && new Arm(network, new(from, to, path), netlist.Families, new()) is { IsLinear: false, IsReducible: true } arm)
            return OfArm(arm, path.Count, options, new("phase", "rad"), phase => phase - arm.Flux.Middle);

        var ground = solver.Solve(network, new(0, true, run.Budget, run.Cancellation));
        double[] start = ground.States.FirstOrDefault()?.Phases() ?? throw new NoAnswerException("the circuit has no minimum to start the curve from");
        var tracer = new Continuation(network, from, to, path, run);
        double origin = path.Sum(stride => stride.Sign * (start[stride.Edge] - network.Branches[stride.Edge].Flux.Value));
        if (path.Exists(stride => network.Branches[stride.Edge].Law.IsPeriodic)) origin = Maths.Wrap(origin);
        var (left, right) = (tracer.Walk(start, origin, -1, options), tracer.Walk(start, origin, 1, options));
        return Table.OfRows([new("phase", "rad"), .. Shared], [.. left.Skip(1).Reverse(), .. right],
            [.. tracer.Stalled ? ["the curve ends early, where branches meet"] : Array.Empty<string>(), .. ground.Complete || ground.States[0].Degenerate ? [] : new[] { Quantities.Remarks.Unproved }]);
    }

    private static Table OfArm(Arm arm, int branches, CurveOptions options, Column across, Func<double, double> shown)
    {
        var (phases, sector) = (new double[branches], arm.Principal);
        return Table.OfRows([across, .. Shared, new("free_phase", "rad")], Maths.Fill<double[]>(options.Points, i =>
        {
            double s = Math.Tau * options.Turns * ((double)i / (options.Points - 1) - 0.5);
            var at = arm.At(s, sector, phases);
            return [shown(at.Phase), at.Current / Units.Amperes.Scale, at.Energy, at.Slope > 0 ? 1 : 0, s];
        }), []);
    }

    /// <summary>Pseudo-arclength continuation of the equilibrium as a current is driven through the port.</summary>
    private sealed class Continuation(Network<Real> network, int from, int to, List<Stride> path, RunOptions run)
    {
        private readonly Coordinates free = Coordinates.AllFree(network);
        private readonly Landscape held = new(network, Coordinates.OfNodes(network, Held(network, from, to)));

        public bool Stalled { get; private set; }

        public List<double[]> Walk(double[] start, double origin, int way, CurveOptions options)
        {
            double longest = Math.Min(0.05, Math.Tau * options.Turns / options.Points), step = longest, current = 0;
            double[] phases = start, tangent = Shift(start, way);
            List<double[]> rows = [Row()];
            while (Math.Abs(Across(phases) - Across(start)) < Math.PI * options.Turns - 1e-9 && rows.Count < 20 * Math.Max(options.Points, 1000))
            {
                run.Cancellation.ThrowIfCancellationRequested();
                double[] next = [.. phases];
                Dense.AddScaled(next, step / Math.Max(Dense.Largest(tangent), Math.Abs(Across(tangent))), tangent);
                if (Correct(next, tangent, current, step) is { } reached)
                {
                    (tangent, phases, current, step) = ([.. next.Zip(phases, (a, b) => a - b)], next, reached, Math.Min(longest, 2 * step));
                    rows.Add(Row());
                }
                else if (Stalled |= (step /= 2) < 1e-9) break;
            }
            return rows;

            double[] Row() => [origin + Across(phases) - Across(start), current / Units.Amperes.Scale, network.Energy(phases), held.Inertia(phases, 1e-9).Index == 0 ? 1 : 0];
        }

        private static int[] Held(Network<Real> network, int from, int to)
        {
            var (graph, next) = (network.InductiveGraph(to), 0);
            return Maths.Fill(network.Nodes, node => node == from || graph.IsRoot(node) ? -1 : next++);
        }

        private double Across(double[] phases) => path.Sum(stride => stride.Sign * phases[stride.Edge]);

        /// <summary>A first direction: the port moved a little, and the inner nodes relaxed.</summary>
        private double[] Shift(double[] start, int way)
        {
            double[] moved = [.. start.Select((phase, b) => phase + 1e-4 * way * network.Branches[b].Incidence(from))];
            held.Converge(moved);
            return [.. moved.Zip(start, (a, b) => a - b)];
        }

        /// <summary>Newton's method at right angles to the tangent; returns the port's current, or null if it strays.</summary>
        private double? Correct(double[] phases, double[] tangent, double current, double step)
        {
            var drive = new Real[phases.Length];
            foreach (var (edge, sign) in path) drive[edge] = -sign;
            for (int i = 0; i < 12; i++)
            {
                // A slightly stiffer Hessian is still good enough to converge, and is not singular on a flat potential.
                var hessian = free.Hessian([.. network.Curvatures(phases.AsReals()).Select((k, b) => k + 1e-9 * network.Branches[b].Law.Stiffness())], network.Couplings);
                double[] response = Move(drive), move = Move([.. network.Currents(phases.AsReals()).Zip(drive, (own, unit) => own + unit * current)]);
                double more = -Dense.Dot(tangent, move) / Dense.Dot(tangent, response);
                Dense.AddScaled(move, more, response);
                Dense.AddScaled(phases, 1, move);
                current += more;
                if (!(Dense.Largest(move) < 0.3 * step + 1e-9)) return null;
                if (Dense.Largest(move) < 1e-10) return current;

                double[] Move(Real[] currents) => free.Shifts(hessian.Solve(free.Forces(currents))).Map(shift => shift.Value);
            }
            return null;
        }
    }
}
