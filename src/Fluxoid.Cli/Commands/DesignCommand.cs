using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class DesignCommand : Verb
{
    private const string JobHelp = """
        A job file, such as:
          circuit: snail.yaml
          vary: {Ic: [0.5 uA, 5 uA], phi: [0 Phi0, 0.5 Phi0]}
          require: [f = 6 GHz, kerr = 0]
          maximize: abs(g3)
        """;

    private static readonly Argument<string> Job = new("JOB") { Description = JobHelp };

    public DesignCommand()
        : base("design", "Choose parameters that meet requirements.", Job, [Flags.Write, Flags.Json, .. Flags.Common])
    { }

    protected override void Run(Call call)
    {
        var job = DesignJob.Load(call.Get(Job));
        job = job with { Circuits = call.Adjust(job.Circuits, job.Vary) };
        var output = new StudyOutput(call, job.Files);
        var result = call.Compute(job.Run);
        if (!result.Best.Feasible && !result.Interrupted)
            ReportFailure(call, result.Best);
        var compared = Comparison.Of(result.Best, call.RunOptions());
        output.Deliver(
            new()
            {
                Warnings = [.. result.Warnings, .. compared.Warnings],
                Json = result.ToJson,
                Report = () => DesignReport.Of(job, result, compared.Rows),
                Circuit = result.Best.Feasible ? result.Best.Circuit : null,
            }
        );
    }

    private static void ReportFailure(Call call, Design nearest)
    {
        var missed = nearest.Requirements.Where(each => !each.Met).Select(each => $"'{each.Condition}'");
        string unwritten = call.File(Flags.Write) is null ? "" : ". No circuit was written";
        Terminal.Tell(
            $"error: no design found meets {string.Join(" and ", missed)}; "
                + $"widen the bounds or relax a requirement{unwritten}"
        );
        call.Status = ExitStatus.NoAnswer;
    }
}
