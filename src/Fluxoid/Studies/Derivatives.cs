namespace Fluxoid;

/// <summary>A quantity with its first and second derivatives by some parameters, in the order given.</summary>
/// <param name="Value">The quantity, in its output unit.</param>
/// <param name="Gradient">Its derivative by each parameter.</param>
/// <param name="Hessian">Its derivative by each pair.</param>
public sealed record Derivatives(
    double Value,
    IReadOnlyList<double> Gradient,
    IReadOnlyList<IReadOnlyList<double>> Hessian
)
{
    /// <summary>What a user should know before trusting the numbers.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = WarningList.None;
}
