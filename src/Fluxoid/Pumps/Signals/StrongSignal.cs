namespace Fluxoid.Pumps;

/// <summary>A pumped state that carries a signal.</summary>
/// <param name="Tones">Its tones.</param>
/// <param name="X">Their phasors.</param>
/// <param name="Current">The phasor of the signal's source.</param>
/// <param name="Change">In dB: the gain, less a weak signal's.</param>
internal sealed record LoadedState(ToneSet Tones, Phasor<Real>[] X, double Current, double Change);

/// <summary>
/// Harmonic balance with the signal as one more tone. Its Jacobian is too large to factor. But without the signal it
/// falls into a conversion matrix for each number of signal photons, and up to 1 dB of compression those are so nearly
/// right that GMRES needs few steps.
/// </summary>
internal sealed class StrongSignal
{
    /// <summary>Newton's method ends at a step of this share of the signal's own swing.</summary>
    private const double FinalStep = 1e-7;
    private const int MostSteps = 10;

    /// <summary>
    /// The share to which a step is solved, and that for derivatives, which nothing corrects afterwards.
    /// </summary>
    private const double StepAccuracy = 1e-4;
    private const double SlopeAccuracy = 1e-10;

    private static readonly Tone Signal = new(0, 0, 1);

    private readonly PlainState pumped;
    private readonly Route route;
    private readonly double frequency;
    private readonly ToneSet tones;
    private readonly Waveforms waveforms;
    private readonly Balance<Real> balance;
    private readonly Phasor<Real>[] unloaded;
    private readonly double weakGain;

    /// <summary>
    /// For each number of signal photons from 0: its first place among the tones, how many, and its factors.
    /// </summary>
    private readonly (int First, int Width, BlockFactors Factors)[] blocks;

    /// <summary>The current that the source draws for a unit phasor, and the weak response to that.</summary>
    private readonly Phasor<Real>[] source;
    private readonly Phasor<Real>[] response;

    public StrongSignal(PlainState pumped, Route route, double frequency, int signalOrder)
    {
        this.pumped = pumped;
        this.route = route;
        this.frequency = frequency;
        var truncation = pumped.Truncation;
        tones = new(truncation.Pumps, truncation.Order, signalOrder, truncation.IsSymmetric ? true : null);
        waveforms = new(truncation.Pumps, truncation.Order, signalOrder);
        balance = new(pumped.Circuit, tones, waveforms, frequency);
        unloaded = tones.Take(pumped.Harmonics, pumped.X);
        blocks = Arrays.Fill(signalOrder + 1, BlockOf);
        weakGain = WeakGain<Real>(pumped, frequency);

        source = WithSource(new Phasor<Real>[unloaded.Length], 1.0);
        response = new Phasor<Real>[source.Length].Moved(-1, source);
        Precondition(response);
        SwingPerCurrent = 2 * Dense.Largest(balance.BranchPhases(response, 0).AsParts());
    }

    /// <summary>The largest swing of a nonlinear branch that a weak source makes, over its phasor.</summary>
    public double SwingPerCurrent { get; }

    /// <summary>How often a signal has been too strong for GMRES, which says nothing of the state itself.</summary>
    public int Stalls { get; private set; }

    /// <summary>About how many bytes a problem takes: its factors, and the vectors of GMRES.</summary>
    public static double Bytes(PlainState pumped, int signalOrder)
    {
        var layout = pumped.Circuit.Layout;
        int width = pumped.Harmonics.Count;
        return (signalOrder + 1) * layout.Pattern.Bytes(width)
            + 16.0 * Gmres.MostSteps * layout.Size * width * (2 * signalOrder + 1);
    }

