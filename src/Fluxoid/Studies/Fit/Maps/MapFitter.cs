using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// A global fit to a map's ridges. Many starts climb a soft count of the picks that their lines pass, while its reach
/// shrinks from a part of the band to a ridge's width. The best then settles its points, and fits them by least
/// squares.
/// </summary>
internal sealed class MapFitter
{
    /// <summary>The first reach, as a share of the band, and the number of stages in which it shrinks.</summary>
    private const double FirstReach = 0.08;
    private const int ShrinkingStages = 4;
    private const int StepsAtAReach = 7;
    private const int Finalists = 6;
    private const int PolishSteps = 40;
    private const int MostPasses = 6;

    /// <summary>Sampling, the shrinking stages, the finalists on every cut, and the polish.</summary>
    private const int TotalStages = ShrinkingStages + 3;

    /// <summary>A point belongs to a line within this many of its standard deviations, and a ridge's width.</summary>
    private const double Gate = 4;

    /// <summary>
    /// No pick is taken as better than this share of a pixel, which is the error of its interpolation.
    /// </summary>
    private const double LeastErrorShare = 0.01;

    /// <summary>A line with fewer points takes the scatter of all the lines as its own.</summary>
    private const int FewestForScatter = 10;

    /// <summary>An optimum that passes this share of the best one's points is a rival.</summary>
    private const double RivalShare = 0.9;

    /// <summary>Levels good to this many GHz guide a search.</summary>
    private const double SearchTolerance = 1e-3;

    private static readonly Effort ForModes = new(Starts: 96, SamplesPerStart: 25, Cuts: 24);
    private static readonly Effort ForLevels = new(Starts: 40, SamplesPerStart: 15, Cuts: 16);

    private readonly FitJob job;
    private readonly RunOptions run;
    private readonly Variable[] variables;
    private readonly MapGrid grid;
    private readonly RidgePicker picks;
    private readonly FitModel model;
    private readonly FitModel rough;
    private readonly double[][] rows;
    private readonly WarningLog log = new();

    public MapFitter(FitJob job, MeasuredMap map, RunOptions run)
    {
        if (map.Lines.Count == 0)
            throw new InputException("a map needs the lines that its ridges may follow, such as mode(1)");
        if (map.Lines.CountBy(line => line).FirstOrDefault(line => line.Value > 1).Key is { } repeated)
            throw new InputException($"the map's lines have {repeated} twice");
        this.job = job;
        this.run = run;
        variables = job.Variables();
        foreach (string note in job.Notes)
            log.Add(WarningKind.Input, note);
        grid = new(job, map, log);
        rows = grid.Inputs.Map(input => new[] { input });

        var request = job.Circuit.Ask(Request.Parse(map.Lines), job.Inputs.Keys);
        model = new(request, variables);
        if (model.Values.Outputs.FirstOrDefault(line => line.Unit != "GHz") is { } wrong)
            throw new InputException($"a map's lines are frequencies, and {wrong.Name} is not one");
        rough = model.Values.Trace.UsesLevels
            ? new(request with { LevelTolerance = SearchTolerance }, variables)
            : model;
        picks = new(grid);
    }

    public FitResult Run()
    {
        int moving = picks.Moving.Sum(cut => cut.Length);
        if (moving <= variables.Length)
            throw new NoAnswerException(
                $"only {moving} {(grid.Sign > 0 ? "peaks" : "dips")} stand out of the map's noise and move, "
                    + "which is too few to fit; check the signal, and whether the ridges are peaks or dips"
            );
        var contest = Search();
        if (contest[0].Residuals.Length == 0)
            Interruption.Poll();
        contest.WarnOfRival(variables, log, other => other.Cost < RivalShare * contest[0].Cost);

        // A cancelled fit still reports, and so must check its answer.
        using var watch = Interruption.Watch(default);
        var (best, points, prediction) = Settle(contest[0]);
        if (best.Progress != FitProgress.Converged && !run.Cancellation.IsCancellationRequested)
            log.Add(WarningKind.Study, "the fit did not converge; the result is the best that was found");
        model.Check(rows, best.X, run, log);
        run.Progress?.Report(1);
        return new MapReport(job, grid, picks, model, log).Make(variables, best, points, prediction, run);
    }

