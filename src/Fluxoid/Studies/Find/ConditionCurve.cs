using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>A function's value and exact slope.</summary>
internal readonly record struct Sloped(double Value, double Slope);

/// <summary>
/// g = left - right at one value of the parameter, with the ground state's energy, and the right side in g's unit.
/// </summary>
internal readonly record struct Sample(double X, Sloped G, Sloped Energy, double RightSide);

/// <summary>An equation's two sides, as functions of one parameter.</summary>
internal sealed class ConditionCurve
{
    private readonly Worker worker;
    private readonly Plan plan;

    public ConditionCurve(Circuit circuit, Condition equation, Variable range, RunOptions run)
    {
        Range = range;
        Run = run;
        bool usesLevels = new TracedRequest(Ask([equation.Difference]), Circuits.Copies.Alike).UsesLevels;

        // Levels are smooth where the ground state jumps, so they need no watch on its energy.
        var energy = Formula.Parse(usesLevels ? "0" : "energy");
        plan = new(Ask([.. Differentiator.WithGradients([equation.Difference, energy], [range.Name]), equation.Right]));
        worker = plan.Rent(run, WarningLog.ForExploring());

        Request Ask(Formula[] formulas) => circuit.Ask(formulas, [range.Name]) with { Exploring = true };
    }

    public Variable Range { get; }
    public RunOptions Run { get; }
    public bool IsSettled => plan.Trace.IsSettled;
    public bool IsCostly => plan.IsCostly;
    public bool RunsInLanes => plan.RunsInLanes;
    public double Width => Range.High - Range.Low;
    public long Evaluated { get; private set; }

    /// <summary>Sends what is met from now on to a new log.</summary>
    public WarningLog StartLog() => worker.Begin(Run.Budget, WarningLog.ForExploring()).Log.Whole;

    public Sample At(double x) => At([Math.Clamp(x, Range.Low, Range.High)])[0];

    public List<Sample> At(double[] points)
    {
        var batch = worker.Batch;
        var samples = new List<Sample>(points.Length);
        double rightToOwnUnit = plan.Trace.Quantities[^1].Unit.Scale / plan.Trace.Quantities[0].Unit.Scale;
        foreach (double[] chunk in points.Chunk(batch.Capacity))
        {
            Interruption.Poll();
            chunk.CopyTo(batch.Inputs[0], 0);
            batch.FirstPoint = Evaluated;
            worker.Ground(chunk.Length);
            worker.RefuseImpossible(chunk.Length);
            Evaluated += chunk.Length;

            var columns = batch.Outputs;
            for (int i = 0; i < chunk.Length; i++)
                samples.Add(
                    new(
                        chunk[i],
                        new(columns[0][i], columns[1][i]),
                        new(columns[2][i], columns[3][i]),
                        columns[4][i] * rightToOwnUnit
                    )
                );
        }
        return samples;
    }
}