    /// <summary>The state under a source, from one under another or from none; null if it is not found.</summary>
    public LoadedState? Solve(double current, LoadedState? near)
    {
        var x = near is null ? unloaded.Moved(current, response) : Scaled(near, current / near.Current);
        double last = double.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            var step = WithSource(balance.Residual(x, 1), current);
            if (!TrySolve(balance.Curvatures(x, 1), step, StepAccuracy))
            {
                Stalls++;
                return null;
            }
            x = x.Moved(-1, step);
            double size = 2 * Dense.Largest(balance.BranchPhases(step, 0).AsParts());
            if (size <= FinalStep * SwingPerCurrent * current)
                return balance.BranchOutOfRange(x) < 0
                    ? new(tones, x, current, Gain<Real>(pumped.Circuit, x, current, frequency) - weakGain)
                    : null;
            if (!(size < last))
                return null;
            last = size;
        }
        return null;
    }

    /// <summary>
    /// The source's phasor that keeps the change of the gain as the parameters move. It is one more unknown, with that
    /// change as one more equation.
    /// </summary>
    public Jet CurrentOf(LoadedState found, JetState state, Jet signal)
    {
        var curvatures = balance.Curvatures(found.X, 1);
        var byCurrent = new Phasor<Real>[source.Length].Moved(-1, source);
        bool isSolved = TrySolve(curvatures, byCurrent, SlopeAccuracy);
        double gainByCurrent = GainSlope(found, byCurrent, 1);

        var moving = new Balance<Jet>(state.Circuit, tones, waveforms, signal);
        Jet weak = WeakGain(state, signal);
        var root = ImplicitJets.Extend(state.Circuit.Space, [.. found.X, new(found.Current)], Residual, Invert);
        return isSolved ? root[^1].Real : Jet.WithoutSlopes(state.Circuit.Space, found.Current);

        Phasor<Jet>[] Residual(Phasor<Jet>[] guess)
        {
            var x = guess[..^1];
            Jet current = guess[^1].Real;
            return [.. WithSource(moving.Residual(x, 1), current), new(Gain(state.Circuit, x, current, signal) - weak)];
        }

        void Invert(Phasor<Real>[] miss)
        {
            var shift = miss[..^1];
            isSolved &= TrySolve(curvatures, shift, SlopeAccuracy);
            double current = (miss[^1].Real.Value - GainSlope(found, shift, 0)) / gainByCurrent;
            shift.Moved(current, byCurrent).CopyTo(miss, 0);
            miss[^1] = new(current);
        }
    }

    private static T Decibels<T>(Phasor<T> amplitude)
        where T : struct, IScalar<T>, ITaylor<T> => 10 / Math.Log(10) * T.Log(amplitude.SquaredSize);

    private T WeakGain<T>(PumpedState<T> state, T signal)
        where T : struct, IScalar<T>, ITaylor<T> => Decibels(WeakSignal.Amplitude(state, route, signal, default));

    private Phasor<T> Amplitude<T>(DrivenCircuit<T> circuit, Phasor<T>[] x, T current, T signal)
        where T : struct, IScalar<T>, ITaylor<T>
    {
        var phase = x.Across(circuit.Layout.LossRows[route.Out], tones.Count, tones.PlaceOf(Signal));
        return WeakSignal.Amplitude(circuit, route, signal, 1 / current * phase, isSameTone: true);
    }

    private T Gain<T>(DrivenCircuit<T> circuit, Phasor<T>[] x, T current, T signal)
        where T : struct, IScalar<T>, ITaylor<T> => Decibels(Amplitude(circuit, x, current, signal));

    /// <summary>
    /// The gain's change as the state and the source move. The amplitude is linear in the state over the source.
    /// </summary>
    private double GainSlope(LoadedState at, Phasor<Real>[] shift, double currentShift)
    {
        var ratioShift = shift.Moved(-currentShift / at.Current, at.X);
        var change = AmplitudeOf(ratioShift) - AmplitudeOf(new Phasor<Real>[shift.Length]);
        return 20 / Math.Log(10) * (change / AmplitudeOf(at.X)).Real.Value;

        Phasor<Real> AmplitudeOf(Phasor<Real>[] x) => Amplitude<Real>(pumped.Circuit, x, at.Current, frequency);
    }

    private Phasor<Real>[] WithSource(Phasor<Real>[] currents, double current) => WithSource<Real>(currents, current);

    private Phasor<T>[] WithSource<T>(Phasor<T>[] currents, T current)
        where T : struct, IScalar<T>, ITaylor<T>
    {
        foreach (var tone in new[] { Signal, -1 * Signal })
            currents.Draw(pumped.Circuit.Layout.LossRows[route.In], tones.Count, tones.PlaceOf(tone), new(-current));
        return currents;
    }

    /// <summary>
    /// A tone of n signal photons grows as the source to the n, and the pump's own change as its square.
    /// </summary>
    private Phasor<Real>[] Scaled(LoadedState near, double ratio)
    {
        var change = tones.Take(near.Tones, near.X).Moved(-1, unloaded);
        Real[] factors = Arrays.Fill<Real>(tones.Count, place =>
            Math.Pow(ratio, tones[place].Signal == 0 ? 2 : Math.Abs(tones[place].Signal))
        );
        for (int i = 0; i < change.Length; i++)
            change[i] = factors[i % tones.Count] * change[i];
        return unloaded.Moved(1, change);
    }

    private (int First, int Width, BlockFactors Factors) BlockOf(int photons)
    {
        var circuit = pumped.Circuit;
        var own = photons % 2 == 0 ? pumped.Truncation.Harmonics : pumped.Truncation.Sidebands;
        var linear = new LinearPart<Real>(circuit, own.Tones).AtSidebands(
            new(photons * frequency),
            photons * frequency
        );
        return (
            tones.PlaceOf(own.Tones[0] with { Signal = photons }),
            own.Tones.Count,
            pumped.Workspace.FactorApart(new(circuit.Layout, linear, own, pumped.Mixing))
        );
    }

    private bool TrySolve(Real[] curvatures, Phasor<Real>[] currents, double accuracy) =>
        Gmres.TrySolve(shift => Precondition(balance.Linearised(curvatures, shift)), Precondition(currents), accuracy);

    /// <summary>Replaces currents by the shifts that would draw them without the signal.</summary>
    private Phasor<Real>[] Precondition(Phasor<Real>[] currents)
    {
        int size = pumped.Circuit.Layout.Size;
        foreach (var (first, width, factors) in blocks)
        {
            var own = new Phasor<Real>[size * width];
            for (int unknown = 0; unknown < size; unknown++)
                Array.Copy(currents, unknown * tones.Count + first, own, unknown * width, width);
            factors.Solve(own.AsComplex());
            for (int unknown = 0; unknown < size; unknown++)
                Array.Copy(own, unknown * width, currents, unknown * tones.Count + first, width);
        }
        tones.Mirror<Real>(currents);
        return currents;
    }
}
