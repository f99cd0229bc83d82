namespace Fluxoid;

/// <summary>The ways to find quantum levels.</summary>
public enum SpectrumMethod
{
    /// <summary>The whole circuit, up to four degrees of freedom.</summary>
    Exact,

    /// <summary>The paper's one-body Hamiltonian at the port, with the whole effective potential.</summary>
    Effective,

    /// <summary>The port, moving in the ground level of the inner nodes.</summary>
    BornOppenheimer,

    /// <summary>Oscillator states on every low minimum.</summary>
    TightBinding,
}
