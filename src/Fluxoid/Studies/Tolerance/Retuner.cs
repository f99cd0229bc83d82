using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Retunes each sample by Newton's method, from the nominal circuit's root. A sample that has converged stops moving,
/// so its neighbours do not affect it.
/// </summary>
internal sealed class Retuner
{
    private const int MostSteps = 40;

    /// <summary>
    /// A step is held to the range over this plus the steps so far, so that it cannot leap between roots or cycle.
    /// </summary>
    private const int FirstStepDivisor = 8;

    /// <summary>
    /// A sample is in tune once its step is below this share of the range; levels are known less well.
    /// </summary>
    private const double InTune = 1e-9;
    private const double LevelsInTune = 1e-6;

    private readonly Circuit circuit;
    private readonly string condition;
    private readonly Variable range;
    private readonly Plan plan;
    private double start = double.NaN;

    /// <param name="samples">The request whose first input is retuned.</param>
    /// <param name="retune">To what.</param>
    public Retuner(Request samples, Retune retune)
    {
        circuit = samples.Circuit;
        condition = retune.Condition;
        range = retune.Range.On(circuit);
        plan = new(
            samples with
            {
                Quantities = Differentiator.WithGradients([Condition.Parse(condition)[0].Difference], samples.Inputs),
                Exploring = true,
            }
        );
    }

    public int ChunkSize => plan.ChunkSize;

    /// <summary>Sets the first input of a worker's samples.</summary>
    public void Tune(Worker worker, Span<bool> inTune)
    {
        int count = inTune.Length;
        var run = RunOptions.Default with { Budget = worker.Budget };
        var tuner = (Worker)(worker.Scratch ??= plan.Rent(run, WarningLog.ForExploring()));
        double[] values = tuner.Batch.Inputs[0];
        double[] misses = tuner.Batch.Outputs[0];
        double[] slopes = tuner.Batch.Outputs[1];
        for (int d = 1; d < worker.Batch.Inputs.Length; d++)
            worker.Batch.Inputs[d].AsSpan(0, count).CopyTo(tuner.Batch.Inputs[d]);
        if (double.IsNaN(start))
            start = NominalRoot(run);
        values.AsSpan(0, count).Fill(start);

        double width = range.High - range.Low;
        double smallEnough = (plan.Trace.IsSettled ? LevelsInTune : InTune) * width;
        bool anyMoves = true;
        for (int step = 0; step < MostSteps && anyMoves; step++)
        {
            Interruption.Poll();
            tuner.Ground(count);
            double limit = width / (FirstStepDivisor + step);
            anyMoves = false;
            for (int i = 0; i < count; i++)
            {
                double move = -misses[i] / slopes[i];
                if (inTune[i] || double.IsNaN(move))
                    continue;
                double next = Math.Clamp(values[i] + Math.Clamp(move, -limit, limit), range.Low, range.High);
                inTune[i] = Math.Abs(move) <= smallEnough;
                anyMoves |= !inTune[i] && next != values[i];
                values[i] = next;
            }
        }
        values.AsSpan(0, count).CopyTo(worker.Batch.Inputs[0]);
    }

    private double NominalRoot(RunOptions run)
    {
        var roots = new Finder(circuit, condition, range, run).Roots(WarningLog.ForExploring());
        if (roots.Count == 0)
            throw new NoAnswerException(
                $"the nominal circuit cannot be tuned to {Text.Quote(condition)} with {range.Name} in that range"
            );
        double nominal = circuit.GetParameter(range.Name).Value;
        return roots.MinBy(root => Math.Abs(root.X - nominal)).X;
    }
}
