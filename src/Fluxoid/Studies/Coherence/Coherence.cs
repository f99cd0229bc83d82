namespace Fluxoid;

/// <summary>What <see cref="Circuit.Coherence"/> computes. An amplitude of 0 leaves that kind of noise out.</summary>
public sealed record CoherenceOptions
{
    /// <summary>
    /// The transition's two levels. With neither this nor <see cref="Part"/>, it is 0 and 1, or in a circuit of several
    /// parts the first excitation of the first nonlinear one.
    /// </summary>
    public (int First, int Second)? Levels { get; init; }

    /// <summary>An element of the part whose first excitation is the transition.</summary>
    public string? Part { get; init; }

    /// <summary>The amplitude of the 1/f noise in each loop's flux, in Phi0.</summary>
    public double FluxNoise { get; init; } = 1e-6;

    /// <summary>The amplitude of the 1/f noise in each island's charge, in e, which is half a Cooper pair.</summary>
    public double ChargeNoise { get; init; } = 1e-4;

    /// <summary>The amplitude of the 1/f noise in each junction's critical current, as a share of it.</summary>
    public double CurrentNoise { get; init; } = 1e-7;
}

/// <summary>How a transition loses its coherence.</summary>
public enum CoherenceChannel
{
    /// <summary>Relaxation, through an element's <c>Q</c> and <c>xqp</c>.</summary>
    Loss,

    /// <summary>Dephasing by the flux through a loop.</summary>
    Flux,

    /// <summary>Dephasing by an island's offset charge.</summary>
    Charge,

    /// <summary>Dephasing by a junction's critical current.</summary>
    Current,
}

/// <summary>One row of a coherence budget.</summary>
public sealed class CoherenceLimit
{
    internal CoherenceLimit() { }

    /// <summary>The mechanism.</summary>
    public CoherenceChannel Channel { get; internal init; }

    /// <summary>The element, or for charge noise a node of the island.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>The inverse of <see cref="Time"/>, in 1/s.</summary>
    public double Rate { get; internal init; }

    /// <summary>The T1 or the dephasing time that this alone would give, in s; infinite if it limits nothing.</summary>
    public double Time => 1 / Rate;

    /// <summary>A loss's share of the total rate, or a noise's share of the total rate's square.</summary>
    public double Share { get; internal init; }

    /// <summary>Whether this is an island with no written offset charge, which was taken at its worst.</summary>
    public bool IsWorstCase { get; internal init; }
}

/// <summary>What limits one transition's coherence. Times are in s, and infinite if nothing limits them.</summary>
public sealed partial class Coherence
{
    internal Coherence() { }

    /// <summary>The transition's levels.</summary>
    public (int Lower, int Upper) Levels { get; internal init; }

    /// <summary>Those two levels' labels; empty unless the circuit was solved as several parts.</summary>
    public IReadOnlyList<LevelLabel> Labels { get; internal init; } = [];

    /// <summary>The transition's frequency, in GHz.</summary>
    public double Frequency { get; internal init; }

    /// <summary>A row for each lossy element at the top level.</summary>
    public IReadOnlyList<CoherenceLimit> Relaxation { get; internal init; } = [];

    /// <summary>A row for each loop, island and junction.</summary>
    public IReadOnlyList<CoherenceLimit> Dephasing { get; internal init; } = [];

    /// <summary>The relaxation time, from all the losses.</summary>
    public double T1 { get; internal init; }

    /// <summary>The pure dephasing time. Each noise gives a Gaussian decay, so their rates add in quadrature.</summary>
    public double TPhi { get; internal init; }

    /// <summary>The time at which exp(-t / 2 T1 - (t / TPhi)²) has fallen to 1/e.</summary>
    public double T2 => 1 / (0.25 / T1 + double.Hypot(0.25 / T1, 1 / TPhi));

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
