namespace Fluxoid.Studies;

/// <summary>Turns a tally into the statistics that users see.</summary>
internal sealed class TallySummary
{
    private const int ShownBins = 60;

    /// <summary>
    /// The shown histogram leaves out this share at each end, so that one wild sample does not squash it.
    /// </summary>
    private const double HiddenTail = 0.001;

    private static readonly int[] Percents = [0, 1, 5, 25, 50, 75, 95, 99, 100];

    private readonly Tally tally;

    /// <summary>The number of samples below each bin.</summary>
    private readonly double[] below = new double[Tally.Bins + 1];

    public TallySummary(Tally tally)
    {
        this.tally = tally;
        for (int i = 0; i < Tally.Bins; i++)
            below[i + 1] = below[i] + tally.Histogram[i];
    }

    /// <param name="unit">The quantity's unit.</param>
    /// <param name="owners">For each draw, the name of its spread.</param>
    public Distribution ToDistribution(string unit, string[] owners)
    {
        var (centre, scale) = tally.Frame;
        double low = Quantile(HiddenTail);
        double high = Quantile(1 - HiddenTail);
        double[] edges = high > low ? Arrays.Fill(ShownBins + 1, i => low + (high - low) * i / ShownBins) : [];
        var shares = Enumerable
            .Range(0, owners.Length)
            .GroupBy(draw => owners[draw], tally.Explained)
            .Select(spread => (Name: spread.Key, Share: Math.Clamp(spread.Sum(), 0, 1)))
            .OrderByDescending(spread => spread.Share)
            .ToList();
        return new()
        {
            Unit = unit,
            Count = (long)tally.Count,
            Mean = centre + scale * tally.Mean,
            StandardDeviation = scale * Math.Sqrt(tally.Variance * tally.Count / (tally.Count - 1)),
            Percentiles = new SortedDictionary<int, double>(
                Percents.ToDictionary(percent => percent, percent => Quantile(percent / 100.0))
            ),
            Contributions = Named.Map(shares.Select(spread => spread.Name), shares.Select(spread => spread.Share)),
            HistogramEdges = edges,
            HistogramCounts =
            [
                .. edges.Zip(edges.Skip(1), (from, to) => Math.Round(CountBelow(to)) - Math.Round(CountBelow(from))),
            ],
        };
    }

    private double CountBelow(double value)
    {
        double place = Tally.PlaceOf((value - tally.Frame.Centre) / tally.Frame.Scale);
        int bin = (int)place;
        return below[bin] + (place - bin) * tally.Histogram[bin];
    }

    private double Quantile(double share)
    {
        if (tally.Count == 0)
            return double.NaN;
        if (share is 0 or 1)
            return share == 0 ? tally.Least : tally.Greatest;
        double rank = share * tally.Count;
        int bin = Array.FindIndex(below, count => count > rank) - 1;
        double z = Tally.ZAt(bin + (rank - below[bin]) / tally.Histogram[bin]);
        return Math.Clamp(tally.Frame.Centre + tally.Frame.Scale * z, tally.Least, tally.Greatest);
    }
}
