using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// A global fit by successive halving: many seeded samples are scored on a subset of the rows, the best take a few steps,
/// the best of those take more, and the last few converge on all the data.
/// </summary>
internal sealed class Fitter
{
    private const int SearchRows = 150;
    private const double OutlierDistance = 4;

    private readonly FitJob job;
    private readonly RunOptions run;
    private readonly Variable[] variables;
    private readonly double[][] inputs;
    private readonly double[] spreads;
    private readonly Datum[] data;
    private readonly int rows;
    private readonly Plan rough, roughSlopes, exactSlopes;
    private readonly List<string> warnings;
    private NoAnswerException? refusal;

    public Fitter(FitJob job, RunOptions run)
    {
        (this.job, this.run, warnings) = (job, run, [.. job.Notes]);
        if (job.Observed.Count == 0 || job.Vary.Count == 0) throw new InputException("a fit needs an observed quantity, and a parameter to vary");
        if (job.Starts is < 1 or > 100_000) throw new InputException("the number of starts must be from 1 to 100000");
        variables = [.. job.Vary.Select(bounds => bounds.On(job.Circuit) is var variable && variable.Low < variable.High ? variable
            : throw bounds.Place.Error($"the bounds of {bounds.Name} are equal; set it instead of varying it"))];
        (inputs, rows) = ([.. job.Inputs.Values.Select(column => column.ToArray())], job.Observed[0].Values.Count);
        if (inputs.Any(column => column.Length != rows) || job.Observed.Any(column => column.Values.Count != rows || (column.Errors?.Count ?? rows) != rows))
            throw new InputException("the inputs, observations and errors must all have the same number of rows");
        data = ReadData();
        if (data.Length < variables.Length) throw new InputException($"{variables.Length} parameters cannot be fitted to {data.Length} measurements");
        spreads = Maths.Fill(job.Observed.Count, c => data.Where(datum => datum.Column == c).Select(datum => datum.Value).ToList() is [_, ..] values
            ? Math.Max(values.Max() - values.Min(), 1e-3 * values.Max(Math.Abs) + 1e-100) : throw new InputException($"{job.Observed[c].Quantity} has no measurements"));

        var (formulas, names) = (Plan.Parse(job.Observed.Select(column => column.Quantity)), variables.Map(variable => variable.Name));
        rough = job.Circuit.Compile(formulas, [.. job.Inputs.Keys, .. names], request => request with { LevelTolerance = 1e-3 });
        exactSlopes = job.Circuit.Compile(Differentiator.WithGradients(formulas, names), [.. job.Inputs.Keys, .. names]);
        roughSlopes = rough.Model.UsesLevels ? job.Circuit.Compile(Differentiator.WithGradients(formulas, names), [.. job.Inputs.Keys, .. names], request => request with { LevelTolerance = 1e-2 }) : exactSlopes;
    }

    private string Name(int row) => job.Lines is null ? $"row {row}" : $"line {job.Lines[row]}";

    private Datum[] ReadData()
    {
        var unplaced = Enumerable.Range(0, rows).Where(row => inputs.Any(column => !double.IsFinite(column[row]))).ToHashSet();
        var empty = Enumerable.Range(0, rows).Where(row => !unplaced.Contains(row) && job.Observed.All(column => double.IsNaN(column.Values[row]))).ToList();
        if (unplaced.Count > 0) warnings.Add($"left out, for lack of an input value: {Text.List(unplaced.Select(Name))}");
        if (empty.Count > 0) warnings.Add($"left out, for lack of a measurement: {Text.List(empty.Select(Name))}");
        return
        [
            .. from row in Enumerable.Range(0, rows)
               where !unplaced.Contains(row)
               from column in job.Observed.Index()
               let value = column.Item.Values[row]
               where !double.IsNaN(value)
               let error = column.Item.Errors?[row]
               select double.IsFinite(value) && error is null or (> 0 and < double.PositiveInfinity) ? new Datum(row, column.Index, value, error ?? double.NaN)
                   : throw new InputException($"{Name(row)}: {column.Item.Quantity} needs a finite value{(error is null ? "" : ", and an error above zero")}"),
        ];
    }

