using System.Runtime.ExceptionServices;

namespace Fluxoid.Numerics;

internal static class Chunks
{
    /// <summary>
    /// Works through numbered chunks in parallel, each thread with its own state, and consumes them in order. Memory is one
    /// state a thread. If several chunks fail, the earliest one's error is thrown, as on one thread.
    /// </summary>
    public static void Run<T>(long chunks, RunOptions run, Func<T> begin, Action<T, long> work, Action<T, long>? consume = null, Action<T>? end = null)
    {
        long taken = 0, done = 0, failedChunk = long.MaxValue, reported = 0;
        Exception? failure = null;
        object gate = new();
        int threads = (int)Math.Min(run.Workers, chunks);
        var helpers = Maths.Fill(Math.Max(0, threads - 1), _ => new Thread(Work, 16 << 20) { IsBackground = true });
        foreach (var helper in helpers) helper.Start();
        Work();
        foreach (var helper in helpers) helper.Join();
        if (failure is not null) ExceptionDispatchInfo.Throw(failure);

        void Work()
        {
            long chunk = -1;
            try
            {
                var state = begin();
                while ((chunk = Interlocked.Increment(ref taken) - 1) < Math.Min(chunks, Volatile.Read(ref failedChunk)))
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    work(state, chunk);
                    if (!Finish(state, chunk)) break;
                }
                end?.Invoke(state);
            }
            catch (Exception error)
            {
                lock (gate)
                {
                    if (chunk < failedChunk) (failedChunk, failure) = (chunk, error);
                    Monitor.PulseAll(gate);
                }
            }
        }

        bool Finish(T state, long chunk)
        {
            for (var spin = new SpinWait(); consume is not null && Volatile.Read(ref done) != chunk && spin.Count < 60;) spin.SpinOnce(sleep1Threshold: -1);
            lock (gate)
            {
                while (consume is not null && done != chunk && failedChunk > chunk) Monitor.Wait(gate);
                if (failedChunk < chunk) return false;
                consume?.Invoke(state, chunk);
                done++;
                if (run.Progress is not null && (done == chunks || Environment.TickCount64 - reported >= 50))
                {
                    reported = Environment.TickCount64;
                    run.Progress.Report((double)done / chunks);
                }
                if (threads > 1) Monitor.PulseAll(gate);
                return true;
            }
        }
    }

    /// <summary>The same, but a cancelled run just ends, for studies that report the best so far.</summary>
    public static void UntilCancelled<T>(long chunks, RunOptions run, Func<T> begin, Action<T, long> work)
    {
        try
        {
            Run(chunks, run, begin, work);
        }
        catch (OperationCanceledException) when (run.Cancellation.IsCancellationRequested)
        {
        }
    }
}
