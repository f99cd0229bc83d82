using Fluxoid.Expansion;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>The sweeps in which a point has several rows, or depends on the one before.</summary>
/// <param name="plan">What to evaluate.</param>
/// <param name="state">In which states.</param>
/// <param name="rowLength">The number of points on the last axis, each pass of which starts afresh.</param>
internal sealed class PointByPoint(Plan plan, SweepState state, long rowLength)
{
    /// <summary>Points that are solved one by one take microseconds each, so small chunks are enough.</summary>
    private const int SlowChunk = 8;

    private readonly BranchTracker tracker = new();
    private readonly StateFollower follower = new();
    private readonly ModeSigns? signs = plan.Trace.UsesModeSigns ? new() : null;

    /// <summary>Whether the points must be solved in order.</summary>
    public bool IsSerial => state == SweepState.Follow || signs is not null;

    public int ChunkSize { get; } = plan.Trace.UsesLevels ? 1 : plan.Request.Proofs?.ChunkSize ?? SlowChunk;

    /// <summary>
    /// For each point of the chunk that is being followed, its branch and the stretch whose proof it shares.
    /// </summary>
    private int[] Branches => field ??= new int[ChunkSize];
    private Stretch?[] Stretches => field ??= new Stretch?[ChunkSize + 1];

    public static string[] ExtraColumns(SweepState state) =>
        state switch
        {
            SweepState.Follow => ["branch"],
            SweepState.All => ["branch", "rank", "multiplicity"],
            _ => [],
        };

    /// <summary>Finds the rows of the first points of the worker's batch.</summary>
    public void Solve(Worker worker, int count, PointRows rows)
    {
        rows.Clear();
        if (state == SweepState.Follow)
        {
            Follow(worker, count, rows);
            return;
        }
        if (state == SweepState.All)
            worker.NetworkLanes?.All(worker.Batch, count, rows, worker.Log.Whole, worker.Budget * Worker.PointBudget);
        for (int point = 0; point < count; point++)
        {
            if (!rows.Has(point))
                Search(worker, point, rows);
        }
    }

    /// <summary>
    /// Writes a chunk's rows as the table's columns, with their branches numbered. Chunks come in order.
    /// </summary>
    public void Arrange(Batch batch, int count, PointRows rows, double[][] columns)
    {
        int inputs = batch.Inputs.Length;
        int extra = inputs + batch.Outputs.Length;
        for (int point = 0, row = 0; point < count; point++)
        {
            if ((batch.FirstPoint + point) % rowLength == 0)
                tracker.Restart();
            var minima = rows.StatesOf(point);
            int[] labels = state == SweepState.All ? tracker.Label(minima) : [];
            for (int rank = 0; rank < minima.Length; rank++, row++)
            {
                for (int c = 0; c < extra; c++)
                    columns[c][row] = c < inputs ? batch.Inputs[c][point] : rows.Value(point, rank, c - inputs);
                if (state == SweepState.Follow)
                    columns[extra][row] = Branches[point];
                if (state != SweepState.All)
                    continue;
                columns[extra][row] = labels[rank];
                columns[extra + 1][row] = rank;
                columns[extra + 2][row] = minima[rank].Multiplicity;
            }
        }
    }

    /// <summary>A point with no state still has its row.</summary>
    private static void AddOnly(int point, StateRow[] found, PointRows rows)
    {
        if (found is [var only])
            only.Values.CopyTo(rows.Add(point));
        else
            rows.Add(point).Fill(double.NaN);
    }

    private void Search(Worker worker, int point, PointRows rows)
    {
        var spot = worker.Batch.SpotAt(point);
        var site = Begin(worker, spot);
        if (state == SweepState.Ground)
        {
            AddOnly(point, worker.Lowest(site, spot), rows);
            return;
        }
        var minima = site.Evaluator.All(site.Network, new(worker.Budget * Worker.PointBudget));
        foreach (var row in worker.Evaluate(site, minima, spot))
            row.Values.CopyTo(rows.Add(point, new(site.Network.Wiring, row.State.Phases(), row.State.Multiplicity)));
    }

    /// <summary>
    /// The follower carries the state into each stretch that shares a proof, and the lanes through it.
    /// </summary>
    private void Follow(Worker worker, int count, PointRows rows)
    {
        var batch = worker.Batch;
        var lanes = worker.NetworkLanes;
        Array.Clear(Stretches);
        foreach (var stretch in lanes?.Prover.Prove(batch, ..count, new(worker.Budget * Worker.PointBudget)) ?? [])
            Array.ForEach(stretch.Points, point => Stretches[point] = stretch);

        Func<int, double[]>? phasesAt = null;
        for (int point = 0, triedUpTo = 0; point < count; point++)
        {
            if (!rows.Has(point))
                Step(worker, point, rows);
            else if (!rows.Has(point + 1))
                follower.MoveTo(worker.SiteAt(batch.InputsAt(point)), phasesAt!(point));
            Branches[point] = follower.Branch;
            if (point < triedUpTo || Stretches[point] is not { } stretch || follower.Phases is not { } phases)
                continue;

            long leftInRow = rowLength - (batch.FirstPoint + point) % rowLength;
            triedUpTo = point + 1;
            while (ReferenceEquals(Stretches[triedUpTo], stretch) && triedUpTo - point < leftInRow)
                triedUpTo++;
            int[] ahead = [.. Enumerable.Range(point + 1, triedUpTo - point - 1)];
            phasesAt = lanes!.Follow(batch, stretch with { Points = ahead }, phases, rows, worker.Log.Whole);
        }
    }

    private void Step(Worker worker, int point, PointRows rows)
    {
        var spot = worker.Batch.SpotAt(point);
        if (spot.Number % rowLength == 0)
            follower.Restart();
        var site = Begin(worker, spot);
        AddOnly(point, worker.Evaluate(site, follower.Advance(worker, site), spot), rows);
    }

    private Site Begin(Worker worker, Spot spot)
    {
        signs?.Begin(spot.Number % rowLength);
        worker.Signs = signs;
        return worker.SiteAt(spot.Inputs);
    }
}
