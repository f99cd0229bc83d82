using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>What a model keeps of its potential, beyond what its coordinates say.</summary>
[Flags]
internal enum Confinement
{
    None = 0,

    /// <summary>The massless nodes stay on the branch that the lowest well is on.</summary>
    PrincipalBranch = 1,

    /// <summary>Every well but the lowest is left out, and so are its periodic images.</summary>
    OneWell = 2,
}

/// <summary>
/// One thread's kernels for a quantum Hamiltonian: the kinetic matrix from the inputs, and the potential from the
/// branches' phases. Both come for each of the tape's Taylor orders.
/// </summary>
internal sealed class QuantumModel
{
    /// <summary>The potential is sampled at hundreds of places at least, so whole batches pay.</summary>
    private const int SampleBatch = 64;

    private readonly LocalModel local;
    private readonly Series[] paths;

    /// <summary>The caller holds the tape's lock.</summary>
    public QuantumModel(QuantumTape tape, DegreesOfFreedom freedom, Kinetics kinetics, Confinement confinement)
    {
        Tape = tape;
        Freedom = freedom;
        Confinement = confinement;
        local = new(tape.Tape, Netlist, tape.Tangents, Copies.Separate);

        // As a parameter moves, the dynamic coordinates are held and the massless ones follow.
        paths = Arrays.Fill(tape.Tangents.Length, parameter =>
            local.Follow(local.Moving(parameter), (_, _, remainders) =>
                Freedom.Massless.Response(MasslessStiffness, remainders)
            )
        );
        Potential = Functions(phases => [Term.Sum(Netlist.Network.Potentials(phases))]);

        var (charging, offsets) = kinetics;
        Kinetics = new(
            tape,
            [
                .. charging.SelectMany(row => row),
                .. charging.Select(row => Term.Sum(row.Zip(offsets, (e, g) => e * g))),
                .. offsets,
            ]
        );
        OffsetsMove = Orders.Skip(1).Any(order => offsets.Any(offset => !tape.Coefficient(offset, order).IsZero));
        Solver = new(Netlist.Wiring.WithoutCopies.Blocks(Copies.Separate));
    }

    public QuantumTape Tape { get; }
    public DegreesOfFreedom Freedom { get; }
    public Confinement Confinement { get; }
    public Netlist Netlist => Freedom.Netlist;
    public List<Orders> Orders => Tape.Orders;
    public bool OnPrincipalBranch => Confinement.HasFlag(Confinement.PrincipalBranch);
    public bool OffsetsMove { get; }
    public Machine Potential { get; }

    /// <summary>E by rows, E g, and g.</summary>
    public TermTable Kinetics { get; }

    /// <summary>Each copy's minimum is a well of its own, so the search takes no two elements as copies.</summary>
    public CircuitSolver Solver { get; }

    private SparseLdl<Term> MasslessStiffness =>
        field ??= Freedom.Massless.Factor(local.Curvatures, Netlist.Network.Couplings);

    /// <summary>A whole circuit, with some arms on their principal branch.</summary>
    public static QuantumModel Whole(QuantumTape tape, Netlist netlist, BranchedArms principal) =>
        tape.Traced(() =>
        {
            var freedom = new DegreesOfFreedom(netlist, principal.Branches);
            var confinement = principal.Any ? Confinement.PrincipalBranch : Confinement.None;
            return new QuantumModel(tape, freedom, freedom.Kinetics(), confinement);
        });

    /// <summary>From the inputs and the branches' phases to some functions of them, each at every order.</summary>
    public Machine Functions(Func<Term[], IEnumerable<Term>> ofPhases) =>
        new(
            Tape.Traced(() =>
                Tape.Compile(
                    [.. ofPhases(local.Phases).SelectMany(term => Orders.Select(order => Coefficient(term, order)))],
                    local.Phases
                )
            ),
            SampleBatch
        );

    private Term Coefficient(Term term, Orders order) =>
        order.Each.Aggregate(term, (inner, each) => paths[each.Parameter].Coefficient(inner, each.Order));
}
