using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>Some of a point's states, lowest first, with what the search that found them says.</summary>
internal sealed record PointStates(List<State> States, Doubts Doubts, Survey<double> Survey)
{
    /// <summary>States that no search stands behind.</summary>
    public static PointStates Given(params List<State> states) =>
        new(states, Doubts.None, new(1, double.PositiveInfinity, double.PositiveInfinity));

    /// <summary>
    /// What a user should know of the search. A state out of range, or a search cut short, says nothing of there being
    /// none.
    /// </summary>
    public IEnumerable<Concern> Concerns()
    {
        var doubts = States.Exists(state => state.Degenerate) ? Doubts | Doubts.Degenerate : Doubts;
        bool hasMinimum = States.Exists(state => state.Index == 0);
        if (hasMinimum)
            return doubts == Doubts.None ? [] : doubts.Concerns();
        return doubts.Concerns().Append(doubts == Doubts.None ? DoubtConcerns.NoMinimum : DoubtConcerns.NoneFound);
    }
}

/// <summary>One thread's working memory for a <see cref="CompiledRequest"/>.</summary>
internal sealed class Evaluator(CompiledRequest request)
{
    /// <summary>With more states than the first of these, they are evaluated in batches of the second.</summary>
    private const int FewStates = 4;
    private const int StateBatch = 64;

    /// <summary>
    /// Copies whose phases differ by less are alike: the solvers give them equal phases, but for rounding.
    /// </summary>
    public const double AlikePhases = 1e-11;

    private Machine? machine;

    /// <summary>A sweep of a signal, a drive or a capacitance leaves the equilibria as they were.</summary>
    private (Network<Real> Network, double Budget, double Window, PointStates Found)? lastLowest;

    public CompiledRequest Request => request;
    public TracedRequest Trace => request.Trace;
    public ValueReader Values => field ??= new(request.Values);

    /// <summary>The fastest way to many ground states that the request allows, if there is one.</summary>
    public IGroundLanes? GroundLanes =>
        field ??=
            request.Lanes is { } kernel ? new LaneRunner(Trace, kernel)
            : request.Line is { } line ? new LineLanes(request, line)
            : request.Cells is { } cells ? new CellLanes(request, cells)
            : NetworkLanes;

    public NetworkLanes? NetworkLanes => field ??= request.Proofs is { } proofs ? new(request, proofs) : null;
    public CircuitSolver Solver { get; } = new(request.Trace.Netlist.Blocks);

    private IEigenSolver[] EigenSolvers => field ??= request.NewSolvers();
    private Evaluator OfSeparateCopies => field ??= new(request.SeparateCopies);
    private Evaluator OfWaves => field ??= new(request.AsWaves);

    /// <summary>The ground state, having looked a given way above it for other wells.</summary>
    public PointStates Lowest(Network<Real> network, double budget, double window)
    {
        if (lastLowest is { } last && (last.Network, last.Budget, last.Window) == (network, budget, window))
            return last.Found;
        var blocks = Solver.Solve(
            network,
            new(budget) { Window = Trace.CountsMinima ? double.PositiveInfinity : window }
        );
        var found = Surveyed(blocks, blocks.Lowest());
        lastLowest = (network, budget, window, found);
        return found;
    }

    public PointStates All(Network<Real> network, SearchOptions options)
    {
        var blocks = Solver.Solve(network, options);
        return Surveyed(blocks, blocks.All());
    }

    /// <summary>The quantities at each of a point's states. The point's own state is not used.</summary>
    public StateRow[] Evaluate(Point point, PointStates found)
    {
        if (Trace.Line is not null)
            return OfSeparateCopies.Evaluate(point, found);
        int ground = found.States.FindIndex(state => state.Index == 0);
        var higher = found.Survey with { PortGap = double.PositiveInfinity, AnyGap = double.PositiveInfinity };
        var rows = new StateRow[found.States.Count];
        Evaluate(point, found.States, Enumerable.Range(0, rows.Length), SurveyOf, rows);
        if (Trace.MayLosePivot.Length > 0 && !point.Log.ExplainsGaps)
            FillFromWaves(point, found.States, SurveyOf, rows);
        return rows;

        Survey<double> SurveyOf(int state) => state == ground ? found.Survey : higher;
    }

