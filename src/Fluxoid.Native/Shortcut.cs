namespace Fluxoid.Native;

/// <summary>Evaluates a few points on the caller's thread, since a job would cost more than the work.</summary>
internal static unsafe class Shortcut
{
    private const int Done = 0;
    private const int TooSlow = -2;

    /// <summary>Python cannot take Ctrl-C until the call returns, so a longer one is repeated as a job.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    /// <returns><see cref="Done"/>, <see cref="TooSlow"/>, or a finished job whose reply holds the warnings.</returns>
    public static long Evaluate(Plan plan, int points, double* inputs, double* outputs)
    {
        var given = new ReadOnlySpan<double>(inputs, points * plan.Inputs.Count);
        var answers = new Span<double>(outputs, points * plan.Outputs.Count);
        using var deadline = new CancellationTokenSource(Patience);
        List<Warning> announced = [];
        var run = new RunOptions
        {
            Threads = 1,
            Cancellation = deadline.Token,
            OnWarning = announced.Add,
        };
        try
        {
            var warnings = plan.Evaluate(points, given, answers, run);
            return warnings.Count == 0 ? Done : Handles.Add(new Job(Replies.Warnings(warnings).WithTypes(announced)));
        }
        catch (OperationCanceledException)
        {
            return TooSlow;
        }
    }
}
