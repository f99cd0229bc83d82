namespace Fluxoid.Spectra;

/// <summary>A potential at some places.</summary>
/// <param name="Values">For each Taylor order, its value at each place.</param>
/// <param name="Beyond">
/// Which places have only a stand-in value, as they lie past the end of a branch or of a law's range.
/// </param>
internal sealed record Samples(double[][] Values, bool[]? Beyond = null);

/// <summary>A potential in the dynamic coordinates.</summary>
internal interface IPotential
{
    /// <summary>
    /// Whether its periodic part is just the elements' own laws, and so has no more harmonics than they do.
    /// </summary>
    bool IsSumOfLaws { get; }

    /// <summary>Places are measured from the lowest well, one after another in one array.</summary>
    Samples At(double[] places, int count);
}
