using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>A <see cref="DeviceModel"/> at one point.</summary>
internal sealed class Device(DeviceModel model, double[] inputs, double budget, SubsystemProblem[]? some = null)
{
    private readonly int size = model.Freedom.Dynamic;

    public DeviceModel Model => model;
    public double[] Inputs => inputs;
    public double Budget => budget;
    public List<Orders> Orders => model.Form.Tape.Orders;
    public SubsystemProblem[] Parts { get; } = some ?? model.Parts.Map(part => part.At(inputs, budget));

    /// <summary>E of the whole circuit, by rows.</summary>
    public double[] Charging => Couplings[0][..(size * size)];

    private double[][] Couplings => field ??= model.Couplings.At(inputs);
    private int[][] Coordinates => model.Subsystems.Coordinates;

    /// <summary>One subsystem with no couplings.</summary>
    public Device Alone(int subsystem) => new(model, inputs, budget, [Parts[subsystem]]);

    /// <summary>For each Taylor order, the terms of the Hamiltonian beside the bare levels.</summary>
    public ProductTerm[][] Hamiltonian(BareStates[] bare) => Arrays.Fill<ProductTerm[]>(Orders.Count, order =>
        {
            var between =
                from second in Enumerable.Range(0, bare.Length)
                from first in Enumerable.Range(0, second)
                from term in Between(bare, order, first, second)
                select term;
            return [.. between, .. Within(bare, order)];
        });

    /// <summary>The terms of one order that join two subsystems.</summary>
    public IEnumerable<ProductTerm> Between(BareStates[] bare, int order, int first, int second)
    {
        // The sum over the larger one's coordinates is one operator.
        var (large, small) =
            Coordinates[first].Length >= Coordinates[second].Length ? (first, second) : (second, first);
        foreach (var (place, b) in Coordinates[small].Index())
        {
            double[] unit = Arrays.Unit(Coordinates[small].Length, place);
            double[] charging = Coordinates[large].Map(a => Couplings[order][a * size + b]);
            double[] stiffness = Coordinates[large].Map(a => Couplings[order][(size + a) * size + b]);

            // Each momentum is i (n - g), so their product has the other sign.
            if (Dense.Largest(charging) != 0)
                yield return Pair(-8, large, bare[large].Momentum(charging), small, bare[small].Momentum(unit));
            if (Dense.Largest(stiffness) != 0)
                yield return Pair(1, large, bare[large].Position(stiffness), small, bare[small].Position(unit));
        }
    }

    /// <summary>A factor times i Σ weight (n - g).</summary>
    public IEnumerable<ProductTerm> Momentum(BareStates[] bare, Complex factor, double[] weights)
    {
        foreach (var (subsystem, own) in Coordinates.Index())
        {
            double[] some = own.Map(a => weights[a]);
            if (Dense.Largest(some) == 0)
                continue;
            var (scale, op) = bare[subsystem].Momentum(some);
            yield return new(factor * scale, new(subsystem, op));
        }
    }

    private static ProductTerm Pair(
        double factor,
        int first,
        (double Factor, BareOperator Operator) ofFirst,
        int second,
        (double Factor, BareOperator Operator) ofSecond
    ) => new(factor * ofFirst.Factor * ofSecond.Factor, new(first, ofFirst.Operator), new(second, ofSecond.Operator));

    /// <summary>
    /// The change of each subsystem's own Hamiltonian, and -8 (n - g)_a Σ E_ab δg_b as the others' offsets move.
    /// </summary>
    private IEnumerable<ProductTerm> Within(BareStates[] bare, int order)
    {
        if (order == 0)
            return [];
        var own = Arrays
            .Where(bare.Length, s => Parts[s].Feels(Orders[order]))
            .Select(s => new ProductTerm(1, new(s, bare[s].Change(order))));
        if (bare.Length == 1 || !model.Parts.Any(part => part.Model.OffsetsMove))
            return own;

        int[] owner = model.Subsystems.OfCoordinate;
        double[] offsets = Couplings[0][^size..];
        double[] pull = Arrays.Fill(size, a =>
            Couplings[order][2 * size * size + a]
            - Arrays.Where(size, b => owner[b] != owner[a]).Sum(b => Couplings[order][a * size + b] * offsets[b])
        );
        return own.Concat(Momentum(bare, new(0, 8), pull));
    }
}
