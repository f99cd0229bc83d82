using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>One thread's working memory for a <see cref="Model"/>.</summary>
internal sealed class Evaluator(Model model, Action<string> warn)
{
    // A sweep solves many points, so each gets a share of the budget of one analysis.
    public const double PointBudget = 0.1;

    private Machine? laneMachine, valueMachine, quantityMachine;
    private (bool NeedsState, Func<Point, double[]> Ask)[]? oracles;
    private Evaluator? separateCopies;

    public Model Model => model;
    public CircuitSolver Solver { get; } = new(model.Blocks, model.Netlist.Families);

    /// <summary>The ground state's quantities at some points of a batch.</summary>
    public void Ground(Batch batch, int first, int count, RunOptions run)
    {
        if (model.Lanes is not { } lanes)
        {
            for (int i = first; i < first + count; i++) GroundByScalar(batch, i, run);
            return;
        }
        laneMachine ??= new(lanes.Kernel);
        for (int start = first; start < first + count; start += laneMachine.Batch)
        {
            int length = Math.Min(laneMachine.Batch, first + count - start);
            if (!lanes.Run(laneMachine, batch, start, length)) continue;
            for (int i = start; i < start + length; i++)
                if (batch.Outcomes[i] == Outcome.Pending) GroundByScalar(batch, i, run);
        }
    }

    private void GroundByScalar(Batch batch, int point, RunOptions run)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        double[] inputs = batch.InputsAt(point);
        double[]? values = null;
        var outcome = Outcome.Impossible;
        if (NetworkAt(inputs, out _) is { } network)
        {
            var (solution, minima) = model.NeedsState ? Minima(network, lowestOnly: true, run) : (new([State.At(network, new double[network.Branches.Length], 0, false)], true), 1);
            outcome = Judge(solution);
            values = Evaluate(inputs, network, solution.States, minima, run).FirstOrDefault();
        }
        batch.Outcomes[point] = outcome;
        for (int q = 0; q < batch.Outputs.Length; q++) batch.Outputs[q][point] = values?[q] ?? double.NaN;
    }

    public static Outcome Judge(Solution solution) =>
        solution.States.Exists(state => state.Degenerate) ? Outcome.Degenerate
        : (solution.States.Count == 0 ? Outcome.NoMinimum : 0) | (solution.Complete ? 0 : Outcome.Unproved);

    /// <summary>The minima at one point of many, and their number if the model needs it.</summary>
    public (Solution Solution, double Count) Minima(Network<Real> network, bool lowestOnly, RunOptions run)
    {
        var quest = new Quest(0, lowestOnly && !model.CountsMinima, run.Budget * PointBudget, run.Cancellation);
        var blocks = Solver.SolveBlocks(network, quest);
        return (Solver.Combine(blocks, quest with { LowestOnly = lowestOnly }), Solver.CountMinima(blocks));
    }

    /// <summary>The element values at a point; null, with the check that failed, if they are impossible.</summary>
    public Network<Real>? NetworkAt(double[] inputs, out Check failed)
    {
        var (kernel, outputs) = model.Values;
        var machine = valueMachine ??= new(kernel, 1);
        machine.Run(inputs, []);
        for (int i = 0; i < model.Netlist.Checks.Count; i++)
        {
            failed = model.Netlist.Checks[i];
            if (machine.Output(i)[0] is not (> 0 and < double.PositiveInfinity)) return null;
        }
        failed = default;
        return outputs.Map<Real>(output => machine.Output((int)output.Value)[0]);
    }

    /// <summary>The quantities at each of a point's states. One that does not exist is not a number.</summary>
    public double[][] Evaluate(double[] inputs, Network<Real> network, IReadOnlyList<State> states, double minima, RunOptions run)
    {
        var rows = new double[states.Count][];
        if (model.Units.Length == 0) return rows.Map(_ => Array.Empty<double>());
        oracles ??= model.NewOracles();
        var machine = quantityMachine = states.Count > 4 && (quantityMachine?.Batch ?? 1) == 1 ? new(model.Quantities, 64) : quantityMachine ?? new(model.Quantities, 1);
        var answers = new double[oracles.Length][];
        List<int> loaded = [], unalike = [];
        for (int s = 0; s < states.Count; s++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            double[] phases = states[s].Phases();
            if (!CopiesAgree(phases, network))
            {
                unalike.Add(s);
                continue;
            }
            double[] state = [.. model.DistinctBranches.Map(b => phases[b]), states[s].Degenerate ? 1 : 0, states[s].Index > 0 ? 1 : 0];
            for (int o = 0; o < oracles.Length; o++)
                if (oracles[o].NeedsState || answers[o] is null) answers[o] = oracles[o].Ask(new(inputs, state, network, run, warn));
            int register = 0;
            foreach (double[] group in (double[][])[inputs, state, [minima], .. answers])
                foreach (double value in group) machine.Input(register++)[loaded.Count] = value;
            loaded.Add(s);
            if (loaded.Count == machine.Batch) Flush();
        }
        Flush();
        if (unalike.Count == 0) return rows;
        separateCopies ??= new(model.SeparateCopies, warn);
        foreach (var (s, row) in unalike.Zip(separateCopies.Evaluate(inputs, network, unalike.ConvertAll(s => states[s]), minima, run))) rows[s] = row;
        return rows;

        void Flush()
        {
            if (loaded.Count > 0) machine.Run(loaded.Count);
            foreach (var (lane, s) in loaded.Index())
                rows[s] = Maths.Fill(model.Units.Length, q => double.IsFinite(machine.Output(q)[lane]) ? machine.Output(q)[lane] + 0.0 : double.NaN);
            loaded.Clear();
        }
    }

    private bool CopiesAgree(double[] phases, Network<Real> network) =>
        model.DistinctBranches.Length == phases.Length || network.Distance(phases, model.Local.Representative.Map(b => phases[b])) < 1e-11;
}
