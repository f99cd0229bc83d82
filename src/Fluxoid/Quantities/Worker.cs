using System.Runtime.InteropServices;
using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>
/// A possible point: its inputs, its element values, and the evaluator that suits its counts and zeros.
/// </summary>
internal sealed record Site(double[] Inputs, Network<Real> Network, Evaluator Evaluator);

/// <summary>
/// One thread's use of a plan. Every point that any study evaluates passes through here, and so does everything that a
/// user should know of it: no study has to remember to warn.
/// </summary>
internal sealed class Worker(Plan plan)
{
    /// <summary>A sweep solves many points, so each search gets this share of the budget of one analysis.</summary>
    public const double PointBudget = 0.1;

    /// <summary>
    /// Other wells are first sought this many GHz above the ground state: two quanta of any usual circuit.
    /// </summary>
    public const double WellWindow = 50;

    private Batch? batch;
    private Evaluator? ordinary;
    private Evaluator? withZeros;
    private Fault? fault;
    private bool hasNeighbour;

    public Batch Batch => batch ?? Reserve(plan.ChunkSize);
    public double Budget { get; private set; }
    public PointLog Log { get; private set; } = new(WarningLog.ForExploring());

    /// <summary>Set by a sweep that keeps the modes' signs.</summary>
    public ModeSigns? Signs { get; set; }

    /// <summary>Whatever a study keeps for this thread between its two steps.</summary>
    public object? Scratch { get; set; }

    /// <summary>Set by an optimiser, whose single points lie ever closer together.</summary>
    public Approach? Approach { get; set; }

    /// <summary>The way to many points' minima, for a plan that varies no count, if the circuit allows.</summary>
    public NetworkLanes? NetworkLanes => plan.CountInputs.Length == 0 ? EvaluatorFor([]).NetworkLanes : null;

    /// <summary>Makes the batch hold at least some points.</summary>
    public Batch Reserve(int points) =>
        batch?.Capacity >= points ? batch : batch = new(plan.Trace.Knobs.Inputs.Count, plan.Outputs.Count, points);

    public Worker Begin(double budget, WarningLog log)
    {
        Budget = budget;
        Log = new(log);
        Signs = null;
        Scratch = null;
        Approach = null;
        return this;
    }

    /// <summary>Evaluates the first points of the batch in the ground state.</summary>
    public void Ground(int count)
    {
        for (int first = 0, end; first < count; first = end)
        {
            end = EndOfSameCounts(first, count);
            var lanes = EvaluatorFor(plan.CountInputs.Length == 0 ? [] : Batch.InputsAt(first)).GroundLanes;
            if (Approach is not null && count == 1 && lanes is NetworkLanes network)
                network.Ground(Batch, ..1, Approach.Prove(network, Batch, Budget * PointBudget), Log.Whole);
            else
                lanes?.Run(Batch, first..end, Log.Whole, Budget * PointBudget);
            if (lanes is not null && !HasAny(Outcome.Deferred, first..end))
                continue;
            for (int point = first; point < end; point++)
            {
                if (lanes is null || Batch.Outcomes[point] == Outcome.Deferred)
                    GroundByScalar(point);
            }
        }
    }

    /// <summary>The ground state's quantities at one point.</summary>
    public double[] Ground(ReadOnlySpan<double> inputs)
    {
        Batch.SetInputs(0, inputs);
        Ground(1);
        return Batch.OutputsAt(0);
    }

    /// <summary>Throws if one of the batch's first points was impossible.</summary>
    public void RefuseImpossible(int count)
    {
        if (HasAny(Outcome.Impossible, ..count))
            SiteAt(Batch.InputsAt(Array.IndexOf(Batch.Outcomes, Outcome.Impossible)));
    }

    /// <summary>A point, which must be possible.</summary>
    public Site SiteAt(double[] inputs) =>
        TrySiteAt(inputs) ?? throw fault!.Place.Error($"at {plan.Describe(inputs)}, {fault.Cause()}");

