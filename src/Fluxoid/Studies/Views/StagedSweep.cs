using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>A sweep as far as it has come.</summary>
/// <param name="Table">The points that are done, in the grid's order.</param>
/// <param name="Points">Each row's number in the grid, whose last axis is the fastest.</param>
/// <param name="Doubted">For each quantity, the rows at which it cannot be trusted.</param>
internal sealed record SweepStage(Table Table, int[] Points, int[][] Doubted);

/// <summary>
/// Sweeps the ground state on a coarse grid first, and then between the points that it has, each of them once.
/// </summary>
internal sealed class StagedSweep
{
    /// <summary>Both ends and the middle.</summary>
    private const int FirstPoints = 3;

    /// <summary>A stage should take about this long. Setting up is in the first one's time, so they grow.</summary>
    private static readonly TimeSpan StageTime = TimeSpan.FromMilliseconds(250);
    private const int LargestGrowth = 400;

    private readonly Circuit circuit;
    private readonly Axis[] axes;
    private readonly string[] quantities;
    private readonly Plan plan;
    private readonly WarningLog log;
    private readonly int[] order;

    /// <summary>By column and by the point's number.</summary>
    private readonly double[][] values;
    private readonly bool[][] isDoubted;
    private int done;
    private int sketched;
    private int refused;
    private NoAnswerException? firstRefusal;

    public StagedSweep(Circuit circuit, Axis[] axes, string[] quantities)
    {
        (this.circuit, this.axes, this.quantities) = (circuit, axes, quantities);
        plan = new(circuit.Ask(Request.Parse(quantities), axes.Select(axis => axis.Name)));
        log = plan.NewLog();
        order = CoarseToFine.Order(axes.Map(axis => (int)axis.Points));
        values = Arrays.Fill(axes.Length + quantities.Length, _ => new double[order.Length]);
        isDoubted = quantities.Map(_ => new bool[order.Length]);
    }

    /// <summary>How long each point of a sketch may take.</summary>
    public TimeSpan SketchPatience { get; init; } = Glance.UsualPatience;

    /// <summary>Does every point, and calls back after each stage but the last.</summary>
    public void Run(RunOptions run, Action staged)
    {
        using var watch = Interruption.Watch(run.Cancellation);
        if (AddSketch(run))
            staged();
        for (int size = FirstPoints; ; )
        {
            long start = TimeProvider.System.GetTimestamp();
            int[] points = [.. order.Skip(done).Take(size).Order()];
            EvaluateOrPassOver(points, run.Part(done, points.Length, order.Length));
            done += points.Length;
            if (done == order.Length)
                break;
            staged();
            double growth = Math.Min(LargestGrowth, StageTime / TimeProvider.System.GetElapsedTime(start));
            size = (int)Math.Clamp(size * growth, Math.Min(FirstPoints, Environment.ProcessorCount), order.Length);
        }
        if (firstRefusal is not null && refused == done)
            throw firstRefusal;
        if (plan.Trace.UsesModeSigns && firstRefusal is null)
            AlignSigns(run);
    }

    /// <summary>What is done, even if the run was then cancelled.</summary>
    public SweepStage SoFar()
    {
        int shown = Math.Max(done, sketched);
        int[] points = shown == order.Length ? Arrays.Fill(shown, point => point) : [.. order.Take(shown).Order()];
        var warnings = plan.NewLog();
        if (done < sketched)
            warnings.Add(Sketch.Unproved);
        warnings.Add(log.General());
        warnings.Add(log, _ => true);
        var table = new Table(
            [.. plan.Inputs, .. plan.Outputs],
            values.Map(column => points.Map(point => column[point])),
            warnings.ToList()
        );
        var unproved = order[done..shown].ToHashSet();
        return new(
            table,
            points,
            isDoubted.Map(own => Arrays.Where(points.Length, row => own[points[row]] || unproved.Contains(points[row])))
        );
    }

