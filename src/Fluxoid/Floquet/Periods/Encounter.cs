namespace Fluxoid.Floquet;

/// <summary>Two Floquet states, seen as a mixture of two that differ by some photons and are coupled.</summary>
/// <param name="Photons">How many periods' worth of energy lie between them.</param>
/// <param name="Gap">The distance of their quasi-energies.</param>
/// <param name="Blend">sin 2θ for the mixing angle θ, which is 1 at the crossing.</param>
/// <param name="Detuning">How far the frequency must rise to reach the crossing.</param>
internal readonly record struct Encounter(int Photons, double Gap, double Blend, double Detuning)
{
    /// <summary>The share of the frequency over which a neighbour's mixing fades, as a Gaussian.</summary>
    public const double NeighbourWidth = 0.05;

    /// <summary>
    /// Whether the drive joins them directly and strongly. Off resonance it then only displaces or squeezes each, which
    /// is dressing and no crossing.
    /// </summary>
    public bool AreNeighbours { get; init; }

    /// <summary>sin²θ: each one's share of the other.</summary>
    public double Mixing => Blend * Blend / (2 + 2 * Math.Sqrt(1 - Blend * Blend));

    /// <summary>Half the gap at the crossing.</summary>
    public double Rate => Gap * Blend / 2;

    /// <summary>How much of the mixing counts, at some share of the frequency away from resonance.</summary>
    public double Fade(double distance) => AreNeighbours ? Math.Exp(-Maths.Square(distance / NeighbourWidth)) : 1;
}
