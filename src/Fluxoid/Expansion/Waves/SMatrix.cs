namespace Fluxoid.Expansion;

internal static class SMatrix
{
    /// <summary>
    /// An entry of the S-matrix, 2jω √(G_out G_in) x less 1 on the diagonal, from the phase x across the output feed
    /// for a unit current into the input one. An incoming wave is such a current source, beside its feed's resistance.
    /// </summary>
    public static Phasor<T> Amplitude<T>(
        T frequency,
        T outConductance,
        T inConductance,
        Phasor<T> phase,
        bool isReflection
    )
        where T : struct, IScalar<T> =>
        2 * Math.Tau * frequency * T.Sqrt(outConductance * inConductance) * phase.TimesJ
        - new Phasor<T>(isReflection ? 1 : 0);
}
