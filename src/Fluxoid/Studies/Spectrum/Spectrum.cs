namespace Fluxoid;

/// <summary>What <see cref="Circuit.Spectrum"/> computes.</summary>
public sealed record SpectrumOptions
{
    /// <summary>How many levels, the ground level included.</summary>
    public int Levels { get; init; } = 6;

    /// <summary>The method; null chooses one.</summary>
    public SpectrumMethod? Method { get; init; }

    /// <summary>
    /// The share of the top level to which all must settle; null means 1e-6, or 1e-3 for tight binding.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether to give the port's matrix elements and, for one degree of freedom, the wavefunctions. Tight binding
    /// gives neither.
    /// </summary>
    public bool States { get; init; }

    /// <summary>A method by the name that the command uses, such as <c>born-oppenheimer</c>.</summary>
    public static SpectrumMethod ParseMethod(string name)
    {
        int index = Array.FindIndex(MethodChoice.Names, known => Text.Same(known, name.Replace('_', '-')));
        return index >= 0
            ? (SpectrumMethod)index
            : throw new InputException($"unknown method '{name}'{Text.Suggest(name, MethodChoice.Names)}");
    }
}

/// <summary>A circuit's quantum levels. Energies are in GHz.</summary>
public sealed partial class Spectrum
{
    internal Spectrum() { }

    /// <summary>The method that was used.</summary>
    public SpectrumMethod Method { get; internal init; }

    /// <summary>That method's name, as the command writes it.</summary>
    public string MethodName => Method.Name();

    /// <summary>The levels above the ground level; the first is 0.</summary>
    public IReadOnlyList<double> Levels { get; internal init; } = [];

    /// <summary>
    /// The largest change of a level between the last two bases. It does not include the method's own approximation.
    /// </summary>
    public double Error { get; internal init; }

    /// <summary>The number of dynamic degrees of freedom that the method treated.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The size of the last basis.</summary>
    public int BasisSize { get; internal init; }

    /// <summary>
    /// The expansion's <c>f</c> in the ground state, to set beside <see cref="PortFrequency"/>; not a number without a
    /// port.
    /// </summary>
    public double ExpansionFrequency { get; internal init; }

    /// <summary>The expansion's <c>kerr</c>, to set beside <see cref="PortKerr"/>.</summary>
    public double ExpansionKerr { get; internal init; }

    /// <summary>
    /// The port's own first level: the one to which its phase has the largest matrix element. Not a number if that may
    /// be above the levels asked for, or the method gives no matrix elements.
    /// </summary>
    public double PortFrequency { get; internal init; }

    /// <summary>f12 - f01 of the port's own levels; not a number if they are not known.</summary>
    public double PortKerr { get; internal init; }

    /// <summary>
    /// The sizes of the port's charge matrix elements, in Cooper pairs; empty unless asked for and defined.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> ChargeElements { get; internal init; } = [];

    /// <summary>The sizes of the port's phase matrix elements, in rad; not a number on the diagonal.</summary>
    public IReadOnlyList<IReadOnlyList<double>> PhaseElements { get; internal init; } = [];

    /// <summary>
    /// For one degree of freedom: the columns <c>phase</c>, <c>potential</c> (from the ground level), and the real
    /// parts <c>psi0</c>, <c>psi1</c>, ...
    /// </summary>
    public Table? Wavefunctions { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
