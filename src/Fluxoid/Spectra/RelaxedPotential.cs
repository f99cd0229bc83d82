using Fluxoid.Equilibria;

namespace Fluxoid.Spectra;

/// <summary>
/// The circuit's own potential, or other functions of its phases, with the massless coordinates relaxed.
/// </summary>
/// <param name="problem">The circuit.</param>
/// <param name="machine">Gives the functions.</param>
/// <param name="outputs">Which of its outputs are wanted.</param>
internal sealed class RelaxedPotential(QuantumProblem problem, Machine machine, int[] outputs) : IPotential
{
    /// <summary>The massless nodes have one minimum, so the descent may take steps this long.</summary>
    private const double RelaxingStep = 1;

    private readonly int size = problem.Freedom.Dynamic;
    private readonly Landscape? massless =
        problem.Freedom.Massless.Count > 0 ? new(problem.Network, problem.Freedom.Massless) : null;

    public RelaxedPotential(QuantumProblem problem)
        : this(problem, problem.Model.Potential, [.. Enumerable.Range(0, problem.Model.Orders.Count)]) { }

    public bool IsSumOfLaws => problem.Freedom.MasslessNonlinear.Length == 0;

    public Samples At(double[] places, int count)
    {
        var values = outputs.Map(_ => new double[count]);
        bool hasRanges = problem.Network.HasRanges();
        var walk = problem.Model.OnPrincipalBranch ? new BranchWalk(problem, massless!) : null;
        var beyond = hasRanges || walk is not null ? new bool[count] : null;
        var scratch = new double[problem.Network.Branches.Length];
        int[]? order = walk?.OrderOf(places);

        for (int i = 0; i < problem.Inputs.Length; i++)
            machine.Input(i).Fill(problem.Inputs[i]);
        for (int first = 0; first < count; first += machine.Batch)
        {
            Interruption.Poll();
            int length = Math.Min(machine.Batch, count - first);
            for (int lane = 0; lane < length; lane++)
                Load(lane, order?[first + lane] ?? first + lane);
            machine.Run(length);
            for (int row = 0; row < values.Length; row++)
            {
                var results = machine.Output(outputs[row]);
                for (int lane = 0; lane < length; lane++)
                    values[row][order?[first + lane] ?? first + lane] = results[lane];
            }
        }
        return new(values, beyond);

        void Load(int lane, int index)
        {
            var place = places.AsSpan(index * size, size);
            var phases = walk?.To(place) ?? Relaxed(place, scratch);
            if (beyond is not null)
                beyond[index] = walk?.HasArrived == false || (hasRanges && problem.Network.LeavesRange(phases));
            for (int b = 0; b < phases.Length; b++)
                machine.Input(problem.Inputs.Length + b)[lane] = phases[b];
        }
    }

    /// <summary>Writes the branches' phases at a place.</summary>
    public double[] Relaxed(ReadOnlySpan<double> place, double[] phases)
    {
        problem.Minima[0].CopyTo(phases, 0);
        problem.Shift(phases, place);
        if (massless?.Descend(phases, RelaxingStep) == false)
            throw new NoAnswerException("the nodes without capacitance did not settle");
        return phases;
    }
}
