using Fluxoid.Circuits;

namespace Fluxoid.Equilibria;

/// <summary>Each distinct block's equilibria, lowest first. The whole circuit's are their combinations.</summary>
internal sealed class BlockStates(List<Block> blocks, int branches, SearchOptions options, Solution[] solutions)
{
    /// <summary>Partial combinations outnumber the finished ones, but not by more than this.</summary>
    private const int PendingPerState = 4;

    /// <summary>Some of a block's copies, in one state.</summary>
    private readonly record struct Allotment(int Block, int FirstCopy, int Copies, State State);

    /// <summary>States for the copies so far, as a list linked backwards, with their totals.</summary>
    private sealed record Choice(
        Choice? Before,
        Allotment Last,
        double Energy,
        int Index,
        double Multiplicity,
        bool Degenerate
    )
    {
        public static Choice Empty { get; } = new(null, default, 0, 0, 1, Degenerate: false);

        /// <summary>The copies of the next allotment can be picked from those that are left in any way.</summary>
        public Choice Plus(Allotment next, int left) =>
            new(
                this,
                next,
                Energy + next.Copies * next.State.Energy,
                Index + next.Copies * next.State.Index,
                Multiplicity * Maths.Binomial(left, next.Copies) * Math.Pow(next.State.Multiplicity, next.Copies),
                Degenerate || next.State.Degenerate
            );
    }

    /// <summary>A choice that has placed some of one block's copies, and may use its states from one on.</summary>
    private readonly record struct Partial(Choice Choice, int NextState, int Placed);

    public Doubts Doubts => solutions.Aggregate(Doubts.None, (all, solution) => all | solution.Doubts);

    /// <summary>The number of minima, multiplicity counted; infinite if a double cannot hold it.</summary>
    public double CountMinima()
    {
        double count = 1;
        for (int b = 0; b < blocks.Count; b++)
            count *= Math.Pow(
                solutions[b].States.Where(state => state.Index == 0).Sum(state => state.Multiplicity),
                blocks[b].Copies.Count
            );
        return count;
    }

    /// <summary>
    /// How far the next well of any of some blocks lies above its ground state; infinite if there is none. The sources'
    /// work counts, and can make it negative, as the ground state is that of least stored energy.
    /// </summary>
    public double WellGap(IEnumerable<int> among)
    {
        double gap = double.PositiveInfinity;
        foreach (int b in among)
        {
            var minima = solutions[b].States.FindAll(state => state.Index == 0);
            if (minima.Count > 0 && minima[0].Multiplicity > 1)
                return 0;
            foreach (var other in minima.Skip(1))
                gap = Math.Min(gap, other.Energy + other.Work - minima[0].Energy - minima[0].Work);
        }
        return gap;
    }

    /// <summary>The circuit's lowest state alone, if it has one.</summary>
    public Solution Lowest() => Combine(states => states.Take(1).ToList());

    /// <summary>All the circuit's states, lowest first.</summary>
    public Solution All() => Combine(states => states);

    private Solution Combine(Func<List<State>, List<State>> select)
    {
        List<Choice> choices = [Choice.Empty];
        for (int b = 0; b < blocks.Count; b++)
        {
            choices = Extend(choices, b, select(solutions[b].States));
            if ((long)choices.Count * (blocks.Count - b) > Limits.Operations)
                throw options.TooMany(branches);
        }
        return new([.. choices.Select(ToState).OrderBy(state => state.Energy)], Doubts);
    }

    /// <summary>
    /// Shares a block's states among its copies in every way, order aside, as far as the index allows.
    /// </summary>
    private List<Choice> Extend(List<Choice> choices, int block, List<State> states)
    {
        var extended = new List<Choice>();
        var pending = new Stack<Partial>(choices.Select(choice => new Partial(choice, 0, 0)).Reverse());
        while (pending.TryPop(out var partial))
        {
            Interruption.Poll();
            if (partial.Placed == blocks[block].Copies.Count)
                extended.Add(partial.Choice);
            else
                PushAllotments(partial, block, states, pending);
            if (
                extended.Count > SearchOptions.MostStates(branches)
                || pending.Count > PendingPerState * Limits.Equilibria
            )
                throw options.TooMany(branches);
        }
        return extended;
    }

    private void PushAllotments(Partial partial, int block, List<State> states, Stack<Partial> pending)
    {
        int left = blocks[block].Copies.Count - partial.Placed;
        int room = options.MaxIndex - partial.Choice.Index;
        for (int s = states.Count - 1; s >= partial.NextState; s--)
        {
            // The last state must take all that are left.
            int fewest = s == states.Count - 1 ? left : 1;
            for (int copies = fewest; copies <= left && (long)copies * states[s].Index <= room; copies++)
                pending.Push(
                    new(
                        partial.Choice.Plus(new(block, partial.Placed, copies, states[s]), left),
                        s + 1,
                        partial.Placed + copies
                    )
                );
        }
    }

    private State ToState(Choice choice) =>
        new(choice.Energy, choice.Index, () => Phases(choice))
        {
            Multiplicity = choice.Multiplicity,
            Degenerate = choice.Degenerate,
        };

    private double[] Phases(Choice choice)
    {
        var phases = new double[branches];
        for (; choice.Before is not null; choice = choice.Before)
        {
            var (number, firstCopy, copies, state) = choice.Last;
            var own = state.Phases();
            for (int copy = firstCopy; copy < firstCopy + copies; copy++)
            {
                for (int b = 0; b < blocks[number].Inductive; b++)
                    phases[blocks[number].Copies[copy][b]] = own[b];
            }
        }
        return phases;
    }
}
