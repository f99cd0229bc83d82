namespace Fluxoid.Pumps;

/// <summary>A pumped state that carries a signal.</summary>
/// <param name="Tones">Its tones.</param>
/// <param name="X">Their phasors.</param>
/// <param name="Current">The phasor of the signal's source.</param>
/// <param name="Change">In dB: the gain, less a weak signal's.</param>
/// <param name="WasCoupled">Whether its tones had to be factored together.</param>
internal sealed record LoadedState(ToneSet Tones, Phasor<Real>[] X, double Current, double Change, bool WasCoupled);

/// <summary>
/// Harmonic balance with the signal as one more tone. Its Jacobian is too large to factor, so GMRES solves the steps.
/// </summary>
internal sealed class StrongSignal
{
    /// <summary>
    /// Newton's method ends at a step of this share of the signal's own swing; or at the second, on the way up.
    /// </summary>
    private const double FinalStep = 1e-6;
    private const double PassingStep = 0.01;
    private const int MostSteps = 10;

    /// <summary>
    /// The tones are factored together once a step takes GMRES more products than the first of these. That costs as
    /// much as the second, so it is then done afresh for nearly every step.
    /// </summary>
    private const int MostProductsApart = 15;
    private const int MostProductsTogether = 3;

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

    private readonly SignalPreconditioner preconditioner;
    private int products;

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
        preconditioner = new(pumped, tones, balance, frequency);
        preconditioner.FactorApart(unloaded);
        weakGain = WeakGain<Real>(pumped, frequency);

        source = WithSource(new Phasor<Real>[unloaded.Length], 1.0);
        response = new Phasor<Real>[source.Length].Moved(-1, source);
        preconditioner.Solve(response);
        SwingPerCurrent = 2 * Dense.Largest(balance.BranchPhases(response, 0).AsParts());
    }

    /// <summary>The largest swing of a nonlinear branch that a weak source makes, over its phasor.</summary>
    public double SwingPerCurrent { get; }

    /// <summary>Whether a signal has been too strong for the solver, which says nothing of the state itself.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>Whether a problem's factors, and the vectors of GMRES, fit in memory.</summary>
    public static bool Fits(PlainState pumped, int signalOrder, bool isCoupled)
    {
        var layout = pumped.Circuit.Layout;
        int width = pumped.Harmonics.Count;
        int count = width * (2 * signalOrder + 1);
        double apart = (signalOrder + 1) * layout.Pattern.Bytes(width) + 16.0 * Gmres.MostSteps * layout.Size * count;
        return isCoupled ? SignalPreconditioner.Fits(layout.Pattern, count) : apart <= Limits.PumpBytes;
    }

    /// <summary>Gives up the memory of tones that were factored together.</summary>
    public void Release()
    {
        if (preconditioner.IsTogether)
            preconditioner.Release();
    }

    /// <summary>The state under a source, from one under another or from none; null if it is not found.</summary>
    public LoadedState? Solve(double current, LoadedState? near, bool isPassing = false)
    {
        var x = near is null ? unloaded.Moved(current, response) : Scaled(near, current / near.Current);

        bool isLongStep = near is { WasCoupled: true } && (isPassing || near.Tones != tones);
        double last = double.PositiveInfinity;
        for (int i = 0; i < MostSteps; i++)
        {
            bool wantsFactors =
                isLongStep || products > (preconditioner.IsTogether ? MostProductsTogether : MostProductsApart);
            if (
                (StepFrom(x, current, wantsFactors) ?? (wantsFactors ? null : StepFrom(x, current, true)))
                is not { } step
            )
            {
                HasStalled = true;
                return null;
            }
            x = x.Moved(-1, step);
            double size = 2 * Dense.Largest(balance.BranchPhases(step, 0).AsParts());
            if (size <= (isPassing ? PassingStep : FinalStep) * SwingPerCurrent * current)
                return balance.BranchOutOfRange(x) < 0
                    ? new(
                        tones,
                        x,
                        current,
                        Gain<Real>(pumped.Circuit, x, current, frequency) - weakGain,
                        preconditioner.IsTogether
                    )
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
        if (found.WasCoupled)
            preconditioner.FactorTogether(found.X);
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

    private Phasor<Real>[]? StepFrom(Phasor<Real>[] x, double current, bool withFreshFactors)
    {
        if (withFreshFactors && !preconditioner.HasWorkLeft)
            return null;
        if (withFreshFactors)
            preconditioner.FactorTogether(x);
        var step = WithSource(balance.Residual(x, 1), current);
        return TrySolve(balance.Curvatures(x, 1), step, StepAccuracy) ? step : null;
    }

    private bool TrySolve(Real[] curvatures, Phasor<Real>[] currents, double accuracy)
    {
        products = 0;
        return Gmres.TrySolve(Apply, preconditioner.Solve(currents), accuracy);

        Phasor<Real>[] Apply(Phasor<Real>[] shift)
        {
            products++;
            return preconditioner.Solve(balance.Linearised(curvatures, shift));
        }
    }
}
