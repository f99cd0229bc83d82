namespace Fluxoid;

/// <summary>What <see cref="Circuit.Analyze"/> looks for and reports.</summary>
public sealed record AnalysisOptions
{
    /// <summary>
    /// The expressions to evaluate; null means each loop's current and <see cref="Circuit.DefaultQuantities"/>, with
    /// the modes if there are several, and the levels if the expansion fails.
    /// </summary>
    public IReadOnlyList<string>? Quantities { get; init; }

    /// <summary>The highest Morse index to list: 0 for minima, <see cref="int.MaxValue"/> for everything.</summary>
    public int MaxIndex { get; init; }

    /// <summary>Whether to find the barriers between minima, which needs the saddles of index 1.</summary>
    public bool Barriers { get; init; }
}

/// <summary>The lowest saddle on the way from a minimum to a neighbouring one.</summary>
/// <param name="To">
/// The neighbour's position in the list (the minimum's own, for a slip of 2π), or null if none is reached.
/// </param>
/// <param name="Height">The saddle's energy above the minimum, in GHz, with the work of current sources.</param>
public sealed record Barrier(int? To, double Height);

/// <summary>An equilibrium of a circuit.</summary>
public sealed class Equilibrium
{
    internal Equilibrium() { }

    /// <summary>The energy in the inductive elements, in GHz.</summary>
    public double Energy { get; internal init; }

    /// <summary>The number of downhill directions; 0 at a minimum.</summary>
    public int Index { get; internal init; }

    /// <summary>How many equilibria this stands for, which differ only by swapping copies.</summary>
    public double Multiplicity { get; internal init; }

    /// <summary>Whether it has a flat direction.</summary>
    public bool Degenerate { get; internal init; }

    /// <summary>The values, keyed by expression as typed. One that does not exist here is not a number.</summary>
    public IReadOnlyDictionary<string, double> Quantities { get; internal init; } = null!;

    /// <summary>A minimum's barriers, lowest first, if they were asked for.</summary>
    public IReadOnlyList<Barrier> Barriers { get; internal init; } = [];
}

/// <summary>A loop that the paper's method solves on its own.</summary>
public sealed class LoopInfo
{
    internal LoopInfo() { }

    /// <summary>The element with the smallest critical current.</summary>
    public string FreeElement { get; internal init; } = "";

    /// <summary>How many copies of the loop the circuit has.</summary>
    public int Copies { get; internal init; }

    /// <summary>The flux through the loop in Phi0, counted along the free element.</summary>
    public double Flux { get; internal init; }

    /// <summary>The paper's β_tot; not a number unless every junction is sinusoidal.</summary>
    public double BetaTotal { get; internal init; }

    /// <summary>
    /// The ranges of flux, in Phi0 and repeating with period 1, in which the loop has several minima. One wider than 1
    /// covers every flux.
    /// </summary>
    public IReadOnlyList<(double From, double To)> Multistable { get; internal init; } = [];
}

/// <summary>A circuit's equilibria.</summary>
public sealed partial class Analysis
{
    internal Analysis() { }

    /// <summary>Whether it is proved that there are no others up to the index asked for.</summary>
    public bool Complete { get; internal init; }

    /// <summary>The equilibria, lowest energy first.</summary>
    public IReadOnlyList<Equilibrium> Equilibria { get; internal init; } = [];

    /// <summary>The single loops.</summary>
    public IReadOnlyList<LoopInfo> Loops { get; internal init; } = [];

    /// <summary>The quantities evaluated, with their units.</summary>
    public IReadOnlyList<Column> Quantities { get; internal init; } = [];

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
