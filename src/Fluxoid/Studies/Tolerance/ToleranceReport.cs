namespace Fluxoid.Studies;

/// <summary>Turns a run's totals into its result.</summary>
internal sealed class ToleranceReport(Totals totals, Sampler sampler)
{
    /// <summary>95% of a normal distribution lies within this many deviations.</summary>
    private const double Deviations = 1.959963984540054;

    /// <summary>Chance moves the share of d draws by about 2 √d / n. Past this, the shares mean nothing.</summary>
    private const double RoughestShare = 0.2;

    private readonly WarningLog log = totals.Log;

    public ToleranceResult Make(long samplesWanted, RunOptions run)
    {
        long drawn = totals[SampleCount.Drawn];
        if (drawn == 0)
            throw new OperationCanceledException();

        var columns = sampler.Plan.Outputs;
        var distributions = totals
            .Tallies.Select((tally, q) => new TallySummary(tally).ToDistribution(columns[q].Unit, sampler.Owners))
            .ToList();
        log.Add(sampler.Plan.Trace.Warnings);
        WarnOfFailures(drawn);
        if (2 * Math.Sqrt(sampler.Owners.Length) > RoughestShare * drawn)
            Warn($"{drawn} samples are too few to tell each spread's share of the variance");

        double yield = (double)totals[SampleCount.Good] / drawn;
        return new()
        {
            Samples = drawn,
            Yield = yield,
            YieldInterval = Wilson(yield, drawn),
            Multistable = (double)totals[SampleCount.Multistable] / drawn,
            Impossible = totals[SampleCount.Impossible],
            Untunable = totals[SampleCount.Untunable],
            Quantities = Named.Map(columns.Select(column => column.Name), distributions),
            Interrupted = drawn < samplesWanted,
            Warnings = run.Publish(log),
        };
    }

    /// <summary>Wilson's interval, (p + z²/2n ± z √(p (1 - p)/n + z²/4n²)) / (1 + z²/n).</summary>
    private static (double Low, double High) Wilson(double share, double n)
    {
        double weight = Deviations * Deviations / n;
        double middle = (share + weight / 2) / (1 + weight);
        double reach = Math.Sqrt(weight * (share * (1 - share) + weight / 4)) / (1 + weight);
        return (Math.Clamp(middle - reach, 0, share), Math.Clamp(middle + reach, share, 1));
    }

    private void WarnOfFailures(long drawn)
    {
        long survivors =
            drawn
            - Failed(SampleCount.Impossible, "drew an impossible value")
            - Failed(SampleCount.Untunable, "could not be retuned")
            - Failed(SampleCount.NoMinimum, "have no minimum");
        if (survivors < drawn)
            Warn($"the statistics cover only the {survivors} samples that did not fail, which need not be typical");
        foreach (var (tally, column) in totals.Tallies.Zip(sampler.Plan.Outputs))
        {
            if (tally.Count < survivors)
                Warn(
                    $"{column.Name} has no value in {survivors - tally.Count} samples, which its statistics leave out"
                );
            if (tally.IsClipped)
                Warn($"{column.Name} has such long tails that its mean and spread mean little; use the percentiles");
        }

        long Failed(SampleCount kind, string what)
        {
            if (totals[kind] > 0)
                Warn($"{totals[kind]} samples {what}, and count as failures");
            return totals[kind];
        }
    }

    private void Warn(string message) => log.Add(WarningKind.Study, message);
}
