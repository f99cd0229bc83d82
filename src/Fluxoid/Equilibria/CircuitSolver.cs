using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>
/// Solves each distinct block with the method that suits it, and checks every state. One thread uses it.
/// </summary>
internal sealed class CircuitSolver(List<Block> blocks)
{
    private readonly ShapeCache shapes = new();

    public ShapeCache Shapes => shapes;

    /// <summary>The block's loop as one arm, if it is a single loop that the paper's method covers.</summary>
    public Arm? LoopOf(Block block, Network<Real> cut)
    {
        if (block.Cycle is not { } cycle)
            return null;
        var arm = new Arm(cut, cycle, shapes);
        return arm.IsPeriodic && arm.IsReducible ? arm : null;
    }

    public BlockStates Solve(Network<Real> network, SearchOptions options) =>
        new(
            blocks,
            network.Branches.Length,
            options,
            [.. blocks.Select(block => Solve(block, block.Cut(network), options))]
        );

    private Solution Solve(Block block, Network<Real> cut, SearchOptions options)
    {
        // A state beyond a law's range has only a stand-in energy, so it must neither set a ceiling nor hide below one.
        bool hasRanges = cut.HasRanges();
        var (found, doubts) = Search(block, cut, hasRanges ? options with { Window = null } : options.Over(block));

        var states = new List<State>();
        foreach (var state in MirrorStates.Ranked(found))
        {
            var phases = state.Phases();
            if (!StateCheck.Passes(cut, phases))
                doubts |= Doubts.Unresolved;
            else if (!hasRanges || !cut.LeavesRange(phases))
                states.Add(block.HasSources ? state with { Work = cut.SourceWork(phases) } : state);
            else
            {
                doubts |= Doubts.OutOfRange;
                bool isTheGroundState = options.Window is not null && states.Count == 0;
                if (isTheGroundState)
                    break;
            }
        }
        return new(states, doubts);
    }

    private Solution Search(Block block, Network<Real> cut, SearchOptions options)
    {
        var law = cut.Branches[0].Law;
        if (block.IsBridge && (law.IsLinear || shapes.Of(law).RisesFromZero))
        {
            List<State> states = [State.At(cut, [0], 0)];
            if (law.IsPeriodic && options.MaxIndex > 0)
                states.Add(State.At(cut, [Math.PI], 1));
            return new(states, Doubts.None);
        }
        if (LoopOf(block, cut) is { } arm)
            return new LoopSolver(cut, arm, options).Solve();
        return NetworkSolver.Solve(cut, shapes, options);
    }
}
