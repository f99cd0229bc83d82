using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Finds where an equation holds, and checks and reports each root.</summary>
internal sealed class Finder
{
    /// <summary>Levels take milliseconds or more a root, so only this many get their exact values.</summary>
    private const int MostExactRoots = 20;

    /// <summary>A range with no root is tested at this many points, enough to meet a failure 2% of it wide.</summary>
    private const int SurveyPoints = 51;

    private readonly Circuit circuit;
    private readonly Condition equation;
    private readonly Variable range;
    private readonly RunOptions run;

    public Finder(Circuit circuit, string condition, Variable range, RunOptions run)
    {
        if (Condition.Parse(condition) is not [{ Relation: Relation.Equal } only])
            throw new InputException($"find needs one equation, as in 'kerr = 0', not {Text.Quote(condition)}");
        if (!double.IsFinite(range.High - range.Low) || range.Low == range.High)
            throw new InputException($"the range of {range.Name} must have two different, finite ends");
        this.circuit = circuit;
        this.range = range.Low < range.High ? range : range with { Low = range.High, High = range.Low };
        this.run = run;
        equation = only;
    }

    public FindResult Run(IEnumerable<string> quantities)
    {
        Formula[] shown = Request.Parse(quantities);
        Formula[] used = [.. shown, equation.Difference];
        var report = new Plan(circuit.Ask(used, [range.Name]));
        var log = report.NewLog();
        var roots = Roots(log);
        if (roots.Count == 0)
            WarnOfHiddenRoots(log);
        var rows = report.EvaluateRows(roots.ConvertAll<double[]>(root => [root.X]), run, log);

        var exact = new ExactValues(report.Trace);
        Column[] columns = [.. report.Outputs.SkipLast(1)];
        var found = roots.Select(
            (root, r) =>
                new Root(root.X, root.Touches, Named.Map(columns.Select(column => column.Name), rows[r]))
                {
                    Exact =
                        exact.IsWanted && r < MostExactRoots
                            ? exact.At(circuit.With(range.Name, root.X), run)
                            : ExactValues.None,
                }
        );
        return new(report.Inputs[0], columns, [.. found], run.Publish(log));
    }

    /// <summary>"No solution" is an answer too, and fails where the equation's quantities do.</summary>
    private void WarnOfHiddenRoots(WarningLog log)
    {
        var plan = new Plan(circuit.Ask([equation.Difference], [range.Name]));
        if (plan.Trace.Cautions.Length == 0 || plan.Trace.UsesLevels)
            return;
        var survey = WarningLog.ForExploring();
        var points = Arrays.Fill<double[]>(SurveyPoints, i =>
            [double.Lerp(range.Low, range.High, i / (SurveyPoints - 1.0))]
        );
        plan.EvaluateRows(points, run, survey);
        foreach (var (concern, extent) in survey.Concerns().Where(pair => pair.Key.Kind == WarningKind.Approximation))
            log.Add(concern with { Statement = $"a solution may be missing: {concern.Statement}" }, extent);
    }

    /// <summary>The roots alone. The log gets what may hide one.</summary>
    public List<FoundRoot> Roots(WarningLog log) =>
        new RootFinder(new(circuit, equation, range, run), equation.Source).Solve(log);
}
