using Fluxoid.Expressions;
using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Optimises one circuit from many starts. Every function is scaled by its typical size within the bounds, so no weights are needed.</summary>
internal sealed class DesignSearch
{
    private const double EqualityTolerance = 1e-7;

    // Inequalities are aimed at from just inside, so that rounding leaves them true.
    private const double Inset = 1e-10;

    private readonly Circuit circuit;
    private readonly Variable[] variables;
    private readonly List<Condition> conditions, smooth;
    private readonly bool hasObjective;
    private readonly double sense;
    private readonly RunOptions run;
    private readonly Plan plan;
    private readonly int stride;

    // For the objective and each smooth condition, its typical size.
    private double[] scales = [];

    public DesignSearch(Circuit circuit, Variable[] variables, List<Condition> conditions, Formula? objective, double sense, RunOptions run)
    {
        (this.circuit, this.variables, this.conditions, this.sense, this.run, hasObjective) = (circuit, variables, conditions, sense, run, objective is not null);
        smooth = conditions.FindAll(condition => !condition.Difference.Names.Any(name => Text.Same(name, "minima") || Text.Same(name, "modes")));
        string[] names = variables.Map(variable => variable.Name);
        stride = names.Length + 1;
        plan = circuit.Compile(
        [
            .. Differentiator.WithGradients([objective ?? Formula.Parse("0"), .. smooth.Select(condition => condition.Difference)], names),
            .. conditions.SelectMany(condition => new[] { condition.Difference, condition.Left }),
        ], names, request => request with { LevelTolerance = 1e-7 });
    }

    public Design? Run(int? wantedStarts, long seed, int index, OrderedDictionary<string, double> counts, List<string> warnings)
    {
        int starts = variables.Length == 0 ? 1 : wantedStarts ?? (plan.Model.UsesLevels ? 8 : plan.Model.Lanes is null ? 16 + 4 * variables.Length : 32 + 8 * variables.Length);
        var points = new SeededRandom(seed).LatinHypercube(variables.Length == 0 ? 1 : starts * (plan.Model.UsesLevels ? 4 : 8), variables.Length);
        var remarks = new Remarks(plan);
        NoAnswerException? refusal = null;
        var samples = new double[]?[points.Length];
        Chunks.UntilCancelled(points.Length, run.Part(0, 1, 10), () => plan.Rent(run, remarks), (worker, i) => samples[i] = Outputs(worker, points[i], error => refusal = error));
        var usable = Enumerable.Range(0, points.Length).Where(i => samples[i] is not null).ToList();
        if (usable.Count == 0) return refusal is null ? null : throw refusal;
        scales = Maths.Fill(1 + smooth.Count, f => usable.Select(i => Math.Abs(samples[i]![f * stride])).Order().ElementAt(usable.Count / 2) is > 0 and var size ? size : 1);

        // Half the starts are the most promising samples, and half keep their spread.
        bool[] isEquality = [.. smooth.Select(condition => condition.Relation == Relation.Equal)];
        var trials = usable.Select(i => Scale(points[i], samples[i]!)).OrderBy(trial => !trial.Admissible).ToList();
        var judge = new Sqp(_ => null, isEquality);
        Trial[] best = [.. trials.OrderBy(trial => !trial.Admissible).ThenBy(trial => judge.Violation(trial) + 0.1 * Math.Atan(trial.Values[0])).Take((starts + 1) / 2).Union(trials).Take(starts)];
        Chunks.UntilCancelled(variables.Length == 0 ? 0 : best.Length, run.Part(1, 9, 10), () => plan.Rent(run, remarks), (worker, i) =>
            best[i] = new Sqp(x => Outputs(worker, x) is { } outputs ? Scale(x, outputs) : null, isEquality).Solve(best[i]));

        var last = plan.Rent(run with { Cancellation = default }, remarks);
        var (chosen, _, violation) = best.Select(trial => (trial, Met: Standing(last.Ground(Values(trial.X))).TrueForAll(each => each.Met), Violation: judge.Violation(trial) + (trial.Admissible ? 0 : 1)))
            .OrderBy(each => !each.Met).ThenBy(each => each.Met ? each.trial.Values[0] : each.Violation).First();
        double[] values = Values(chosen.X), final = new double[plan.Outputs.Count];
        warnings.AddRange(plan.Evaluate(1, values, final, last.Run with { Progress = null }));
        var parameters = Json.Named([.. variables.Select(variable => variable.Name), .. counts.Keys], [.. values, .. counts.Values]);
        var atBounds = Enumerable.Range(0, variables.Length).Where(j => chosen.X[j] is 0 or 1).ToList();
        return new()
        {
            Circuit = Variable.Apply(circuit, parameters),
            CircuitIndex = index,
            Feasible = Standing(final).TrueForAll(each => each.Met),
            Parameters = parameters,
            Objective = hasObjective ? final[0] : double.NaN,
            Requirements = Standing(final),
            ActiveBounds = Json.Named(atBounds.Select(j => variables[j].Name), atBounds.Select(j => chosen.X[j] == 0 ? "lower" : "upper")),
            Units = Json.Units([.. plan.Inputs, .. counts.Keys.Select(name => new Column(name, "")), plan.Outputs[0] with { Name = "objective" }]),
            Violation = violation,
        };
    }

    private double[] Values(double[] x) => [.. variables.Zip(x, (variable, at) => variable.Value(at))];

    private double[]? Outputs(Worker worker, double[] x, Action<NoAnswerException>? refused = null)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        try
        {
            var outputs = worker.Ground(Values(x));
            return Array.TrueForAll(outputs, double.IsFinite) ? outputs : null;
        }
        catch (NoAnswerException error)
        {
            refused?.Invoke(error);
            return null;
        }
    }

    private Trial Scale(double[] x, double[] outputs)
    {
        var factors = Maths.Fill(scales.Length, f => (f == 0 ? sense : smooth[f - 1].Relation == Relation.Equal ? 1 : smooth[f - 1].Margin(1)) / scales[f]);
        return new(x,
            Maths.Fill(scales.Length, f => factors[f] * outputs[f * stride] - (f > 0 && smooth[f - 1].Relation != Relation.Equal ? Inset : 0)),
            Maths.Fill(scales.Length, f => Maths.Fill(x.Length, j => factors[f] * outputs[f * stride + 1 + j] * variables[j].Slope(x[j]))),
            conditions.Index().All(each => smooth.Contains(each.Item) || each.Item.Holds(outputs[scales.Length * stride + 2 * each.Index])));
    }

    private List<Requirement> Standing(double[] outputs) => [.. conditions.Select((condition, c) =>
    {
        int at = scales.Length * stride + 2 * c, f = smooth.IndexOf(condition) + 1;
        double difference = outputs[at], left = outputs[at + 1] * plan.Model.Units[at + 1].Scale / plan.Model.Units[at].Scale, margin = condition.Margin(difference);
        double target = Math.Min(Math.Abs(left), Math.Abs(left - difference)), size = f == 0 ? 0 : target > 1e-9 * scales[f] ? target : scales[f];
        bool equality = condition.Relation == Relation.Equal, met = condition.Holds(difference) || margin >= -(equality ? EqualityTolerance : 1e-12) * size && f > 0;
        return new Requirement(condition.Source, left, margin, plan.Outputs[at].Unit, met, met && !equality && f > 0 && margin <= 1e-6 * scales[f]);
    })];
}