    private Contest Search()
    {
        var random = new SeededRandom(job.Seed);
        var effort = model.Values.Trace.UsesLevels ? ForLevels : ForModes;
        int starts = job.Starts ?? effort.Starts;

        // One random cut from each stretch: evenly spaced ones would let a short period pass for a long one.
        int[] filled = Arrays.Where(rows.Length, cut => picks.Moving[cut].Length > 0);
        int stretch = (filled.Length + effort.Cuts - 1) / effort.Cuts;
        int[] some = [.. filled.Chunk(stretch).Select(cuts => cuts[(int)(random.Next() * cuts.Length)])];

        var contest = new Contest(run, TotalStages);
        double first = Math.Max(picks.Width, FirstReach * grid.Band);
        double last = picks.Width / 2;
        contest.Enter(random.LatinHypercube(starts * effort.SamplesPerStart, variables.Length));
        contest.Refine(0, rough.Values, contest.Count, steps: 0, Counting(some, first));
        for (int stage = 0; stage < ShrinkingStages; stage++)
        {
            double reach = first * Math.Pow(last / first, (double)stage / ShrinkingStages);
            int count = Math.Max(Finalists, starts >> stage);
            contest.Refine(1 + stage, rough.WithSlopes, count, StepsAtAReach, Counting(some, reach));
            contest.DropDuplicates();
        }
        contest.Refine(1 + ShrinkingStages, rough.WithSlopes, Finalists, StepsAtAReach, Counting(filled, last));
        return contest;
    }

    private Func<Worker, double[], Estimate> Counting(int[] cuts, double reach)
    {
        double[][] inputs = cuts.Map(cut => rows[cut]);
        double[][] found = cuts.Map(cut => picks.Moving[cut]);
        return (worker, x) => Assignment.SoftCount(x, found, rough.At(worker, inputs, x), reach);
    }

    /// <summary>Assigns and fits in turn, until the points stop changing.</summary>
    private (Estimate Best, RidgePoint[] Points, Prediction Prediction) Settle(Estimate best)
    {
        var worker = model.WithSlopes.Rent(run with { Cancellation = default }, WarningLog.ForExploring());
        var prediction = model.At(worker, rows, best.X);
        RidgePoint[] points = [];
        for (int pass = 0; pass < MostPasses; pass++)
        {
            var near = Array.FindAll(Assignment.Nearest(picks.Moving, prediction), point =>
                Math.Abs(point.Residual(prediction)) < picks.Width
            );
            double[] deviations = Deviations(near, prediction, Samples.Deviation);
            var kept = Array.FindAll(near, point =>
                Math.Abs(point.Residual(prediction)) < Gate * deviations[point.Line]
            );
            if (kept.Length <= variables.Length)
                throw new NoAnswerException(
                    "no circuit that was tried within the bounds has its lines on the map's ridges; check "
                        + "the lines, the bounds and the units"
                );
            if (kept.ToHashSet().SetEquals(points))
                break;
            points = kept;
            int steps = run.Cancellation.IsCancellationRequested ? 0 : PolishSteps;
            best = Marquardt.Refine(
                x => Assignment.Squares(x, kept, model.At(worker, rows, x), deviations),
                best,
                steps
            );
            prediction = model.At(worker, rows, best.X);
        }

        // The scatter is too low by the share of freedom that the fit used up.
        double freeShare = 1 - (double)variables.Length / points.Length;
        double[] scatter = Deviations(points, prediction, residuals =>
            Math.Sqrt(residuals.Average(Maths.Square) / freeShare)
        );
        return (
            Assignment.Squares(best.X, points, prediction, scatter) with
            {
                Progress = best.Progress,
            },
            points,
            prediction
        );
    }

    private double[] Deviations(
        RidgePoint[] points,
        Prediction prediction,
        Func<IEnumerable<double>, double> measure
    ) => Arrays.Fill(prediction.Values.Length, line =>
        {
            var own = Array.FindAll(points, point => point.Line == line);
            var residuals = (own.Length < FewestForScatter ? points : own).Select(point => point.Residual(prediction));
            return Math.Max(LeastErrorShare * grid.Pixel, measure(residuals));
        });

    /// <summary>How wide a search can be afforded.</summary>
    private sealed record Effort(int Starts, int SamplesPerStart, int Cuts);
}
