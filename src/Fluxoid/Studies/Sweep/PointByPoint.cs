using Fluxoid.Expansion;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>The sweeps in which a point has several rows, or depends on the one before.</summary>
/// <param name="plan">What to evaluate.</param>
/// <param name="state">In which states.</param>
/// <param name="rowLength">The number of points on the last axis, each pass of which starts afresh.</param>
internal sealed class PointByPoint(Plan plan, SweepState state, long rowLength)
{
    private readonly BranchTracker tracker = new(plan.Inputs.Count + plan.Outputs.Count);
    private readonly StateFollower follower = new();
    private readonly ModeSigns? signs = plan.Trace.UsesModeSigns ? new() : null;

    /// <summary>Whether the points must be solved in order.</summary>
    public bool IsSerial => state == SweepState.Follow || signs is not null;

    public static string[] ExtraColumns(SweepState state) =>
        state switch
        {
            SweepState.Follow => ["branch"],
            SweepState.All => ["branch", "rank", "multiplicity"],
            _ => [],
        };

    public SweptMinimum[] Solve(Worker worker, Spot spot)
    {
        var site = worker.SiteAt(spot.Inputs);
        signs?.Begin(spot.Number % rowLength);
        worker.Signs = signs;
        if (state == SweepState.Ground)
            return [new([.. spot.Inputs, .. ValuesOf(worker.Lowest(site, spot))], site.Network, [])];
        if (state == SweepState.Follow)
        {
            if (spot.Number % rowLength == 0)
                follower.Restart();
            var values = ValuesOf(worker.Evaluate(site, follower.Advance(worker, site), spot));
            return [new([.. spot.Inputs, .. values, follower.Branch], site.Network, [])];
        }

        var rows = worker.Evaluate(
            site,
            site.Evaluator.All(site.Network, new(worker.Budget * Worker.PointBudget)),
            spot
        );
        return
        [
            .. rows.Select(
                (row, rank) =>
                    new SweptMinimum(
                        [.. spot.Inputs, .. row.Values, 0, rank, row.State.Multiplicity],
                        site.Network,
                        row.State.Phases()
                    )
            ),
        ];
    }

    /// <summary>The rows of some points, which come in order, with their branches numbered.</summary>
    public List<double[]> InOrder(SweptMinimum[][] points, long firstPoint)
    {
        for (int i = 0; i < points.Length && state == SweepState.All; i++)
        {
            if ((firstPoint + i) % rowLength == 0)
                tracker.Restart();
            tracker.Label(points[i]);
        }
        return [.. points.SelectMany(minima => minima).Select(minimum => minimum.Row)];
    }

    private double[] ValuesOf(StateRow[] rows) =>
        rows is [var only] ? only.Values : Arrays.Fill(plan.Outputs.Count, _ => double.NaN);
}
