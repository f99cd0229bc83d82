using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>
/// Evaluates the quantities at many minima that other means have found: their modes if any are needed, and then the
/// quantities' kernel in SIMD lanes. A point with anything unusual is not delivered. One thread uses it.
/// </summary>
internal sealed class StateLanes
{
    private readonly TracedRequest trace;
    private readonly Machine machine;
    private readonly ModeLanes? modes;
    private readonly int inputs;
    private readonly int[] points;
    private readonly bool[] failed;

    /// <summary>Where each caution is raised, and then where each quantity has no value.</summary>
    private readonly PointTally[] raised;
    private readonly PointTally[] gaps;

    private Batch batch = null!;
    private Action<int, int> deliver = null!;
    private double window;
    private int count;

    public StateLanes(CompiledRequest request)
    {
        trace = request.Trace;
        machine = new(request.Quantities);
        modes = request.NewSolvers() is [ModeSolver solver] ? new(solver) : null;
        inputs = trace.Knobs.Inputs.Count;
        points = new int[machine.Batch];
        failed = new bool[machine.Batch];
        raised = new PointTally[trace.Cautions.Length];
        gaps = new PointTally[trace.Quantities.Length];
    }

    private int FirstSurvey => inputs + trace.State.Length;

    /// <summary>Levels and waves take too long to gain, and modes' signs must be kept from point to point.</summary>
    public static bool Suit(TracedRequest trace) =>
        trace is { NeedsState: true, UsesLevels: false, UsesModeSigns: false, Knobs.Inputs.Count: > 0 }
        && trace.Sources.All(source => source is NormalModes);

    /// <param name="of">The batch that the points are in.</param>
    /// <param name="wellWindow">How far above the states other wells were sought.</param>
    /// <param name="take">Takes a point and the lane of one of its states, in the order that they were added.</param>
    public void Begin(Batch of, double wellWindow, Action<int, int> take)
    {
        batch = of;
        window = wellWindow;
        deliver = take;
        count = 0;
        Array.Clear(raised);
        Array.Clear(gaps);
        modes?.Forget();
    }

    /// <summary>The same, to fill in the batch's own outputs.</summary>
    public void BeginGround(Batch of, Range range, double wellWindow)
    {
        of.Outcomes.AsSpan(range).Fill(Outcome.Deferred);
        Begin(of, wellWindow, (point, lane) =>
        {
            of.Outcomes[point] = Outcome.Solved;
            for (int q = 0; q < of.Outputs.Length; q++)
                of.Outputs[q][point] = Value(q, lane);
        });
    }

    /// <summary>
    /// Keeps a point's states in one run, so that they are delivered all or none. Returns the next lane.
    /// </summary>
    public int MakeRoom(int states)
    {
        if (count + states > points.Length)
            Flush();
        return count;
    }

    /// <summary>Leaves a lane's point to the general solver after all.</summary>
    public void Withhold(int lane) => failed[lane] = true;

    /// <summary>Returns the state's lane, whose phases the caller then writes.</summary>
    public int Add(int point, Survey<double> survey)
    {
        points[count] = point;
        failed[count] = false;
        for (int i = 0; i < inputs; i++)
            machine.Input(i)[count] = batch.Inputs[i][point];
        machine.Input(FirstSurvey)[count] = survey.Minima;
        machine.Input(FirstSurvey + 1)[count] = survey.PortGap;
        machine.Input(FirstSurvey + 2)[count] = survey.AnyGap;
        return count++;
    }

    /// <summary>The lanes of one of the distinct branches.</summary>
    public Span<double> Phases(int distinct) => machine.Input(inputs + distinct);

    /// <summary>The lanes of one of a line's sums.</summary>
    public Span<double> Outside(int sum) => machine.Input(FirstSurvey + Survey<double>.Count + sum);

    public void CopyValues(int lane, Span<double> row)
    {
        for (int q = 0; q < row.Length; q++)
            row[q] = Value(q, lane);
    }

    /// <summary>One that does not exist is not a number.</summary>
    private double Value(int quantity, int lane)
    {
        double value = machine.Output(quantity)[lane];
        return double.IsFinite(value) ? value + 0.0 : double.NaN;
    }

    public void End(WarningLog log)
    {
        Flush();
        for (int c = 0; c < raised.Length; c++)
            raised[c].WriteTo(log, trace.Cautions[c].Concern, batch);
        for (int q = 0; q < gaps.Length; q++)
        {
            if (trace.Quantities[q].Gap is { } concern)
                gaps[q].WriteTo(log, concern, batch);
        }
    }

    private void Flush()
    {
        if (count == 0)
            return;
        Interruption.Poll();

        modes?.Solve(machine, FirstSurvey, FirstSurvey + Survey<double>.Count, failed.AsSpan(0, count));
        machine.Run(count);

        Span<double> wellReach = machine.Output(gaps.Length + raised.Length);
        for (int first = 0, end; first < count; first = end)
        {
            bool isSound = true;
            for (end = first; end < count && points[end] == points[first]; end++)
                isSound &= !failed[end] && !(wellReach[end] > window) && !MayHaveLostPivot(end);
            for (int lane = first; isSound && lane < end; lane++)
                Deliver(lane);
        }
        count = 0;
    }

    private bool MayHaveLostPivot(int lane)
    {
        foreach (int q in trace.MayLosePivot)
        {
            if (double.IsNaN(machine.Output(q)[lane]))
                return true;
        }
        return false;
    }

    private void Deliver(int lane)
    {
        for (int q = 0; q < gaps.Length; q++)
        {
            if (!double.IsFinite(machine.Output(q)[lane]))
                gaps[q].Add(points[lane], 0);
        }
        for (int c = 0; c < raised.Length; c++)
        {
            double size = machine.Output(gaps.Length + c)[lane];
            if (size > trace.Cautions[c].Limit)
                raised[c].Add(points[lane], size);
        }
        deliver(points[lane], lane);
    }
}
