using Fluxoid.Formats;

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

/// <summary>What <see cref="Circuit.Spectrum"/> computes.</summary>
public sealed record SpectrumOptions
{
    /// <summary>How many levels, the ground level included.</summary>
    public int Levels { get; init; } = 6;

    /// <summary>The method; null chooses one.</summary>
    public SpectrumMethod? Method { get; init; }

    /// <summary>The share of the top level to which all must settle; null means 1e-6, or 1e-3 for tight binding.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether to give the port's matrix elements and, for one degree of freedom, the wavefunctions. Tight binding gives neither.</summary>
    public bool States { get; init; }

    /// <summary>A method by the name that the command uses, such as <c>born-oppenheimer</c>.</summary>
    public static SpectrumMethod ParseMethod(string name) => Array.FindIndex(Spectrum.MethodNames, known => Text.Same(known, name.Replace('_', '-'))) is >= 0 and var index
        ? (SpectrumMethod)index : throw new InputException($"unknown method '{name}'{Text.Suggest(name, Spectrum.MethodNames)}");
}

/// <summary>A circuit's quantum levels. Energies are in GHz.</summary>
public sealed class Spectrum
{
    internal static readonly string[] MethodNames = ["exact", "effective", "born-oppenheimer", "tight-binding"];

    internal Spectrum() { }

    /// <summary>The method that was used.</summary>
    public SpectrumMethod Method { get; internal init; }

    /// <summary>That method's name, as the command writes it.</summary>
    public string MethodName => MethodNames[(int)Method];

    /// <summary>The levels above the ground level; the first is 0.</summary>
    public IReadOnlyList<double> Levels { get; internal init; } = [];

    /// <summary>The largest change of a level between the last two bases. It does not include the method's own approximation.</summary>
    public double Error { get; internal init; }

    /// <summary>The number of dynamic degrees of freedom that the method treated.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The size of the last basis.</summary>
    public int BasisSize { get; internal init; }

    /// <summary>The expansion's <c>f</c> in the ground state, to set beside level 1; not a number without a port.</summary>
    public double ExpansionFrequency { get; internal init; }

    /// <summary>The expansion's <c>kerr</c>, to set beside level 2 less twice level 1.</summary>
    public double ExpansionKerr { get; internal init; }

    /// <summary>The sizes of the port's charge matrix elements, in Cooper pairs; empty unless asked for and defined.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ChargeElements { get; internal init; } = [];

    /// <summary>The sizes of the port's phase matrix elements, in rad; not a number on the diagonal.</summary>
    public IReadOnlyList<IReadOnlyList<double>> PhaseElements { get; internal init; } = [];

    /// <summary>For one degree of freedom: the columns <c>phase</c>, <c>potential</c> (from the ground level), and the real parts <c>psi0</c>, <c>psi1</c>, ...</summary>
    public Table? Wavefunctions { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The result as the command's <c>--json</c> gives it.</summary>
    public string ToJson() => Json.Object(json =>
    {
        json.WriteString("method", MethodName);
        json.Numbers("levels", Levels);
        json.Number("error", Error);
        json.Number("degrees_of_freedom", DegreesOfFreedom);
        json.Number("basis_size", BasisSize);
        json.Numbers("expansion", Json.Named(["f", "kerr"], [ExpansionFrequency, ExpansionKerr]));
        json.Array("charge_elements", ChargeElements, row => json.Numbers(null, row));
        json.Array("phase_elements", PhaseElements, row => json.Numbers(null, row));
        json.UnitsAndWarnings(Json.Named(["levels", "error", "f", "kerr", "charge_elements", "phase_elements"], ["GHz", "GHz", "GHz", "GHz", "", "rad"]), Warnings);
    });
}
