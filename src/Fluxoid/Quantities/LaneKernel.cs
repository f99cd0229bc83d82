using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>The lane solver and the quantities as one kernel, in four stages.</summary>
internal sealed class LaneKernel
{
    /// <summary>Gives each iterate's first value, then how many loops have folds.</summary>
    public const int Start = 0;

    /// <summary>Gives the roots' next values, then how many loops are unsolved.</summary>
    public const int Step = 1;

    /// <summary>Gives the folds' next values.</summary>
    public const int Fold = 2;

    /// <summary>
    /// Gives the quantities, the cautions' sizes, and whether the values are possible.
    /// </summary>
    public const int Finish = 3;

    public LaneKernel(TracedRequest trace, LaneSolver solver, Term[] results)
    {
        Trace = trace;
        Roots = solver.Roots.Count;
        Folds = solver.Folds.Count;
        var iterates = solver.Roots.Concat(solver.Folds).ToList();
        Kernel = new(
            trace.Tape,
            trace.Knobs.Inputs,
            [.. iterates.Select(each => each.Symbol)],
            [
                [.. iterates.Select(each => each.First), solver.Folded],
                [.. solver.Roots.Select(each => each.Next), solver.Unfinished],
                [.. solver.Folds.Select(each => each.Next)],
                results,
            ]
        );
    }

    public TracedRequest Trace { get; }
    public Kernel Kernel { get; }
    public int Roots { get; }
    public int Folds { get; }
}
