using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json.Nodes;

namespace Fluxoid.Native;

/// <summary>A call on a thread of its own, which leaves Python's free to show progress and take Ctrl-C.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "With no timer and no wait handle, the token source holds nothing to dispose."
)]
internal sealed class Job : IProgress<double>
{
    // As much as the library gives its own workers, whatever stack the caller has.
    private const int StackBytes = 16 << 20;

    private static readonly RunOptions Defaults = new();

    private readonly CancellationTokenSource stop = new();
    private readonly Thread? thread;

    public Job(byte[] request)
    {
        thread = new(() => Run(request), StackBytes) { IsBackground = true };
        thread.Start();
    }

    /// <summary>A job that is already finished.</summary>
    public Job(JsonObject reply) => Reply = Encode(reply);

    public double Share { get; private set; }

    /// <summary>The reply as JSON, once finished; empty if there was no memory left to write it.</summary>
    public byte[] Reply { get; private set; } = [];

    public void Report(double value) => Share = value;

    public void Cancel() => stop.Cancel();

    public bool Wait(int milliseconds) => thread?.Join(milliseconds) ?? true;

    private static byte[] Encode(JsonObject reply) => Encoding.UTF8.GetBytes(reply.ToJsonString());

    private void Run(byte[] request)
    {
        try
        {
            Reply = Encode(Answer(request));
        }
        catch (Exception)
        {
            // An exception that left this thread would end the interpreter.
            Reply = [];
        }
    }

    private JsonObject Answer(byte[] bytes)
    {
        try
        {
            var request = new Request(JsonNode.Parse(bytes)!);
            List<Warning> announced = [];
            var run = new RunOptions
            {
                Threads = request.Optional("threads")?.Int ?? Defaults.Threads,
                Budget = request.Optional("budget")?.Number ?? Defaults.Budget,
                Progress = this,
                Cancellation = stop.Token,
                OnWarning = announced.Add,
            };
            return Operations.Run(request, run).WithTypes(announced);
        }
        catch (Exception error)
        {
            return Replies.Failure(error);
        }
    }
}
