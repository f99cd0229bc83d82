namespace Fluxoid;

/// <summary>
/// What <see cref="Circuit.Curve"/> traces. The columns are <c>phase</c> (or <c>flux</c> for a loop), <c>current</c>,
/// <c>energy</c> and <c>stable</c>, which is 1 where the inner nodes are at a minimum; a chain or loop adds
/// <c>free_phase</c>. Any <see cref="Quantities"/> follow.
/// </summary>
public sealed record CurveOptions
{
    /// <summary>
    /// Traces the circuit's one loop against its flux (the paper's equivalent open branch), not the port against its
    /// phase.
    /// </summary>
    public bool Loop { get; init; }

    /// <summary>The number of points: exact for a chain or loop, rough for any other dipole.</summary>
    public int Points { get; init; } = 1001;

    /// <summary>
    /// How many turns of 2π to span: of the free phase for a chain or loop, else of the port's phase.
    /// </summary>
    public double Turns { get; init; } = 2;

    /// <summary>
    /// Expressions to evaluate at each point, such as <c>phase(L)</c>: with the loop at that flux, or else with a
    /// source driving that current through the port. Parameters keep the circuit's values. Levels, the quantities
    /// of a pumped state and <c>minima</c> are refused.
    /// </summary>
    public IReadOnlyList<string>? Quantities { get; init; }
}
