using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>The lane solver for each kind of loop in a circuit, with the loop's values as its inputs.</summary>
internal sealed class CellKernels
{
    /// <summary>A kernel's results are these two, and then the block's phases.</summary>
    public const int Minima = 0;
    public const int WellGap = 1;
    public const int First = 2;

    public List<LaneKernel> Kinds { get; } = [];

    /// <summary>Each block's kind, and the outputs of the value kernel that are its inputs.</summary>
    public List<(int Kind, int[] Inputs)> Cells { get; } = [];

    /// <summary>Null unless the lanes can solve every block.</summary>
    public static CellKernels? For(TracedRequest trace, ValueKernel values)
    {
        var kernels = new CellKernels();
        var kinds = new Dictionary<string, int>();
        foreach (var block in trace.Netlist.Blocks)
        {
            Interruption.Poll();
            var pattern = new CellPattern(block, trace.Netlist.Network);
            if (kinds.TryAdd(pattern.Key, kinds.Count) && !kernels.TryAddKind(pattern, trace.CountsMinima))
                return null;
            kernels.Cells.Add((kinds[pattern.Key], pattern.Inputs.Map(values.NumberOf)));
        }
        return kernels;
    }

    private bool TryAddKind(CellPattern pattern, bool countsMinima)
    {
        if (pattern.Block is { Cycle: null, IsBridge: false })
            return false;
        var tape = new Tape(Limits.Tape);
        var symbols = pattern.Inputs.Map(_ => tape.Symbol());
        if (LaneSolver.ForOneBlock(tape, pattern.Block, pattern.With(symbols), countsMinima) is not { } solver)
            return false;
        Kinds.Add(new(tape, symbols, solver, [solver.Minima, solver.WellGaps[0], .. solver.Phases]));
        return true;
    }
}
