using System.Collections.Concurrent;
using Fluxoid.Quantities;

namespace Fluxoid;

/// <summary>
/// Quantities compiled once, to evaluate in the ground state at any number of points. Threads may share it.
/// </summary>
public sealed class Plan
{
    /// <summary>The most variants, for other counts and zeros, that are kept compiled.</summary>
    private const int MostVariants = 64;

    /// <summary>A kernel with up to this many registers takes about 100 ns a point.</summary>
    private const int LightKernel = 500;

    /// <summary>
    /// Points in a chunk for such a kernel; for a heavier one, or one with modes; and for the general solver.
    /// </summary>
    internal const int LargestChunk = 4096;
    private const int HeavyChunk = 256;
    private const int ScalarChunk = 8;

    /// <summary>Modes of up to this many nodes take microseconds a point.</summary>
    private const int FewNodes = 16;

    private readonly Request request;
    private readonly ConcurrentDictionary<string, CompiledRequest> variants = [];

    // Not a ConcurrentBag, whose thread-local storage would keep the plan alive for as long as the thread.
    private readonly ConcurrentStack<Worker> idle = [];

    internal Plan(Request request)
    {
        if (request.Inputs.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
            throw new InputException($"{twice} is varied twice");
        this.request = request;
        CountInputs = Arrays.Where(request.Inputs.Length, i =>
            request.Circuit.Definition.DecidesCount(request.Inputs[i])
        );
        var nominal = Arrays.Fill(request.Inputs.Length, i =>
            CountInputs.Contains(i) ? request.Circuit.GetParameter(request.Inputs[i]).Value : 0
        );
        Request = Variant(nominal, CountInputs, request);
        Inputs = [.. request.Inputs.Zip(Trace.InputUnits, (name, unit) => new Column(name, unit.Name))];
        Outputs = [.. Trace.Quantities.Select(quantity => quantity.Column)];
    }

    /// <summary>The parameters that vary, in the units that their values are given in.</summary>
    public IReadOnlyList<Column> Inputs { get; }

    /// <summary>The quantities, in the units that their values come in.</summary>
    public IReadOnlyList<Column> Outputs { get; }

    /// <summary>The request at the circuit's own counts.</summary>
    internal CompiledRequest Request { get; }

    internal TracedRequest Trace => Request.Trace;
    internal int[] CountInputs { get; }
    internal bool IsCostly => Trace.UsesLevels || (Trace.UsesPumps && Trace.Netlist.Wiring.Nodes > FewNodes);
    internal bool RunsInLanes => Request.Lanes is not null;

    /// <summary>
    /// Points to hand to a thread at once: enough to hide the hand-over, and few enough to stop promptly.
    /// </summary>
    internal int ChunkSize =>
        Request.Lanes is { } fused ? ChunkFor(fused.Kernel)
        : Trace.UsesLevels ? 1
        : Trace.UsesPumps && Trace.Netlist.Wiring.Nodes <= FewNodes ? Machine.Stretch
        : Trace.Sources.Length > 0 && Trace.Netlist.Wiring.Nodes > FewNodes ? ScalarChunk
        : Trace.Line is not null ? ScalarChunk
        : Request.Cells is not null ? Math.Min(HeavyChunk, ChunkFor(Request.Quantities))
        : Request.Proofs?.ChunkSize ?? ScalarChunk;

    /// <summary>
    /// Evaluates at many points and returns the warnings. Both spans hold one column after another, so input i of point
    /// p is at i * points + p. A value that does not exist is not a number.
    /// </summary>
    /// <exception cref="InputException">A point makes an element's value impossible.</exception>
    public IReadOnlyList<string> Evaluate(
        int points,
        ReadOnlySpan<double> inputs,
        Span<double> outputs,
        RunOptions? run = null
    )
    {
        if (inputs.Length != (long)points * Inputs.Count || outputs.Length != (long)points * Outputs.Count)
            throw new ArgumentException("The spans must hold one value for each point and column.");
        run = RunOptions.Checked(run);
        using var watch = Interruption.Watch(run.Cancellation);
        var log = NewLog();
        Evaluate(points, inputs, outputs, run, log);
        return run.Publish(log);
    }

    internal unsafe void Evaluate(
        int points,
        ReadOnlySpan<double> inputs,
        Span<double> outputs,
        RunOptions run,
        WarningLog log
    )
    {
        int size = ChunkSize;
        fixed (
            double* pinnedInputs = inputs,
                pinnedOutputs = outputs
        )
        {
            // Spans cannot be shared among threads, but their addresses can.
            double* source = pinnedInputs;
            double* target = pinnedOutputs;
            InChunks(((long)points + size - 1) / size, run, log, (worker, chunk) =>
                {
                    var batch = worker.Batch;
                    batch.FirstPoint = chunk * size;
                    int count = (int)Math.Min(size, points - batch.FirstPoint);
                    for (int i = 0; i < Inputs.Count; i++)
                        new Span<double>(source + (long)i * points + batch.FirstPoint, count).CopyTo(batch.Inputs[i]);
                    worker.Ground(count);
                    worker.RefuseImpossible(count);
                    for (int q = 0; q < Outputs.Count; q++)
                        batch
                            .Outputs[q]
                            .AsSpan(0, count)
                            .CopyTo(new(target + (long)q * points + batch.FirstPoint, count));
                })
                .Run();
        }
    }

    /// <summary>Each point's values. An impossible point has none.</summary>
    internal double[][] EvaluateRows(IReadOnlyList<double[]> points, RunOptions run, WarningLog log)
    {
        var rows = new double[points.Count][];
        int size = ChunkSize;
        InChunks((points.Count + size - 1) / size, run with { Progress = null }, log, (worker, chunk) =>
            {
                int first = (int)chunk * size;
                int count = Math.Min(size, points.Count - first);
                worker.Batch.FirstPoint = first;
                for (int i = 0; i < count; i++)
                    worker.Batch.SetInputs(i, points[first + i]);
                worker.Ground(count);
                for (int i = 0; i < count; i++)
                    rows[first + i] = worker.Batch.OutputsAt(i);
            })
            .Run();
        return rows;
    }

    /// <summary>A log that words its points by this plan's inputs, and starts with what holds at all of them.</summary>
    internal WarningLog NewLog()
    {
        var log = new WarningLog(Locate);
        log.Add(Trace.Warnings);
        return log;
    }

    /// <summary>Parallel work on this plan's workers; then, if given, a second step for each chunk in order.</summary>
    internal Chunks<Worker> InChunks(
        long chunks,
        RunOptions run,
        WarningLog log,
        Action<Worker, long> work,
        Action<Worker, long>? consume = null
    ) => new(chunks, run.Schedule, () => Rent(run, log), work) { Consume = consume, End = idle.Push };

    internal Worker Rent(RunOptions run, WarningLog log) =>
        (idle.TryPop(out var rested) ? rested : new(this)).Begin(run.Budget, log);

    internal CompiledRequest WithCounts(double[] inputs) =>
        CountInputs.Length == 0 ? Request : Variant(inputs, CountInputs, request);

    /// <summary>
    /// The request with its zero inputs fixed, and then with all of them, as a value may be zero by cancelling.
    /// </summary>
    internal IEnumerable<CompiledRequest> WithZeros(double[] inputs)
    {
        int[] zeros = Arrays.Where(Inputs.Count, i => inputs[i] == 0 || CountInputs.Contains(i));
        int[] all = Arrays.Fill(Inputs.Count, i => i);
        return new[] { zeros, all }
            .Where(some => some.Length > CountInputs.Length)
            .Select(TryFixing)
            .OfType<CompiledRequest>();

        CompiledRequest? TryFixing(int[] some)
        {
            try
            {
                return Variant(inputs, some, request with { Lenient = true });
            }
            catch (InputException)
            {
                // The caller reports the value that failed, with the point at which it did.
                return null;
            }
        }
    }

    internal string Describe(double[] inputs) =>
        string.Join(
            ", ",
            Inputs.Zip(inputs, (column, value) =>
                $"{column.Name} = {Text.Number(value, "G10")} {column.Unit}".TrimEnd()
            )
        );

    private static int ChunkFor(Kernel kernel) =>
        kernel.Registers switch
        {
            > Machine.ManyRegisters => Machine.Stretch,
            > LightKernel => HeavyChunk,
            _ => LargestChunk,
        };

    private string Locate(Extent extent)
    {
        if (Inputs.Count == 0 || extent.First.Inputs.Length == 0)
            return "";
        string first = Describe(extent.First.Inputs);
        return first == Describe(extent.Last.Inputs) ? $"at {first}" : extent.Locate(spot => Describe(spot.Inputs));
    }

    private CompiledRequest Variant(double[] inputs, int[] fixedInputs, Request like)
    {
        if (variants.Count > MostVariants)
            variants.Clear();
        string key = string.Join(' ', fixedInputs.Select(i => $"{i}:{Text.Exact(inputs[i])}"));
        return variants.GetOrAdd(key, _ =>
            new(like with { Fixed = fixedInputs.ToDictionary(i => request.Inputs[i], i => inputs[i]) })
        );
    }
}
