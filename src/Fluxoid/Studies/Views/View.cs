namespace Fluxoid.Studies;

/// <summary>What a circuit is taken for.</summary>
internal enum DeviceKind
{
    /// <summary>A nonlinear element or oscillator, as seen from its port.</summary>
    Dipole,
    Resonator,
    Qubit,
    Coupler,
    Amplifier,
}

/// <summary>A weak signal's frequency, as one more parameter of a circuit with feeds. All are in GHz.</summary>
internal sealed record Signal(string Name, double Value, double Low, double High);

internal sealed record ViewRange(string Name, double Low, double High);

/// <summary>What a circuit's designer would want to see first.</summary>
/// <param name="Kind">What it is taken for.</param>
/// <param name="Plots">Each plot's quantities.</param>
internal sealed record View(DeviceKind Kind, string[][] Plots)
{
    /// <summary>The parameter or element value to sweep; null if nothing can be.</summary>
    public string? Over { get; init; }

    /// <summary>Parameters' ranges, where the usual ones would hide what matters.</summary>
    public ViewRange[] Ranges { get; init; } = [];

    public Signal? Signal { get; init; }
}
