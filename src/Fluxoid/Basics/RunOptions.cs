namespace Fluxoid;

/// <summary>How a computation runs. No result depends on <see cref="Threads"/>.</summary>
public sealed record RunOptions
{
    private const int MostThreads = 1024;

    internal static RunOptions Default { get; } = new();

    /// <summary>How many threads to use; 0 means every core.</summary>
    public int Threads { get; init; }

    /// <summary>
    /// The work allowed for proving one many-loop search complete, as a multiple of the default (a few seconds).
    /// </summary>
    public double Budget { get; init; } = 1;

    /// <summary>Receives the share done, from 0 to 1, possibly on a worker thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// Stops the run. Design, fit and tolerance return the best so far; the rest throw
    /// <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Receives each warning of the call, with its kind, when the call ends. If this is null,
    /// <see cref="Circuit.Evaluate"/>, whose bare number cannot hold any, writes its warnings to standard error.
    /// </summary>
    public Action<Warning>? OnWarning { get; init; }

    internal Schedule Schedule =>
        new(Threads == 0 ? Environment.ProcessorCount : Math.Min(Threads, MostThreads), Progress, Cancellation);

    /// <summary>The options of a public call, checked.</summary>
    internal static RunOptions Checked(RunOptions? run)
    {
        if (run is null)
            return Default;
        if (run.Threads < 0)
            throw new InputException("the number of threads cannot be negative");
        if (!(run.Budget >= 0))
            throw new InputException("the budget must be a number that is not negative");
        return run;
    }

    /// <summary>Runs a public call with its options checked, and its cancellation token watched.</summary>
    internal static T Call<T>(RunOptions? run, Func<RunOptions, T> body)
    {
        run = Checked(run);
        using var watch = Interruption.Watch(run.Cancellation);
        return body(run);
    }

    /// <summary>
    /// Ends a public call: hands its warnings to <see cref="OnWarning"/>, and returns them for its result.
    /// </summary>
    internal WarningList Publish(WarningLog log)
    {
        var warnings = log.ToList();
        foreach (var warning in warnings.Items)
            OnWarning?.Invoke(warning);
        return warnings;
    }

    /// <summary>
    /// The same options for one stretch of a longer run, whose progress is reported as a share of the whole.
    /// </summary>
    internal RunOptions Part(double start, double length, double total) =>
        this with
        {
            Progress = Progress is null ? null : new Stretch(Progress, start / total, length / total),
        };

    private sealed class Stretch(IProgress<double> whole, double start, double length) : IProgress<double>
    {
        public void Report(double value) => whole.Report(start + length * value);
    }
}
