namespace Fluxoid;

/// <summary>A circuit as scqubits text, with what that text cannot hold.</summary>
/// <param name="Text">The branch list.</param>
/// <param name="Fluxes">The values, in Phi0, to give scqubits' fluxes Phi1, Phi2, ...</param>
/// <param name="Warnings">What was left out or stood in for.</param>
public sealed record ScqubitsExport(
    string Text,
    IReadOnlyDictionary<string, double> Fluxes,
    IReadOnlyList<string> Warnings
);
