namespace Fluxoid;

/// <summary>What <see cref="Circuit.Amplify"/> computes.</summary>
public sealed record AmplifierOptions
{
    /// <summary>The feed that the signal comes in by; null takes the one with the most gain.</summary>
    public string? Input { get; init; }

    /// <summary>The feed that it leaves by; null likewise.</summary>
    public string? Output { get; init; }

    /// <summary>The signal's frequencies in GHz; null finds the band, and spans it.</summary>
    public IReadOnlyList<double>? Frequencies { get; init; }

    /// <summary>Whether to find the compression, which on a long line takes longer than all the rest.</summary>
    public bool Compression { get; init; } = true;
}

/// <summary>What first ends an amplifier's working as its drives rise.</summary>
public enum DriveLimit
{
    /// <summary>It is not known, as the state's stability could not be checked.</summary>
    Unknown,

    /// <summary>Nothing, up to 10 dB above the drives as they are.</summary>
    None,

    /// <summary>It starts to oscillate.</summary>
    Oscillation,

    /// <summary>Its state jumps to another, or is lost.</summary>
    Jump,
}

/// <summary>An amplifier's figures. One that does not exist is not a number, and a warning says why.</summary>
public sealed partial class Amplifier
{
    internal Amplifier(Table byFrequency, Table byDrive) => (ByFrequency, ByDrive) = (byFrequency, byDrive);

    /// <summary>The feed that the signal comes in by.</summary>
    public string Input { get; internal init; } = "";

    /// <summary>The feed that it leaves by.</summary>
    public string Output { get; internal init; } = "";

    /// <summary>
    /// Whether the pumped state lasts; null if that could not be checked. An oscillator is no amplifier.
    /// </summary>
    public bool? IsStable { get; internal init; }

    /// <summary>The largest gain, in dB.</summary>
    public double PeakGain { get; internal init; }

    /// <summary>Where it lies, in GHz.</summary>
    public double PeakFrequency { get; internal init; }

    /// <summary>In GHz, how much of the <see cref="Band"/> is within 3 dB of the peak.</summary>
    public double Bandwidth { get; internal init; }

    /// <summary>The 3 dB points round the peak, in GHz. They pass over a dip that is narrower than the band.</summary>
    public (double Low, double High) Band { get; internal init; }

    /// <summary>The signal's power, in dBm, at which the peak gain has changed by 1 dB.</summary>
    public double Compression { get; internal init; }

    /// <summary>
    /// The quantum efficiency at the peak. An ideal amplifier has G / (2G - 1), which tends to a half.
    /// </summary>
    public double Efficiency { get; internal init; }

    /// <summary>The fastest growth rate of a disturbance's energy over 2π, in GHz; negative if stable.</summary>
    public double Growth { get; internal init; }

    /// <summary>
    /// In dB, how far all the drives can rise before the <see cref="Limit"/>; negative if they are past it.
    /// </summary>
    public double Margin { get; internal init; }

    /// <summary>What happens there.</summary>
    public DriveLimit Limit { get; internal init; }

    /// <summary>The columns <c>frequency</c> and <c>gain</c>.</summary>
    public Table ByFrequency { get; }

    /// <summary>
    /// The gain at the peak's frequency as all the drives rise together. The columns are <c>level</c>, in dB above the
    /// drives as they are; the first drive's power or amplitude; <c>gain</c>; and <c>stable</c>, which is 1 or 0 where
    /// that is known.
    /// </summary>
    public Table ByDrive { get; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
