namespace Fluxoid.Studies;

/// <summary>Finds a gain's peak, and a span of frequencies that shows its band.</summary>
/// <param name="evaluate">The gain in dB at some frequencies.</param>
/// <param name="highest">The highest frequency to show.</param>
internal sealed class BandFinder(Func<double[], double[]> evaluate, double highest)
{
    /// <summary>The band is where the gain is within this many dB of its peak.</summary>
    public const double BandEdge = 3;

    private const int CurvePoints = 301;

    /// <summary>The curve reaches this many times as far from the peak as the band does.</summary>
    private const double Spread = 3;

    /// <summary>The band is sought at offsets that halve from the whole range to a millionth of it.</summary>
    private const int Halvings = 20;

    /// <summary>
    /// A peak is closed in on by this many points on each side, until they differ by the second in dB.
    /// </summary>
    private const int ZoomPoints = 4;
    private const double FlatTop = 1e-4;
    private const int MostZooms = 16;

    /// <summary>The top of the peak that a curve's highest point is on.</summary>
    public (double Frequency, double Gain) PeakOf(GainCurve curve)
    {
        for (int zoom = 0; zoom < MostZooms; zoom++)
        {
            int peak = curve.Peak;
            if (curve.Gains[Math.Max(0, peak - 1)..].Take(3).Max(gain => curve.Gains[peak] - gain) < FlatTop)
                break;
            var (low, high) = curve.Round(peak);
            double centre = curve.Frequencies[peak];
            curve = GainCurve.Of(
                Evenly(low, centre, ZoomPoints + 1).Concat(Evenly(centre, high, ZoomPoints + 1)),
                evaluate
            );
        }
        return (curve.Frequencies[curve.Peak], curve.Gains[curve.Peak]);
    }

    /// <summary>Frequencies round a peak. A peak of under 6 dB is shown down to half its height.</summary>
    public IEnumerable<double> Spanning(double frequency, double gain)
    {
        double level = gain - Math.Min(BandEdge, Math.Abs(gain) / 2);
        var offsets = Enumerable.Range(0, Halvings).Select(halving => Math.ScaleB(highest, -halving));
        var probes = GainCurve.Of(
            offsets
                .SelectMany(offset => new[] { frequency - offset, frequency + offset })
                .Where(each => each <= highest),
            evaluate
        );
        double reach = probes
            .Frequencies.Where((_, i) => probes.Gains[i] >= level)
            .Select(each => Math.Abs(each - frequency))
            .Append(Math.ScaleB(highest, -Halvings))
            .Max();

        // The band ends between the farthest probe inside it and twice as far.
        double half = 1.5 * Spread * reach;
        return Evenly(
            Math.Max(frequency - half, highest / CurvePoints),
            Math.Min(frequency + half, highest),
            CurvePoints
        );
    }

    public static IEnumerable<double> Evenly(double from, double to, int points) =>
        Enumerable.Range(0, points).Select(i => double.Lerp(from, to, i / (points - 1.0)));
}
