using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class FitCommand : Verb
{
    private const string JobHelp = """
        A job file, such as:
          circuit: snail.yaml
          data: measured.csv
          inputs: {phi: flux}
          observed: {f: {column: frequency, unit: GHz}}
          vary: {Ic: [0.5 uA, 5 uA], alpha: [0.02, 0.3]}
        In place of observed, a complex trace (Touchstone or a table), or a raw map:
          trace: {out: P2, in: P1}
          map: {lines: [mode(1), mode(2)], frequency: freq, signal: amplitude}
        """;

    private static readonly Argument<string> Job = new("JOB") { Description = JobHelp };

    public FitCommand()
        : base("fit", "Fit parameters to measurements.", Job, [Flags.Plot, Flags.Write, Flags.Json, .. Flags.Common])
    { }

    protected override void Run(Call call)
    {
        var job = FitJob.Load(call.Get(Job));
        job = job with { Circuit = call.Adjust([job.Circuit], job.Vary)[0] };
        var output = new StudyOutput(call, job.Files);
        if (call.WantsPlot)
            Figure.RefuseCrowd(FitPlot.PanelsPerQuantity * job.Observed.Count);
        var result = call.Compute(job.Run);
        var curve = call.WantsPlot ? TraceCurve(call, job, result) : FitCurve.None;
        output.Deliver(
            new()
            {
                Warnings = [.. result.Warnings, .. result.Data.Warnings, .. curve.Warnings],
                Json = result.ToJson,
                Report = () => FitReport.Of(job, result),
                Plot = () => Draw(job, result, curve),
                Circuit = result.Circuit,
            }
        );
    }

    private static Figure Draw(FitJob job, FitResult result, FitCurve curve) =>
        job.Trace is not null ? TraceFitPlot.Draw(job, result)
        : job.Map is not null ? MapFitPlot.Draw(job, result, curve.Table)
        : FitPlot.Draw(job, result, curve.Table);

    /// <summary>The curve is only for the plot, so Ctrl-C here must not cost the finished fit.</summary>
    private static FitCurve TraceCurve(Call call, FitJob job, FitResult result)
    {
        try
        {
            return call.Compute(run => call.UnlessInterrupted(() => FitCurve.Trace(job, result, run)));
        }
        catch (OperationCanceledException) when (call.IsInterrupted)
        {
            return FitCurve.None;
        }
    }
}
