using Fluxoid.Expressions;
using Fluxoid.Formats;
using Fluxoid.Quantities;
using Fluxoid.Studies;

namespace Fluxoid;

/// <summary>A prepared tolerance run. Its samples can be split into parts, in any way and on any machines, with the same result.</summary>
public sealed class ToleranceStudy
{
    private readonly ToleranceOptions options;
    private readonly Sampler sampler;
    private readonly List<Condition> conditions;
    private readonly int quantities;
    private (double Centre, double Scale)[]? pilot;

    private enum Count { Samples, Good, Multistable, Impossible, Untunable, NoMinimum, Unproved, Kinds }

    private sealed record Totals(long[] Counts, Tally[] Tallies);

    /// <summary>Checks the options and compiles the circuit.</summary>
    public ToleranceStudy(Circuit circuit, ToleranceOptions options)
    {
        if (options.Samples is < 2 or > Limits.SweepPoints) throw new InputException($"the number of samples must be from 2 to {Limits.SweepPoints}");
        this.options = options;
        conditions = [.. options.Require.SelectMany(text => Condition.Parse(text))];
        if (conditions.Find(condition => condition.Relation == Relation.Equal && !condition.Difference.Names.Contains("minima")) is { } exact)
            throw new InputException($"no sample will meet {Text.Quote(exact.Source)} exactly; allow a range, as in 'abs(f - 7 GHz) <= 100 MHz'");
        var asked = Plan.Parse((options.Quantities ?? circuit.DefaultQuantities).Union(options.Retune is null ? [] : [options.Retune.Range.Name]));
        quantities = asked.Length;
        sampler = new(circuit, options, [.. asked, .. conditions.Select(condition => condition.Difference)]);
    }

    /// <summary>Draws all the samples. If it is cancelled, the result is that of those drawn so far.</summary>
    public ToleranceResult Run(RunOptions? run = null) => Combine([RunPart(0, options.Samples, run)]);

    /// <summary>Draws some of the samples, and returns their sums for <see cref="Combine"/> in this same version of the library.</summary>
    public byte[] RunPart(long first, long count, RunOptions? run = null)
    {
        if (first < 0 || count < 0 || first + count > options.Samples) throw new InputException($"a part must lie within the {options.Samples} samples");
        run ??= RunOptions.Default;
        var (remarks, threads, size) = (new Remarks(sampler.Plan), new List<Totals>(), sampler.ChunkSize);
        var frames = Pilot(run);
        Chunks.UntilCancelled((count + size - 1) / size, run, () =>
        {
            lock (threads)
            {
                threads.Add(NewTotals(frames));
                return (Worker: sampler.Plan.Rent(run, remarks), Totals: threads[^1]);
            }
        }, (thread, chunk) =>
        {
            int length = (int)Math.Min(size, count - chunk * size);
            sampler.Evaluate(thread.Worker, first + chunk * size, length);
            Add(thread.Totals, thread.Worker.Batch, length);
        });
        return Write(Merge(threads.Select(totals => Write(totals, [])), []), remarks.Warnings());
    }

    /// <summary>The result of parts that together cover the samples once.</summary>
    public ToleranceResult Combine(IEnumerable<byte[]> parts)
    {
        var warnings = new SortedSet<string>(StringComparer.Ordinal);
        var (counts, tallies) = Merge(parts, warnings);
        double n = counts[(int)Count.Samples], share = counts[(int)Count.Good] / n;
        if (n == 0) throw new OperationCanceledException();
        if (n > options.Samples) throw new InputException("the parts overlap: together they have more samples than the study");
        var distributions = tallies.Select((tally, q) => tally.Summarise(sampler.Plan.Outputs[q].Unit, sampler.Owners)).ToList();
        Warn(Count.Impossible, "drew an impossible value, and count as failures");
        Warn(Count.Untunable, "could not be retuned, and count as failures");
        Warn(Count.NoMinimum, "have no minimum, and count as failures");
        Warn(Count.Unproved, "were not proved to be in their ground state; raise the budget");
        foreach (var (q, each) in distributions.Index())
        {
            double missing = n - each.Count - counts[(int)Count.Impossible] - counts[(int)Count.Untunable] - counts[(int)Count.NoMinimum];
            if (missing > 0) warnings.Add($"{sampler.Plan.Outputs[q].Name} has no value in {missing} samples, which its statistics leave out");
            if (tallies[q].Clipped) warnings.Add($"{sampler.Plan.Outputs[q].Name} has such long tails that its mean and spread mean little; use the percentiles");
        }

        const double Z = 1.959963984540054;
        double middle = (share + Z * Z / (2 * n)) / (1 + Z * Z / n), reach = Z * Math.Sqrt(share * (1 - share) / n + Z * Z / (4 * n * n)) / (1 + Z * Z / n);
        return new()
        {
            Samples = (long)n,
            Yield = share,
            YieldInterval = (Math.Clamp(middle - reach, 0, share), Math.Clamp(middle + reach, share, 1)),
            Multistable = counts[(int)Count.Multistable] / n,
            Impossible = counts[(int)Count.Impossible],
            Untunable = counts[(int)Count.Untunable],
            Quantities = Json.Named(sampler.Plan.Outputs.Select(column => column.Name), distributions),
            Interrupted = n < options.Samples,
            Warnings = [.. warnings],
        };

        void Warn(Count kind, string what)
        {
            if (counts[(int)kind] > 0) warnings.Add($"{counts[(int)kind]} samples {what}");
        }
    }

