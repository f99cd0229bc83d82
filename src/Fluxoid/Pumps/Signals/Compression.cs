using Fluxoid.Expressions;

namespace Fluxoid.Pumps;

/// <summary>The signal at which the gain has changed by 1 dB, at one truncation.</summary>
internal sealed record CompressionPoint(PlainState Pumped, StrongSignal Problem, LoadedState State)
{
    /// <summary>Whether it is only the last signal before the state jumped.</summary>
    public bool IsAtFold => Math.Abs(State.Change) < 1 - Compression.FinalMiss * 2;
}

/// <summary>
/// Raises a signal until the gain has changed by 1 dB, with ever more tones until that power settles.
/// </summary>
internal sealed class Compression(Pumping pumping, Route route, double frequency)
{
    /// <summary>
    /// In dB: the power has settled when more tones move it by less than the first; or the second on a line, where each
    /// truncation costs several times the last.
    /// </summary>
    private const double SettledLevel = 0.01;
    private const double SettledOnLine = 0.1;

    /// <summary>The most signal photons in a tone: at first, and at last.</summary>
    private const int FirstOrder = 3;
    private const int LastOrder = 13;

    /// <summary>
    /// In radians: the signal starts at the first swing, may leap as far as the second, and ends at the third.
    /// </summary>
    private const double FirstSwing = 2e-3;
    private const double LeapSwing = 0.05;
    private const double LastSwing = 20;

    /// <summary>
    /// In dB: up to this change the gain is quadratic in the signal, and a leap passes no earlier crossing.
    /// </summary>
    private const double QuadraticChange = 0.2;

    /// <summary>
    /// Beyond that each step aims at twice the change, and its ratio of amplitudes lies between 0.5 and 3 dB.
    /// </summary>
    private const double SmallestRatio = 1.06;
    private const double LargestRatio = 1.41;

    /// <summary>A state that is lost within this ratio has folded.</summary>
    private const double FoldRatio = 1.0005;

    /// <summary>The secant method ends when the change is 1 dB to within this.</summary>
    public const double FinalMiss = 1e-7;
    private const int MostSteps = 20;

    /// <summary>The slope of ln|change| by ln(amplitude), which is 2 for a weak signal.</summary>
    private double steepness = 2;

    /// <summary>In dB: how far the last truncation moved the power.</summary>
    public double Shift { get; private set; } = double.PositiveInfinity;

    public bool HasSettled { get; private set; }

    /// <summary>Why there is no answer.</summary>
    public Concern Failure { get; private set; } = PumpConcerns.CompressionTooLarge;

    /// <summary>In dBm. A source of phasor I has the peak 2I, and so the power I² / 2G.</summary>
    public static T LevelOf<T>(DrivenCircuit<T> circuit, Route route, T current)
        where T : struct, IScalar<T>, ITaylor<T> =>
        Units.LevelOf(T.Square(current) / (2 * circuit.Values.Losses[route.In].Conductance));

    public CompressionPoint? Find(int firstRung)
    {
        CompressionPoint? best = null;
        for (int order = FirstOrder, failures = 0; order <= LastOrder && !HasSettled && failures < 2; order += 2)
        {
            // If more harmonics do not fit, more signal photons may.
            var wanted = pumping[firstRung + (order - FirstOrder) / 2];
            bool isCoupled = best?.State.WasCoupled ?? false;
            var pumped = new[] { wanted, best?.Pumped }
                .OfType<PlainState>()
                .FirstOrDefault(each => StrongSignal.Fits(each, order, isCoupled));
            if (pumped is null)
                break;
            best?.Problem.Release();
            var problem = new StrongSignal(pumped, route, frequency, order);
            var near = best is null or { IsAtFold: true } ? null : problem.Solve(best.State.Current, best.State);
            var state = Refine(problem, near) ?? (!problem.HasStalled ? Raise(problem) : null);
            if (state is null && problem.HasStalled)
                break;

            if (best is not null && state is not null)
                Shift =
                    Math.Abs(20 * Math.Log10(state.Current / best.State.Current))
                    + Math.Abs(GainOf(wanted ?? pumped) - GainOf(pumped));
            best = state is null ? null : new(pumped, problem, state);
            failures += state is null ? 1 : 0;
            HasSettled = Shift <= (isCoupled ? SettledOnLine : SettledLevel);
        }
        return best;
    }

    private double GainOf(PlainState state) =>
        20 * Math.Log10(WeakSignal.Amplitude<Real>(state, route, frequency, default).ToComplex().Magnitude);

    /// <summary>The first state at 1 dB, or the last before a fold.</summary>
    private LoadedState? Raise(StrongSignal problem)
    {
        Failure = PumpConcerns.NoCompression;
        if (Weakest(problem) is not { } state)
            return null;
        while (Math.Abs(state.Change) < 1)
        {
            double swing = state.Current * problem.SwingPerCurrent;
            if (swing > LastSwing)
                return null;
            double change = Math.Abs(state.Change);
            double wanted = Math.Sqrt(Math.Clamp(2 * change, QuadraticChange, 1) / change);
            double ratio = Math.Clamp(wanted, SmallestRatio, Math.Max(LargestRatio, LeapSwing / swing));
            LoadedState? next;
            while (
                (next = problem.Solve(ratio * state.Current, state, isPassing: ratio >= SmallestRatio)) is null
                && ratio > FoldRatio
                && !problem.HasStalled
            )
                ratio = Math.Sqrt(ratio);
            if (problem.HasStalled)
            {
                Failure = PumpConcerns.SignalTooStrong;
                return null;
            }
            if (next is null)
                return state;
            steepness = Math.Log(Math.Abs(next.Change) / change) / Math.Log(ratio);
            state = next;
        }
        return Refine(problem, state);
    }

    /// <summary>A state whose signal is surely too weak to compress. With a high Q that takes a tiny swing.</summary>
    private static LoadedState? Weakest(StrongSignal problem)
    {
        const double Retreat = 0.1;
        const double LeastSwing = 1e-8;
        for (double swing = FirstSwing; swing > LeastSwing && problem.SwingPerCurrent > 0; swing *= Retreat)
        {
            if (
                problem.Solve(swing / problem.SwingPerCurrent, null) is
                { Change: > -QuadraticChange and < QuadraticChange } state
            )
                return state;
        }
        return null;
    }

    /// <summary>The secant method, on the logarithms of the change and the amplitude.</summary>
    private LoadedState? Refine(StrongSignal problem, LoadedState? state)
    {
        for (int i = 0; i < MostSteps && state is not null; i++)
        {
            double miss = Math.Log(Math.Abs(state.Change));
            if (Math.Abs(miss) < FinalMiss)
                return state;
            double step = Math.Clamp(-miss / steepness, -Math.Log(LargestRatio), Math.Log(LargestRatio));
            state = problem.Solve(state.Current * Math.Exp(step), state);
            if (state is not null && (Math.Log(Math.Abs(state.Change)) - miss) / step is > 0 and var slope)
                steepness = slope;
        }
        return null;
    }
}
