using Fluxoid.Circuits;

namespace Fluxoid.Pumps;

/// <summary>Reads and writes vectors that hold some tones of each unknown.</summary>
internal static class ToneVectors
{
    /// <summary>One tone of the phase along a row.</summary>
    public static Phasor<T> Across<T>(this Phasor<T>[] x, Incidence[] row, int tones, int tone)
        where T : struct, IScalar<T>
    {
        Phasor<T> sum = default;
        foreach (var (coordinate, sign) in row)
            sum = sign > 0 ? sum + x[coordinate * tones + tone] : sum - x[coordinate * tones + tone];
        return sum;
    }

    /// <summary>Adds one tone of a current along a row.</summary>
    public static void Draw<T>(this Phasor<T>[] currents, Incidence[] row, int tones, int tone, Phasor<T> current)
        where T : struct, IScalar<T>
    {
        foreach (var (coordinate, sign) in row)
            currents[coordinate * tones + tone] += sign > 0 ? current : -current;
    }
}