    /// <summary>Each quantity's median and spread over the first few samples, which every part measures alike.</summary>
    private (double Centre, double Scale)[] Pilot(RunOptions run)
    {
        if (pilot is not null) return pilot;
        var worker = sampler.Plan.Rent(run, new(sampler.Plan));
        var values = Maths.Fill(quantities, _ => new List<double>());
        for (int first = 0; first < 32; first += sampler.ChunkSize)
        {
            sampler.Evaluate(worker, first, sampler.ChunkSize);
            for (int q = 0; q < quantities; q++) values[q].AddRange(worker.Batch.Outputs[q].Take(sampler.ChunkSize).Where(double.IsFinite));
        }
        return pilot = values.Map(column =>
        {
            double[] sorted = [.. column.DefaultIfEmpty().Order()];
            double median = sorted[sorted.Length / 2];
            return (median, new[] { sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4], sorted[^1] - sorted[0], 1e-3 * Math.Abs(median), 1e-3 }.First(size => size > 0));
        });
    }

    private Totals NewTotals((double Centre, double Scale)[] frames) => new(new long[(int)Count.Kinds], frames.Map(each => new Tally(each.Centre, each.Scale, sampler.Owners.Length)));

    private void Add(Totals totals, Batch batch, int length)
    {
        var counts = totals.Counts;
        counts[(int)Count.Samples] += length;
        for (int i = 0; i < length; i++)
        {
            var outcome = batch.Outcomes[i];
            if (outcome.HasFlag(Outcome.Unproved)) counts[(int)Count.Unproved]++;
            if ((outcome & (Outcome.Impossible | Outcome.Pending | Outcome.NoMinimum)) != 0)
            {
                counts[(int)(outcome == Outcome.Impossible ? Count.Impossible : outcome == Outcome.Pending ? Count.Untunable : Count.NoMinimum)]++;
                for (int q = 0; q < quantities; q++) batch.Outputs[q][i] = double.NaN;
                continue;
            }
            bool good = true;
            for (int c = 0; c < conditions.Count; c++) good &= conditions[c].Holds(batch.Outputs[quantities + c][i]);
            counts[(int)Count.Good] += good ? 1 : 0;
            counts[(int)Count.Multistable] += batch.Outputs[^1][i] > 1 ? 1 : 0;
        }
        for (int q = 0; q < quantities; q++) totals.Tallies[q].Add(batch.Outputs[q].AsSpan(0, length), batch.Inputs.AsSpan(batch.Inputs.Length - sampler.Owners.Length));
    }

    private static byte[] Write(Totals totals, IReadOnlyList<string> warnings)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (double number in totals.Tallies.SelectMany(tally => new[] { tally.Frame.Centre, tally.Frame.Scale })) writer.Write(number);
        foreach (long count in totals.Counts) writer.Write(count);
        foreach (var tally in totals.Tallies) tally.Write(stream);
        foreach (string warning in warnings) writer.Write(warning);
        return stream.ToArray();
    }

    private Totals Merge(IEnumerable<byte[]> parts, SortedSet<string> warnings)
    {
        Totals? totals = null;
        foreach (byte[] part in parts)
        {
            using var reader = new BinaryReader(new MemoryStream(part));
            var frames = Maths.Fill(quantities, _ => (reader.ReadDouble(), reader.ReadDouble()));
            if (!frames.SequenceEqual((totals ??= NewTotals(frames)).Tallies.Select(tally => tally.Frame))) throw new InputException("the parts are not all of one study");
            for (int i = 0; i < totals.Counts.Length; i++) totals.Counts[i] += reader.ReadInt64();
            foreach (var tally in totals.Tallies) tally.Merge(reader.BaseStream);
            while (reader.BaseStream.Position < part.Length) warnings.Add(reader.ReadString());
        }
        return totals ?? throw new InputException("there are no parts to combine");
    }
}
