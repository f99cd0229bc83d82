using Fluxoid.Circuits;

namespace Fluxoid.Quantities;

/// <summary>A branch of one of a circuit's distinct blocks.</summary>
internal readonly record struct BlockBranch(int Block, int Branch);

/// <summary>Where a request's state stands among its circuit's distinct blocks.</summary>
internal sealed class BlockLayout
{
    public BlockLayout(CompiledRequest request)
    {
        var trace = request.Trace;
        Blocks = trace.Netlist.Blocks;
        Places = new BlockBranch?[trace.Local.Phases.Length];
        foreach (var (number, block) in Blocks.Index())
        {
            foreach (int[] copy in block.Copies)
            {
                for (int b = 0; b < block.Inductive; b++)
                    Places[copy[b]] = new(number, b);
            }
        }
        Distinct = trace.DistinctBranches.Map(b => Places[b]);
        Alike =
        [
            .. Places
                .Zip(trace.Local.Representative, (own, b) => (Own: own, Other: Places[b]))
                .Where(pair => pair.Own != pair.Other)
                .Select(pair => (pair.Own!.Value, pair.Other!.Value))
                .Distinct(),
        ];
        CarriesPort = new bool[Blocks.Count];
        foreach (int block in request.PortBlocks)
            CarriesPort[block] = true;
    }

    public List<Block> Blocks { get; }

    /// <summary>For each of the circuit's branches; null for a source, whose phase stays 0.</summary>
    public BlockBranch?[] Places { get; }

    /// <summary>The same for the branches whose phases make up a state.</summary>
    public BlockBranch?[] Distinct { get; }

    /// <summary>The copies that the quantities' kernel takes to have one phase.</summary>
    public (BlockBranch, BlockBranch)[] Alike { get; }

    private bool[] CarriesPort { get; }

    /// <summary>A survey of some blocks, with one more block's count of minima and gap to its next well.</summary>
    public Survey<double> Including(Survey<double> survey, int block, double minima, double gap) =>
        new(
            minima == 1 ? survey.Minima : survey.Minima * Math.Pow(minima, Blocks[block].Copies.Count),
            CarriesPort[block] && gap < survey.PortGap ? gap : survey.PortGap,
            gap < survey.AnyGap ? gap : survey.AnyGap
        );
}
