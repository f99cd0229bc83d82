using System.Numerics;

namespace Fluxoid.Pumps;

/// <summary>An answer and its Taylor coefficients. Most have no imaginary part.</summary>
/// <param name="Value">The answer.</param>
/// <param name="Change">How far more harmonics still moved it, as a share; 0 once it has settled.</param>
internal readonly record struct Answer(Phasor<Jet> Value, double Change = 0)
{
    public static Answer None => new(new(double.NaN, double.NaN));
}

/// <summary>Something that the tape asks of a driven state. Equal questions are answered once.</summary>
internal abstract record Question
{
    /// <summary>The terms whose values it needs.</summary>
    public virtual Term[] Arguments => [];

    /// <param name="point">The driven circuit, which has a state.</param>
    /// <param name="arguments">The values of the <see cref="Arguments"/>.</param>
    /// <param name="wantsJets">Whether its derivatives are asked for.</param>
    /// <param name="log">Takes why there is no answer.</param>
    public abstract Answer Ask(PumpPoint point, Jet[] arguments, bool wantsJets, PointLog log);
}

/// <summary>A question that one formula answers at any truncation, with or without derivatives.</summary>
internal abstract record FormulaQuestion : Question
{
    /// <summary>
    /// A smaller amplitude or swing need not settle, and below the second it is likely to be rounding.
    /// </summary>
    private const double Negligible = 1e-11;
    private const double Noise = 1e-14;

    /// <summary>The harmonics beyond a tone that is asked for, without which it means nothing.</summary>
    private const int SpareOrders = 2;

    protected abstract string Quantity { get; }

    /// <summary>The multiple of the first drive's frequency that it concerns.</summary>
    protected virtual int Multiple => 0;

    public override Answer Ask(PumpPoint point, Jet[] arguments, bool wantsJets, PointLog log)
    {
        Real[] plain = arguments.Map<Jet, Real>(argument => argument.Value);
        var settled = point.Pumping.Settle(
            state => Evaluate(state, plain).ToComplex(),
            static (before, after) =>
                Complex.IsFinite(after) ? (after - before).Magnitude / (after.Magnitude + Negligible) : 0,
            Multiple == 0 ? 0 : ToneIn(point.Pumping.Circuit.Tuning).Order + SpareOrders
        );
        if (settled is not var (state, value, change))
        {
            log.Report(PumpConcerns.TooHigh(Quantity));
            return Answer.None;
        }
        Remark(state, plain, log);
        if (value.Magnitude is > 0 and < Noise)
            log.Report(PumpConcerns.Faint(Quantity));
        return new(
            wantsJets ? Evaluate(point.JetsOf(state), arguments) : new(value.Real, value.Imaginary),
            change <= Pumping.SettledShare ? 0 : change
        );
    }

    protected Tone ToneIn(Tuning tuning) => Multiple == 0 ? default : Multiple * tuning.Tones[0];

    protected abstract Phasor<T> Evaluate<T>(PumpedState<T> state, T[] arguments)
        where T : struct, IScalar<T>, ITaylor<T>;

    protected virtual void Remark(PlainState state, Real[] arguments, PointLog log) { }
}
