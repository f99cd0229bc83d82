namespace Fluxoid.Pumps;

/// <summary>A weak signal's amplitude at a sideband.</summary>
internal sealed record AmplitudeQuestion(Route Route, Term Frequency, int Sideband) : FormulaQuestion
{
    public override Term[] Arguments => [Frequency];
    protected override string Quantity => "gain";
    protected override int Multiple => Sideband;

    protected override Phasor<T> Evaluate<T>(PumpedState<T> state, T[] arguments) =>
        HasSideband(state)
            ? WeakSignal.Amplitude(state, Route, arguments[0], ToneIn(state.Circuit.Tuning))
            : new(double.NaN, double.NaN);

    protected override void Remark(PlainState state, Real[] arguments, PointLog log)
    {
        if (!HasSideband(state))
            log.Report(PumpConcerns.NoSideband);
        else if (Tuning.AreSame(-arguments[0], state.Circuit.FrequencyOf(ToneIn(state.Circuit.Tuning))))
            log.Report(PumpConcerns.StaticSideband);
        else if (WeakSignal.IsDegenerate(state, arguments[0]))
            log.Report(PumpConcerns.Degenerate);
    }

    private bool HasSideband<T>(PumpedState<T> state)
        where T : struct, IScalar<T>, ITaylor<T> =>
        !(state.Truncation.IsSymmetric && ToneIn(state.Circuit.Tuning).IsOdd);
}

internal sealed record EfficiencyQuestion(Route Route, Term Frequency) : FormulaQuestion
{
    public override Term[] Arguments => [Frequency];
    protected override string Quantity => "efficiency";

    protected override Phasor<T> Evaluate<T>(PumpedState<T> state, T[] arguments) =>
        new(WeakSignal.Efficiency(state, Route, arguments[0]));

    protected override void Remark(PlainState state, Real[] arguments, PointLog log)
    {
        if (WeakSignal.IsDegenerate(state, arguments[0]))
            log.Report(PumpConcerns.Degenerate);
    }
}

/// <summary>The signal's level at 1 dB of compression.</summary>
internal sealed record CompressionQuestion(Route Route, Term Frequency) : Question
{
    public override Term[] Arguments => [Frequency];

    public override Answer Ask(PumpPoint point, Jet[] arguments, bool wantsJets, PointLog log)
    {
        Jet frequency = Jet.Abs(arguments[0]);
        var search = new Compression(point.Pumping, Route, frequency.Value);
        if (search.Find(Math.Max(1, point.Pumping.First!.Value)) is not { } found)
        {
            log.Report(search.Failure);
            return Answer.None;
        }
        var (pumped, problem, state) = found;
        if (found.IsAtFold)
            log.Report(PumpConcerns.SignalJumps);
        if (WeakSignal.IsDegenerate(pumped, frequency.Value))
            log.Report(PumpConcerns.Degenerate);

        double change = search.HasSettled ? 0 : Math.Pow(10, search.Shift / 10) - 1;
        double level = Compression.LevelOf<Real>(pumped.Circuit, Route, state.Current);
        if (!wantsJets)
            return new(new(level), change);
        var moving = point.JetsOf(pumped);
        if (found.IsAtFold)
            return new(new(Jet.WithoutSlopes(moving.Circuit.Space, level)), change);
        return new(
            new(Compression.LevelOf(moving.Circuit, Route, problem.CurrentOf(state, moving, frequency))),
            change
        );
    }
}
