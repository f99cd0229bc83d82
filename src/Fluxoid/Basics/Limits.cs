namespace Fluxoid;

/// <summary>Sizes past which input is refused. docs/file-format.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 32 << 20;
    public const int Nesting = 64;
    public const int ExpressionLength = 4000;
    public const int Elements = 500_000;
    public const int Conductors = 500;
    public const int Harmonics = 32;
    public const int Order = 60;
    public const int DerivativeOrder = 12;
    public const int Equilibria = 100_000;

    /// <summary>
    /// A list's states times the circuit's elements. Each such phase is made and checked, in about 50 ns.
    /// </summary>
    public const int ListedPhases = 100_000_000;

    public const int Operations = 20_000_000;
    public const int ModeNodes = 1000;
    public const int LowModes = 200;
    public const int Levels = 200;
    public const int PumpedNodes = 100_000;

    /// <summary>The memory that one thread may take for the factors of a pumped circuit.</summary>
    public const double PumpBytes = 2e9;

    /// <summary>
    /// The complex products in one elimination of a pumped circuit, which then takes about ten seconds.
    /// </summary>
    public const double PumpWork = 2e10;

    public const long SweepPoints = 10_000_000_000;
    public const int TableCells = 200_000_000;

    /// <summary>The most flux quanta on one element. A double then holds only four digits of the fraction.</summary>
    public const double FluxQuanta = 1e12;

    public static WorkLimit Tape { get; } =
        new(Operations, () =>
            new InputException(
                $"the request needs over {Operations} operations a point; ask for a lower order or fewer derivatives"
            )
        );

    public static WorkLimit Elimination { get; } =
        new(Operations, () => new InputException("the circuit is too large and too densely connected to solve"));
}
