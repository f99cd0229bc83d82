using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Quantities;

/// <summary>What a request needs for its points to share the proofs of their minima. Threads may share it.</summary>
/// <param name="Kernels">Newton's method for each distinct block.</param>
/// <param name="WorkPerPoint">
/// About what one point's own proof costs, in the units of a <see cref="WorkMeter"/>.
/// </param>
internal sealed record SharedProofs(BasinKernel[] Kernels, double WorkPerPoint)
{
    /// <summary>Beyond these, compiling the kernels and bounding every value cost more than sharing saves.</summary>
    private const int MostBlocks = 64;
    private const int MostBranches = 5000;

    /// <summary>A circuit whose own proof takes longer than about 0.1 s has too many states near their folds.</summary>
    private const double LargestBudget = 0.05;

    /// <summary>Setting a search up costs this much for each branch, which its meter does not count.</summary>
    private const double SetupPerBranch = 3000;

    /// <summary>
    /// A chunk takes no longer than about this even if no proof is shared, so that threads share the work.
    /// </summary>
    private const double WorkPerChunk = 3e8;

    public int ChunkSize => (int)Math.Clamp(WorkPerChunk / WorkPerPoint, StretchProver.FewestPoints, Plan.LargestChunk);

    /// <summary>
    /// Null if the request cannot gain. Only the general solver watches a law's range, and checks a law that varies.
    /// </summary>
    /// <param name="trace">The request.</param>
    /// <param name="network">Its network, without tangents.</param>
    /// <param name="typical">The circuit at its own values.</param>
    public static SharedProofs? For(TracedRequest trace, Func<Network<Term>> network, Netlist typical)
    {
        var blocks = trace.Netlist.Blocks;
        if (blocks.Count > MostBlocks || blocks.Sum(block => block.Branches.Length) > MostBranches)
            return null;
        var nominal = typical.Nominal();
        if (nominal.HasRanges() || trace.Netlist.Findings.UncheckedLaws.Count > 0 || typical.Blocks.Count > MostBlocks)
            return null;

        double work = SetupPerBranch;
        var options = new SearchOptions(LargestBudget) { Window = Worker.WellWindow };
        foreach (var block in typical.Blocks)
        {
            work +=
                SetupPerBranch * block.Branches.Length + NetworkSolver.Prove(block.Cut(nominal), new(), options).Work;
            if (work > LargestBudget * BoxSearch.WorkPerBudget)
                return null;
        }
        var whole = network();
        return new([.. blocks.Select(block => new BasinKernel(trace, block.Cut(whole)))], work);
    }
}
