namespace Fluxoid;

/// <summary>
/// What <see cref="Circuit.MapDrive"/> computes. Both axes are the first drive's, and any others keep their ratios to
/// it.
/// </summary>
public sealed record DriveMapOptions
{
    /// <summary>In GHz; null takes 101 from half the drive's own to one and a half times that.</summary>
    public IReadOnlyList<double>? Frequencies { get; init; }

    /// <summary>
    /// Rising amplitudes in the driven parameter's unit, or powers in dBm for a feed; null takes 40 up to the drive's
    /// own.
    /// </summary>
    public IReadOnlyList<double>? Amplitudes { get; init; }

    /// <summary>
    /// The states to follow, as <c>quasi_level</c> takes them; null takes level 0 and each nonlinear part's first
    /// excitation.
    /// </summary>
    public IReadOnlyList<string>? States { get; init; }

    /// <summary>How many levels to keep; null takes more until the quasi-levels settle.</summary>
    public int? Levels { get; init; }
}

/// <summary>A resonance that a state meets within a map, at the amplitude where it is strongest.</summary>
public sealed record Crossing
{
    internal Crossing() { }

    /// <summary>The state, as the map names it.</summary>
    public string State { get; internal init; } = "";

    /// <summary>The undriven level that its partner has come from.</summary>
    public int Partner { get; internal init; }

    /// <summary>That level's bare level in each part; empty for a circuit of one part.</summary>
    public IReadOnlyDictionary<string, int> PartnerParts { get; internal init; } = new Dictionary<string, int>();

    /// <summary>The photons of the drives' common frequency that join them.</summary>
    public int Photons { get; internal init; }

    /// <summary>The drive's frequency there, in GHz. It need not be one of the map's.</summary>
    public double Frequency { get; internal init; }

    /// <summary>Its amplitude there.</summary>
    public double Amplitude { get; internal init; }

    /// <summary>About half the gap, in GHz: the state swaps into its partner in 1 / (4 rate).</summary>
    public double Rate { get; internal init; }
}

/// <summary>
/// Where a drive is safe: how far some states mix with others, against its frequency and amplitude. Where a state could
/// not be followed its values are not numbers.
/// </summary>
public sealed partial class DriveMap
{
    internal DriveMap() { }

    /// <summary>The frequencies, in GHz.</summary>
    public IReadOnlyList<double> Frequencies { get; internal init; } = [];

    /// <summary>The amplitudes or powers.</summary>
    public IReadOnlyList<double> Amplitudes { get; internal init; } = [];

    /// <summary>Their name, such as <c>gate.amplitude</c>, and unit.</summary>
    public Column Amplitude { get; internal init; } = new("", "");

    /// <summary>The states' names.</summary>
    public IReadOnlyList<string> States { get; internal init; } = [];

    /// <summary>
    /// For each state, by frequency and then by amplitude: the share of it that resonances have put into other states.
    /// It is a half at a crossing of two. The mere displacement by an off-resonant drive does not count.
    /// </summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Mixing { get; internal init; } = [];

    /// <summary>In the same order, each state's quasi-energy above level 0's, in GHz.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> QuasiLevels { get; internal init; } = [];

    /// <summary>The strongest crossings, the worst first.</summary>
    public IReadOnlyList<Crossing> Crossings { get; internal init; } = [];

    /// <summary>How many levels were kept.</summary>
    public int Levels { get; internal init; }

    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>A row for each point: the frequency, the amplitude, and each state's mixing and quasi-level.</summary>
    public Table ToTable() =>
        new(
            [
                new("frequency", "GHz"),
                Amplitude,
                .. States.SelectMany(state =>
                    new Column[] { new($"mixing({state})", ""), new($"quasi_level({state})", "GHz") }
                ),
            ],
            [
                [.. Frequencies.SelectMany(frequency => Amplitudes.Select(_ => frequency))],
                [.. Frequencies.SelectMany(_ => Amplitudes)],
                .. Mixing.Zip(QuasiLevels).SelectMany(pair => new[] { pair.First.ToArray(), pair.Second.ToArray() }),
            ],
            (WarningList)Warnings
        );
}
