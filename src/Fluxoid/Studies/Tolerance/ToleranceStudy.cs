using Fluxoid.Expressions;
using Fluxoid.Quantities;
using Fluxoid.Studies;

namespace Fluxoid;

/// <summary>
/// A prepared tolerance run. Its samples can be split into parts, in any way and on any machines, with the same result.
/// </summary>
public sealed class ToleranceStudy
{
    /// <summary>At least this many samples fix the quantities' centres and scales.</summary>
    private const int PilotSamples = 32;

    /// <summary>A quantity that did not vary among them gets this share of its size as its scale.</summary>
    private const double FallbackScale = 1e-3;

    private readonly ToleranceOptions options;
    private readonly List<Condition> conditions;
    private readonly int quantities;

    /// <summary>
    /// Its outputs are the quantities, the requirements' differences, the retuned equation if any, and the number of
    /// minima.
    /// </summary>
    private readonly Sampler sampler;

    private Standardisation[]? frames;

    /// <summary>Checks the options and compiles the circuit.</summary>
    public ToleranceStudy(Circuit circuit, ToleranceOptions options)
    {
        if (options.Samples is < 2 or > Limits.SweepPoints)
            throw new InputException($"the number of samples must be from 2 to {Limits.SweepPoints}");
        this.options = options;
        conditions = [.. options.Require.SelectMany(text => Condition.Parse(text))];
        if (
            conditions.Find(condition =>
                condition.Relation == Relation.Equal && !condition.Difference.Names.Contains("minima")
            ) is
            { } exact
        )
            throw new InputException(
                $"no sample will meet {Text.Quote(exact.Source)} exactly; allow a range, as in 'abs(f - 7 "
                    + "GHz) <= 100 MHz'"
            );

        var asked = Request.Parse(
            (options.Quantities ?? circuit.DefaultQuantities).Union(
                options.Retune is null ? [] : [options.Retune.Range.Name]
            )
        );
        quantities = asked.Length;

        // The retuned equation is evaluated too, so that its approximations are tested.
        var equations = conditions.Concat(options.Retune is null ? [] : Condition.Parse(options.Retune.Condition));
        sampler = new(
            circuit,
            options,
            [.. asked, .. equations.Select(condition => condition.Difference), Formula.Parse("minima")]
        );
    }

    private int Draws => sampler.Owners.Length;

    /// <summary>Draws all the samples. If it is cancelled, the result is that of those drawn so far.</summary>
    public ToleranceResult Run(RunOptions? run = null) =>
        RunOptions.Call(run, each => Report(Draw(new(0, options.Samples), each), each));

    /// <summary>
    /// Draws some of the samples, and returns their sums for <see cref="Combine(IEnumerable{byte[]})"/> in this same
    /// version of the library.
    /// </summary>
    public byte[] RunPart(long first, long count, RunOptions? run = null)
    {
        if (first < 0 || count < 0 || count > options.Samples - first)
            throw new InputException($"a part must lie within the {options.Samples} samples");
        return RunOptions.Call(run, each => Draw(new(first, count), each)).ToBytes(Draws);
    }

    /// <summary>The result of parts that together cover the samples once.</summary>
    public ToleranceResult Combine(IEnumerable<byte[]> parts) => Combine(parts, null);

    /// <summary>The same, with a way to receive the warnings.</summary>
    public ToleranceResult Combine(IEnumerable<byte[]> parts, RunOptions? run)
    {
        Totals? totals = null;
        foreach (var part in parts.Select(bytes => Totals.Read(bytes, quantities, Draws)))
        {
            totals?.Merge(part);
            totals ??= part;
        }
        if (totals is null)
            throw new InputException("there are no parts to combine");

        var ranges = totals.Ranges.Where(range => range.Count > 0).OrderBy(range => range.First).ToList();
        if (ranges.Zip(ranges.Skip(1)).Any(pair => pair.First.First + pair.First.Count > pair.Second.First))
            throw new InputException("the parts overlap: some samples are in more than one");
        return Report(totals, RunOptions.Checked(run));
    }

    private ToleranceResult Report(Totals totals, RunOptions run) =>
        new ToleranceReport(totals, sampler).Make(options.Samples, run);

    private Totals Draw(SampleRange range, RunOptions run)
    {
        frames ??= Pilot(run);
        var whole = NewTotals();
        whole.Ranges.Add(range);
        var ofThreads = new List<Totals>();
        int size = sampler.ChunkSize;
        new Chunks<(Worker Worker, Totals Totals)>(
            (range.Count + size - 1) / size,
            run.Schedule,
            Begin,
            (thread, chunk) =>
            {
                Span<bool> inTune = stackalloc bool[(int)Math.Min(size, range.Count - chunk * size)];
                sampler.Evaluate(thread.Worker, range.First + chunk * size, inTune);
                Add(thread.Totals, thread.Worker.Batch, inTune);
            }
        ).RunUntilCancelled();
        ofThreads.ForEach(whole.Merge);
        return whole;

        (Worker, Totals) Begin()
        {
            var totals = NewTotals();
            lock (ofThreads)
                ofThreads.Add(totals);
            return (sampler.Plan.Rent(run, totals.Log), totals);
        }
    }

    private Totals NewTotals() => new(frames!.Map(frame => new Tally(frame, Draws)));

    /// <summary>
    /// Each quantity's median and spread over the first few samples, which every part measures alike.
    /// </summary>
    private Standardisation[] Pilot(RunOptions run)
    {
        var worker = sampler.Plan.Rent(run, WarningLog.ForExploring());
        var values = Arrays.Fill(quantities, _ => new List<double>());
        var inTune = new bool[sampler.ChunkSize];
        for (int first = 0; first < PilotSamples; first += inTune.Length)
        {
            sampler.Evaluate(worker, first, inTune);
            for (int q = 0; q < quantities; q++)
                values[q].AddRange(worker.Batch.Outputs[q].Take(inTune.Length).Where(double.IsFinite));
        }
        return values.Map(column =>
        {
            double[] sorted = [.. column.DefaultIfEmpty().Order()];
            double median = sorted[sorted.Length / 2];
            double quartiles = sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4];
            double[] scales = [quartiles, sorted[^1] - sorted[0], FallbackScale * Math.Abs(median), FallbackScale];
            return new Standardisation(median, scales.First(scale => scale > 0));
        });
    }

    private void Add(Totals totals, Batch batch, ReadOnlySpan<bool> inTune)
    {
        totals[SampleCount.Drawn] += inTune.Length;
        for (int i = 0; i < inTune.Length; i++)
        {
            if (batch.Outcomes[i] != Outcome.Solved || !inTune[i])
            {
                totals[
                    batch.Outcomes[i] == Outcome.Impossible ? SampleCount.Impossible
                    : inTune[i] ? SampleCount.NoMinimum
                    : SampleCount.Untunable
                ]++;
                for (int q = 0; q < quantities; q++)
                    batch.Outputs[q][i] = double.NaN;
                continue;
            }

            bool isGood = true;
            for (int c = 0; c < conditions.Count; c++)
                isGood &= conditions[c].Holds(batch.Outputs[quantities + c][i]);
            if (isGood)
                totals[SampleCount.Good]++;

            // A number of minima that has overflowed is not a number.
            if (!(batch.Outputs[^1][i] <= 1))
                totals[SampleCount.Multistable]++;
        }
        for (int q = 0; q < quantities; q++)
            totals.Tallies[q].Add(batch.Outputs[q].AsSpan(0, inTune.Length), sampler.Draws(batch));
    }
}
