using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// A global fit by successive halving: many seeded samples are scored on a subset of the rows, the best take a few
/// steps, the best of those take more, and the last few converge on all the data.
/// </summary>
internal sealed class Fitter
{
    /// <summary>The steps in each stage, and the share of the starts that reaches the second.</summary>
    private const int FirstSteps = 5;
    private const int SecondSteps = 20;
    private const int WholeSteps = 60;
    private const int PolishSteps = 300;
    private const int SecondStageDivisor = 4;

    /// <summary>
    /// How closely levels settle while only their values are compared, and while their slopes guide steps.
    /// </summary>
    private const double ScoringTolerance = 1e-3;
    private const double SteppingTolerance = 1e-2;

    /// <summary>So many rows, and so many data for each variable, tell the true optimum from the others.</summary>
    private const int FewestLevelRows = 8;
    private const double LevelDataPerVariable = 8;

    private const int MostOutlierPasses = 3;

    /// <summary>Progress counts the four stages, and this much more for polishing.</summary>
    private const double TotalStages = 4.2;

    private static readonly Effort InLanes = new(Starts: 160, SamplesPerStart: 30, SearchRows: 150, Finalists: 8);
    private static readonly Effort PointByPoint = new(Starts: 40, SamplesPerStart: 15, SearchRows: 50, Finalists: 3);

    private readonly FitJob job;
    private readonly RunOptions run;
    private readonly Variable[] variables;
    private readonly FitData data;
    private readonly Plan scoring;
    private readonly Plan stepping;
    private readonly Plan polishing;
    private readonly WarningLog log = new();
    private readonly Contest pool;

    public Fitter(FitJob job, RunOptions run)
    {
        if (job.Observed.Count == 0 || job.Vary.Count == 0)
            throw new InputException("a fit needs an observed quantity, and a parameter to vary");
        this.job = job;
        this.run = run;
        variables = job.Variables();
        pool = new(run, TotalStages);
        foreach (string note in job.Notes)
            log.Add(WarningKind.Input, note);
        data = new(job, log);

        string[] names = variables.Map(variable => variable.Name);
        Formula[] formulas = Request.Parse(job.Observed.Select(column => column.Quantity));
        var values = job.Circuit.Ask(formulas, [.. job.Inputs.Keys, .. names]) with { Exploring = true };
        var slopes = values with { Quantities = Differentiator.WithGradients(formulas, names) };
        scoring = new(values with { LevelTolerance = ScoringTolerance });
        polishing = new(slopes);
        stepping = scoring.Trace.UsesLevels ? new(slopes with { LevelTolerance = SteppingTolerance }) : polishing;
    }

    private bool IsCancelled => run.Cancellation.IsCancellationRequested;

    public FitResult Run()
    {
        var whole = Of(data.All, job.Robust ? Noise.HeavyTailed : Noise.Normal);
        Search(whole);
        if (pool[0].Residuals.Length == 0)
            Interruption.Poll();

        var best = Polish(whole, pool[0]);
        if (best.Residuals.All(double.IsNaN))
            throw new NoAnswerException(
                "the observed quantities have no value anywhere that was tried within the bounds"
            );
        if (best.Progress != FitProgress.Converged && !IsCancelled)
            log.Add(WarningKind.Study, "the fit did not converge; the result is the best that was found");
        pool.WarnOfRival(variables, log);
        run.Progress?.Report(1);

        // A cancelled fit still reports, and so must check its answer.
        using var watch = Interruption.Watch(default);
        return new FitReport(job, data, variables, log).Make(best, scoring, run);
    }

    private Likelihood Of(IEnumerable<Datum> some, Noise noise) => new(variables, data, [.. some], noise);

    /// <summary>Levels are dear, so unless outliers are expected they are searched on few data.</summary>
    private int SearchRows(Effort effort)
    {
        if (!scoring.Trace.UsesLevels || job.Robust)
            return effort.SearchRows;
        double dataPerRow = data.All.Length / (double)data.All.DistinctBy(datum => datum.Row).Count();
        double enough = Math.Max(FewestLevelRows, LevelDataPerVariable * variables.Length / dataPerRow);
        return (int)Math.Min(effort.SearchRows, enough);
    }

    private void Search(Likelihood whole)
    {
        var random = new SeededRandom(job.Seed);
        var effort = scoring.RunsInLanes ? InLanes : PointByPoint;
        int starts = job.Starts ?? effort.Starts;
        var rows = data
            .All.Select(datum => datum.Row)
            .Distinct()
            .OrderBy(_ => random.Next())
            .Take(SearchRows(effort))
            .ToHashSet();
        var subset = Of(
            data.All.Where(datum => rows.Contains(datum.Row)),
            job.Robust ? Noise.HeavyTailed : Noise.Normal
        );

        pool.Enter(random.LatinHypercube(starts * effort.SamplesPerStart, variables.Length));
        pool.Stage(0, scoring, pool.Count, (worker, i) => pool[i] = subset.At(worker, pool[i].X));
        pool.Stage(1, stepping, starts, Refining(subset, FirstSteps));
        pool.Stage(2, stepping, (starts + SecondStageDivisor - 1) / SecondStageDivisor, Refining(subset, SecondSteps));
        pool.DropDuplicates();
        pool.Stage(3, stepping, effort.Finalists, Refining(whole, WholeSteps));

        Action<Worker, long> Refining(Likelihood likelihood, int steps) =>
            (worker, i) => likelihood.Refine(worker, pool[i], steps, better => pool[i] = better);
    }

    /// <summary>
    /// Least squares at full accuracy on what is not an outlier, until that set stops changing. Returns every residual.
    /// </summary>
    private Estimate Polish(Likelihood whole, Estimate best)
    {
        try
        {
            var worker = polishing.Rent(run, WarningLog.ForExploring());
            best = whole.At(worker, best.X);
            for (int pass = 0; ; pass++)
            {
                var outliers = data.Outliers(best.Residuals);
                var fitted = Of(data.All.Except(outliers), Noise.Normal).Refine(worker, best, PolishSteps);
                best = outliers.Count == 0 ? fitted : whole.At(worker, fitted.X) with { Progress = fitted.Progress };
                if (pass == MostOutlierPasses || data.Outliers(best.Residuals).SetEquals(outliers))
                    return best;
            }
        }
        catch (OperationCanceledException) when (IsCancelled)
        {
            // A report needs one evaluation on all the data.
            using var watch = Interruption.Watch(default);
            bool isWhole = best.Slopes is not null && best.Residuals.Length == data.All.Length;
            return isWhole ? best : whole.At(stepping.Rent(run, WarningLog.ForExploring()), best.X);
        }
    }

    /// <summary>
    /// How wide a search can be afforded. These find the optimum of every reference fit from any seed tried.
    /// </summary>
    private sealed record Effort(int Starts, int SamplesPerStart, int SearchRows, int Finalists);
}
