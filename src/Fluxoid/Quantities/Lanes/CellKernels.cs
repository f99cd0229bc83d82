using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>
/// The lane solver for each kind of loop in a circuit, with the loop's values as its inputs. A line of thousands of
/// unequal cells so needs only one small kernel.
/// </summary>
internal sealed class CellKernels
{
    /// <summary>A kernel's results are these two, and then the block's phases.</summary>
    public const int Minima = 0;
    public const int WellGap = 1;
    public const int FirstPhase = 2;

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
            var numbers = block.Cut(values.OutputNumbers);
            var own = block.Cut(trace.Netlist.Network);
            bool isPlain = Array.TrueForAll(own.Branches, branch => branch.Law.IsSinusoidal || branch.Law.IsLinear);

            // Any other law's shape is proved for its own values, so its block is a kind of its own.
            var inputs = new OrderedDictionary<int, int>();
            var pattern = numbers.Map<Real>(number => InputFor((int)number.Value, inputs, isPlain));
            string key = isPlain ? KeyOf(pattern) : $"{kernels.Cells.Count}";
            if (
                kinds.TryAdd(key, kernels.Kinds.Count)
                && !kernels.TryAddKind(block, pattern, inputs.Count, trace.CountsMinima, values)
            )
                return null;
            kernels.Cells.Add((kinds[key], [.. inputs.Keys]));
        }
        return kernels;

        // A value that is not an input is written as the complement of its output's number.
        int InputFor(int output, OrderedDictionary<int, int> inputs, bool isPlain)
        {
            if (values.Terms[output].IsZero || (!isPlain && values.Terms[output].IsConstant))
                return ~output;
            inputs.TryAdd(output, inputs.Count);
            return inputs[output];
        }
    }

    private static string KeyOf(Network<Real> pattern) =>
        string.Join(
            ' ',
            pattern.Branches.Select(branch =>
                $"{branch.From},{branch.To},{branch.Law.IsLinear},{(int)branch.Law.Strength.Value},{(int)branch.Flux.Value}"
            )
        ) + $" {pattern.Couplings.Length}";

    private bool TryAddKind(Block block, Network<Real> pattern, int inputs, bool countsMinima, ValueKernel values)
    {
        var tape = new Tape(Limits.Tape);
        var symbols = Arrays.Fill(inputs, _ => tape.Symbol());
        var cut = pattern.Map(input => input.Value < 0 ? values.Terms[~(int)input.Value] : symbols[(int)input.Value]);
        if (LaneSolver.ForOneBlock(tape, block, cut, countsMinima) is not { } solver)
            return false;
        Kinds.Add(new(tape, symbols, solver, [solver.Minima, solver.WellGaps[0], .. solver.Phases]));
        return true;
    }
}
