using System.Numerics;
using System.Runtime.InteropServices;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// One thread's use of a <see cref="LaneKernel"/>: start, iterate until every lane is solved, then finish.
/// </summary>
internal sealed class LaneRunner(LaneKernel kernel)
{
    private readonly Machine machine = new(kernel.Kernel);
    private readonly TracedRequest trace = kernel.Trace;

    /// <summary>For each caution, where it is raised among the points so far.</summary>
    private readonly Tally[] raised = new Tally[kernel.Trace.Cautions.Length];

    private int count;

    private int Inputs => trace.Knobs.Inputs.Count;

    /// <summary>Evaluates some points of a batch, and marks those that it leaves to the general solver.</summary>
    public void Run(Batch batch, Range points, WarningLog log)
    {
        Array.Clear(raised);
        for (int first = points.Start.Value; first < points.End.Value; first += machine.Batch)
        {
            count = Math.Min(machine.Batch, points.End.Value - first);
            for (int i = 0; i < Inputs; i++)
                batch.Inputs[i].AsSpan(first, count).CopyTo(machine.Input(i));
            Solve();
            Collect(batch, first);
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
        var gaps = default(Tally);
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

    private void Solve()
    {
        machine.Setup(count);
        Advance(LaneKernel.Start, 0, kernel.Roots + kernel.Folds);
        for (int step = 0; step < LaneSolver.MostSteps; step++)
        {
            Advance(LaneKernel.Step, 0, kernel.Roots);
            if (AllAre(0, machine.Output(kernel.Roots, LaneKernel.Step)))
                break;
        }

        bool hasFolds = !AllAre(0, machine.Output(kernel.Roots + kernel.Folds, LaneKernel.Start));
        for (int step = 0; hasFolds && step < PlainLoop.FoldSteps; step++)
            Advance(LaneKernel.Fold, kernel.Roots, kernel.Folds);
        machine.Run(count, LaneKernel.Finish);
    }

    /// <summary>Runs a stage, and makes its outputs the values of some iterates.</summary>
    private void Advance(int stage, int firstIterate, int iterates)
    {
        machine.Run(count, stage);
        for (int i = 0; i < iterates; i++)
            machine.Output(i, stage)[..count].CopyTo(machine.Input(Inputs + firstIterate + i));
    }

    private void Collect(Batch batch, int first)
    {
        int quantities = trace.Quantities.Length;
        for (int q = 0; q < quantities; q++)
            Result(q)[..count].CopyTo(batch.Outputs[q].AsSpan(first));

        var outcomes = batch.Outcomes.AsSpan(first, count);
        Span<double> unsolved = machine.Output(kernel.Roots, LaneKernel.Step);
        Span<double> possible = Result(quantities + raised.Length);
        outcomes.Clear();
        if (!AllAre(0, unsolved) || !AllAre(1, possible))
        {
            for (int i = 0; i < count; i++)
            {
                if (unsolved[i] == 0 && possible[i] == 1)
                    continue;
                outcomes[i] = Outcome.Deferred;
                for (int c = 0; c < raised.Length; c++)
                    Result(quantities + c)[i] = 0;
            }
        }
        for (int c = 0; c < raised.Length; c++)
            raised[c].AddAbove(trace.Cautions[c].Limit, Result(quantities + c)[..count], first);
    }

    private Span<double> Result(int output) => machine.Output(output, LaneKernel.Finish);

    /// <summary>Compares bits, as that search is vectorised.</summary>
    private bool AllAre(double value, Span<double> lanes) =>
        !MemoryMarshal.Cast<double, long>(lanes[..count]).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(value));

    /// <summary>An <see cref="Extent"/> in the making, which allocates nothing for each point.</summary>
    private struct Tally
    {
        private int count;
        private int first;
        private int last;
        private double worst;

        public void Add(int point, double size)
        {
            if (count++ == 0)
                first = point;
            last = point;
            if (size > worst)
                worst = size;
        }

        /// <summary>Adds the points, numbered from a given one, whose sizes pass a limit.</summary>
        public void AddAbove(double limit, ReadOnlySpan<double> sizes, int firstPoint)
        {
            var words = MemoryMarshal.Cast<double, Vector<double>>(sizes);
            Vector<double> limits = new(limit);
            Vector<double> largest = default;
            Vector<long> passes = default;
            foreach (var word in words)
            {
                // A lane that passes compares as -1.
                passes -= Vector.GreaterThan(word, limits);
                largest = Vector.ConditionalSelect(Vector.GreaterThan(word, largest), word, largest);
            }

            int inWords = words.Length * Vector<double>.Count;
            int passed = (int)Vector.Sum(passes);
            if (passed > 0)
            {
                int earliest = 0;
                int latest = inWords - 1;
                while (count == 0 && !(sizes[earliest] > limit))
                    earliest++;
                while (!(sizes[latest] > limit))
                    latest--;
                if (count == 0)
                    first = firstPoint + earliest;
                last = firstPoint + latest;
                count += passed;
                for (int lane = 0; lane < Vector<double>.Count; lane++)
                    worst = Math.Max(worst, largest[lane]);
            }
            for (int i = inWords; i < sizes.Length; i++)
            {
                if (sizes[i] > limit)
                    Add(firstPoint + i, sizes[i]);
            }
        }

        public readonly void WriteTo(WarningLog log, Concern concern, Batch batch)
        {
            if (count > 0)
                log.Add(concern, new(count, batch.SpotAt(first), batch.SpotAt(last), worst));
        }
    }
}
