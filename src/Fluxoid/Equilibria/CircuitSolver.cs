using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Solves each distinct block with the method that suits it, and combines their states. One thread uses it.</summary>
internal sealed class CircuitSolver(List<Block> blocks, int[] families)
{
    private readonly ShapeCache shapes = new();
    private readonly Dictionary<Block, Coordinates> coordinates = [];

    /// <summary>A state for some copies of a block, linked to the choices made before it.</summary>
    private sealed record Choice(Choice? Before, int Block, int FirstCopy, int Copies, State State, double Energy, int Index, double Multiplicity, bool Degenerate);

    /// <summary>The block's loop as one arm, if it is a single loop that the paper's method covers.</summary>
    public Arm? LoopOf(Block block, Network<Real> cut) =>
        block.Cycle is { } cycle && new Arm(cut, new(0, 0, cycle), Families(block), shapes) is { IsLinear: false, IsReducible: true } arm ? arm : null;

    private Landscape LandscapeOf(Block block, Network<Real> cut) =>
        new(cut, coordinates.TryGetValue(block, out var known) ? known : coordinates[block] = Coordinates.AllFree(cut));

    public Solution Solve(Network<Real> network, Quest quest) => Combine(SolveBlocks(network, quest), quest);

    public Solution[] SolveBlocks(Network<Real> network, Quest quest) => [.. blocks.Select(block => Solve(block, block.Cut(network), quest))];

    private Solution Solve(Block block, Network<Real> cut, Quest quest)
    {
        var law = cut.Branches[0].Law;
        var solution = block.IsBridge && (!law.IsPeriodic || shapes.Of(law).SingleHump)
            ? new([State.At(cut, [0], 0, false), .. law.IsPeriodic && quest.MaxIndex > 0 ? [State.At(cut, [Math.PI], 1, false)] : Array.Empty<State>()], true)
            : LoopOf(block, cut) is { } arm ? new LoopSolver(cut, arm, quest).Solve()
            : new NetworkSolver(LandscapeOf(block, cut), ArmEquations.Cut(cut, Families(block), shapes), quest).Solve();
        return solution with { States = [.. solution.States.OrderBy(state => state.Energy)] };
    }

    /// <summary>A degenerate state, such as a fold, usually rolls away at third order; it counts only if none is lower.</summary>
    public double CountMinima(Solution[] solutions) => solutions.Select((solution, b) =>
        Math.Pow(solution.States.Where(state => state.Index == 0 && (!state.Degenerate || NetworkStates.SameEnergy(state.Energy, solution.States[0].Energy, 0)))
            .Sum(state => state.Multiplicity), blocks[b].Copies.Count)).Aggregate(1.0, (a, b) => a * b);

    /// <summary>The whole circuit's states, lowest first. Copies of a block share out its states in every way, order aside.</summary>
    public Solution Combine(Solution[] solutions, Quest quest)
    {
        List<Choice?> combined = [null];
        for (int b = 0; b < blocks.Count; b++)
        {
            var states = quest.LowestOnly ? solutions[b].States.Take(1).ToList() : solutions[b].States;
            var extended = new List<Choice?>();
            var pending = new Stack<(Choice? Choice, int NextState, int Placed)>(combined.Select(choice => (choice, 0, 0)).Reverse());
            while (pending.TryPop(out var top))
            {
                var (before, next, placed) = top;
                int left = blocks[b].Copies.Count - placed, room = quest.MaxIndex - (before?.Index ?? 0);
                if (left == 0) extended.Add(before);
                if (extended.Count > Limits.Equilibria || pending.Count > 4 * Limits.Equilibria) throw quest.TooMany();
                for (int s = states.Count - 1; s >= next && left > 0; s--)
                {
                    var state = states[s];
                    for (int copies = s == states.Count - 1 ? left : 1; copies <= left && (long)copies * state.Index <= room; copies++)
                    {
                        pending.Push((new(before, b, placed, copies, state, (before?.Energy ?? 0) + copies * state.Energy, (before?.Index ?? 0) + copies * state.Index,
                            (before?.Multiplicity ?? 1) * Maths.Binomial(left, copies) * Math.Pow(state.Multiplicity, copies),
                            before?.Degenerate == true || state.Degenerate), s + 1, placed + copies));
                    }
                }
            }
            if ((long)extended.Count * (blocks.Count - b) > Limits.Operations) throw quest.TooMany();
            combined = extended;
        }
        return new(
            [.. combined.Select(last => new State(last?.Energy ?? 0, last?.Index ?? 0, last?.Multiplicity ?? 1, last?.Degenerate ?? false, () => Phases(last))).OrderBy(state => state.Energy)],
            Array.TrueForAll(solutions, solution => solution.Complete));
    }

    private double[] Phases(Choice? choice)
    {
        var phases = new double[families.Length];
        for (; choice is not null; choice = choice.Before)
        {
            var (block, own) = (blocks[choice.Block], choice.State.Phases());
            for (int copy = choice.FirstCopy; copy < choice.FirstCopy + choice.Copies; copy++)
                for (int b = 0; b < block.Inductive; b++) phases[block.Copies[copy][b]] = own[b];
        }
        return phases;
    }

    private int[] Families(Block block) => block.Branches.Map(b => families[b]);
}
