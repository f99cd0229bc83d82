namespace Fluxoid;

/// <summary>A quantity's statistics, over the samples in which it has a value.</summary>
public sealed class Distribution
{
    internal Distribution() { }

    /// <summary>Its unit.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>How many samples have a value.</summary>
    public long Count { get; internal init; }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation.</summary>
    public double StandardDeviation { get; internal init; }

    /// <summary>
    /// The percentiles 0, 1, 5, 25, 50, 75, 95, 99 and 100, from a fine histogram; the ends are exact.
    /// </summary>
    public IReadOnlyDictionary<int, double> Percentiles { get; internal init; } = null!;

    /// <summary>
    /// The share of the variance that each spread explains by its linear and quadratic effects, largest first.
    /// </summary>
    public IReadOnlyDictionary<string, double> Contributions { get; internal init; } = null!;

    /// <summary>The edges of equal bins that span all but the outermost 0.1% on each side.</summary>
    public IReadOnlyList<double> HistogramEdges { get; internal init; } = [];

    /// <summary>The number of samples in each bin.</summary>
    public IReadOnlyList<double> HistogramCounts { get; internal init; } = [];
}

/// <summary>A tolerance run's answer.</summary>
public sealed partial class ToleranceResult
{
    internal ToleranceResult() { }

    /// <summary>How many samples were drawn.</summary>
    public long Samples { get; internal init; }

    /// <summary>
    /// The share of all samples that are possible, have a minimum, could be retuned, and meet every requirement.
    /// </summary>
    public double Yield { get; internal init; }

    /// <summary>The yield's 95% confidence interval, by Wilson's method.</summary>
    public (double Low, double High) YieldInterval { get; internal init; }

    /// <summary>The share of all samples with more than one minimum.</summary>
    public double Multistable { get; internal init; }

    /// <summary>How many samples drew an impossible value, such as a negative critical current.</summary>
    public long Impossible { get; internal init; }

    /// <summary>How many could not be retuned.</summary>
    public long Untunable { get; internal init; }

    /// <summary>The statistics, keyed by expression as typed.</summary>
    public IReadOnlyDictionary<string, Distribution> Quantities { get; internal init; } = null!;

    /// <summary>Whether fewer samples were drawn than asked for.</summary>
    public bool Interrupted { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
