using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Turns a fit's best estimate into its result: the errors, the table, and the tests of the model at the answer.
/// </summary>
internal sealed class FitReport(FitJob job, FitData data, Variable[] variables, WarningLog log)
{
    /// <summary>The warnings need no accurate levels.</summary>
    private const double LevelTolerance = 1e-2;

    private static readonly string[] ColumnSuffixes = ["", " error", " fit", " residual", " outlier"];

    /// <param name="best">The estimate, with every measurement's residual.</param>
    /// <param name="plan">A plan of the observed quantities, for their units.</param>
    /// <param name="run">How the fit ran.</param>
    public FitResult Make(Estimate best, Plan plan, RunOptions run)
    {
        var outliers = data.Outliers(best.Residuals);
        int[] kept = Arrays.Where(data.All.Length, d => !outliers.Contains(data.All[d]));
        Datum[] used = kept.Map(d => data.All[d]);
        var fitted = new Likelihood(variables, data, used, Noise.Normal).Weigh(
            best.X,
            Kept(best.Residuals),
            best.Slopes!.Map(Kept)
        );

        // A noise level that was estimated from the residuals is too low by the share of freedom that the fit used up.
        double freeShare = 1 - (double)variables.Length / used.Length;
        double[] weights =
        [
            .. fitted.Weights.Zip(used, (weight, datum) => datum.HasError ? weight : weight * freeShare),
        ];
        var uncertainty = new Uncertainty(variables, fitted with { Weights = weights }, log);
        double chiSquare = ChiSquare(used, fitted.Residuals) / freeShare;
        WarnOfMisfit(chiSquare, used.Length, best.Residuals);

        string[] names = variables.Map(variable => variable.Name);
        var parameters = Named.Map(names, variables.Select((variable, j) => variable.Value(best.X[j])));
        var circuit = job.Circuit.WithNumbers(parameters);
        CheckModel(circuit, run with { Cancellation = default });
        return new()
        {
            Circuit = circuit,
            Parameters = parameters,
            Errors = Named.Map(names, uncertainty.Errors),
            Correlations = uncertainty.Correlations,
            Rms = Math.Sqrt(best.Residuals.Where(double.IsFinite).Average(Maths.Square)),
            ReducedChiSquare = chiSquare,
            Outliers =
            [
                .. Enumerable
                    .Range(0, data.All.Length)
                    .Except(kept)
                    .Select(d => ToOutlier(data.All[d], best.Residuals[d])),
            ],
            Data = Tabulate(plan, best.Residuals, outliers),
            Units = Named.Units([
                .. plan.Inputs,
                .. plan.Outputs,
                new("rms", string.Join(", ", plan.Outputs.Select(column => column.Unit).Distinct())),
            ]),
            Interrupted = run.Cancellation.IsCancellationRequested,
            Warnings = run.Publish(log),
        };

        double[] Kept(double[] values) => kept.Map(d => values[d]);
    }

    private static double ChiSquare(Datum[] used, double[] residuals) =>
        used.Zip(residuals, (datum, residual) => Maths.Square(residual / datum.Error))
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN)
            .Average();

    private void WarnOfMisfit(double chiSquare, int count, double[] residuals)
    {
        // χ² per degree of freedom scatters by √(2/n) about 1, so this is twice the expected value and seven deviations
        // more.
        if (chiSquare > 2 + 10 / Math.Sqrt(count))
        {
            log.Add(
                WarningKind.Study,
                $"χ² is {Text.Number(chiSquare, "G3")} per degree of freedom: the model or the error bars are "
                    + "off, and the standard errors are too small"
            );
        }
        int[] missing = Arrays.Where(residuals.Length, d => !double.IsFinite(residuals[d]));
        if (missing.Length > 0)
            log.Add(
                WarningKind.NoValue,
                $"the fitted model has no value at {data.NameAll(missing.Select(d => data.All[d].Row))}"
            );
    }

    /// <summary>Evaluates the fitted circuit at the data's rows, with every test.</summary>
    private void CheckModel(Circuit fitted, RunOptions run)
    {
        var formulas = Request.Parse(job.Observed.Select(column => column.Quantity));
        var plan = new Plan(fitted.Ask(formulas, job.Inputs.Keys) with { LevelTolerance = LevelTolerance });
        var own = plan.NewLog();
        plan.EvaluateRows(
            [.. data.All.Select(datum => datum.Row).Distinct().Select(row => data.Inputs.Map(column => column[row]))],
            run,
            own
        );
        log.Add(own.ToList().Items);
    }

    private Outlier ToOutlier(Datum datum, double residual) =>
        new(datum.Row, job.Lines?[datum.Row], job.Observed[datum.Column].Quantity, residual);

    private Table Tabulate(Plan plan, double[] residuals, HashSet<Datum> outliers)
    {
        var values = Arrays.Fill(ColumnSuffixes.Length * job.Observed.Count, _ =>
            Arrays.Fill(data.Rows, _ => double.NaN)
        );
        foreach (var (datum, residual) in data.All.Zip(residuals))
        {
            double[] cells =
            [
                datum.Value,
                datum.Error,
                datum.Value - residual,
                residual,
                outliers.Contains(datum) ? 1 : 0,
            ];
            for (int k = 0; k < cells.Length; k++)
                values[cells.Length * datum.Column + k][datum.Row] = cells[k];
        }
        var columns =
            from output in plan.Outputs
            from suffix in ColumnSuffixes
            select new Column(output.Name + suffix, suffix == ColumnSuffixes[^1] ? "" : output.Unit);
        return new(
            [.. plan.Inputs.Take(data.Inputs.Length), .. columns],
            [.. data.Inputs, .. values],
            WarningList.None
        );
    }
}
