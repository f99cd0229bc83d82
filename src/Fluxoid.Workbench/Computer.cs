namespace Fluxoid.Workbench;

/// <summary>Runs questions, a few at a time. A slow one reports its progress, and stops when its asker leaves or its time is up.</summary>
internal sealed class Computer(int threads, CancellationToken stopping) : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(150);

    private readonly SemaphoreSlim slots = new(Caps.Computations);

    // A slider asks about the same text many times a second.
    private Parsed? last;

    private sealed record Parsed(string Text, Circuit Circuit);

    private sealed class Share : IProgress<double>
    {
        public double Done { get; private set; }

        public void Report(double value) => Done = double.IsFinite(value) ? value : 0;
    }

    public async Task Respond(HttpContext context, Answers.Answer answer)
    {
        var question = await context.Request.Read(Requests.Default.Question);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        limit.CancelAfter(TimeSpan.FromSeconds(Caps.Seconds));
        var share = new Share();
        var work = Run(
                question,
                answer,
                new()
                {
                    Threads = threads,
                    Progress = share,
                    Cancellation = limit.Token,
                }
            )
            .WaitAsync(limit.Token);
        while (await Task.WhenAny(work, Task.Delay(ProgressInterval, CancellationToken.None)) != work)
            await context.Response.Send(Reply.Line(json => json.WriteNumber("progress", share.Done)));
        try
        {
            await context.Response.Send(await work);
        }
        catch (OperationCanceledException)
        {
            throw new NoAnswerException(
                stopping.IsCancellationRequested
                    ? "the workbench has stopped"
                    : $"stopped after {Caps.Seconds} s, the workbench's limit; ask for fewer points, or use the command"
            );
        }
    }

    public void Dispose() => slots.Dispose();

    private async Task<ReadOnlyMemory<byte>> Run(Question question, Answers.Answer answer, RunOptions run)
    {
        await slots.WaitAsync(run.Cancellation);
        try
        {
            // Its own thread, so that long computations cannot starve the pool that serves requests.
            return await Task.Factory.StartNew(
                () => Reply.Line(json => answer(CircuitOf(question), question, run, json)),
                run.Cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            slots.Release();
        }
    }

    private Circuit CircuitOf(Question question)
    {
        var circuit = (
            last is { } known && known.Text == question.Text
                ? known
                : last = new(question.Text, Circuit.Parse(question.Text))
        ).Circuit;
        if (question.Port is not null)
            circuit = question.Port is [{ } from, { } to]
                ? circuit.WithPort(from, to)
                : throw new InputException("a port has two nodes");
        if (question.Set is not { Count: > 0 } set)
            return circuit;
        Caps.Within(set.Count, 0, Caps.Names, "settings");
        return set.ContainsValue(null!) ? throw new InputException("a setting needs a value") : circuit.With(set);
    }
}
