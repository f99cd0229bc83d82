namespace Fluxoid.Quantities;

/// <summary>A way to many points' ground states at once. One thread uses it.</summary>
internal interface IGroundLanes
{
    /// <summary>Evaluates some points of a batch, and marks those that it leaves to the general solver.</summary>
    void Run(Batch batch, Range points, WarningLog log, double budget);
}

/// <summary>
/// The fastest way, for loops: one kernel goes from the inputs to the quantities, the cautions' sizes, and whether the
/// values are possible.
/// </summary>
internal sealed class LaneRunner(TracedRequest trace, LaneKernel kernel) : IGroundLanes
{
    private readonly LoopLanes lanes = new(kernel);

    /// <summary>For each caution, where it is raised among the points so far.</summary>
    private readonly PointTally[] raised = new PointTally[trace.Cautions.Length];

    public void Run(Batch batch, Range points, WarningLog log, double budget)
    {
        Array.Clear(raised);
        for (int first = points.Start.Value; first < points.End.Value; first += lanes.Batch)
        {
            int count = Math.Min(lanes.Batch, points.End.Value - first);
            for (int i = 0; i < kernel.Inputs; i++)
                batch.Inputs[i].AsSpan(first, count).CopyTo(lanes.Input(i));
            lanes.Solve(count);
            Collect(batch, first, count);
        }

        for (int c = 0; c < raised.Length; c++)
            raised[c].WriteTo(log, trace.Cautions[c].Concern, batch);
        for (int q = 0; q < trace.Quantities.Length; q++)
            ReportGaps(trace.Quantities[q], batch.Outputs[q], batch, points, log);
    }

    /// <summary>An infinity does not exist either.</summary>
    private static void ReportGaps(BoundQuantity quantity, double[] column, Batch batch, Range points, WarningLog log)
    {
        // A sum of squares is finite only if every term is.
        if (double.IsFinite(Dense.Dot(column.AsSpan(points), column.AsSpan(points))))
            return;
        var gaps = default(PointTally);
        for (int i = points.Start.Value; i < points.End.Value; i++)
        {
            if (double.IsFinite(column[i]))
                continue;
            column[i] = double.NaN;
            if (batch.Outcomes[i] == Outcome.Solved)
                gaps.Add(i, 0);
        }
        if (quantity.Gap is { } concern)
            gaps.WriteTo(log, concern, batch);
    }

    private void Collect(Batch batch, int first, int count)
    {
        int quantities = trace.Quantities.Length;
        for (int q = 0; q < quantities; q++)
            lanes.Result(q)[..count].CopyTo(batch.Outputs[q].AsSpan(first));

        var outcomes = batch.Outcomes.AsSpan(first, count);
        Span<double> unsolved = lanes.Unsolved[..count];
        Span<double> possible = lanes.Result(quantities + raised.Length)[..count];
        outcomes.Clear();
        if (!LoopLanes.AllAre(0, unsolved) || !LoopLanes.AllAre(1, possible))
        {
            for (int i = 0; i < count; i++)
            {
                if (unsolved[i] == 0 && possible[i] == 1)
                    continue;
                outcomes[i] = Outcome.Deferred;
                for (int c = 0; c < raised.Length; c++)
                    lanes.Result(quantities + c)[i] = 0;
            }
        }
        for (int c = 0; c < raised.Length; c++)
            raised[c].AddAbove(trace.Cautions[c].Limit, lanes.Result(quantities + c)[..count], first);
    }
}
