namespace Fluxoid;

/// <summary>
/// Something that can be wrong at one point of a computation. The log counts the points, and writes one warning:
/// where, then <paramref name="Statement"/>, then by how much, then <paramref name="Advice"/>.
/// </summary>
/// <param name="Kind">The warning's kind.</param>
/// <param name="Statement">What is wrong.</param>
/// <param name="Advice">What to do about it, if anything helps.</param>
/// <param name="Quantity">The quantity concerned.</param>
internal sealed record Concern(WarningKind Kind, string Statement, string? Advice = null, string? Quantity = null)
{
    /// <summary>
    /// Whether a search gave up for lack of work or room, so that the ground state itself is in doubt.
    /// </summary>
    public bool IsCutShort { get; init; }

    /// <summary>Words the worst size, for a concern that has sizes.</summary>
    public SizeWording Wording { get; init; }

    /// <summary>A warning that holds only at some points.</summary>
    public static Concern Of(Warning warning) => new(warning.Kind, warning.Message, Quantity: warning.Quantity);

    /// <summary>An approximate quantity that is off by a share of itself, for a reason.</summary>
    public static Concern Approximation(
        string quantity,
        string reason,
        string advice,
        SizeWording wording = SizeWording.Share
    ) =>
        new(WarningKind.Approximation, $"{quantity} cannot be trusted, as {reason}", advice, quantity)
        {
            Wording = wording,
        };
}

/// <summary>What a concern's size measures.</summary>
internal enum SizeWording
{
    None,

    /// <summary>The error, as a share of the quantity.</summary>
    Share,

    /// <summary>The error, as a share of the largest of the terms that make the quantity.</summary>
    ShareOfTerms,

    /// <summary>The levels' error in GHz, which is told in MHz.</summary>
    Megahertz,

    /// <summary>The error may be as large as the quantity, whatever the size.</summary>
    Wholly,
}
