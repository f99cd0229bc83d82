namespace Fluxoid.Native;

/// <summary>Evaluates a few points on the caller's thread, since starting a job would cost more than the work.</summary>
internal static unsafe class Shortcut
{
    private const int Done = 0,
        TooSlow = -2;

    // Python cannot take Ctrl-C until this returns, so a call that lasts longer is given up and repeated as a job.
    private const int PatienceMilliseconds = 100;

    /// <summary>Returns 0 when done, or the handle of a job whose reply holds the warnings, or -2 if it took too long.</summary>
    public static long Evaluate(Plan plan, int points, double* inputs, double* outputs)
    {
        using var deadline = new CancellationTokenSource(PatienceMilliseconds);
        try
        {
            var warnings = plan.Evaluate(
                points,
                new(inputs, points * plan.Inputs.Count),
                new(outputs, points * plan.Outputs.Count),
                new() { Threads = 1, Cancellation = deadline.Token }
            );
            return warnings.Count == 0 ? Done : Handles.Add(new Job(Replies.Warnings(warnings)));
        }
        catch (OperationCanceledException)
        {
            return TooSlow;
        }
    }
}
