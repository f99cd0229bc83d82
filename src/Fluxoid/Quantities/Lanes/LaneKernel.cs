using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>The lane solver and what is wanted of its state, as one kernel in four stages.</summary>
internal sealed class LaneKernel
{
    /// <summary>Gives each iterate's first value, then how many loops have folds.</summary>
    public const int Start = 0;

    /// <summary>Gives the roots' next values, then how many loops are unsolved.</summary>
    public const int Step = 1;

    /// <summary>Gives the folds' next values.</summary>
    public const int Fold = 2;

    /// <summary>Gives the results.</summary>
    public const int Finish = 3;

    public LaneKernel(Tape tape, IReadOnlyList<Term> inputs, LaneSolver solver, Term[] results)
    {
        Inputs = inputs.Count;
        Roots = solver.Roots.Count;
        Folds = solver.Folds.Count;
        var iterates = solver.Roots.Concat(solver.Folds).ToList();
        Kernel = new(
            tape,
            inputs,
            [.. iterates.Select(each => each.Symbol)],
            [
                [.. iterates.Select(each => each.First), solver.Folded],
                [.. solver.Roots.Select(each => each.Next), solver.Unfinished],
                [.. solver.Folds.Select(each => each.Next)],
                results,
            ]
        );
    }

    public int Inputs { get; }
    public Kernel Kernel { get; }
    public int Roots { get; }
    public int Folds { get; }
}
