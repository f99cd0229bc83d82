using Fluxoid.Quantities;

namespace Fluxoid;

/// <summary>A quantity that expressions can use, for help texts.</summary>
/// <param name="Usage">How it is written; N stands for a number, and square brackets hold optional arguments.</param>
/// <param name="Unit">Its output unit; null if that depends on its arguments.</param>
/// <param name="Meaning">What it is.</param>
public sealed record QuantityInfo(string Usage, string? Unit, string Meaning)
{
    /// <summary>Every quantity.</summary>
    public static IReadOnlyList<QuantityInfo> All { get; } =
    [.. Catalogue.Entries.Select(entry => new QuantityInfo(entry.Usage, entry.Unit?.Name, entry.Meaning))];
}
