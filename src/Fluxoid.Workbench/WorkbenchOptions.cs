namespace Fluxoid.Workbench;

/// <summary>What the workbench opens with.</summary>
public sealed record WorkbenchOptions
{
    /// <summary>The one file that the server reads and writes; null opens the examples.</summary>
    public string? File { get; init; }

    /// <summary>The TCP port on loopback; 0 takes a free one.</summary>
    public int Listen { get; init; }

    /// <summary>Values for the sliders to start at.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; } = [];

    /// <summary>A port to use instead of the circuit's own.</summary>
    public (string From, string To)? Port { get; init; }

    /// <summary>Threads for each computation; 0 means every core.</summary>
    public int Threads { get; init; }
}
