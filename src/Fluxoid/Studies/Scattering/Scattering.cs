using System.Numerics;

namespace Fluxoid;

/// <summary>
/// A circuit's S-matrix for a weak signal on its ground state, under its drives, with phasors exp(+jωt) as in
/// Touchstone.
/// </summary>
public sealed partial class Scattering
{
    internal Scattering() { }

    /// <summary>The frequencies, in GHz.</summary>
    public IReadOnlyList<double> Frequencies { get; internal init; } = [];

    /// <summary>The feeds' names, in the order of the file.</summary>
    public IReadOnlyList<string> Feeds { get; internal init; } = [];

    /// <summary>Each feed's Z0 in Ohm, to which its waves refer.</summary>
    public IReadOnlyList<double> Impedances { get; internal init; } = [];

    /// <summary>All the entries, by frequency, then by the feed out, then by the feed in.</summary>
    public ReadOnlyMemory<Complex> Values { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The wave out of one feed for a unit wave into another, at one of the frequencies. All count from 0.
    /// </summary>
    public Complex At(int frequency, int output, int input) =>
        Values
            .Span.Slice(frequency * Feeds.Count * Feeds.Count, Feeds.Count * Feeds.Count)
            .Slice(output * Feeds.Count, Feeds.Count)[input];
}
