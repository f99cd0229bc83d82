using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

internal static class Differentiator
{
    /// <summary>The formula d(q, p, ...).</summary>
    public static Formula By(this Formula quantity, params IReadOnlyList<string> parameters) =>
        quantity with
        {
            Source = $"d({quantity.Source}, {string.Join(", ", parameters)})",
            Root = new Syntax.Call(
                "d",
                [quantity.Root, .. parameters.Select(name => new Syntax.Name(Parser.Normalize(name)))]
            ),
        };

    /// <summary>Each formula, followed by its derivative by each parameter.</summary>
    public static Formula[] WithGradients(IEnumerable<Formula> formulas, IReadOnlyList<string> parameters) =>
        [.. formulas.SelectMany(formula => parameters.Select(name => formula.By(name)).Prepend(formula))];

    public static double Value(Circuit circuit, string quantity, RunOptions run)
    {
        run = run with
        {
            OnWarning = run.OnWarning ?? (warning => Console.Error.WriteLine($"fluxoid: warning: {warning.Message}")),
        };
        return Ground(circuit, Request.Parse([quantity]), run).Values[0];
    }

    public static Derivatives Run(Circuit circuit, string quantity, IReadOnlyList<string> parameters, RunOptions run)
    {
        var formula = Formula.Parse(quantity);
        int n = parameters.Count;
        var second = Arrays.Fill(n * n, i =>
            formula.By(parameters[Math.Min(i / n, i % n)], parameters[Math.Max(i / n, i % n)])
        );
        var (values, warnings) = Ground(circuit, [.. WithGradients([formula], parameters), .. second], run);
        return new(values[0], values[1..(n + 1)], Arrays.Fill(n, row => values.AsSpan(1 + n + row * n, n).ToArray()))
        {
            Warnings = warnings,
        };
    }

    /// <summary>
    /// One point gets a whole budget. If even that cannot prove the ground state, there is no answer.
    /// </summary>
    public static (double[] Values, WarningList Warnings) Ground(Circuit circuit, Formula[] formulas, RunOptions run)
    {
        var plan = new Plan(circuit.Ask(formulas, []));
        var log = plan.NewLog();
        var values = new double[formulas.Length];
        plan.Evaluate(1, [], values, run with { Budget = run.Budget / Worker.PointBudget }, log);

        // A degenerate state can never be proved, so a refusal would leave no way to its values.
        var concerns = log.Concerns().ConvertAll(pair => pair.Key);
        if (
            concerns.Find(concern => concern.IsCutShort) is { } cutShort
            && !concerns.Exists(concern => concern.Kind == WarningKind.Degenerate)
        )
            throw new NoAnswerException($"{cutShort.Statement}; {cutShort.Advice ?? "Analyze gives what was found"}");
        return (values, run.Publish(log));
    }
}
