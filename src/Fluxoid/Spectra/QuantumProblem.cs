using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>A minimum of the potential: its height above the lowest, that of its harmonic ground level, its dynamic coordinates, and its Hessian in them by rows.</summary>
internal sealed record Well(double Height, double Level, double[] Place, double[] Hessian, double[] Phases);

/// <summary>One thread's machines for a <see cref="QuantumModel"/>.</summary>
internal sealed class QuantumMachines(QuantumModel model)
{
    public QuantumModel Model => model;
    public Machine Potential { get; } = new(model.Potential, 64);
    public Machine Kinetics { get; } = new(model.Kinetics, 1);
    public CircuitSolver Solver { get; } = new(model.Blocks, model.Families);
}

/// <summary>A quantum model at one point: its kinetic matrix, and the wells that its low levels can live in.</summary>
internal sealed class QuantumProblem
{
    private readonly double[] kinetics;
    private readonly int d;

    public QuantumProblem(QuantumMachines machines, double[] inputs, Network<Real> network, int levels, RunOptions run, Action<string> warn)
    {
        (Machines, Inputs, Network, Run, d) = (machines, inputs, network, run, machines.Model.Freedom.Dynamic);
        kinetics = new double[d + Model.Orders.Count * d * (d + 1)];
        machines.Kinetics.Run(inputs, kinetics);
        foreach (var (b, source) in network.Branches.Index().Where(pair => pair.Item.Law.Kind == LawKind.Source && pair.Item.Law.Values[0] != 0.0))
        {
            if (new Graph(network.Nodes, [.. network.Ends.Where((_, e) => network.Branches[e].Law.Kind == LawKind.Inductor)]).Piece is var cluster && cluster[source.From] != cluster[source.To])
                throw new NoAnswerException($"the current of {Model.Netlist.BranchNames[b]} tilts the potential without limit, so there are no bound levels; use f, kerr and the barrier");
        }

        var (minima, complete) = machines.Solver.Solve(network, new(0, false, run.Budget, run.Cancellation));
        if (minima.Count == 0) throw new NoAnswerException("no minimum was found to build a basis on");
        if (!complete && !minima.Exists(state => state.Degenerate)) warn("the list of minima behind the basis was not proved complete");
        Floor = minima.Min(state => network.Energy(state.Phases(), withSources: true));

        // The wells' harmonic ladders say how high the wanted levels reach, and so which wells matter.
        var forest = StiffForest();
        var unit = Freedom.All.Hessian(Maths.Fill<Real>(network.Branches.Length, b => network.Branches[b].Law.Kind == LawKind.Source ? 0 : 1), [.. network.Couplings.Select(c => c with { Stiffness = 0 })]);
        var ladder = new List<double>();
        double widest = 0;
        foreach (var phases in minima.Select(state => state.Phases()).OrderBy(phases => network.Energy(phases, withSources: true)))
        {
            double height = network.Energy(phases, withSources: true) - Floor;
            if (ladder.Count >= levels && height > ladder[levels - 1] + 1.5 * widest) break;
            double[] hessian = Stiffness(phases), frequencies = Oscillators(hessian).Frequencies;
            Wells.Add(new(height, height + frequencies.Sum() / 2, Locate(phases, forest, unit), hessian, phases));
            widest = Math.Max(widest, frequencies.DefaultIfEmpty().Max());
            var rungs = frequencies.Aggregate(new List<double> { Wells[^1].Level }, (sums, f) =>
                [.. sums.SelectMany(sum => Enumerable.Range(0, levels).Select(n => sum + n * f)).Order().Take(levels)]);
            ladder = [.. ladder.Concat(rungs).Order().Take(levels)];
        }
        (Lowest, Highest) = (ladder[0], ladder[^1]);
    }

    public QuantumMachines Machines { get; }
    public QuantumModel Model => Machines.Model;
    public DegreesOfFreedom Freedom => Model.Freedom;
    public double[] Inputs { get; }
    public Network<Real> Network { get; }
    public RunOptions Run { get; }
    public List<Well> Wells { get; } = [];

    /// <summary>The potential's least value, and rough heights above it of the ground level and the top wanted one.</summary>
    public double Floor { get; }

    public double Lowest { get; }
    public double Highest { get; }

