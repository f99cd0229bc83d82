using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>
/// The Hamiltonian's element between the products (1, 0) and (0, 1) of two subsystems. It is a sum of terms, each a
/// factor times one element of each subsystem, between bare levels that move with the parameters.
/// </summary>
internal sealed class Exchange
{
    /// <summary>An element is only as good as the vectors, which are worse than their levels.</summary>
    private const double VectorShare = 0.01;

    private readonly Device device;
    private readonly int first;
    private readonly int second;
    private readonly CoupledSolver?[] alone;
    private readonly BareStates[] bare;

    public Exchange(Device device, Excitation one, Excitation other, DeviceGoal goal, PointLog log)
    {
        this.device = device;
        first = device.Model.Subsystems.OfNode(one.Node);
        second = device.Model.Subsystems.OfNode(other.Node);
        var own = DeviceGoal.Lowest(2, goal.Tolerance * VectorShare) with
        {
            PreciseVectors = true,
            Expanded = [.. device.Orders.Skip(1)],
        };
        alone = Arrays.Fill(device.Parts.Length, s =>
            s == first || s == second ? new DeviceSolver(device.Alone(s), own, log).Couple().Solution : null
        );
        bare = alone.Map(solution => solution?.Space.Parts[0]!);
        log.Report(device.Parts[first].Problem.Log);
        log.Report(device.Parts[second].Problem.Log);
    }

    /// <summary>A Taylor coefficient of the element.</summary>
    public Complex Element(Orders orders)
    {
        Complex sum = 0;
        foreach (var (ofTerm, rest) in orders.Splits())
        {
            foreach (var term in device.Between(bare, device.Orders.IndexOf(ofTerm), first, second))
            {
                foreach (var (ofFirst, ofSecond) in rest.Splits())
                    sum += term.Factor * Element(term.First, ofFirst) * Element(term.Second!.Value, ofSecond);
            }
        }
        return sum;
    }

    /// <summary>The first subsystem goes up, and the second comes down.</summary>
    private Complex Element(Leg leg, Orders orders)
    {
        var solution = alone[leg.Subsystem]!;
        int left = leg.Subsystem == first ? 1 : 0;
        ProductTerm[] op = [new(1, leg with { Subsystem = 0 })];
        return solution.Element(left, order => order == 0 ? op : [], solution, 1 - left, orders);
    }
}
