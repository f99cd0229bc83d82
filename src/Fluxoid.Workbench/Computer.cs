using Fluxoid.Studies;

namespace Fluxoid.Workbench;

/// <summary>
/// Runs questions, a few at a time. A slow one reports its progress, and stops when its asker leaves or its time is up.
/// </summary>
internal sealed class Computer(int threads, CancellationToken stopping) : IDisposable
{
    /// <summary>Reports start too late to slow a slider's quick answers, and then keep no stage waiting.</summary>
    private static readonly TimeSpan FirstReport = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(50);

    private readonly SemaphoreSlim slots = new(Caps.Computations);

    // A slider asks about the same text many times a second.
    private ParsedText? last;

    public Task Respond(HttpContext context, Answer answer) => Respond(context, _ => answer);

    /// <summary>For an answer that has something to show before it is done.</summary>
    public async Task Respond(HttpContext context, Func<Interim, Answer> staged)
    {
        var question = await context.Request.Read(Requests.Default.Question);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        limit.CancelAfter(TimeSpan.FromSeconds(Caps.Seconds));
        var interim = new Interim();
        var run = new RunOptions
        {
            Threads = threads,
            Progress = interim,
            Cancellation = limit.Token,
        };
        var work = InSlot(() => Compute(question, staged(interim), run), limit.Token).WaitAsync(limit.Token);
        var pause = FirstReport;
        while (await Task.WhenAny(work, Task.Delay(pause, CancellationToken.None)) != work)
        {
            await context.Response.Send(interim.TakeLine());
            pause = ReportInterval;
        }
        try
        {
            await context.Response.Send(await work);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            throw new NoAnswerException("the workbench has stopped");
        }
        catch (OperationCanceledException)
        {
            throw new NoAnswerException(
                $"stopped after {Caps.Seconds} s, the workbench's limit; the command and Python have none"
            );
        }
    }

    public void Dispose() => slots.Dispose();

    private async Task<T> InSlot<T>(Func<T> work, CancellationToken cancellation)
    {
        await slots.WaitAsync(cancellation);
        try
        {
            // Its own thread, so that long computations cannot starve the pool that serves requests.
            return await Task.Factory.StartNew(
                work,
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        finally
        {
            slots.Release();
        }
    }

    private ReadOnlyMemory<byte> Compute(Question question, Answer answer, RunOptions run) =>
        Reply.Line(json =>
        {
            var warnings = answer(CircuitOf(question), question, run, json);
            json.Strings("warnings", warnings.Distinct());
        });

    private Circuit CircuitOf(Question question)
    {
        var circuit = Parse(question.Text);
        if (question.Signal is { } signal)
            circuit = SignalView.WithSignal(circuit, signal.Name, signal.Value);
        if (question.Port is not null)
        {
            if (question.Port is not [string from, string to])
                throw new InputException("a port has two nodes");
            circuit = circuit.WithPort(from, to);
        }
        if (question.Set is not { Count: > 0 } settings)
            return circuit;
        Caps.Within(settings.Count, least: 0, Caps.Names, "settings");
        if (settings.ContainsValue(null!))
            throw new InputException("a setting needs a value");
        return circuit.With(settings);
    }

    private Circuit Parse(string text)
    {
        // Read once, as another request may replace it.
        var parsed = last;
        if (parsed?.Text != text)
        {
            parsed = new(text, Circuit.Parse(text));
            last = parsed;
        }
        return parsed.Circuit;
    }

    private sealed record ParsedText(string Text, Circuit Circuit);
}
