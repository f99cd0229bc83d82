namespace Fluxoid.Floquet;

/// <summary>What can be wrong with the answers about driven levels.</summary>
internal static class FloquetConcerns
{
    public static Concern Aperiodic { get; } =
        new(
            WarningKind.NoValue,
            "the drives have no common period, so there are no quasi-energies",
            "give them frequencies in a simple ratio"
        );

    public static Concern Lost(string quantity) =>
        new(
            WarningKind.NoValue,
            $"{quantity} has no value, as a state could not be followed: the drive mixes it with other levels, at a "
                + "resonance or in a chaotic range",
            "lower the drive, or move its frequency",
            quantity
        );

    public static Concern Unnamed(string quantity) =>
        new(
            WarningKind.NoValue,
            $"{quantity} has no value, as none of the lowest {Limits.Levels} levels has over half of a state that it "
                + "names",
            "give the level's number",
            quantity
        );

    public static Concern Mixed(string quantity) =>
        Concern.Approximation(
            quantity,
            "a state is near a resonance, and shares its place with another",
            "ask for resonance and rate, or the map",
            SizeWording.None
        );

    public static Concern Leaking(string quantity) =>
        Concern.Approximation(
            quantity,
            "a third state is near a resonance with the pair, and takes part in a swap",
            "find it on the map, and move it away or lower the drive",
            SizeWording.None
        );

    public static Concern BeyondBasis(string quantity) =>
        new(
            WarningKind.NoValue,
            $"{quantity} has no value, as the drive takes a state past the largest basis that could be had",
            "lower the drive; for a resonator with many photons, leave it out and drive the qubit's offset charge",
            quantity
        );

    public static Concern Unsettled(string quantity) =>
        Concern.Approximation(
            quantity,
            "it had not settled in the largest basis that could be had",
            "lower the drive",
            SizeWording.Megahertz
        );
}
