using System.Buffers;
using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Runs a plan over a grid in chunks, and hands the rows on in order.</summary>
internal sealed class Sweeper
{
    private readonly IReadOnlyList<Axis> axes;
    private readonly SweepState state;
    private readonly RunOptions run;
    private readonly Plan plan;
    private readonly Remarks remarks;
    private readonly Column[] columns;
    private readonly long points = 1;
    private readonly int chunkSize;

    /// <summary>A worker's finished chunk.</summary>
    private sealed class Rows
    {
        public double[][] Columns { get; set; } = [];
        public int Count { get; set; }
        public ArrayBufferWriter<byte> Encoded { get; } = new();
        public List<List<BranchTracker.Minimum>> Minima { get; } = [];
    }

    public Sweeper(Circuit circuit, IReadOnlyList<Axis> axes, IEnumerable<string> quantities, SweepState state, RunOptions run)
    {
        (this.axes, this.state, this.run) = (axes, state, state == SweepState.Follow ? run with { Threads = 1 } : run);
        if (axes.Count == 0) throw new InputException("a sweep needs a parameter to vary");
        if (axes.Aggregate(1.0, (product, axis) => product * axis.Points) > Limits.SweepPoints) throw new InputException($"a sweep is limited to {Limits.SweepPoints} points");
        foreach (var axis in axes) points *= axis.Points;
        if (state == SweepState.Follow && circuit.GetParameter(axes[^1].Name).IsCount) throw new InputException($"a state cannot be followed as the count {axes[^1].Name} changes");
        plan = circuit.Compile(quantities, axes.Select(axis => axis.Name));
        remarks = new(plan);
        chunkSize = state == SweepState.Ground ? plan.ChunkSize : Math.Min(plan.ChunkSize, 32);
        string[] extra = state == SweepState.Ground ? [] : state == SweepState.Follow ? ["branch"] : ["branch", "rank", "multiplicity"];
        columns = [.. plan.Inputs, .. plan.Outputs, .. extra.Select(name => new Column(name, ""))];

        // Most impossible values are at an end of the range; refuse them before anything is written.
        var probe = plan.Rent(run, remarks);
        if (plan.Model.Netlist.Checks.Count > 0)
            foreach (bool last in (bool[])[false, true]) probe.NetworkAt([.. axes.Select(axis => axis[last ? axis.Points - 1 : 0])]);
    }

    public Table ToTable()
    {
        RefuseLarge(points);
        var values = columns.Map(_ => GC.AllocateUninitializedArray<double>((int)points));
        int filled = 0;
        if (state == SweepState.Ground)
        {
            Run((rows, chunk) => Copy(rows, (int)chunk * chunkSize), null);
            return new(columns, values, remarks.Warnings());
        }
        Run(null, rows =>
        {
            RefuseLarge(filled + rows.Count);
            for (int c = 0; c < values.Length && filled + rows.Count > values[c].Length; c++) Array.Resize(ref values[c], 2 * (filled + rows.Count));
            Copy(rows, filled);
            filled += rows.Count;
        });
        return new(columns, values.Map(column => column[..filled]), remarks.Warnings());

        void Copy(Rows rows, int first)
        {
            for (int c = 0; c < values.Length; c++) rows.Columns[c].AsSpan(0, rows.Count).CopyTo(values[c].AsSpan(first));
        }

        void RefuseLarge(long rows)
        {
            if (rows * columns.Length > Limits.TableCells) throw new InputException($"a table in memory is limited to {Limits.TableCells} numbers; write the sweep to a file instead");
        }
    }

    public IReadOnlyList<string> Write(Stream output, TableFormat format)
    {
        // NPY starts with the number of rows, which for all minima is known only at the end.
        if (format == TableFormat.Npy && state == SweepState.All)
        {
            var table = ToTable();
            table.Write(output, format);
            return table.Warnings;
        }
        var writer = new TableWriter(output, format);
        writer.Begin(columns, points);
        Run((rows, _) => writer.Encode(rows.Columns, 0, rows.Count, rows.Encoded), rows => writer.Write(rows.Encoded));
        writer.End(remarks.Warnings());
        return remarks.Warnings();
    }

    /// <summary>Each chunk's rows are prepared, in parallel where they can be, and then consumed in order.</summary>
    private void Run(Action<Rows, long>? prepare, Action<Rows>? consume)
    {
        var (tracker, follower) = (new BranchTracker(), new StateFollower());
        plan.InOrder((points + chunkSize - 1) / chunkSize, run, remarks, (worker, chunk) =>
        {
            var rows = (Rows)(worker.Scratch ??= new Rows { Columns = [.. worker.Batch.Inputs, .. worker.Batch.Outputs] });
            long first = chunk * chunkSize, lasting = 1;
            rows.Count = (int)Math.Min(chunkSize, points - first);
            for (int a = axes.Count - 1; a >= 0; lasting *= axes[a--].Points) axes[a].Fill(worker.Batch.Inputs[a].AsSpan(0, rows.Count), first, lasting);
            if (state == SweepState.Ground)
            {
                worker.Ground(rows.Count);
                worker.Remark(rows.Count, chunk);
                prepare?.Invoke(rows, chunk);
                return;
            }
            rows.Minima.Clear();
            for (int i = 0; i < rows.Count; i++) rows.Minima.Add(Minima(worker, worker.Batch.InputsAt(i), first + i, follower));
        }, consume is null ? null : (worker, chunk) =>
        {
            var rows = (Rows)worker.Scratch!;
            if (state != SweepState.Ground)
            {
                for (int i = 0; i < rows.Minima.Count && state == SweepState.All; i++) tracker.Label(rows.Minima[i], restart: (chunk * chunkSize + i) % axes[^1].Points == 0);
                var all = rows.Minima.SelectMany(minima => minima).ToList();
                (rows.Columns, rows.Count) = (Maths.Fill(columns.Length, c => Maths.Fill(all.Count, r => all[r].Row[c])), all.Count);
                prepare?.Invoke(rows, chunk);
            }
            consume(rows);
        });
    }

    private List<BranchTracker.Minimum> Minima(Worker worker, double[] inputs, long point, StateFollower follower)
    {
        var (evaluator, network) = (worker.EvaluatorAt(inputs), worker.NetworkAt(inputs));
        var (solution, count) = state == SweepState.All ? evaluator.Minima(network, lowestOnly: false, run)
            : follower.Advance(worker, inputs, network, restart: point % axes[^1].Points == 0);
        remarks.Add(Evaluator.Judge(solution), point, inputs);
        var values = evaluator.Evaluate(inputs, network, solution.States, count, run);
        int branchColumn = inputs.Length + plan.Outputs.Count;
        return state == SweepState.Follow
            ? [new([.. inputs, .. values.FirstOrDefault() ?? [.. plan.Outputs.Select(_ => double.NaN)], follower.Branch], branchColumn, network, [])]
            : [.. solution.States.Select((minimum, rank) => new BranchTracker.Minimum([.. inputs, .. values[rank], 0, rank, minimum.Multiplicity], branchColumn, network, minimum.Phases()))];
    }
}
