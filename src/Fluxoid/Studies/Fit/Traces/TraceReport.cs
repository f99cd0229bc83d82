using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>Turns the best estimate of a trace into its result, and tests what it leaves unexplained.</summary>
internal sealed class TraceReport(FitJob job, MeasuredTrace trace, TraceData data, FitModel model, WarningLog log)
{
    /// <summary>
    /// Computed data fit to their printed digits, so residuals below this share of the signal mean nothing.
    /// </summary>
    private const double NegligibleShare = 1e-5;

    /// <summary>Impedances this close reflect less than -60 dB.</summary>
    private const double SameImpedance = 2e-3;

    /// <summary>A fit that leaves more than this share of the signal's power shows little but noise.</summary>
    private const double MostUnexplained = 0.5;

    /// <summary>The residuals of so many sweeps are searched for resonances.</summary>
    private const int MostSweepsSearched = 20;

    /// <summary>The cable has no bounds. These only say what error leaves a value undetermined.</summary>
    private static readonly Variable[] CableRanges =
    [
        new("the cable's delay", -100, 100),
        new("the cable's gain", -20, 20),
        new("the cable's phase", -Math.PI, Math.PI),
    ];

    private static readonly string[] CableNames = ["delay", "gain", "phase"];

    public FitResult Make(Variable[] variables, double[] x, RunOptions run)
    {
        var worker = model.WithSlopes.Rent(run with { Cancellation = default }, WarningLog.ForExploring());
        var match = new TraceMatch(data, model.At(worker, data.Rows, x));
        if (match.Cable.Factor == 0)
            throw new NoAnswerException(
                $"no wave gets from {trace.Input} to {trace.Output} anywhere that was tried within the bounds"
            );
        var uncertainty = new Uncertainty([.. variables, .. CableRanges], match.WithCable(x, CableRanges), log);
        var parameters = model.Parameters(x);
        var circuit = job.Circuit.WithNumbers(parameters);
        if (match.IsConjugate)
            log.Add(
                WarningKind.Input,
                "the trace has the opposite phase convention, exp(-jωt), and was fitted as its complex conjugate"
            );
        WarnOfReferences(circuit);
        WarnOfMisfit(match);
        model.Check(data.Rows, x, run, log);
        return new()
        {
            Circuit = circuit,
            Parameters = parameters,
            Errors = Named.Map(parameters.Keys, uncertainty.Errors),
            Correlations = uncertainty.Correlations[..x.Length].Map(row => row[..x.Length]),
            Cable = Named.Map(CableNames, match.CableValues),
            CableErrors = Named.Map(CableNames, uncertainty.Errors[x.Length..]),
            Rms = Math.Sqrt(match.Misfit / data.Count),
            ReducedChiSquare = double.NaN,
            Data = Tabulate(match),
            Units = Named.Units([.. model.Values.Inputs, new("rms", "")]),
            Interrupted = run.Cancellation.IsCancellationRequested,
            Warnings = run.Publish(log),
        };
    }

    private void WarnOfReferences(Circuit circuit)
    {
        if (trace.References is not { } references)
            return;
        (string, double)[] ends = [(trace.Output, references.Output), (trace.Input, references.Input)];
        foreach (var (name, reference) in ends.Distinct())
        {
            var feed = circuit.Netlist.Feeds[TraceFitter.FeedNumber(circuit, name)];
            double impedance = 1 / (feed.Strength.Value * Units.Ohms.Scale);
            if (Math.Abs(impedance / reference - 1) > SameImpedance)
                log.Add(
                    WarningKind.Input,
                    $"the file's reference impedance is {Text.Number(reference)} Ohm, but feed {name} has "
                        + $"{Text.Number(impedance)} Ohm; the data are not renormalised, so make them agree"
                );
        }
    }

    private void WarnOfMisfit(TraceMatch match)
    {
        double unexplained = match.Misfit / data.Values.Sum(Maths.SquaredSize);
        if (unexplained < Maths.Square(NegligibleShare))
            return;
        var left = data.With(match.Residuals);
        var missed = Samples
            .Thinned(data.Sweeps, MostSweepsSearched)
            .SelectMany(sweep => Resonance.In(left, sweep))
            .MaxBy(each => each.Clarity);
        bool hasPattern =
            Samples.HavePattern(left.Values.Map(value => value.Real))
            || Samples.HavePattern(left.Values.Map(value => value.Imaginary));
        string? fault =
            missed is not null ? $"the fit leaves a feature near {Text.Number(missed.Frequency)} GHz unexplained"
            : hasPattern ? "the residuals follow a pattern"
            : unexplained > MostUnexplained ? "the fit explains less than half of the trace's power"
            : null;
        if (fault is not null)
            log.Add(
                WarningKind.Study,
                $"{fault}: the fit may be wrong, and its errors too small; check the plot, the circuit and the bounds"
            );
    }

    private Table Tabulate(TraceMatch match)
    {
        int inputs = job.Inputs.Count;
        string[] parts = ["real", "imaginary", "real fit", "imaginary fit"];
        return new(
            [
                .. model.Values.Inputs.Take(inputs),
                new("frequency", "GHz"),
                .. parts.Select(name => new Column(name, "")),
            ],
            [
                .. Arrays.Fill(inputs + 1, column => data.Rows.Map(row => row[column])),
                data.Values.Map(value => value.Real),
                data.Values.Map(value => value.Imaginary),
                match.Fitted.Map(value => value.Real),
                match.Fitted.Map(value => value.Imaginary),
            ],
            WarningList.None
        );
    }
}
