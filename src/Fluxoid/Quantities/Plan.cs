using System.Collections.Concurrent;
using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid;

/// <summary>The name and unit of a column of numbers. A plain number's unit is empty.</summary>
public sealed record Column(string Name, string Unit);

/// <summary>Quantities compiled once, to evaluate in the ground state at any number of points. Threads may share it.</summary>
public sealed class Plan
{
    private readonly Request request;
    private readonly int[] countInputs;
    private readonly ConcurrentDictionary<string, Lazy<Model>> byCounts = [];

    // Not a ConcurrentBag, whose thread-local storage would keep the plan alive for as long as the thread.
    private readonly ConcurrentStack<Worker> idle = [];

    internal Plan(Request request, Func<string, double> nominal)
    {
        if (request.Inputs.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } twice) throw new InputException($"{twice} is varied twice");
        this.request = request;
        countInputs = [.. Enumerable.Range(0, request.Inputs.Length).Where(i => request.Definition.DecidesCount(request.Inputs[i]))];
        Model = ModelFor(countInputs.Map(i => nominal(request.Inputs[i])));
        Inputs = [.. request.Inputs.Zip(Model.InputUnits, (name, unit) => new Column(name, unit.Name))];
        Outputs = [.. request.Quantities.Zip(Model.Units, (formula, unit) => new Column(formula.Source, unit.Name))];
    }

    /// <summary>The parameters that vary, in the units that their values are given in.</summary>
    public IReadOnlyList<Column> Inputs { get; }

    /// <summary>The quantities, in the units that their values come in.</summary>
    public IReadOnlyList<Column> Outputs { get; }

    internal Model Model { get; }

    /// <summary>Points to hand to a thread at once: enough to hide the hand-over, and few enough to stop promptly.</summary>
    internal int ChunkSize => Model.Lanes is { } lanes ? (lanes.Kernel.Registers > 8192 ? 32 : lanes.Kernel.Registers > 500 ? 256 : 4096) : Model.UsesLevels ? 1 : 8;

    /// <summary>
    /// Evaluates at many points and returns the warnings. Both spans hold one column after another, so input i of point p is
    /// at i * points + p. A value that does not exist is not a number.
    /// </summary>
    /// <exception cref="InputException">A point makes an element's value impossible.</exception>
    public unsafe IReadOnlyList<string> Evaluate(int points, ReadOnlySpan<double> inputs, Span<double> outputs, RunOptions? run = null)
    {
        if (inputs.Length != (long)points * Inputs.Count || outputs.Length != (long)points * Outputs.Count)
            throw new ArgumentException("The spans must hold one value for each point and column.");
        var remarks = new Remarks(this);
        int size = ChunkSize;
        fixed (double* source = inputs, target = outputs)
        {
            var (from, to) = ((nint)source, (nint)target);
            InOrder(((long)points + size - 1) / size, run ?? RunOptions.Default, remarks, (worker, chunk) =>
            {
                int first = (int)chunk * size, count = Math.Min(size, points - first);
                for (int i = 0; i < Inputs.Count; i++) new Span<double>((double*)from + (long)i * points + first, count).CopyTo(worker.Batch.Inputs[i]);
                worker.Ground(count);
                for (int q = 0; q < Outputs.Count; q++) worker.Batch.Outputs[q].AsSpan(0, count).CopyTo(new((double*)to + (long)q * points + first, count));
                worker.Remark(count, chunk);
            });
        }
        return remarks.Warnings();
    }

    /// <summary>Runs chunks on the plan's workers in parallel; then, if given, a second step for each in order.</summary>
    internal void InOrder(long chunks, RunOptions run, Remarks remarks, Action<Worker, long> work, Action<Worker, long>? consume = null) =>
        Chunks.Run(chunks, run, () => Rent(run, remarks), work, consume, idle.Push);

    internal Worker Rent(RunOptions run, Remarks remarks)
    {
        var worker = idle.TryPop(out var rested) ? rested : new Worker(this, countInputs);
        (worker.Run, worker.Remarks, worker.Scratch) = (run, remarks, null);
        return worker;
    }

    internal Model ModelFor(double[] counts)
    {
        if (byCounts.Count > 64) byCounts.Clear();
        return byCounts.GetOrAdd(string.Join(' ', counts.Map(Text.Exact)),
            _ => new(() => new(request with { Counts = countInputs.Zip(counts).ToDictionary(pair => request.Inputs[pair.First], pair => pair.Second) }))).Value;
    }

    internal string Describe(double[] inputs) => string.Join(", ", Inputs.Zip(inputs, (column, value) => $"{column.Name} = {Text.Number(value, "G10")} {column.Unit}".TrimEnd()));

    internal static Formula[] Parse(IEnumerable<string> quantities) => [.. quantities.Select(text => Formula.Parse(text) with { Source = text })];
}
