namespace Fluxoid.Workbench;

/// <summary>The most that one request may ask for. docs/workbench.md lists these.</summary>
internal static class Caps
{
    public const int RequestBytes = 4 << 20;

    // JSON's escapes must leave room for the file in a request.
    public const int FileBytes = 1 << 20;
    public const int Points = 5001;
    public const int SweptQuantities = 24;
    public const int Names = 256;
    public const int BranchRows = 200_000;
    public const int Equilibria = 200;
    public const int Levels = 30;
    public const int Turns = 20;
    public const int Seconds = 60;
    public const int Computations = 8;

    public static int Within(int value, int least, int most, string what)
    {
        if (value < least || value > most)
            throw new InputException($"the workbench takes {least} to {most} {what}, not {value}");
        return value;
    }
}
