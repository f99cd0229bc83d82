using System.Numerics;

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

    /// <summary>
    /// Whether to give <see cref="Spectrum.Operators"/> and <see cref="Spectrum.Rates"/>. Tight binding and the
    /// one-body methods of a larger circuit give neither.
    /// </summary>
    public bool Operators { get; init; }

    /// <summary>Whether to give <see cref="Spectrum.Drive"/>. The same methods give none.</summary>
    public bool Drive { get; init; }

    /// <summary>A method by the name that the command uses, such as <c>born-oppenheimer</c>.</summary>
    public static SpectrumMethod ParseMethod(string name)
    {
        int index = Array.FindIndex(SpectrumMethods.Names, known => Text.Same(known, name.Replace('_', '-')));
        return index >= 0
            ? (SpectrumMethod)index
            : throw new InputException($"unknown method '{name}'{Text.Suggest(name, SpectrumMethods.Names)}");
    }
}

/// <summary>
/// One term of a driven Hamiltonian, Operator cos(2π Frequency t + Phase), with H/h in GHz and t in ns.
/// </summary>
public sealed class DriveTerm
{
    internal DriveTerm() { }

    /// <summary>In GHz. A flux on a junction also gives harmonics of its drive, and a term at 0.</summary>
    public double Frequency { get; internal init; }

    /// <summary>In rad.</summary>
    public double Phase { get; internal init; }

    /// <summary>
    /// A Hermitian matrix between the levels, in GHz. It shares the phases of the elements' operators.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<System.Numerics.Complex>> Operator { get; internal init; } = [];
}

/// <summary>What a level mostly is: a product of the parts' own, bare levels.</summary>
public sealed class LevelLabel
{
    internal LevelLabel() { }

    /// <summary>Each part's bare level, by the name of its first inductive element.</summary>
    public IReadOnlyDictionary<string, int> Parts { get; internal init; } = new Dictionary<string, int>();

    /// <summary>That product's share of the level, from 0 to 1.</summary>
    public double Share { get; internal init; }

    /// <summary>Whether the share is not over a half, so that the label says little.</summary>
    public bool IsMixed => Share < Spectra.MainProduct.LeastClearShare;

    /// <summary>The parts that are excited, as in <c>Q1=1 R1=2</c>, or <c>ground</c>.</summary>
    public override string ToString() =>
        string.Join(
            ' ',
            Parts.Where(part => part.Value > 0).Select(part => $"{part.Key}={part.Value}").DefaultIfEmpty("ground")
        );
}

/// <summary>
/// An element's operators, as Hermitian matrices between the levels. All elements share the levels' phases.
/// </summary>
public sealed class ElementOperators
{
    internal ElementOperators() { }

    /// <summary>
    /// The phase across it, in rad. Where that is an island's, and so has no value of its own, the diagonal is 0 and
    /// the rest is what its voltage integrates to. Empty if it cannot be had.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Complex>> Phase { get; internal init; } = [];

    /// <summary>
    /// The charge that is conjugate to that phase, in Cooper pairs: its voltage times the capacitance between its
    /// nodes.
    /// Empty if no capacitances join them.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Complex>> Charge { get; internal init; } = [];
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

    /// <summary>Each level's label; empty unless the circuit was solved as several parts.</summary>
    public IReadOnlyList<LevelLabel> Labels { get; internal init; } = [];

    /// <summary>
    /// An estimate of the worst level's error: that of the basis, and what the method itself leaves out.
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

    /// <summary>The terms that the drives add to the levels' Hamiltonian; empty unless asked for.</summary>
    public IReadOnlyList<DriveTerm> Drive { get; internal init; } = [];

    /// <summary>The operators of each element at the top level, by its name; empty unless asked for.</summary>
    public IReadOnlyDictionary<string, ElementOperators> Operators { get; internal init; } =
        new Dictionary<string, ElementOperators>();

    /// <summary>
    /// At [i][j], the rate in 1/s at which all the losses take level i to level j; empty unless operators were asked
    /// for.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Rates { get; internal init; } = [];

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
