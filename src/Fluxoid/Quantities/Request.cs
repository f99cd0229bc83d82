using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>
/// A normal error on a parameter, or on every copy of an element's value: a share of it, or a size in its own unit.
/// </summary>
internal sealed record Scatter(string Name, double Size, bool Relative);

/// <summary>
/// What to compute, and what differs from point to point. The scatters' standard normal draws follow the named inputs.
/// </summary>
internal sealed record Request(Circuit Circuit, Formula[] Quantities, string[] Inputs)
{
    public IReadOnlyList<Scatter> Scatters { get; init; } = [];
    public double LevelTolerance { get; init; } = SpectrumMethods.UsualTolerance;

    /// <summary>
    /// Whether to leave out the approximations' tests, for a search whose answer will be evaluated again.
    /// </summary>
    public bool Exploring { get; init; }

    /// <summary>Inputs that shape the circuit, with their values: counts, and zeros that take an element out.</summary>
    public Dictionary<string, double> Fixed { get; init; } = [];

    /// <summary>Whether a quantity that the circuit cannot have gets no value, in place of an error.</summary>
    public bool Lenient { get; init; }

    /// <summary>Whether the states are those of a loop at other fluxes than its elements hold.</summary>
    public bool TracesFlux { get; init; }

    /// <summary>Whether to solve even a lossless, lumped circuit as waves: slower, but with row swaps.</summary>
    public bool AsWaves { get; init; }

    /// <summary>Parses quantities, keeping each as it was typed.</summary>
    public static Formula[] Parse(IEnumerable<string> quantities) =>
        [.. quantities.Select(text => Formula.Parse(text) with { Source = text })];
}
