using Fluxoid.Circuits;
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

    private readonly BranchTracker tracker = new(plan.Inputs.Count + plan.Outputs.Count);
    private readonly StateFollower follower = new();
    private readonly ModeSigns? signs = plan.Trace.UsesModeSigns ? new() : null;
    private readonly Wiring wiring = plan.Trace.Netlist.Wiring;

    /// <summary>Whether the points must be solved in order.</summary>
    public bool IsSerial => state == SweepState.Follow || signs is not null;

    public int ChunkSize => plan.Trace.UsesLevels ? 1 : plan.Request.Proofs?.ChunkSize ?? SlowChunk;

    public static string[] ExtraColumns(SweepState state) =>
        state switch
        {
            SweepState.Follow => ["branch"],
            SweepState.All => ["branch", "rank", "multiplicity"],
            _ => [],
        };

    /// <summary>The rows of each of the first points of the worker's batch.</summary>
    public SweptMinimum[][] Solve(Worker worker, int count) =>
        state switch
        {
            SweepState.Follow => Follow(worker, count),
            SweepState.All => All(worker, count),
            _ => Arrays.Fill(count, point => Ground(worker, worker.Batch.SpotAt(point))),
        };

    /// <summary>The rows of some points, which come in order, with their branches numbered.</summary>
    public List<double[]> InOrder(SweptMinimum[][] points, long firstPoint)
    {
        var rows = new List<double[]>(points.Length);
        for (int i = 0; i < points.Length; i++)
        {
            if ((firstPoint + i) % rowLength == 0)
                tracker.Restart();
            if (state == SweepState.All)
                tracker.Label(points[i]);
            foreach (var minimum in points[i])
                rows.Add(minimum.Row);
        }
        return rows;
    }

    private static double[] Row(Batch batch, int point, double[] values, params ReadOnlySpan<double> extras)
    {
        int inputs = batch.Inputs.Length;
        var row = new double[inputs + values.Length + extras.Length];
        for (int i = 0; i < inputs; i++)
            row[i] = batch.Inputs[i][point];
        values.CopyTo(row, inputs);
        extras.CopyTo(row.AsSpan(inputs + values.Length));
        return row;
    }

    private SweptMinimum[] Ground(Worker worker, Spot spot) =>
        [new([.. spot.Inputs, .. ValuesOf(worker.Lowest(Begin(worker, spot), spot))], wiring, [])];

    private SweptMinimum[][] All(Worker worker, int count)
    {
        var batch = worker.Batch;
        var shared = worker.NetworkLanes?.All(batch, count, worker.Log.Whole, worker.Budget * Worker.PointBudget);
        return Arrays.Fill(count, point => shared?[point] is { } rows ? Ranked(point, rows) : Searched(point));

        SweptMinimum[] Ranked(int point, List<LaneRow> rows)
        {
            var minima = new SweptMinimum[rows.Count];
            for (int rank = 0; rank < minima.Length; rank++)
                minima[rank] = new(Row(batch, point, rows[rank].Values, 0, rank, 1), wiring, rows[rank].Phases);
            return minima;
        }

        SweptMinimum[] Searched(int point)
        {
            var spot = batch.SpotAt(point);
            var site = Begin(worker, spot);
            var rows = worker.Evaluate(
                site,
                site.Evaluator.All(site.Network, new(worker.Budget * Worker.PointBudget)),
                spot
            );
            return Arrays.Fill(rows.Length, rank => new SweptMinimum(
                Row(batch, point, rows[rank].Values, 0, rank, rows[rank].State.Multiplicity),
                site.Network.Wiring,
                rows[rank].State.Phases()
            ));
        }
    }

    /// <summary>
    /// The follower carries the state into each stretch that shares a proof, and the lanes through it.
    /// </summary>
    private SweptMinimum[][] Follow(Worker worker, int count)
    {
        var batch = worker.Batch;
        var lanes = worker.NetworkLanes;
        var stretchOf = new Stretch?[count + 1];
        foreach (var stretch in lanes?.Prover.Prove(batch, ..count, new(worker.Budget * Worker.PointBudget)) ?? [])
            Array.ForEach(stretch.Points, point => stretchOf[point] = stretch);

        var carried = new LaneRow?[count + 1];
        var points = new SweptMinimum[count][];
        for (int point = 0, triedUpTo = 0; point < count; point++)
        {
            double[] values = carried[point]?.Values ?? Step(worker, batch.SpotAt(point));
            points[point] = [new(Row(batch, point, values, follower.Branch), wiring, [])];
            if (carried[point] is { } last && carried[point + 1] is null)
                follower.MoveTo(worker.SiteAt(batch.InputsAt(point)), last.Phases);
            if (point < triedUpTo || stretchOf[point] is not { } stretch || follower.Phases is not { } phases)
                continue;

            triedUpTo = point + 1;
            while (ReferenceEquals(stretchOf[triedUpTo], stretch) && (batch.FirstPoint + triedUpTo) % rowLength != 0)
                triedUpTo++;
            int[] ahead = [.. Enumerable.Range(point + 1, triedUpTo - point - 1)];
            lanes!.Follow(batch, stretch with { Points = ahead }, phases, carried, worker.Log.Whole);
        }
        return points;
    }

    private double[] Step(Worker worker, Spot spot)
    {
        if (spot.Number % rowLength == 0)
            follower.Restart();
        var site = Begin(worker, spot);
        return ValuesOf(worker.Evaluate(site, follower.Advance(worker, site), spot));
    }

    private Site Begin(Worker worker, Spot spot)
    {
        signs?.Begin(spot.Number % rowLength);
        worker.Signs = signs;
        return worker.SiteAt(spot.Inputs);
    }

    private double[] ValuesOf(StateRow[] rows) =>
        rows is [var only] ? only.Values : Arrays.Fill(plan.Outputs.Count, _ => double.NaN);
}
