namespace Fluxoid.Spectra;

/// <summary>Oscillator states of each ξ, times charge states, which run fastest.</summary>
internal sealed record ProductBasis(int[] Sizes, ChargeBasis Charges)
{
    /// <summary>The number of states, which may be too large for an integer.</summary>
    public double Count => Sizes.Aggregate((double)Charges.Count, (product, size) => product * size);

    /// <summary>How far apart in the list two neighbouring states of one ξ are.</summary>
    public int Stride(int axis) => Sizes.Skip(axis + 1).Aggregate(Charges.Count, (product, size) => product * size);
}
