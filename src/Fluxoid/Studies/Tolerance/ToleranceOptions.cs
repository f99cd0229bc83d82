namespace Fluxoid;

/// <summary>Retunes a parameter for each sample, as a lab would retune the flux.</summary>
/// <param name="Condition">The equation to meet, such as <c>f = 7 GHz</c>.</param>
/// <param name="Range">
/// The parameter and how far it may go. The search starts from the nominal circuit's root that is nearest its value.
/// </param>
public sealed record Retune(string Condition, Bounds Range);

/// <summary>A Monte Carlo run over fabrication spread.</summary>
public sealed record ToleranceOptions
{
    /// <summary>
    /// Normal errors by name, each a share such as <c>3%</c> or a size such as <c>20 nA</c>. A parameter is drawn once
    /// a sample, and an element's value such as <c>Ja.Ic</c> once for each copy.
    /// </summary>
    public required IReadOnlyDictionary<string, string> Spreads { get; init; }

    /// <summary>The expressions to gather statistics of; null means <see cref="Circuit.DefaultQuantities"/>.</summary>
    public IReadOnlyList<string>? Quantities { get; init; }

    /// <summary>The inequalities that a good sample meets.</summary>
    public IReadOnlyList<string> Require { get; init; } = [];

    /// <summary>How many samples to draw.</summary>
    public long Samples { get; init; } = 100_000;

    /// <summary>The seed. With the sample's number it decides that sample's draws.</summary>
    public long Seed { get; init; }

    /// <summary>What to retune, if anything. Its parameter joins the quantities.</summary>
    public Retune? Retune { get; init; }
}