    public FitResult Run()
    {
        var random = new SeededRandom(job.Seed);
        bool costly = rough.Model.UsesLevels || rough.Model.Lanes is null;
        int starts = job.Starts ?? (costly ? 40 : 160);
        var subset = data.Select(datum => datum.Row).Distinct().OrderBy(_ => random.Next()).Take(costly ? SearchRows / 3 : SearchRows).ToHashSet();
        Likelihood search = Of(data.Where(datum => subset.Contains(datum.Row)), job.Robust), whole = Of(data, job.Robust);

        Estimate[] pool = [.. random.LatinHypercube(starts * (costly ? 15 : 30), variables.Length).Select(x => new Estimate(x, [], null, [], double.PositiveInfinity))];
        Stage(0, rough, pool.Length, (worker, i) => pool[i] = search.At(worker, pool[i].X, withSlopes: false));
        Stage(1, roughSlopes, starts, (worker, i) => search.Refine(worker, pool[i], 5, better => pool[i] = better));
        Stage(2, roughSlopes, (starts + 3) / 4, (worker, i) => search.Refine(worker, pool[i], 20, better => pool[i] = better));
        pool = [.. pool.Take(200).Where((estimate, i) => !pool.Take(i).Any(other => Apart(other, estimate) < 1e-2))];
        Stage(3, roughSlopes, costly ? 3 : 8, (worker, i) => whole.Refine(worker, pool[i], 60, better => pool[i] = better));
        if (pool[0].Residuals.Length == 0) run.Cancellation.ThrowIfCancellationRequested();

        var remarks = new Remarks(exactSlopes);
        var (best, converged) = Polish(whole, pool[0], exactSlopes.Rent(run, remarks));
        var outliers = Outliers(best.Residuals);
        if (best.Residuals.All(double.IsNaN)) throw new NoAnswerException("the observed quantities have no value anywhere that was tried within the bounds");
        if (!converged && !run.Cancellation.IsCancellationRequested) warnings.Add("the fit did not converge; the result is the best that was found");
        if (pool.Skip(1).FirstOrDefault(other => other.Converged && other.Cost < pool[0].Cost + 2 && Apart(other, pool[0]) > 0.05) is { } rival)
            warnings.Add($"another fit is about as good: {string.Join(", ", variables.Select((v, j) => $"{v.Name} = {Text.Number(v.Value(rival.X[j]))}"))}; narrow the bounds to choose");
        run.Progress?.Report(1);
        return Report(best, outliers, remarks);

        void Stage(int number, Plan plan, int count, Action<Worker, long> work)
        {
            pool = [.. pool.Take(count)];
            if (run.Cancellation.IsCancellationRequested) return;
            Chunks.UntilCancelled(pool.Length, run.Part(number, 1, 4.2), () => plan.Rent(run, new(plan)), (worker, i) =>
            {
                try
                {
                    work(worker, i);
                }
                catch (NoAnswerException error)
                {
                    (refusal, pool[i]) = (error, pool[i] with { Cost = double.PositiveInfinity });
                }
            });
            pool = [.. pool.OrderBy(estimate => estimate.Cost)];
            if (refusal is not null && double.IsInfinity(pool[0].Cost)) throw refusal;
        }

        static double Apart(Estimate a, Estimate b) => a.X.Zip(b.X, (x, y) => Math.Abs(x - y)).Max();
    }

    /// <summary>Least squares at full accuracy on what is not an outlier, until that set stops changing.</summary>
    private (Estimate All, bool Converged) Polish(Likelihood whole, Estimate best, Worker worker)
    {
        try
        {
            best = whole.At(worker, best.X, withSlopes: true);
            for (int pass = 0; ; pass++)
            {
                var outliers = Outliers(best.Residuals);
                var fitted = Of(data.Where(datum => !outliers.Contains(datum)), robust: false).Refine(worker, best, 300, _ => { });
                best = outliers.Count == 0 ? fitted : whole.At(worker, fitted.X, withSlopes: true);
                if (pass == 3 || Outliers(best.Residuals).SetEquals(outliers)) return (best, fitted.Converged);
            }
        }
        catch (OperationCanceledException) when (run.Cancellation.IsCancellationRequested)
        {
            // A report needs one evaluation on all the data.
            bool ready = best.Slopes is not null && best.Residuals.Length == data.Length;
            return (ready ? best : whole.At(roughSlopes.Rent(run with { Cancellation = default }, worker.Remarks), best.X, withSlopes: true), false);
        }
    }

