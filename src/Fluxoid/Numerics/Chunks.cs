using System.Runtime.ExceptionServices;

namespace Fluxoid.Numerics;

/// <summary>How parallel work runs: on how many threads, who hears of the share done, and what stops it.</summary>
internal readonly record struct Schedule(int Threads, IProgress<double>? Progress, CancellationToken Cancellation);

/// <summary>
/// Works through numbered chunks in parallel, each thread with its own state, and consumes them in order. Memory is one
/// state a thread. If several chunks fail, the earliest one's error is thrown, as on one thread.
/// </summary>
/// <param name="count">The number of chunks.</param>
/// <param name="schedule">How to run.</param>
/// <param name="begin">Makes a thread's state.</param>
/// <param name="work">Does one chunk.</param>
internal sealed class Chunks<T>(long count, Schedule schedule, Func<T> begin, Action<T, long> work)
{
    /// <summary>Twice a main thread's usual stack, so that whatever runs there runs on a helper too.</summary>
    private const int StackBytes = 16 << 20;

    /// <summary>A short chunk's turn comes within microseconds, far sooner than a sleeping thread would wake.</summary>
    private const int SpinsBeforeSleep = 60;
    private const int MillisecondsBetweenReports = 50;

    private readonly object gate = new();
    private readonly int threads = (int)Math.Min(schedule.Threads, count);
    private long taken;
    private long done;
    private long lastReport;
    private long failedChunk = long.MaxValue;
    private Exception? failure;

    /// <summary>A second step for each chunk, run in the chunks' order.</summary>
    public Action<T, long>? Consume { get; init; }

    /// <summary>Takes a thread's state back, if the thread met no error.</summary>
    public Action<T>? End { get; init; }

    public void Run()
    {
        var helpers = Arrays.Fill(Math.Max(0, threads - 1), _ => new Thread(Work, StackBytes) { IsBackground = true });
        foreach (var helper in helpers)
            helper.Start();
        Work();
        foreach (var helper in helpers)
            helper.Join();
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
    }

    /// <summary>The same, but a cancelled run just ends, for studies that report the best so far.</summary>
    public void RunUntilCancelled()
    {
        try
        {
            Run();
        }
        catch (OperationCanceledException) when (schedule.Cancellation.IsCancellationRequested) { }
    }

    private void Work()
    {
        using var watch = Interruption.Watch(schedule.Cancellation);
        long chunk = -1;
        try
        {
            var state = begin();
            do
            {
                chunk = Interlocked.Increment(ref taken) - 1;
                if (chunk >= Math.Min(count, Volatile.Read(ref failedChunk)))
                    break;
                Interruption.Poll();
                work(state, chunk);
            } while (Finish(state, chunk));
            End?.Invoke(state);
        }
        catch (Exception error)
        {
            Fail(chunk, error);
        }
    }

    private void Fail(long chunk, Exception error)
    {
        lock (gate)
        {
            if (chunk < failedChunk)
            {
                failedChunk = chunk;
                failure = error;
            }
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Waits for the chunk's turn and consumes it. False if an earlier chunk has failed.</summary>
    private bool Finish(T state, long chunk)
    {
        var spin = new SpinWait();
        while (Consume is not null && Volatile.Read(ref done) != chunk && spin.Count < SpinsBeforeSleep)
            spin.SpinOnce(sleep1Threshold: -1);
        lock (gate)
        {
            while (Consume is not null && done != chunk && failedChunk > chunk)
                Monitor.Wait(gate);
            if (failedChunk < chunk)
                return false;
            Consume?.Invoke(state, chunk);
            done++;
            Report();
            if (threads > 1)
                Monitor.PulseAll(gate);
            return true;
        }
    }

    private void Report()
    {
        if (schedule.Progress is null)
            return;
        if (done < count && Environment.TickCount64 - lastReport < MillisecondsBetweenReports)
            return;
        lastReport = Environment.TickCount64;
        schedule.Progress.Report((double)done / count);
    }
}
