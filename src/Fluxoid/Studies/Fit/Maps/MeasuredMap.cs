namespace Fluxoid;

/// <summary>How resonances show in a map.</summary>
public enum Ridges
{
    /// <summary>As whichever of peaks and dips stands out more.</summary>
    Auto,

    /// <summary>As maxima of the signal.</summary>
    Peaks,

    /// <summary>As minima of the signal.</summary>
    Dips,
}

/// <summary>A raw map, with a row for each pixel in any order. A gap is not a number.</summary>
public sealed class MeasuredMap
{
    /// <summary>
    /// The frequencies that its ridges may follow, such as <c>mode(1)</c> or <c>level(2) - level(1)</c>.
    /// </summary>
    public required IReadOnlyList<string> Lines { get; init; }

    /// <summary>Each row's frequency, in GHz.</summary>
    public required IReadOnlyList<double> Frequencies { get; init; }

    /// <summary>Each row's signal, in any unit.</summary>
    public required IReadOnlyList<double> Signal { get; init; }

    /// <summary>How resonances show.</summary>
    public Ridges Ridges { get; init; }
}