    /// <summary>The ground state alone, if there is one, with its row.</summary>
    public StateRow[] Lowest(Site site, Spot spot)
    {
        var evaluator = site.Evaluator;
        if (!evaluator.Trace.NeedsState)
            return Evaluate(
                site,
                PointStates.Given(State.At(site.Network, new double[site.Network.Branches.Length], 0)),
                spot
            );

        double window = evaluator.Trace.WellReach.IsZero ? 0 : WellWindow;
        var found = evaluator.Lowest(site.Network, Budget * PointBudget, window);
        var rows = evaluator.Evaluate(PointOf(site), found);
        if (rows is [var only] && only.WellReach > window)
            return Evaluate(site, evaluator.Lowest(site.Network, Budget * PointBudget, only.WellReach), spot);
        return Report(site, found, rows, spot);
    }

    /// <summary>Evaluates some states of a point, and reports on them.</summary>
    public StateRow[] Evaluate(Site site, PointStates found, Spot spot) =>
        Report(site, found, site.Evaluator.Evaluate(PointOf(site), found), spot);

    private Point PointOf(Site site) =>
        new(site.Inputs, [], site.Network, Budget, Log) { Signs = Signs, HasNeighbour = hasNeighbour };

    private StateRow[] Report(Site site, PointStates found, StateRow[] rows, Spot spot)
    {
        bool lacksEigenvalue = Log.ExplainsGaps;
        Log.Report(found.Concerns());
        if (site.Evaluator == withZeros)
            Log.Report(withZeros.Trace.Warnings.Except(plan.Trace.Warnings).Select(Concern.Of));
        foreach (var row in rows)
            row.ReportTo(Log, lacksEigenvalue);
        Log.EndPoint(spot);
        return rows;
    }

    private void GroundByScalar(int point)
    {
        Interruption.Poll();
        var spot = Batch.SpotAt(point);
        var site = TrySiteAt(spot.Inputs);
        hasNeighbour = point > 0 && Batch.Outcomes[point - 1] == Outcome.Solved;
        double[]? values = site is not null && LowestOrSayWhere(site, spot) is [var row] ? row.Values : null;
        hasNeighbour = false;
        Batch.Outcomes[point] =
            site is null ? Outcome.Impossible
            : values is null ? Outcome.NoMinimum
            : Outcome.Solved;
        for (int q = 0; q < Batch.Outputs.Length; q++)
            Batch.Outputs[q][point] = values?[q] ?? double.NaN;
    }

    private StateRow[] LowestOrSayWhere(Site site, Spot spot)
    {
        try
        {
            return Lowest(site, spot);
        }
        catch (NoAnswerException failure) when (site.Inputs.Length > 0 && plan.Trace.UsesLevels)
        {
            throw new NoAnswerException($"at {plan.Describe(site.Inputs)}, {failure.Message}");
        }
    }

    /// <summary>Where a value is zero its element is a short or is left out, which makes another circuit.</summary>
    private Site? TrySiteAt(double[] inputs)
    {
        var evaluator = EvaluatorFor(inputs);
        if (evaluator.Values.At(inputs) is { } network)
            return new(inputs, network, evaluator);
        fault = evaluator.Values.Fault;
        if (!fault!.MayVanish)
            return null;

        foreach (var request in plan.WithZeros(inputs))
        {
            if (withZeros?.Request != request)
                withZeros = new(request);
            if (withZeros.Values.At(inputs) is { } reduced)
                return new(inputs, reduced, withZeros);
        }
        return null;
    }

    private Evaluator EvaluatorFor(double[] inputs)
    {
        var request = plan.WithCounts(inputs);
        if (ordinary?.Request != request)
            ordinary = new(request);
        if (request != plan.Request)
            Log.Whole.Add(request.Trace.Warnings);
        return ordinary;
    }

    private bool HasAny(Outcome outcome, Range points) =>
        MemoryMarshal.AsBytes(Batch.Outcomes.AsSpan(points)).Contains((byte)outcome);

    private int EndOfSameCounts(int first, int count)
    {
        if (plan.CountInputs.Length == 0)
            return count;
        int end = first + 1;
        while (
            end < count
            && Array.TrueForAll(plan.CountInputs, input => Batch.Inputs[input][end] == Batch.Inputs[input][first])
        )
            end++;
        return end;
    }
}
