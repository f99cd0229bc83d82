using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>
/// A circuit's quantum Hamiltonian as kernels: the kinetic matrix from the inputs, and the potential from the branches'
/// phases. Both come for each of a list of Taylor orders in the parameters, of which the first is the Hamiltonian itself.
/// </summary>
internal sealed class QuantumModel
{
    public QuantumModel(Tape tape, Netlist netlist, Term[] tangents, List<Orders> orders, Compile compile, HashSet<int> unwinding)
    {
        (Netlist, Orders, OnPrincipalBranch) = (netlist, orders, unwinding.Count > 0);
        Freedom = new(netlist, unwinding);

        // Small circuits list every copy's minimum, as each is a well of its own.
        var listed = netlist.Families.Length > 64 ? netlist : netlist with { CopiesAreAlike = false, Families = [.. Enumerable.Range(0, netlist.Families.Length)] };
        (Blocks, Families) = (Block.Split(listed), listed.Families);

        var local = new LocalModel(tape, netlist, tangents, shareCopies: false);
        SparseLdl<Term>? hessian = null;
        var paths = Maths.Fill(tangents.Length, parameter => local.Follow(local.Moving(parameter), (_, _, remainders) =>
            Freedom.Massless.Shifts((hessian ??= Freedom.Massless.Hessian(local.Curvatures, netlist.Network.Couplings)).Solve(Freedom.Massless.Forces(remainders)))));
        Term potential = Term.Sum(netlist.Network.Energies(local.Phases, withSources: true));
        Potential = compile([.. orders.Select(order => Coefficient(potential, order))], local.Phases);

        var (charging, offsets) = Freedom.Kinetics();
        Term[] kinetic = [.. charging.SelectMany(row => row), .. charging.Select(row => Term.Sum(row.Zip(offsets, (e, g) => e * g)))];
        Kinetics = compile([.. offsets, .. orders.SelectMany(order => kinetic.Select(term => Coefficient(term, order)))], []);
        OffsetsMove = orders.Skip(1).Any(order => offsets.Any(offset => !Coefficient(offset, order).IsZero));

        Term Coefficient(Term term, Orders order) => order.Each.Aggregate(term, (inner, each) => paths[each.Parameter].Coefficient(inner, each.Order));
    }

    /// <summary>A circuit with no derivatives, whose only inputs are the given symbols.</summary>
    public static QuantumModel Plain(Tape tape, Netlist netlist, HashSet<int> unwinding, params Term[] inputs) =>
        new(tape, netlist, [], [Numerics.Orders.None], (outputs, symbols) => new(tape, [.. inputs, .. symbols], outputs), unwinding);

    public Netlist Netlist { get; }
    public DegreesOfFreedom Freedom { get; }
    public List<Orders> Orders { get; }
    public List<Block> Blocks { get; }
    public int[] Families { get; }
    public bool OnPrincipalBranch { get; }
    public bool OffsetsMove { get; }
    public Kernel Potential { get; }

    /// <summary>Gives g; then for each order E by rows, and E g.</summary>
    public Kernel Kinetics { get; }

    /// <summary>
    /// The junctions of multivalued arms that the paper's method keeps on their principal branch. Null, with the arm's
    /// names, if an arm's own free junction folds. The arms end at the nodes that have capacitance.
    /// </summary>
    public static HashSet<int>? Unwinding(Netlist netlist, Network<Real> network, out string names)
    {
        var massive = netlist.Capacitors.SelectMany(c => new[] { c.From, c.To }).ToHashSet();
        var arms = massive.Count == network.Nodes ? [] : PortArms.Multivalued(network, netlist.Families, massive.Contains);
        bool folds = arms.Exists(arm => arm.Essential);
        var branches = arms.Where(arm => arm.Essential == folds).SelectMany(arm => arm.Arm.Chain.Strides).Select(stride => stride.Edge).ToHashSet();
        names = netlist.NameAll(branches);
        return folds ? null : branches;
    }
}
