using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Rough values of a circuit, by which to choose what to show, or to sketch it.</summary>
internal sealed class Glance(RunOptions run)
{
    public static TimeSpan UsualPatience { get; } = TimeSpan.FromSeconds(5);

    /// <summary>A state is needed, but no proof that it is the lowest.</summary>
    public double Budget { get; init; } = 0.02;

    /// <summary>A slower answer is done without.</summary>
    public TimeSpan Patience { get; init; } = UsualPatience;

    /// <summary>Not numbers if they are refused, and null if they take too long.</summary>
    public double[]? At(Circuit circuit, string[] quantities, WarningLog? log = null) =>
        Try(
            each =>
                new Plan(circuit.Ask(Request.Parse(quantities), []) with { Exploring = log is null }).EvaluateRows(
                    [
                        [],
                    ],
                    each,
                    log ?? WarningLog.ForExploring()
                )[0],
            refused: quantities.Map(_ => double.NaN)
        );

    public double Of(Circuit circuit, string quantity) => At(circuit, [quantity])?[0] ?? double.NaN;

    /// <summary>Null if the work takes too long.</summary>
    public T? Try<T>(Func<RunOptions, T> work, T? refused = null)
        where T : class
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        limit.CancelAfter(Patience);
        try
        {
            return RunOptions.Call(
                new()
                {
                    Budget = Budget,
                    Cancellation = limit.Token,
                    Threads = run.Threads,
                },
                work
            );
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            return refused;
        }
        catch (OperationCanceledException) when (!run.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
