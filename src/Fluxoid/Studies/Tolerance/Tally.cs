using System.Runtime.InteropServices;
using Fluxoid.Formats;

namespace Fluxoid.Studies;

/// <summary>
/// One quantity's running sums, in constant memory. They are all integers (values are in fixed point about a centre), so
/// merging is exact, and the result is the same however the samples are shared out.
/// </summary>
internal sealed class Tally(double centre, double scale, int draws)
{
    private const int Bins = 8192, ShownBins = 60;
    private const double One = 1 << 30, DrawOne = 1 << 20, Farthest = 1 << 21, Knee = 4;

    // The count, those clipped, Σ z and Σ z²; then for each draw w: Σ z w, Σ w, Σ z (w² - 1), Σ (w² - 1).
    private readonly Int128[] sums = new Int128[4 + 4 * draws];
    private readonly long[] histogram = new long[Bins];
    private readonly double[] extremes = [double.PositiveInfinity, double.NegativeInfinity];

    public (double Centre, double Scale) Frame => (centre, scale);
    public bool Clipped => sums[1] > 0;

    /// <summary>Adds the values that are numbers.</summary>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double[]> drawn)
    {
        Span<long> fixedPoint = stackalloc long[values.Length];
        Int128 sum = 0, squares = 0;
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i])) continue;
            double z = (values[i] - centre) / scale;
            if (Math.Abs(z) > Farthest) (z, sums[1]) = (Math.CopySign(Farthest, z), sums[1] + 1);
            long q = fixedPoint[i] = (long)Math.Round(z * One);
            (count, sum, squares) = (count + 1, sum + q, squares + Math.BigMul(q, q));
            histogram[(int)Place(z)]++;
            (extremes[0], extremes[1]) = (double.MinNative(extremes[0], values[i]), double.MaxNative(extremes[1], values[i]));
        }
        (sums[0], sums[2], sums[3]) = (sums[0] + count, sums[2] + sum, sums[3] + squares);
        for (int d = 0; d < drawn.Length; d++)
        {
            Int128 linear = 0, quadratic = 0;
            long first = 0, second = 0;
            for (int i = 0; i < values.Length; i++)
            {
                if (!double.IsFinite(values[i])) continue;
                long w = (long)(drawn[d][i] * DrawOne), h = (long)((drawn[d][i] * drawn[d][i] - 1) * DrawOne);
                (linear, quadratic, first, second) = (linear + Math.BigMul(fixedPoint[i], w), quadratic + Math.BigMul(fixedPoint[i], h), first + w, second + h);
            }
            var own = sums.AsSpan(4 + 4 * d);
            (own[0], own[1], own[2], own[3]) = (own[0] + linear, own[1] + first, own[2] + quadratic, own[3] + second);
        }
    }

    public void Write(Stream stream)
    {
        stream.Write(MemoryMarshal.AsBytes(sums.AsSpan()));
        stream.Write(MemoryMarshal.AsBytes(histogram.AsSpan()));
        stream.Write(MemoryMarshal.AsBytes(extremes.AsSpan()));
    }

    /// <summary>Adds what another tally wrote.</summary>
    public void Merge(Stream stream)
    {
        var other = new Tally(centre, scale, draws);
        stream.ReadExactly(MemoryMarshal.AsBytes(other.sums.AsSpan()));
        stream.ReadExactly(MemoryMarshal.AsBytes(other.histogram.AsSpan()));
        stream.ReadExactly(MemoryMarshal.AsBytes(other.extremes.AsSpan()));
        for (int i = 0; i < sums.Length; i++) sums[i] += other.sums[i];
        for (int i = 0; i < Bins; i++) histogram[i] += other.histogram[i];
        (extremes[0], extremes[1]) = (Math.Min(extremes[0], other.extremes[0]), Math.Max(extremes[1], other.extremes[1]));
    }

    /// <param name="unit">The quantity's unit.</param>
    /// <param name="owners">For each draw, the name of its spread.</param>
    public Distribution Summarise(string unit, IReadOnlyList<string> owners)
    {
        double n = (double)sums[0], mean = (double)sums[2] / n / One, variance = Math.Max(0, (double)sums[3] / n / (One * One) - mean * mean);
        var below = new double[Bins + 1];
        for (int i = 0; i < Bins; i++) below[i + 1] = below[i] + histogram[i];
        int[] percents = [0, 1, 5, 25, 50, 75, 95, 99, 100];
        double low = Quantile(0.001), high = Quantile(0.999);
        double[] edges = high > low ? Maths.Fill(ShownBins + 1, i => low + (high - low) * i / ShownBins) : [];
        var shares = owners.Index().GroupBy(each => each.Item, each => Explained(4 + 4 * each.Index) + Explained(6 + 4 * each.Index) / 2 - 2 / n)
            .Select(spread => (spread.Key, Share: variance > 0 ? Math.Clamp(spread.Sum(), 0, 1) : 0)).OrderByDescending(spread => spread.Share).ToList();
        return new()
        {
            Unit = unit,
            Count = (long)n,
            Mean = centre + scale * mean,
            StandardDeviation = scale * Math.Sqrt(variance * n / (n - 1)),
            Percentiles = new SortedDictionary<int, double>(percents.ToDictionary(percent => percent, percent => Quantile(percent / 100.0))),
            Contributions = Json.Named(shares.Select(spread => spread.Key), shares.Select(spread => spread.Share)),
            HistogramEdges = edges,
            HistogramCounts = [.. edges.Zip(edges.Skip(1), (from, to) => Math.Round(Below(to)) - Math.Round(Below(from)))],
        };

        // The squared covariance with a Hermite polynomial of a draw, as a share of the variance. Chance alone adds 1/n to each.
        double Explained(int at) => Math.Pow(((double)sums[at] / One - mean * (double)sums[at + 1]) / (n * DrawOne), 2) / variance;

        double Below(double value) => Place((value - centre) / scale) is var place ? below[(int)place] + (place - (int)place) * histogram[(int)place] : 0;

        double Quantile(double share)
        {
            if (n == 0 || share is 0 or 1) return n == 0 ? double.NaN : extremes[(int)share];
            int bin = Array.FindIndex(below, count => count > share * n) - 1;
            double u = 2 * (bin + (share * n - below[bin]) / histogram[bin]) / Bins - 1;
            return Math.Clamp(centre + scale * Knee * u / (1 - Math.Abs(u)), extremes[0], extremes[1]);
        }
    }

    /// <summary>Maps the whole line onto the bins, finest near the centre.</summary>
    private static double Place(double z) => Math.Min(Bins - 1e-6, (1 + z / (Knee + Math.Abs(z))) * (Bins / 2));
}
