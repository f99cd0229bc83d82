using Fluxoid.Circuits;

namespace Fluxoid.Pumps;

/// <summary>The phasor of one harmonic of the phase along a row, to which each drive adds a flux.</summary>
internal sealed record SwingQuestion(Incidence[] Row, Term[] Fluxes, int Harmonic) : FormulaQuestion
{
    public override Term[] Arguments => Fluxes;
    protected override string Quantity => "swing";
    protected override int Multiple => Harmonic;

    protected override Phasor<T> Evaluate<T>(PumpedState<T> state, T[] arguments)
    {
        var circuit = state.Circuit;
        var tone = ToneIn(circuit.Tuning);
        int place = state.Harmonics.PlaceOf(tone);
        var phasor = place < 0 ? default : state.X.Across(Row, state.Harmonics.Count, place);
        foreach (int drive in Arrays.Where(arguments.Length, drive => circuit.Tuning.Tones[drive] == tone))
            phasor += arguments[drive] * circuit.PhasorOf(drive);
        return phasor;
    }
}

/// <summary>The fastest growth of a disturbance's energy.</summary>
internal sealed record GrowthQuestion : Question
{
    public override Answer Ask(PumpPoint point, Jet[] arguments, bool wantsJets, PointLog log)
    {
        if (point.Stability.Fastest is not var (state, disturbance, change))
        {
            log.Report(PumpConcerns.NoGrowth);
            return Answer.None;
        }
        if (point.Stability.HasSlowBeat)
            log.Report(PumpConcerns.SlowBeat);
        if (disturbance.Growth > StabilityCheck.LeastGrowth)
            log.Report(PumpConcerns.Unstable);
        Jet growth = disturbance.Growth;
        if (wantsJets)
        {
            var moving = point.JetsOf(state);
            growth = disturbance.Shape is null
                ? Jet.WithoutSlopes(moving.Circuit.Space, growth.Value)
                : disturbance.GrowthIn(moving);
        }

        // Only rounding makes a lossless mode grow or decay.
        bool isMarginal = Math.Abs(growth.Value) < Disturbance.NoisyGrowth * disturbance.Frequency.Magnitude;
        return new(new(isMarginal ? growth - growth.Value : growth), change <= Pumping.SettledShare ? 0 : change);
    }
}
