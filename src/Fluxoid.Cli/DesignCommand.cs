using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli;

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
        : base("design", "Choose parameters that meet requirements.", [Flags.Write, Flags.Json, .. Flags.Common]) =>
        Arguments.Add(Job);

    protected override void Run(Call call)
    {
        var job = DesignJob.Load(call.Get(Job));
        job = job with { Circuits = call.Adjust(job.Circuits, job.Vary) };
        call.Prepare(job.Files);
        var result = call.Compute(job.Run);
        if (result.Best.Feasible)
            call.Save(result.Best.Circuit);
        else if (!result.Interrupted)
        {
            call.Status = ExitStatus.NoAnswer;
            Terminal.Tell(
                $"error: no design found meets {string.Join(" and ", result.Best.Requirements.Where(each => !each.Met).Select(each => $"'{each.Condition}'"))}; widen the bounds or relax a requirement"
                    + (call.File(Flags.Write) is null ? "" : ". No circuit was written")
            );
        }
        call.Answer(result.Warnings, result.ToJson, () => DesignReport.Of(job, result));
    }
}