    private Likelihood Of(IEnumerable<Datum> some, bool robust) => new(variables, inputs, [.. some], spreads, robust);

    /// <summary>The measurements that lie far out, on the scale of their column's median residual or of their error bars, whichever is larger.</summary>
    private HashSet<Datum> Outliers(double[] residuals) => !job.Robust ? [] :
    [
        .. from each in data.Zip(residuals, (datum, residual) => (datum, Size: Math.Abs(residual) / (double.IsNaN(datum.Error) ? 1 : datum.Error)))
           group each by each.datum.Column into column
           let median = column.Select(each => each.Size).Order().ElementAt(Math.Min(column.Count() - 1, (column.Count() + variables.Length / job.Observed.Count) / 2))
           from each in column
           where each.Size > OutlierDistance * Math.Max(1.4826 * median, double.IsNaN(each.datum.Error) ? 1e-6 * spreads[column.Key] : 1)
           select each.datum,
    ];

    private FitResult Report(Estimate all, HashSet<Datum> outliers, Remarks remarks)
    {
        Datum[] used = [.. data.Where(datum => !outliers.Contains(datum))];
        var fitted = Of(used, robust: false).Weigh(all.X, Kept(all.Residuals), all.Slopes!.Map(Kept));
        string[] names = variables.Map(variable => variable.Name);
        var parameters = Json.Named(names, variables.Select((variable, j) => variable.Value(all.X[j])));

        // A noise level that was estimated from the residuals is too low by the share of freedom that the fit used up.
        double spare = 1 - (double)variables.Length / used.Length;
        var uncertainty = new Uncertainty(variables, fitted with { Weights = [.. fitted.Weights.Zip(used, (weight, datum) => double.IsNaN(datum.Error) ? weight * spare : weight)] });
        warnings.AddRange(uncertainty.Warnings);
        double chiSquare = used.Zip(fitted.Residuals, (datum, residual) => Math.Pow(residual / datum.Error, 2)).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average() / spare;
        if (chiSquare > 2 + 10 / Math.Sqrt(used.Length)) warnings.Add($"χ² is {Text.Number(chiSquare, "G3")} per degree of freedom: the model or the error bars are off, and the standard errors are too small");
        if (data.Where((_, d) => !double.IsFinite(all.Residuals[d])).ToList() is [_, ..] missing) warnings.Add($"the fitted model has no value at {Text.List(missing.Select(datum => Name(datum.Row)))}");

        var perColumn = Maths.Fill(5 * job.Observed.Count, _ => Maths.Fill(rows, _ => double.NaN));
        foreach (var (datum, residual) in data.Zip(all.Residuals))
            foreach (var (k, value) in new[] { datum.Value, datum.Error, datum.Value - residual, residual, outliers.Contains(datum) ? 1 : 0 }.Index()) perColumn[5 * datum.Column + k][datum.Row] = value;
        return new()
        {
            Circuit = Variable.Apply(job.Circuit, parameters),
            Parameters = parameters,
            Errors = Json.Named(names, uncertainty.Errors),
            Correlations = uncertainty.Correlations,
            Rms = Math.Sqrt(all.Residuals.Where(double.IsFinite).Average(residual => residual * residual)),
            ReducedChiSquare = chiSquare,
            Outliers = [.. data.Zip(all.Residuals).Where(each => outliers.Contains(each.First)).Select(each => new Outlier(each.First.Row, job.Lines?[each.First.Row], job.Observed[each.First.Column].Quantity, each.Second))],
            Data = new([.. rough.Inputs.Take(inputs.Length), .. rough.Outputs.SelectMany(q => new[] { "", " error", " fit", " residual", " outlier" }.Select(part => new Column(q.Name + part, part == " outlier" ? "" : q.Unit)))],
                [.. inputs, .. perColumn], []),
            Units = Json.Units([.. rough.Inputs, .. rough.Outputs, new("rms", string.Join(", ", rough.Outputs.Select(column => column.Unit).Distinct()))]),
            Interrupted = run.Cancellation.IsCancellationRequested,
            Warnings = [.. warnings, .. remarks.Warnings()],
        };

        double[] Kept(double[] values) => [.. values.Where((_, d) => !outliers.Contains(data[d]))];
    }
}
