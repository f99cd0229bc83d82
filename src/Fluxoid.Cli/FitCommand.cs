using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli;

internal sealed class FitCommand : Verb
{
    private const string JobHelp = """
        A job file, such as:
          circuit: snail.yaml
          data: measured.csv
          inputs: {phi: flux}
          observed: {f: {column: frequency, unit: GHz}}
          vary: {Ic: [0.5 uA, 5 uA], alpha: [0.02, 0.3]}
        """;

    private static readonly Argument<string> Job = new("JOB") { Description = JobHelp };

    public FitCommand()
        : base("fit", "Fit parameters to measurements.", [Flags.Plot, Flags.Write, Flags.Json, .. Flags.Common]) =>
        Arguments.Add(Job);

    protected override void Run(Call call)
    {
        var job = FitJob.Load(call.Get(Job));
        job = job with { Circuit = call.Adjust([job.Circuit], job.Vary)[0] };
        call.Prepare(job.Files);
        if (call.File(Flags.Plot) is not null)
            Figure.RefuseCrowd(2 * job.Observed.Count);
        var result = call.Compute(job.Run);
        call.Save(result.Circuit);
        call.Plot(() => call.Compute(run => FitPlot.Draw(job, result, run)));
        call.Answer(result.Warnings, result.ToJson, () => FitReport.Of(job, result));
    }
}
