namespace Fluxoid.Expansion;

/// <summary>
/// A test that is computed beside a quantity: the concern is reported wherever the size passes the limit.
/// </summary>
internal readonly record struct Caution(Concern Concern, Term Size, double Limit = Caution.TrustedError)
{
    /// <summary>
    /// A quantity that is off by 20% must say so. The estimates can be a fifth too low, so they warn from here.
    /// </summary>
    public const double TrustedError = 0.16;

    /// <summary>The same for the 2% by which f may differ from its mode.</summary>
    public const double TrustedShift = 0.016;

    /// <summary>How far above the state the test looks for other wells.</summary>
    public Term WellReach { get; init; }

    /// <summary>A concern that holds or does not.</summary>
    public static Caution Where(Concern concern, Mask holds) => new(concern, holds.Indicator);

    /// <summary>
    /// Tunnelling mixes a well's levels with any other well's that lie as low, which no expansion sees.
    /// </summary>
    public static Caution OfOtherWell(string quantity, Term gap, Term reach) =>
        Where(
            Concern.Approximation(
                quantity,
                "another well lies below the levels that it describes",
                "ask for level(k), or the spectrum, unless the circuit stays in this well",
                SizeWording.Wholly
            ),
            Mask.Less(gap, reach)
        ) with
        {
            WellReach = reach,
        };
}