    public double[] Offsets => kinetics[..d];

    public double[] Charging(int order = 0) => kinetics.AsSpan(d + order * d * (d + 1), d * d).ToArray();

    public double[] ChargingTimesOffsets(int order) => kinetics.AsSpan(d + order * d * (d + 1) + d * d, d).ToArray();

    public (double[] Frequencies, double[][] Shapes) Oscillators(double[] hessian) => Oscillators(hessian, Charging(), d);

    /// <summary>The normal modes of 4 nᵀE n + qᵀK q / 2, scaled so that each one's kinetic energy is p²/2.</summary>
    public static (double[] Frequencies, double[][] Shapes) Oscillators(double[] hessian, double[] charging, int size)
    {
        double[] mass = charging.Map(entry => 8 * entry);
        Dense.Invert(mass, size);
        var (squares, shapes) = size == 1 ? ([hessian[0] / mass[0]], [[1 / Math.Sqrt(mass[0])]]) : SymmetricEigen.Generalised(hessian, mass, size, size);
        if (squares.Length < size) throw new NoAnswerException("the capacitances span too wide a range to quantise; leave out the tiny ones");

        // A flat well still confines on the scale of its charging energy.
        return ([.. squares.Zip(shapes, (square, shape) => Math.Sqrt(Math.Max(square, 1e-4 * Math.Pow(Dense.Dot(shape, shape), 2))))], shapes);
    }

    /// <summary>The branches' phases with the dynamic coordinates moved, and the massless ones not.</summary>
    public void Shift(double[] phases, ReadOnlySpan<double> move)
    {
        for (int b = 0; b < phases.Length; b++)
            foreach (var (i, weight) in Freedom.All.Row(b))
                if (i < d) phases[b] += weight * move[i];
    }

    /// <summary>A forest of the stiffest branches, whose phases fix the nodes' without ambiguity: inductors, then strong junctions.</summary>
    private Graph StiffForest()
    {
        var (sets, branches) = (new DisjointSets(Network.Nodes), Network.Branches);
        var edges = new List<int>();
        foreach (int b in Enumerable.Range(0, branches.Length).Where(b => branches[b].Law.Kind != LawKind.Source)
            .OrderBy(b => branches[b].Law.IsPeriodic ? -branches[b].Law.Stiffness() : double.NegativeInfinity))
        {
            if (sets.Find(branches[b].From) != sets.Find(branches[b].To)) edges.Add(b);
            sets.Join(branches[b].From, branches[b].To);
        }
        return new(Network.Nodes, Network.Ends, edges);
    }

    private double[] Locate(double[] phases, Graph forest, SparseLdl<Real> unit)
    {
        var nodes = new double[Network.Nodes];
        foreach (int node in forest.Order.Where(node => !forest.IsRoot(node)))
        {
            var (edge, sign) = forest.Arrival[node];
            var branch = Network.Branches[edge];
            nodes[node] = nodes[forest.Tail(forest.Arrival[node])] - sign * ((branch.Law.IsPeriodic ? Maths.Wrap(phases[edge]) : phases[edge]) - branch.Flux.Value);
        }
        var drops = Network.Branches.Map<Branch<Real>, Real>(branch => branch.Law.Kind == LawKind.Source ? 0 : nodes[branch.To] - nodes[branch.From]);
        return unit.Solve(Freedom.All.Forces(drops))[..d].Map(value => value.Value);
    }

    /// <summary>The Hessian with the massless coordinates relaxed: the inverse of the dynamic block of the whole inverse.</summary>
    public double[] Stiffness(double[] phases) => Stiffness(Maths.Fill<Real>(phases.Length, b =>
        Network.Branches[b].Law.Curvature(phases[b]).Value + 1e-7 * Network.Branches[b].Law.Stiffness()));

    public double[] Stiffness(Real[] curvatures)
    {
        var hessian = Freedom.All.Hessian(curvatures, Network.Couplings);
        double[] block = [.. Enumerable.Range(0, d).SelectMany(i => hessian.Solve(Maths.Fill<Real>(Freedom.All.Count, j => i == j ? 1 : 0))[..d]).Select(value => value.Value)];
        Dense.Invert(block, d);
        return block;
    }
}
