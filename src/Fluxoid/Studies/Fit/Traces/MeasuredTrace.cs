using System.Numerics;

namespace Fluxoid;

/// <summary>One entry of an S-matrix, as measured through a cable. A gap is not a number.</summary>
public sealed class MeasuredTrace
{
    /// <summary>The feed that the wave leaves by.</summary>
    public required string Output { get; init; }

    /// <summary>The feed that the wave enters by.</summary>
    public required string Input { get; init; }

    /// <summary>Each row's frequency, in GHz.</summary>
    public required IReadOnlyList<double> Frequencies { get; init; }

    /// <summary>Each row's complex amplitude.</summary>
    public required IReadOnlyList<Complex> Values { get; init; }

    /// <summary>The reference impedances of the output and the input in Ohm, if a file gave them.</summary>
    internal (double Output, double Input)? References { get; init; }
}
