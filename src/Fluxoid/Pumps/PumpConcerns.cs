namespace Fluxoid.Pumps;

/// <summary>What can be wrong with a driven circuit's answers.</summary>
internal static class PumpConcerns
{
    public static Concern Unstable { get; } =
        new(
            WarningKind.Stability,
            "the driven state is unstable: the circuit oscillates, and will not show these values",
            "lower the drive until growth is negative"
        );

    public static Concern Bistable { get; } =
        new(
            WarningKind.Stability,
            "the circuit is bistable: its state jumped at a fold as the drive was raised, and these values are those "
                + "after the jump",
            "lowering the drive again would not retrace them"
        );

    public static Concern Unchecked { get; } =
        new(
            WarningKind.Stability,
            "the driven state's stability was not checked, as the circuit has too many modes; it may oscillate, as an "
                + "amplifying line does between mismatched ends",
            "check a shorter one, or raise the budget"
        );

    public static Concern Uncounted { get; } =
        new(
            WarningKind.Stability,
            "the driven state's stability could not be checked, as its disturbances could not be counted; it may "
                + "oscillate"
        );

    public static Concern Lost { get; } =
        new(
            WarningKind.NoValue,
            "a minimum has no steady driven state: that was lost as the drive was raised, as when a junction slips or "
                + "the motion turns chaotic",
            "lower the drive"
        );

    public static Concern ManyPumps { get; } =
        new(
            WarningKind.NoValue,
            "the drives have more than two frequencies, and are not all harmonics of one, so there is no driven state"
        );

    public static Concern NoGrowth { get; } =
        new(
            WarningKind.NoValue,
            "growth has no value, as no disturbance could be found; a circuit may have none, or too many to search",
            Quantity: "growth"
        );

    public static Concern SlowBeat { get; } =
        Concern.Approximation(
            "growth",
            "the pumps lie so close together that it leans to its value at the worst moment of their beat",
            "take it as an upper estimate",
            SizeWording.None
        );

    public static Concern Degenerate { get; } =
        new(
            WarningKind.Method,
            "the signal lies on its own idler, where the gain depends on its phase; the value is that of a signal "
                + "just beside it"
        );

    public static Concern NoSideband { get; } =
        new(
            WarningKind.NoValue,
            "gain has no value at an odd sideband: with no bias the circuit mixes only four waves, so the idler is "
                + "sideband -2",
            Quantity: "gain"
        );

    public static Concern Detunes { get; } =
        new(
            WarningKind.NoValue,
            "there is no derivative by a parameter that takes two drives out of their simple ratio of frequencies"
        );

    public static Concern NoCompression { get; } =
        new(
            WarningKind.NoValue,
            "compression has no value, as no signal that the circuit can carry changes that gain by 1 dB",
            Quantity: "compression"
        );

    public static Concern StaticSideband { get; } =
        new(
            WarningKind.NoValue,
            "gain has no value at a sideband of zero frequency, where no wave runs",
            Quantity: "gain"
        );

    public static Concern SignalJumps { get; } =
        new(
            WarningKind.Method,
            "compression is the power at which a rising signal makes the state jump or lose its period, as the gain "
                + "has not changed by 1 dB before that",
            Quantity: "compression"
        );

    public static Concern SignalTooStrong { get; } =
        new(
            WarningKind.NoValue,
            "compression has no value, as the solver did not converge: the signal grew as strong as a pump before "
                + "that gain had changed by 1 dB",
            Quantity: "compression"
        );

    public static Concern CompressionTooLarge { get; } =
        new(
            WarningKind.NoValue,
            $"compression has no value, as its tones would take over {Limits.PumpBytes / 1e9} GB",
            "try a shorter line",
            "compression"
        );

    public static Concern OutOfRange(string element) =>
        new(
            WarningKind.NoValue,
            $"the drive takes the phase of {element} out of the range in which its law holds",
            "lower the drive"
        );

    public static Concern Unsettled(string quantity) =>
        Concern.Approximation(
            quantity,
            "it had not settled at the most harmonics that could be solved",
            "lower the drive, and check that every junction has its capacitance"
        );

    public static Concern Faint(string quantity) =>
        Concern.Approximation(
            quantity,
            "it is so faint that it may be all rounding error",
            "take it as nothing",
            SizeWording.None
        );

    public static Concern TooHigh(string quantity) =>
        new(
            WarningKind.NoValue,
            $"{quantity} has no value, as it needs more harmonics than could be solved",
            Quantity: quantity
        );

    public static Concern? Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Unstable => Unstable,
            Verdict.TooLarge => Unchecked,
            Verdict.Uncounted => Uncounted,
            _ => null,
        };
}
