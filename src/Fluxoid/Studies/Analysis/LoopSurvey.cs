using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Studies;

internal static class LoopSurvey
{
    /// <summary>Describes each loop that the paper's method solves on its own.</summary>
    public static List<LoopInfo> Of(Netlist netlist, Network<Real> network)
    {
        var solver = new CircuitSolver(netlist.Blocks);
        return
        [
            .. from block in netlist.Blocks
            let arm = solver.LoopOf(block, block.Cut(network))
            where arm is not null
            select new LoopInfo
            {
                FreeElement = netlist.Topology.BranchNames[block.Branches[arm.Free.Edge]],
                Copies = block.Copies.Count,
                Flux = arm.Free.Sign * arm.Flux.Middle / Math.Tau,
                BetaTotal = arm.IsSinusoidal ? arm.Beta() : double.NaN,
                Multistable = [.. arm.Folds().Select(fold => Along(arm, fold))],
            },
        ];
    }

    /// <summary>
    /// A fold's fluxes in Phi0, counted along the free element. Only for an uneven law does the direction matter.
    /// </summary>
    private static (double From, double To) Along(Arm arm, Interval fold)
    {
        bool isMirrored = arm.Free.Sign < 0 && !Array.TrueForAll(arm.Groups, group => group.Shape.Nominal.IsEven);
        return isMirrored
            ? (1 - fold.High / Math.Tau, 1 - fold.Low / Math.Tau)
            : (fold.Low / Math.Tau, fold.High / Math.Tau);
    }
}
