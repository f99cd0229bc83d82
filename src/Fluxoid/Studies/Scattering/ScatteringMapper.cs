using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>Runs a <see cref="ScatteringStudy"/> at each point, in parallel, and gathers their warnings.</summary>
internal sealed class ScatteringMapper(Circuit circuit, double[] frequencies, Axis[] inputs, RunOptions run)
{
    private readonly Column[] columns = inputs.Map(input => new Column(
        input.Name,
        circuit.GetParameter(input.Name).Unit
    ));
    private readonly long count = inputs.Length == 0 ? 1 : inputs[0].Points;

    public ScatteringMap Run()
    {
        Check();
        var log = new WarningLog(Locate);
        var outcomes = new Outcome[count];
        var resonances = new MissedResonances(frequencies);
        var schedule = count == 1 ? run.Schedule with { Progress = null } : run.Schedule;
        new Chunks<MissedResonances>(
            count,
            schedule,
            () => resonances,
            (shared, point) => outcomes[point] = Solve(point, shared, log)
        ).Run();

        var points = outcomes.Map(outcome => outcome.Scattering);
        if (!Array.TrueForAll(points, point => point.Feeds.SequenceEqual(points[0].Feeds)))
            throw new InputException("the feeds differ from point to point; ask for each set of feeds on its own");

        // A doubtful value's warning quotes the value, so only the first of its kind is kept.
        var doubts = outcomes.SelectMany(outcome => outcome.Doubts).DistinctBy(doubt => doubt.Cause);
        log.Add(doubts.Select(doubt => doubt.Warning));
        WarnOfMissedResonances(outcomes, log);
        return new(columns, inputs, points, run.Publish(log));
    }

    private void Check()
    {
        if (frequencies.Length == 0)
            throw new InputException("an S-matrix needs at least one frequency");
        if (Array.Exists(inputs, input => input.Points != count))
            throw new InputException("each parameter of a map needs one value for every point");
        if (
            inputs.CountBy(input => Parser.Normalize(input.Name)).FirstOrDefault(pair => pair.Value > 1).Key is { } name
        )
            throw new InputException($"{name} is varied twice");
        double feeds = circuit.Netlist.Feeds.Length;
        double numbersInRow = inputs.Length + 1 + 2 * feeds * feeds;
        if (numbersInRow * count * frequencies.Length > Limits.TableCells)
            throw new InputException(
                $"an S-matrix is limited to {Limits.TableCells:N0} numbers; ask for fewer points or frequencies"
            );
    }

    private Outcome Solve(long point, MissedResonances resonances, WarningLog log)
    {
        var spot = new Spot(point, inputs.Map(input => input[point]));
        var here = CircuitAt(spot);
        var study = new ScatteringStudy(
            here,
            run with
            {
                OnWarning = null,
                Progress = count == 1 ? run.Progress : null,
            }
        );
        var scattering = study.Run(frequencies);
        foreach (var (concern, extent) in study.Log.Concerns())
            log.Add(concern, Extent.At(spot, extent.Worst));
        Doubt[] doubts =
        [
            .. here.Netlist.Topology.Warnings.Select(warning => new Doubt(warning, warning)),
            .. here.Netlist.Findings.Warnings.Select(pair => new Doubt(pair.Key, pair.Value)),
        ];
        return new(spot, scattering, doubts, resonances.Narrowest(study));
    }

    private Circuit CircuitAt(Spot spot)
    {
        try
        {
            return circuit.WithNumbers(
                inputs.Zip(spot.Inputs, (input, value) => KeyValuePair.Create(input.Name, value))
            );
        }
        catch (InputException error)
        {
            throw new InputException($"at {Describe(spot)}: {error.Message}");
        }
    }

    private static void WarnOfMissedResonances(Outcome[] outcomes, WarningLog log)
    {
        var missing = Array.FindAll(outcomes, outcome => outcome.Missed is not null);
        if (missing.MinBy(outcome => outcome.Missed!.Linewidth)?.Missed is not { } narrowest)
            return;
        foreach (var outcome in missing)
            log.Add(narrowest.Concern(isOneOfMany: missing.Length > 1), Extent.At(outcome.Spot, 0));
    }

    private string Locate(Extent extent)
    {
        if (inputs.Length == 0)
            return "";
        return extent.Locate(Describe);
    }

    private string Describe(Spot spot) =>
        string.Join(
            ", ",
            columns.Zip(spot.Inputs, (column, value) => $"{column.Name} = {Text.Number(value)} {column.Unit}".TrimEnd())
        );

    /// <summary>What looks like a mistake in one point's circuit.</summary>
    private sealed record Doubt(object Cause, Warning Warning);

    private sealed record Outcome(Spot Spot, Scattering Scattering, Doubt[] Doubts, MissedResonance? Missed);
}
