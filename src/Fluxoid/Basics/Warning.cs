namespace Fluxoid;

/// <summary>What a <see cref="Warning"/> is about. Later releases may add kinds.</summary>
public enum WarningKind
{
    /// <summary>The input looks like a mistake, or some of it was left out.</summary>
    Input,

    /// <summary>The list of equilibria, or the ground state, is not proved.</summary>
    Unproved,

    /// <summary>A state or a mode is degenerate.</summary>
    Degenerate,

    /// <summary>A quantity has no value somewhere.</summary>
    NoValue,

    /// <summary>An approximate quantity is out of the range in which it holds.</summary>
    Approximation,

    /// <summary>The method that found the quantum levels leaves something out.</summary>
    Method,

    /// <summary>A fit, a design, a tolerance run or a report says less than it seems to.</summary>
    Study,

    /// <summary>The driven state is unstable or bistable, or could not be checked.</summary>
    Stability,
}

/// <summary>Something to know before trusting a result.</summary>
public sealed record Warning
{
    internal Warning(WarningKind kind, string message, string? quantity = null)
    {
        Kind = kind;
        Message = message;
        Quantity = quantity;
    }

    /// <summary>What it is about.</summary>
    public WarningKind Kind { get; }

    /// <summary>The sentence that the result's <c>Warnings</c> holds.</summary>
    public string Message { get; }

    /// <summary>
    /// The quantity that it concerns, such as <c>cross_kerr(1, 2)</c>; null if it concerns the whole result.
    /// </summary>
    public string? Quantity { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
