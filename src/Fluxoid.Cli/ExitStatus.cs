namespace Fluxoid.Cli;

/// <summary>The exit statuses, and which failure gives which.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int NoAnswer = 3;

    /// <summary>What shells report for a process that SIGINT ended.</summary>
    public const int Interrupted = 130;

    /// <summary>Tells the user what went wrong, and returns the status for it.</summary>
    public static int Report(Exception error)
    {
        if (error is AggregateException { InnerException: { } inner })
            return Report(inner);
        var (status, message) = error switch
        {
            InputException => (BadInput, error.Message),
            NoAnswerException => (NoAnswer, error.Message),
            OperationCanceledException => (Interrupted, "interrupted"),
            OutOfMemoryException => (NoAnswer, "out of memory; ask for fewer points, levels or equilibria"),
            IOException or UnauthorizedAccessException => (Failed, error.Message),
            _ => (Failed, Fault(error.GetBaseException())),
        };
        Terminal.Tell("error: " + message);
        return status;
    }

    private static string Fault(Exception cause) =>
        $"a fault in Fluxoid, not in your input; please report it: {cause.GetType().Name}: {cause.Message}";
}