    /// <summary>The rows' own tests stand. If the waves have any doubt of their own, the gaps stay.</summary>
    private void FillFromWaves(Point point, List<State> states, Func<int, Survey<double>> surveyOf, StateRow[] rows)
    {
        int[] lacking = Arrays.Where(rows.Length, s => rows[s].MayHaveLostPivot);
        if (lacking.Length == 0)
            return;
        var again = new StateRow[rows.Length];
        var doubts = PointLog.Aside();
        try
        {
            OfWaves.Evaluate(point with { Log = doubts, Signs = null }, states, lacking, surveyOf, again);
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            // The circuit is beyond the waves' limits, and the gaps are reported as they are.
            return;
        }
        if (doubts.HasReports)
            return;
        foreach (int s in lacking)
            rows[s].FillFrom(again[s]);
    }

    private PointStates Surveyed(BlockStates blocks, Solution solution)
    {
        var survey = new Survey<double>(
            Trace.CountsMinima ? blocks.CountMinima() : 1,
            double.PositiveInfinity,
            double.PositiveInfinity
        );
        if (!Trace.WellReach.IsZero)
            survey = survey with
            {
                PortGap = blocks.WellGap(request.PortBlocks),
                AnyGap = blocks.WellGap(Enumerable.Range(0, Trace.Netlist.Blocks.Count)),
            };
        return new(solution.States, solution.Doubts, survey);
    }

    private void Evaluate(
        Point point,
        List<State> states,
        IEnumerable<int> which,
        Func<int, Survey<double>> surveyOf,
        StateRow[] rows
    )
    {
        if (machine is null || (states.Count > FewStates && machine.Batch == 1))
            machine = new(request.Quantities, states.Count > FewStates ? StateBatch : 1);
        var eigenvalues = new double[EigenSolvers.Length][];
        List<int> loaded = [];
        List<int> unalike = [];
        foreach (int s in which)
        {
            Interruption.Poll();
            double[] phases = states[s].Phases();
            if (!CopiesAreAlike(phases, point.Network))
            {
                unalike.Add(s);
                continue;
            }

            point.Signs?.Rank = s;
            Load(loaded.Count, AtState(point, states[s], phases), surveyOf(s), eigenvalues);
            loaded.Add(s);
            if (loaded.Count == machine.Batch)
                Flush(loaded, states, rows);
        }
        Flush(loaded, states, rows);
        if (unalike.Count > 0)
            OfSeparateCopies.Evaluate(point, states, unalike, surveyOf, rows);
    }

    private Point AtState(Point point, State state, double[] phases) =>
        point with
        {
            State = [.. Trace.DistinctBranches.Map(b => phases[b]), state.Degenerate ? 1 : 0, state.Index > 0 ? 1 : 0],
            IsStable = state is { Degenerate: false, Index: 0 },
        };

    private void Load(int lane, Point point, Survey<double> survey, double[][] eigenvalues)
    {
        for (int i = 0; i < eigenvalues.Length; i++)
        {
            if (Trace.Sources[i].NeedsState || eigenvalues[i] is null)
                eigenvalues[i] = EigenSolvers[i]
                    .Solve(
                        i == 0
                            ? point
                            : point with
                            {
                                Earlier = [.. eigenvalues.Take(i).SelectMany(answers => answers)],
                            }
                    );
        }

        int register = 0;
        foreach (double[] group in (double[][])[point.Inputs, point.State, survey.ToArray(), .. eigenvalues])
        {
            foreach (double value in group)
                machine!.Input(register++)[lane] = value;
        }
    }

    private void Flush(List<int> loaded, List<State> states, StateRow[] rows)
    {
        if (loaded.Count == 0)
            return;
        machine!.Run(loaded.Count);
        int outputs = Trace.Quantities.Length + Trace.Cautions.Length + 1;
        foreach (var (lane, s) in loaded.Index())
            rows[s] = new(Trace, states[s], Arrays.Fill(outputs, output => machine.Output(output)[lane]));
        loaded.Clear();
    }

    private bool CopiesAreAlike(double[] phases, Network<Real> network) =>
        Trace.DistinctBranches.Length == phases.Length
        || network.Distance(phases, Trace.Local.Representative.Map(b => phases[b])) < AlikePhases;
}
