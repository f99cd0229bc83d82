namespace Fluxoid;

/// <summary>How a computation runs. No result depends on <see cref="Threads"/>.</summary>
public sealed record RunOptions
{
    internal static RunOptions Default { get; } = new();

    /// <summary>How many threads to use; 0 means every core.</summary>
    public int Threads { get; init; }

    /// <summary>The work allowed for proving one many-loop search complete, as a multiple of the default (a few seconds).</summary>
    public double Budget { get; init; } = 1;

    /// <summary>Receives the share done, from 0 to 1, possibly on a worker thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the run. Design, fit and tolerance return the best so far; the rest throw <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The same options for one stretch of a longer run, whose progress is reported as a share of the whole.</summary>
    internal RunOptions Part(double start, double length, double total) => this with { Progress = Progress is null ? null : new Stretch(Progress, start / total, length / total) };

    private sealed class Stretch(IProgress<double> whole, double start, double length) : IProgress<double>
    {
        public void Report(double value) => whole.Report(start + length * value);
    }

    internal int Workers => Threads switch
    {
        < 0 => throw new InputException("the number of threads cannot be negative"),
        0 => Environment.ProcessorCount,
        _ => Math.Min(Threads, 1024),
    };
}