    /// <summary>Whether there is one. Its points are the first that are then done in earnest.</summary>
    private bool AddSketch(RunOptions run)
    {
        double[][] inputs = [.. order.Take(Sketch.Points).Select(InputsAt)];
        var rows = Sketch.Of(circuit, axes, quantities, inputs, SketchPatience, run);
        foreach (var (place, row) in rows.Index())
        {
            foreach (var (column, value) in values.Zip(inputs[place].Concat(row)))
                column[order[place]] = value;
        }
        sketched = rows.Length;
        return sketched > 0;
    }

    /// <summary>A missing value shows by itself, and an omission of the method holds everywhere.</summary>
    private static bool CastsDoubt(Concern concern) =>
        concern.Kind is WarningKind.Approximation or WarningKind.Unproved or WarningKind.Stability;

    /// <summary>A point that has no answer is left as a gap, so that it does not cost the others theirs.</summary>
    private void EvaluateOrPassOver(int[] points, RunOptions run)
    {
        try
        {
            Evaluate(points, run);
        }
        catch (NoAnswerException) when (points.Length > 1)
        {
            foreach (int point in points)
                EvaluateOrPassOver([point], run with { Progress = null });
        }
        catch (NoAnswerException refusal)
        {
            refused++;
            firstRefusal ??= refusal;
            double[] inputs = InputsAt(points[0]);
            foreach (var (c, column) in values.Index())
                column[points[0]] = c < inputs.Length ? inputs[c] : double.NaN;
            var gap = new Concern(WarningKind.NoValue, "there is no answer", $"for one, {firstRefusal.Message}");
            log.Add(gap, Extent.At(new(points[0], inputs), 0));
        }
    }

    private double[] InputsAt(int point)
    {
        double[] inputs = new double[axes.Length];
        for (int a = axes.Length - 1; a >= 0; point /= (int)axes[a--].Points)
            inputs[a] = axes[a][point % axes[a].Points];
        return inputs;
    }

    private void Evaluate(int[] points, RunOptions run)
    {
        int count = points.Length;
        double[] all = new double[count * values.Length];
        foreach (var (row, point) in points.Index())
        {
            foreach (var (a, input) in InputsAt(point).Index())
                all[a * count + row] = input;
        }
        var own = new WarningLog { KeepsPoints = true };
        plan.Evaluate(count, all.AsSpan(0, axes.Length * count), all.AsSpan(axes.Length * count), run, own);
        foreach (var (c, column) in values.Index())
        {
            foreach (var (row, point) in points.Index())
                column[point] = all[c * count + row];
        }
        Keep(own, points);
    }

    /// <summary>A stage's log numbers its own points, and not the grid's.</summary>
    private void Keep(WarningLog stage, int[] points)
    {
        log.Add(stage.General());
        foreach (var (concern, extent) in stage.Concerns())
        {
            log.Add(concern, extent with { First = InGrid(extent.First), Last = InGrid(extent.Last) });
            if (!CastsDoubt(concern))
                continue;
            long[] rows = stage.PointsOf(concern);
            foreach (int q in Concerned(concern))
            {
                foreach (long row in rows)
                    isDoubted[q][points[row]] = true;
            }
        }

        Spot InGrid(Spot spot) => spot with { Number = points[spot.Number] };
    }

    /// <summary>The columns that use a concern's quantity; all of them if it has none, or none is seen to.</summary>
    private IEnumerable<int> Concerned(Concern concern)
    {
        int[] users = concern.Quantity is { } name
            ? Arrays.Where(quantities.Length, q => QuantityText.Mentions(quantities[q], name))
            : [];
        return users.Length > 0 ? users : Enumerable.Range(0, quantities.Length);
    }

    /// <summary>A mode keeps its sign only from one point to its neighbour, which takes a sweep in order.</summary>
    private void AlignSigns(RunOptions run)
    {
        var table = circuit.Sweep(axes, quantities, run: run with { Progress = null });
        foreach (var (c, column) in values.Index())
            table[c].CopyTo(column);
    }
}
