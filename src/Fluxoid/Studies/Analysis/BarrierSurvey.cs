using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Finds the barriers between a circuit's minima, if that can be done within a second or two.</summary>
internal sealed class BarrierSurvey(Netlist netlist, Network<Real> network, WarningLog log)
{
    /// <summary>The most saddles times branches to roll down from. Each minimum has about ten saddles.</summary>
    private const int MostWork = 200_000;
    private const int SaddlesPerMinimum = 10;

    /// <summary>Each distinct element can flip, so each adds saddles.</summary>
    private const int MostFamilies = 300;

    /// <param name="found">The states that were listed.</param>
    /// <param name="maxIndex">The highest index among them.</param>
    /// <param name="run">The budget and the threads for the search.</param>
    public List<Pass> Find(PointStates found, int maxIndex, RunOptions run)
    {
        bool looksQuick =
            Work(found.States, 0) * SaddlesPerMinimum <= MostWork
            && netlist.Wiring.Families.Distinct().Count() <= MostFamilies;
        var saddles =
            !looksQuick ? null
            : maxIndex > 0 ? new Solution(found.States, found.Doubts)
            : Search(run);
        if (saddles is null || Work(saddles.States, 1) > MostWork)
        {
            log.Add(WarningKind.Study, "the barriers are left out, as the circuit has too many saddles to follow");
            return [];
        }

        // A flat saddle is not rolled down from either.
        bool hasFlatSaddle = saddles.States.Exists(state => state is { Index: 1, Degenerate: true });
        if ((saddles.Doubts & ~Doubts.Degenerate) != Doubts.None || hasFlatSaddle)
            log.Add(
                WarningKind.Unproved,
                "the list of saddles was not proved complete, so a barrier may be lower than shown"
            );
        return new Barriers(network, found.States).Over(saddles.States);
    }

    private long Work(List<State> states, int index) =>
        (long)states.Count(state => state.Index == index) * network.Branches.Length;

    private Solution? Search(RunOptions run)
    {
        try
        {
            return new CircuitSolver(netlist.Blocks)
                .Solve(network, new(run.Budget) { MaxIndex = 1, Threads = run.Schedule.Threads })
                .All();
        }
        catch (InputException error) when (error.IsListLimit)
        {
            return null;
        }
    }
}
