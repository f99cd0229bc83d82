namespace Fluxoid;

/// <summary>The ways to find quantum levels. Later releases may add more.</summary>
public enum SpectrumMethod
{
    /// <summary>The whole circuit at once, up to four degrees of freedom.</summary>
    Exact,

    /// <summary>The paper's one-body Hamiltonian at the port, with the whole effective potential.</summary>
    Effective,

    /// <summary>The port, moving in the ground level of the inner nodes.</summary>
    BornOppenheimer,

    /// <summary>Oscillator states on every low minimum.</summary>
    TightBinding,

    /// <summary>Each part alone, and then all of them coupled.</summary>
    Parts,

    /// <summary>The Fock states of one deep well's normal modes, with the whole potential.</summary>
    Fock,

    /// <summary>By parts, with the fast modes of junction arrays averaged out.</summary>
    Averaged,
}

internal static class SpectrumMethods
{
    /// <summary>Levels to a few kilohertz; tight binding converges slowly, and reaches a few megahertz.</summary>
    public const double UsualTolerance = 1e-6;
    public const double BindingTolerance = 1e-3;

    public static readonly string[] Names =
    [
        "exact",
        "effective",
        "born-oppenheimer",
        "tight-binding",
        "parts",
        "fock",
        "averaged",
    ];

    public static string Name(this SpectrumMethod method) => Names[(int)method];
}
