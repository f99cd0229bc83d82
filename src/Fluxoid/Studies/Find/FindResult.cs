namespace Fluxoid;

/// <summary>A point at which a condition holds.</summary>
/// <param name="Value">The parameter there, in its own unit.</param>
/// <param name="Touches">Whether the two sides only touch there, without crossing.</param>
/// <param name="Quantities">The other quantities asked for.</param>
public sealed record Root(double Value, bool Touches, IReadOnlyDictionary<string, double> Quantities)
{
    /// <summary>
    /// What the quantum levels give there, in GHz, for each f, kerr, self_kerr or cross_kerr that was used, if they
    /// can.
    /// </summary>
    public IReadOnlyDictionary<string, double> Exact { get; internal init; } = Studies.ExactValues.None;
}

/// <summary>The roots of a condition in a range.</summary>
public sealed partial class FindResult
{
    internal FindResult(
        Column parameter,
        IReadOnlyList<Column> quantities,
        IReadOnlyList<Root> roots,
        WarningList warnings
    )
    {
        Parameter = parameter;
        Quantities = quantities;
        Roots = roots;
        Warnings = warnings;
    }

    /// <summary>The parameter that was varied.</summary>
    public Column Parameter { get; }

    /// <summary>The quantities reported at each root.</summary>
    public IReadOnlyList<Column> Quantities { get; }

    /// <summary>The roots, in rising order.</summary>
    public IReadOnlyList<Root> Roots { get; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
