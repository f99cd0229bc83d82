using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>One analysis: the equilibria, and their quantities and barriers.</summary>
internal sealed class Analyzer(Circuit circuit, AnalysisOptions options, RunOptions run)
{
    /// <summary>A circuit with many multivalued arms is understood from its first few.</summary>
    private const int MostArmsNamed = 3;

    private readonly Netlist netlist = circuit.Netlist;
    private readonly Network<Real> network = circuit.Netlist.Nominal();
    private readonly WarningLog log = new(Locate);

    public Analysis Run()
    {
        if (options.MaxIndex < 0)
            throw new InputException("the highest index cannot be negative");
        var loops = LoopSurvey.Of(netlist, network);
        var asked = Request.Parse(options.Quantities ?? DefaultReport.OfAnalysis(circuit, loops, run));
        var evaluator = new Evaluator(new(circuit.Ask(asked, [])));
        log.Add(evaluator.Trace.Warnings);

        var found = evaluator.All(
            network,
            new(run.Budget) { MaxIndex = options.MaxIndex, Threads = run.Schedule.Threads }
        );
        var rows = Evaluate(evaluator, found);
        var passes = options.Barriers
            ? new BarrierSurvey(netlist, network, log).Find(found, options.MaxIndex, run)
            : [];
        var passesFrom = passes.ToLookup(pass => pass.From);
        WarnOfMultivaluedArms();

        var (levelColumns, levels) =
            options.Quantities is null && GroundExpansionFails(found) ? QuickLevels() : ([], []);
        Column[] columns = [.. evaluator.Trace.Quantities.Select(quantity => quantity.Column), .. levelColumns];
        return new()
        {
            Complete = found.Doubts == Doubts.None,
            Loops = loops,
            Quantities = columns,
            Equilibria =
            [
                .. found.States.Select(
                    (state, s) =>
                        new Equilibrium
                        {
                            Energy = state.Energy,
                            Index = state.Index,
                            Multiplicity = state.Multiplicity,
                            Degenerate = state.Degenerate,
                            Quantities = Named.Map(
                                columns.Select(column => column.Name),
                                rows[s].Values.Concat(levels)
                            ),
                            Barriers = [.. passesFrom[s].Select(pass => new Barrier(pass.To, pass.Height))],
                        }
                ),
            ],
            Warnings = run.Publish(log),
        };
    }

    /// <summary>A spot here is a state, with its energy as its one input if there are several.</summary>
    private static string Locate(Extent extent)
    {
        if (extent.First.Inputs is not [var first])
            return "";
        return extent.Count == 1
            ? $"in the state at {Text.Number(first)} GHz"
            : $"in {extent.Count} states, from {Text.Number(first)} to {Text.Number(extent.Last.Inputs[0])} GHz";
    }

    private StateRow[] Evaluate(Evaluator evaluator, PointStates found)
    {
        var pointLog = new PointLog(log);
        var rows = evaluator.Evaluate(new Point([], [], network, run.Budget, pointLog), found);
        bool lacksEigenvalue = pointLog.ExplainsGaps;
        pointLog.Report(found.Concerns());
        pointLog.EndPoint(new(0, []));

        bool hasSeveral = found.States.Count(state => state.Index == 0) > 1;
        foreach (var (s, row) in rows.Index())
        {
            row.ReportTo(pointLog, lacksEigenvalue);
            if (double.IsInfinity(row.State.Multiplicity))
                pointLog.Report(
                    new Concern(WarningKind.NoValue, "the multiplicity is above 1e308, too large for a number")
                );
            pointLog.EndPoint(new(s, hasSeveral ? [row.State.Energy] : []));
        }
        return rows;
    }

    private bool GroundExpansionFails(PointStates found)
    {
        int ground = found.States.FindIndex(state => state.Index == 0);
        return found.States.ElementAtOrDefault(ground)?.Degenerate == true && netlist.HasOscillator
            || log.Concerns().Exists(pair => pair.Key.Quantity is "f" or "kerr" && pair.Value.First.Number == ground);
    }

    /// <summary>The lowest levels, if they can be had at once. Otherwise the warning's advice stands.</summary>
    private (IReadOnlyList<Column> Columns, double[] Values) QuickLevels()
    {
        if (!ExactValues.IsQuick(netlist))
            return ([], []);
        try
        {
            var plan = new Plan(circuit.Ask(Request.Parse(DefaultReport.Levels), []));
            var own = WarningLog.ForExploring();
            var values = plan.EvaluateRows(
                [
                    [],
                ],
                run with
                {
                    Budget = run.Budget * ExactValues.BudgetShare,
                },
                own
            )[0];
            log.Add(own, _ => true);
            return (plan.Outputs, values);
        }
        catch (NoAnswerException)
        {
            return ([], []);
        }
    }

    private void WarnOfMultivaluedArms()
    {
        if (netlist.Port is not { } port)
            return;
        var arms = PortArms.Multivalued(network, node => node == port.From || node == port.To);
        foreach (var arm in arms.Where(arm => arm.IsEssential && arm.Chain.From != arm.Chain.To).Take(MostArmsNamed))
        {
            log.Add(
                WarningKind.Method,
                $"the arm {netlist.NameAll(arm.Branches)} is multivalued: the effective potential has branches, "
                    + "and the expansion holds only near each minimum"
            );
        }
    }
}
