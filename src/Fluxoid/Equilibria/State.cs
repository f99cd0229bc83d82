using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// An equilibrium of a block or a whole circuit. Its phases are made on demand, as a long loop has thousands of both.
/// </summary>
internal sealed record State(double Energy, int Index, Func<double[]> Phases)
{
    public double Multiplicity { get; init; } = 1;
    public bool Degenerate { get; init; }

    /// <summary>
    /// For a state that is proved over a family: bounds on the phases, within which each member has this equilibrium
    /// and no other. A periodic element's hold modulo 2π.
    /// </summary>
    public Interval[]? Basin { get; init; }

    /// <summary>What the sources add to the potential here; see <see cref="NetworkStates.SourceWork"/>.</summary>
    public double Work { get; init; }

    public static State At(Network<Real> network, double[] phases, int index) =>
        new(network.Energy(phases), index, () => phases);
}

/// <summary>Why a list of equilibria is not proved complete. Each reason is reported, whatever the others.</summary>
[Flags]
internal enum Doubts : byte
{
    None = 0,

    /// <summary>The work allowed ran out.</summary>
    BudgetSpent = 1,

    /// <summary>The circuit is past the size at which a proof is tried.</summary>
    TooLarge = 2,

    /// <summary>A state has a flat direction, so rounding decides how many lie there.</summary>
    Degenerate = 4,

    /// <summary>Some places could be neither ruled out nor shown to hold one state.</summary>
    Unresolved = 8,

    /// <summary>A state would take an element beyond the range of its law.</summary>
    OutOfRange = 16,
}

/// <summary>Equilibria, and what stands against there being no others of the kind asked for.</summary>
internal sealed record Solution(List<State> States, Doubts Doubts)
{
    public bool Complete => Doubts == Doubts.None;
}

/// <summary>What to look for, and how hard.</summary>
/// <param name="Budget">The work allowed, as a multiple of the default.</param>
internal readonly record struct SearchOptions(double Budget)
{
    /// <summary>The highest index to list.</summary>
    public int MaxIndex { get; init; }

    /// <summary>
    /// If set, only the lowest minimum is needed, and the next if that lies within this energy of it. Others may be
    /// listed too.
    /// </summary>
    public double? Window { get; init; }

    /// <summary>How many threads one long proof may use. The result does not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>Whether the window leaves out any minimum.</summary>
    public bool HasCeiling => Window < double.PositiveInfinity;

    /// <summary>
    /// The same for one block. The ceiling is on stored energy, and a source can make a near well of one that stores
    /// much more.
    /// </summary>
    public SearchOptions Over(Block block) => block.HasSources && Window > 0 ? this with { Window = null } : this;

    /// <summary>The energy above which nothing is needed, given one that the lowest minimum does not exceed.</summary>
    public double CeilingOver(double energy) =>
        Tolerances.HighestTiedWith(energy) + (Window ?? double.PositiveInfinity);

    /// <summary>The most states that a list can hold, for a circuit of some branches.</summary>
    public static int MostStates(int branches) =>
        Math.Min(Limits.Equilibria, Limits.ListedPhases / Math.Max(1, branches));

    public InputException TooMany(int branches)
    {
        string kind = MaxIndex == 0 ? "minima" : "equilibria of that index";
        string advice =
            MaxIndex > 0 ? "; ask for a lower index"
            : !HasCeiling ? "; a ground-state sweep does not need the list, unless it counts the minima"
            : "";
        return new(
            $"the circuit has more than {MostStates(branches)} {kind}, which is the limit for a list"
                + $"{(MostStates(branches) < Limits.Equilibria ? $" of {branches} elements" : "")}{advice}"
        )
        {
            IsListLimit = true,
        };
    }
}
