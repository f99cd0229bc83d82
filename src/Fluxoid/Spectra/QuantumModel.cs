using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>
/// A circuit's quantum Hamiltonian as kernels: the kinetic matrix from the inputs, and the potential from the branches'
/// phases. Both come for each of a list of Taylor orders in the parameters, of which the first is the Hamiltonian
/// itself.
/// </summary>
internal sealed class QuantumModel
{
    private readonly LocalModel local;
    private readonly Series[] paths;

    public QuantumModel(LocalModel source, List<Orders> orders, Compile compile, BranchedArms principal)
    {
        Netlist = source.Netlist;
        Orders = orders;
        OnPrincipalBranch = principal.Any;
        Freedom = new(Netlist, principal.Branches);
        local = source.Representative.Index().All(each => each.Item == each.Index)
            ? source
            : new(source.Tape, Netlist, source.Tangents, Copies.Separate);

        // As a parameter moves, the dynamic coordinates are held and the massless ones follow.
        paths = Arrays.Fill(local.Tangents.Length, parameter =>
            local.Follow(local.Moving(parameter), (_, _, remainders) =>
                Freedom.Massless.Response(MasslessStiffness, remainders)
            )
        );
        Term potential = Term.Sum(Netlist.Network.Potentials(local.Phases));
        Potential = compile([.. orders.Select(order => Coefficient(potential, order))], local.Phases);

        var (charging, offsets) = Freedom.Kinetics();
        Term[] kinetic =
        [
            .. charging.SelectMany(row => row),
            .. charging.Select(row => Term.Sum(row.Zip(offsets, (e, g) => e * g))),
        ];
        Kinetics = compile(
            [.. offsets, .. orders.SelectMany(order => kinetic.Select(term => Coefficient(term, order)))],
            []
        );
        OffsetsMove = orders.Skip(1).Any(order => offsets.Any(offset => !Coefficient(offset, order).IsZero));
    }

    public Netlist Netlist { get; }
    public DegreesOfFreedom Freedom { get; }
    public List<Orders> Orders { get; }
    public bool OnPrincipalBranch { get; }
    public bool OffsetsMove { get; }
    public Kernel Potential { get; }

    /// <summary>Gives g; then for each order E by rows, and E g.</summary>
    public Kernel Kinetics { get; }

    private SparseLdl<Term> MasslessStiffness =>
        field ??= Freedom.Massless.Factor(local.Curvatures, Netlist.Network.Couplings);

    /// <summary>A circuit whose values are all constant, with no derivatives.</summary>
    public static QuantumModel Constant(Netlist netlist, BranchedArms principal)
    {
        var tape = new Tape(Limits.Tape);
        return new(
            new(tape, netlist, [], Copies.Separate),
            [Numerics.Orders.None],
            (outputs, symbols) => new(tape, symbols, outputs),
            principal
        );
    }

    private Term Coefficient(Term term, Orders order) =>
        order.Each.Aggregate(term, (inner, each) => paths[each.Parameter].Coefficient(inner, each.Order));
}
