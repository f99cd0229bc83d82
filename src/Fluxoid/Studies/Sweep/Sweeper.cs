using System.Buffers;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Runs a plan over a grid in chunks, and hands the rows on in order.</summary>
internal sealed class Sweeper
{
    private readonly IReadOnlyList<Axis> axes;
    private readonly RunOptions run;
    private readonly Plan plan;
    private readonly WarningLog log;
    private readonly int chunkSize;

    /// <summary>Null if the ground state is evaluated in whole batches.</summary>
    private readonly PointByPoint? slow;

    public Sweeper(
        Circuit circuit,
        IReadOnlyList<Axis> axes,
        IEnumerable<string> quantities,
        SweepState state,
        RunOptions run
    )
    {
        if (axes.Count == 0)
            throw new InputException("a sweep needs a parameter to vary");
        if (axes.Aggregate(1.0, (product, axis) => product * axis.Points) > Limits.SweepPoints)
            throw new InputException($"a sweep is limited to {Limits.SweepPoints} points");
        if (state == SweepState.Follow && circuit.GetParameter(axes[^1].Name).IsCount)
            throw new InputException($"a state cannot be followed as the count {axes[^1].Name} changes");

        this.axes = axes;
        Points = axes.Aggregate(1L, (product, axis) => product * axis.Points);
        plan = new(circuit.Ask(Request.Parse(quantities), axes.Select(axis => axis.Name)));
        log = plan.NewLog();
        slow = state == SweepState.Ground && !plan.Trace.UsesModeSigns ? null : new(plan, state, axes[^1].Points);
        this.run = slow?.IsSerial == true ? run with { Threads = 1 } : run;
        chunkSize = slow?.ChunkSize ?? plan.ChunkSize;
        Columns =
        [
            .. plan.Inputs,
            .. plan.Outputs,
            .. PointByPoint.ExtraColumns(state).Select(name => new Column(name, "")),
        ];
        RefuseImpossibleEnds();
    }

    public Column[] Columns { get; }
    public long Points { get; }

    /// <param name="adviceIfLarge">What to do instead, if the table is too large for memory.</param>
    public Table ToTable(string adviceIfLarge)
    {
        RefuseLarge(Points);
        var values = Columns.Map(_ => GC.AllocateUninitializedArray<double>((int)Points));
        if (slow is null)
        {
            Run((rows, chunk) => rows.CopyTo(values, (int)chunk * chunkSize), null);
            return new(Columns, values, run.Publish(log));
        }

        int filled = 0;
        Run(null, rows =>
        {
            int needed = filled + rows.Count;
            RefuseLarge(needed);
            for (int c = 0; c < values.Length && needed > values[c].Length; c++)
                Array.Resize(ref values[c], 2 * needed);
            rows.CopyTo(values, filled);
            filled = needed;
        });
        return new(Columns, values.Map(column => column[..filled]), run.Publish(log));

        void RefuseLarge(long rows)
        {
            if (rows * Columns.Length > Limits.TableCells)
                throw new InputException(
                    $"a table in memory is limited to {Limits.TableCells} numbers; {adviceIfLarge}"
                );
        }
    }

    /// <summary>The rows that were written have their warnings published even if the sweep then fails.</summary>
    public WarningList WriteTo(IRowSink sink)
    {
        bool hasWritten = false;
        try
        {
            Run(
                (rows, _) => sink.Encode(rows.Columns, 0, rows.Count, rows.Encoded),
                rows =>
                {
                    hasWritten = true;
                    sink.Write(rows.Encoded);
                }
            );
        }
        catch when (hasWritten)
        {
            run.Publish(log);
            throw;
        }
        return run.Publish(log);
    }

    /// <summary>
    /// Most impossible values are at an end of the range, and are best refused before any work. A long line's ends take
    /// longer to set up alone than a short sweep of it does.
    /// </summary>
    private void RefuseImpossibleEnds()
    {
        if (plan.Trace.Netlist.Findings.Checks.Count == 0 || plan.Trace.Line is not null)
            return;
        var probe = plan.Rent(run, WarningLog.ForExploring());
        probe.SiteAt([.. axes.Select(axis => axis[0])]);
        probe.SiteAt([.. axes.Select(axis => axis[axis.Points - 1])]);
    }

    /// <summary>Each chunk's rows are prepared, in parallel where they can be, and then consumed in order.</summary>
    private void Run(Action<Rows, long>? prepare, Action<Rows>? consume)
    {
        plan.InChunks((Points + chunkSize - 1) / chunkSize, run, log, Compute, consume is null ? null : Finish).Run();

        void Compute(Worker worker, long chunk)
        {
            var rows = FillInputs(worker, chunk * chunkSize);
            if (slow is not null)
            {
                slow.Solve(worker, rows.Count, rows.OfPoints ??= new(plan.Outputs.Count, chunkSize));
                return;
            }
            worker.Ground(rows.Count);
            worker.RefuseImpossible(rows.Count);
            prepare?.Invoke(rows, chunk);
        }

        void Finish(Worker worker, long chunk)
        {
            var rows = (Rows)worker.Scratch!;
            if (slow is not null)
            {
                int count = rows.OfPoints!.Count;
                if (rows.Columns is not [var first, ..] || first.Length < count)
                    rows.Columns = Columns.Map(_ => new double[count]);
                slow.Arrange(worker.Batch, rows.Count, rows.OfPoints, rows.Columns);
                rows.Count = count;
                prepare?.Invoke(rows, chunk);
            }
            consume!(rows);
        }
    }

    private Rows FillInputs(Worker worker, long firstPoint)
    {
        var batch = worker.Reserve(chunkSize);
        var rows = (Rows)(
            worker.Scratch ??= new Rows { Columns = slow is null ? [.. batch.Inputs, .. batch.Outputs] : [] }
        );
        batch.FirstPoint = firstPoint;
        rows.Count = (int)Math.Min(chunkSize, Points - firstPoint);
        long lasting = 1;
        for (int a = axes.Count - 1; a >= 0; a--)
        {
            axes[a].Fill(batch.Inputs[a].AsSpan(0, rows.Count), firstPoint, lasting);
            lasting *= axes[a].Points;
        }
        return rows;
    }

    /// <summary>A worker's chunk.</summary>
    private sealed class Rows
    {
        public double[][] Columns { get; set; } = [];
        public int Count { get; set; }
        public ArrayBufferWriter<byte> Encoded { get; } = new();

        /// <summary>Each point's rows, if they are solved one by one.</summary>
        public PointRows? OfPoints { get; set; }

        public void CopyTo(double[][] table, int firstRow)
        {
            for (int c = 0; c < table.Length; c++)
                Columns[c].AsSpan(0, Count).CopyTo(table[c].AsSpan(firstRow));
        }
    }
}
