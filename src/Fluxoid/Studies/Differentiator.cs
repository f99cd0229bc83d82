using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

internal static class Differentiator
{
    /// <summary>The formula d(q, p, ...).</summary>
    public static Formula By(this Formula quantity, params IEnumerable<string> parameters) =>
        quantity with { Root = new Syntax.Call("d", [quantity.Root, .. parameters.Select(name => new Syntax.Name(Parser.Normalize(name)))]) };

    /// <summary>Each formula, followed by its derivative by each parameter.</summary>
    public static Formula[] WithGradients(IEnumerable<Formula> formulas, IReadOnlyList<string> parameters) =>
        [.. formulas.SelectMany(formula => parameters.Select(name => formula.By(name)).Prepend(formula))];

    public static double[] Ground(Circuit circuit, IEnumerable<string> quantities, RunOptions? run) => Ground(circuit, Plan.Parse(quantities), run);

    public static Derivatives Run(Circuit circuit, string quantity, IReadOnlyList<string> parameters, RunOptions? run)
    {
        var formula = Formula.Parse(quantity);
        int n = parameters.Count;
        var values = Ground(circuit, [.. WithGradients([formula], parameters), .. Maths.Fill(n * n, i => formula.By(parameters[Math.Min(i / n, i % n)], parameters[Math.Max(i / n, i % n)]))], run);
        return new(values[0], values[1..(n + 1)], Maths.Fill(n, row => values.AsSpan(1 + n + row * n, n).ToArray()));
    }

    // A bare number cannot carry a warning, so one that would need it is refused.
    private static double[] Ground(Circuit circuit, Formula[] formulas, RunOptions? run)
    {
        var values = new double[formulas.Length];
        run ??= RunOptions.Default;
        var warnings = circuit.Compile(formulas, []).Evaluate(1, [], values, run with { Budget = run.Budget / Evaluator.PointBudget });
        return warnings.Contains(Remarks.Unproved) ? throw new NoAnswerException(Remarks.Unproved) : values;
    }
}
