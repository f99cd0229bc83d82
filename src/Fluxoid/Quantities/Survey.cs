namespace Fluxoid.Quantities;

/// <summary>What a search says of a point besides the state at hand.</summary>
/// <param name="Minima">How many minima there are.</param>
/// <param name="PortGap">
/// How far the next well of the port's own loops lies above the state; infinite if there is none to heed.
/// </param>
/// <param name="AnyGap">The same for any loop.</param>
internal readonly record struct Survey<T>(T Minima, T PortGap, T AnyGap)
{
    public const int Count = 3;

    public T[] ToArray() => [Minima, PortGap, AnyGap];
}
