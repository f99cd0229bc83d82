using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>The lane solver and the quantities as one kernel: start, iterate until every lane is solved, then finish.</summary>
internal sealed class LaneKernel
{
    private const int Start = 0, Step = 1, Fold = 2, Finish = 3;

    private readonly int inputs, roots, folds, quantities;

    /// <summary>The last result is 1 where the element values are possible.</summary>
    public LaneKernel(Tape tape, IReadOnlyList<Term> inputs, LaneSolver solver, Term[] results)
    {
        (this.inputs, roots, folds, quantities) = (inputs.Count, solver.Roots.Count, solver.Folds.Count, results.Length - 1);
        var state = solver.Roots.Concat(solver.Folds).ToList();
        Kernel = new(tape, inputs, [.. state.Select(each => each.Symbol)],
        [
            [.. state.Select(each => each.First), solver.Folded],
            [.. solver.Roots.Select(each => each.Next), solver.Unfinished],
            [.. solver.Folds.Select(each => each.Next)],
            results,
        ]);
    }

    public Kernel Kernel { get; }

    /// <summary>Evaluates some points of a batch. Those left for the general solver are marked pending; returns whether there are any.</summary>
    public bool Run(Machine machine, Batch batch, int first, int count)
    {
        for (int i = 0; i < inputs; i++) batch.Inputs[i].AsSpan(first, count).CopyTo(machine.Input(i));
        machine.Setup(count);
        Advance(Start, 0, roots + folds);
        for (int step = 0; step < LaneSolver.MostSteps; step++)
        {
            Advance(Step, 0, roots);
            if (!Any(machine.Output(roots, Step), 0)) break;
        }
        for (int step = 0; step < LaneSolver.FoldSteps && Any(machine.Output(roots + folds, Start), 0); step++) Advance(Fold, roots, folds);
        machine.Run(count, Finish);
        for (int q = 0; q < quantities; q++) machine.Output(q, Finish)[..count].CopyTo(batch.Outputs[q].AsSpan(first));

        Span<double> unfinished = machine.Output(roots, Step), possible = machine.Output(quantities, Finish);
        batch.Outcomes.AsSpan(first, count).Clear();
        if (!Any(unfinished, 0) && !Any(possible, 1)) return false;
        for (int i = 0; i < count; i++)
            if (unfinished[i] != 0 || possible[i] != 1) batch.Outcomes[first + i] = Outcome.Pending;
        return true;

        void Advance(int stage, int offset, int length)
        {
            machine.Run(count, stage);
            for (int i = 0; i < length; i++) machine.Output(i, stage)[..count].CopyTo(machine.Input(inputs + offset + i));
        }

        bool Any(Span<double> lanes, double other) =>
            System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(lanes[..count]).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(other));
    }
}
