namespace Fluxoid.Studies;

/// <summary>Statistics of raw measurements that a few wild values do not upset.</summary>
internal static class Samples
{
    /// <summary>The standard deviation of a normal distribution, over the median of its sizes.</summary>
    public const double DeviationPerMedian = 1.4826;

    /// <summary>10 THz. A frequency above this many GHz was given in another unit.</summary>
    private const double HighestFrequency = 1e4;

    /// <summary>
    /// Residuals have a pattern if neighbours correlate by more than the first, which makes the errors a third too
    /// small, plus the second times what chance gives.
    /// </summary>
    private const double HarmlessCorrelation = 0.3;
    private const double ChanceDeviations = 3;

    /// <summary>The median of the finite values; not a number if there are none.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>The standard deviation of values that scatter about zero.</summary>
    public static double Deviation(IEnumerable<double> values) => DeviationPerMedian * Median(values.Select(Math.Abs));

    /// <summary>At most so many items, evenly spaced.</summary>
    public static T[] Thinned<T>(T[] items, int most) =>
        items.Length <= most ? items : Arrays.Fill(most, i => items[(int)((i + 0.5) * items.Length / most)]);

    /// <summary>Whether each residual follows its neighbour more than noise would.</summary>
    public static bool HavePattern(double[] residuals)
    {
        if (residuals.Length < 2)
            return false;
        double correlation = Dense.Dot(residuals.AsSpan(1), residuals.AsSpan(..^1)) / Dense.Dot(residuals, residuals);
        return correlation > HarmlessCorrelation + ChanceDeviations / Math.Sqrt(residuals.Length);
    }

    public static void CheckFrequencies(IEnumerable<double> frequencies)
    {
        foreach (double frequency in frequencies.Where(frequency => frequency is < 0 or > HighestFrequency))
        {
            string advice = frequency < 0 ? "is below zero" : "is too high; check the frequencies' unit";
            throw new InputException($"a frequency of {Text.Number(frequency)} GHz {advice}");
        }
    }
}
