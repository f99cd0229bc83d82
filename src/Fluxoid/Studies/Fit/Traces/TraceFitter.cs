using System.Numerics;
using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// A global fit to a complex trace. Circuits that share its resonances, and the best of some plain samples, take steps
/// on a subset of the points; the last few converge on all of them.
/// </summary>
internal sealed class TraceFitter
{
    private const int UsualStarts = 16;
    private const int SamplesPerStart = 6;
    private const int SubsetSteps = 25;
    private const int Finalists = 3;
    private const int PolishSteps = 100;
    private const int TotalStages = ResonanceSeeds.Stages + 3;

    /// <summary>So many sweeps show how a resonance tunes.</summary>
    private const int MostSeedSweeps = 7;

    /// <summary>
    /// The subset has so many points spread over its sweeps, and so many within the third number of widths of each
    /// resonance.
    /// </summary>
    private const int SpreadPoints = 140;
    private const int PointsAtResonance = 24;
    private const double WidthsAtResonance = 3;

    private readonly FitJob job;
    private readonly MeasuredTrace trace;
    private readonly RunOptions run;
    private readonly Variable[] variables;
    private readonly TraceData data;
    private readonly FitModel model;
    private readonly WarningLog log = new();

    public TraceFitter(FitJob job, MeasuredTrace trace, RunOptions run)
    {
        if (job.Robust)
            throw new InputException("a trace is fitted by least squares only; leave out the robust loss");
        this.job = job;
        this.trace = trace;
        this.run = run;
        variables = job.Variables();
        foreach (string note in job.Notes)
            log.Add(WarningKind.Input, note);
        data = TraceData.Of(job, trace, log);
        FeedNumber(job.Circuit, trace.Output);
        FeedNumber(job.Circuit, trace.Input);

        string frequency = "frequency";
        while (job.Circuit.Definition.Parameters.ContainsKey(frequency))
            frequency += "_";
        string arguments = $"({trace.Output}, {trace.Input}, {frequency})";
        var formulas = Request.Parse(["gain" + arguments, "s_phase" + arguments]);
        model = new(WithFrequency(job.Circuit, frequency).Ask(formulas, [.. job.Inputs.Keys, frequency]), variables);
    }

    /// <summary>A feed's place among the circuit's, from 0.</summary>
    public static int FeedNumber(Circuit circuit, string name, Place place = default)
    {
        string[] feeds = circuit.Netlist.Feeds.Map(feed => feed.Path);
        string known = feeds.Length == 0 ? "add an element of type feed" : $"the feeds are {Text.List(feeds)}";
        int number = Array.IndexOf(feeds, name);
        return number >= 0
            ? number
            : throw place.Error($"a trace goes between feeds, and '{name}' is not one; {known}");
    }

    public FitResult Run()
    {
        var contest = Search();
        if (contest[0].Residuals.Length == 0)
            Interruption.Poll();
        if (contest[0].Progress != FitProgress.Converged && !run.Cancellation.IsCancellationRequested)
            log.Add(WarningKind.Study, "the fit did not converge; the result is the best that was found");
        contest.WarnOfRival(variables, log);
        run.Progress?.Report(1);

        // A cancelled fit still reports, and so must check its answer.
        using var watch = Interruption.Watch(default);
        return new TraceReport(job, trace, data, model, log).Make(variables, contest[0].X, run);
    }

    /// <summary>The circuit with one more parameter, so that the frequency can be an input.</summary>
    private static Circuit WithFrequency(Circuit circuit, string name)
    {
        var definition = circuit.Definition;
        var parameters = new OrderedDictionary<string, Formula>(definition.Parameters)
        {
            [name] = Formula.Parse("1 GHz"),
        };
        return new(definition with { Parameters = parameters }, circuit.Settings);
    }

    private Contest Search()
    {
        var random = new SeededRandom(job.Seed);
        int starts = job.Starts ?? UsualStarts;
        Range[] sweeps = Samples.Thinned(data.Sweeps, MostSeedSweeps);
        var straightened = Straightened();
        Resonance[] resonances = [.. sweeps.SelectMany(sweep => Resonance.In(straightened, sweep))];
        var subset = Subset(straightened, sweeps, resonances);
        double[][] seeds =
            resonances.Length == 0
                ? []
                : new ResonanceSeeds(job, variables, data, resonances, run).Find(starts, ref random, run, TotalStages);

        var contest = new Contest(run, TotalStages);
        contest.Enter(random.LatinHypercube(starts * SamplesPerStart, variables.Length));
        contest.Refine(ResonanceSeeds.Stages, model.Values, contest.Count, steps: 0, On(subset));
        contest.Enter(seeds);
        contest.Refine(ResonanceSeeds.Stages + 1, model.WithSlopes, starts, SubsetSteps, On(subset));
        contest.DropDuplicates();
        contest.Refine(ResonanceSeeds.Stages + 2, model.WithSlopes, Contenders(contest), PolishSteps, On(data));
        return contest;
    }

    /// <summary>
    /// An estimate with over e times the best one's variance is not worth a pass over all the points.
    /// </summary>
    private static int Contenders(Contest contest)
    {
        double unitOfCost = contest[0].Residuals.Length / 2.0;
        int count = Math.Min(Finalists, contest.Count);
        return Math.Max(1, Arrays.Where(count, i => contest[i].Cost < contest[0].Cost + unitOfCost).Length);
    }

    private Func<Worker, double[], Estimate> On(TraceData points) =>
        (worker, x) => new TraceMatch(points, model.At(worker, points.Rows, x)).Projected(x);

    /// <summary>The trace less most of its delay, which would wrap between the points of a subset.</summary>
    private TraceData Straightened()
    {
        var cable = new Cable(Complex.One, Cable.RoughDelay(data, data.Values));
        return data.With(Arrays.Fill(data.Count, i => data.Values[i] / cable.At(data.Frequencies[i] - data.Middle)));
    }

    private static TraceData Subset(TraceData data, Range[] sweeps, Resonance[] resonances)
    {
        int[] all = Arrays.Fill(data.Count, i => i);
        var spread = Samples.Thinned([.. sweeps.SelectMany(sweep => all[sweep])], SpreadPoints);
        return data.Only(spread.Concat(resonances.SelectMany(Near)));

        int[] Near(Resonance resonance)
        {
            double reach = WidthsAtResonance * resonance.Width;
            var near = all[resonance.Sweep].Where(i => Math.Abs(data.Frequencies[i] - resonance.Frequency) < reach);
            return Samples.Thinned([.. near], PointsAtResonance);
        }
    }
}
