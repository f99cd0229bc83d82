using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>A way through a circuit: from one feed to another, by their numbers among the layout's losses.</summary>
internal readonly record struct Route(int Out, int In);

/// <summary>The scattering of a weak signal by a pumped state. Amplitudes are counted in photons.</summary>
internal static class WeakSignal
{
    /// <summary>The wave that leaves at a sideband, for a unit wave that comes in at a frequency.</summary>
    public static Phasor<T> Amplitude<T>(PumpedState<T> state, Route route, T frequency, Tone sideband)
        where T : struct, IScalar<T>, ITaylor<T>
    {
        var circuit = state.Circuit;
        var phase = state.Transfer(
            frequency,
            TerminalOf(state, route.Out, sideband),
            TerminalOf(state, route.In, default)
        );

        // Power is photons times frequency, so the waves' ratio is scaled by √|f_in / f_out|.
        T outgoing = frequency + circuit.FrequencyOf(sideband);
        T mean = sideband == default ? frequency : Math.Sign(outgoing.Value) * T.Sqrt(T.Abs(frequency * outgoing));
        return Amplitude(circuit, route, mean, phase, sideband == default);
    }

    /// <summary>The same from the phase across the output, for a unit current into the input.</summary>
    public static Phasor<T> Amplitude<T>(
        DrivenCircuit<T> circuit,
        Route route,
        T frequency,
        Phasor<T> phase,
        bool isSameTone
    )
        where T : struct, IScalar<T>, ITaylor<T>
    {
        var losses = circuit.Values.Losses;
        return SMatrix.Amplitude(
            frequency,
            losses[route.Out].Conductance,
            losses[route.In].Conductance,
            phase,
            isSameTone && route.Out == route.In
        );
    }

    /// <summary>
    /// The route's gain over the sum of the gains into its output. A loss whose admittance has the imaginary part Y at
    /// a sideband is a feed there, with the gain 4 Y_out Y |transfer|².
    /// </summary>
    public static T Efficiency<T>(PumpedState<T> state, Route route, T frequency)
        where T : struct, IScalar<T>, ITaylor<T>
    {
        var circuit = state.Circuit;
        var sidebands = state.Sidebands;
        var output = TerminalOf(state, route.Out, default);
        var receptions = state.Receptions(frequency, output);
        var losses = circuit.Values.Losses;
        T outputLoss = losses[route.Out].At(T.Abs(frequency)).Imaginary;

        T total = 0;
        for (int loss = 0; loss < losses.Length; loss++)
        {
            var row = circuit.Layout.LossRows[loss];
            for (int place = 0; place < sidebands.Count; place++)
            {
                T incoming = T.Abs(frequency + circuit.FrequencyOf(sidebands[place]));
                total +=
                    loss == route.Out && place == output.Place
                        ? GainFrom(loss)
                        : 4
                            * outputLoss
                            * losses[loss].At(incoming).Imaginary
                            * receptions.Across(row, sidebands.Count, place).SquaredSize;
            }
        }
        return GainFrom(route.In) / total;

        T GainFrom(int feed)
        {
            var phase = receptions.Across(TerminalOf(state, feed, default).Row, sidebands.Count, output.Place);
            return Amplitude(circuit, route with { In = feed }, frequency, phase, isSameTone: true).SquaredSize;
        }
    }

    /// <summary>Whether the signal lies on its own idler, f + m f_p = -f, so that its phase matters.</summary>
    public static bool IsDegenerate(PlainState state, double frequency)
    {
        for (int place = 0; place < state.Sidebands.Count; place++)
        {
            if (Tuning.AreSame(-2 * frequency, state.Circuit.FrequencyOf(state.Sidebands[place])))
                return true;
        }
        return false;
    }

    private static Terminal TerminalOf<T>(PumpedState<T> state, int feed, Tone sideband)
        where T : struct, IScalar<T>, ITaylor<T> =>
        new(state.Circuit.Layout.LossRows[feed], state.Sidebands.PlaceOf(sideband));
}
