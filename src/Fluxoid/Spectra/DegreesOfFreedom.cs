using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>E and g of the kinetic energy 4 (n - g)ᵀ E (n - g).</summary>
internal sealed record Kinetics(Term[][] Charging, Term[] Offsets);

/// <summary>
/// Sorts a circuit's node phases into periodic, extended, massless and free coordinates, from the graph alone. A
/// periodic one moves a cluster of nodes joined by inductors; a massless one moves nodes joined by capacitors; a free
/// one moves a whole inductive piece. The periodic and extended ones, in that order, are the dynamic coordinates.
/// </summary>
internal sealed class DegreesOfFreedom
{
    private readonly Netlist netlist;
    private readonly Graph islands;

    /// <summary>Each cluster's periodic coordinate, and each node's extended one; -1 for none.</summary>
    private readonly int[] periodic;
    private readonly int[] extended;

    /// <param name="netlist">The circuit.</param>
    /// <param name="unwinding">
    /// Junctions to treat like inductors, because they are kept on their principal branch.
    /// </param>
    public DegreesOfFreedom(Netlist netlist, HashSet<int> unwinding)
    {
        this.netlist = netlist;
        var wiring = netlist.Wiring;
        var capacitances = netlist.Capacitances;
        (int, int)[] inductors =
        [
            .. wiring
                .Inductive.Edges.Where(b => wiring.Roles[b] != Role.Periodic || unwinding.Contains(b))
                .Select(b => wiring.Ends[b]),
        ];
        Clusters = new(wiring.Nodes, inductors);
        islands = new(wiring.Nodes, [.. inductors, .. capacitances.Ends]);

        periodic = Independent(Clusters.Roots, islands, wiring.Inductive, 0);
        Periodic = periodic.Count(index => index >= 0);
        extended = Independent([.. Enumerable.Range(0, wiring.Nodes)], capacitances.Masses, Clusters, Periodic);
        Dynamic = Periodic + extended.Count(index => index >= 0);

        All = new(Dynamic + Massless.Count, Arrays.Fill(wiring.Ends.Length, WholeRow), wiring.Coupled);
        MasslessNonlinear = Arrays.Where(wiring.Ends.Length, b =>
            netlist.Network.Branches[b].Law.IsNonlinear && Massless.Moves(b)
        );

        Incidence[] WholeRow(int b) =>
            [
                .. Row(wiring.Ends[b].From, wiring.Ends[b].To),
                .. Massless.Row(b).Select(term => term with { Coordinate = Dynamic + term.Coordinate }),
            ];
    }

    public int Periodic { get; }
    public int Dynamic { get; }
    public int Extended => Dynamic - Periodic;

    /// <summary>The graph of the branches that are not periodic.</summary>
    public Graph Clusters { get; }

    public Coordinates Massless => netlist.Capacitances.Massless;

    /// <summary>The dynamic coordinates, then the massless ones.</summary>
    public Coordinates All { get; }

    /// <summary>The nonlinear branches that a massless coordinate moves.</summary>
    public int[] MasslessNonlinear { get; }

    /// <summary>phase(from) - phase(to) in the dynamic coordinates.</summary>
    public Incidence[] Row(int from, int to) =>
        [
            .. Incidence.Difference(PeriodicOf(from), PeriodicOf(to)),
            .. Incidence.Difference(extended[from], extended[to]),
        ];

    /// <summary>Whether the phase between two nodes depends on the dynamic coordinates alone.</summary>
    public bool IsDynamic(int from, int to) =>
        netlist.Capacitances.MasslessOfNode[from] == netlist.Capacitances.MasslessOfNode[to]
        && netlist.Wiring.Inductive.Joins(from, to);

    /// <summary>Offsets on extended coordinates can be gauged away, and are 0 here.</summary>
    public Kinetics Kinetics()
    {
        var capacitances = netlist.Capacitances;
        var coordinates = new Coordinates(Dynamic, capacitances.Ends.Map(end => Row(end.From, end.To)), []);
        var entries = capacitances.Reduced(coordinates);
        var pattern = new SparsePattern(Dynamic, entries.Keys, Limits.Elimination);
        var values = new Term[pattern.Entries];
        foreach (var (at, value) in entries)
            values[pattern.Entry(at.Row, at.Column)] = value;
        var factored = new SparseLdl<Term>(pattern, values);
        var charging = Arrays.Fill(Dynamic, i =>
            factored.InverseColumn(i).Map(entry => Units.ChargingTimesCapacitance * entry)
        );

        var charges = NeutralCharges();
        var induced = capacitances.Induced(coordinates, charges);
        var offsets = Arrays.Fill(Dynamic, i => i < Periodic ? -induced[i] : 0);
        foreach (var (node, charge) in charges.Where(each => PeriodicOf(each.Node) >= 0))
            offsets[PeriodicOf(node)] += charge;
        return new(charging, offsets);
    }

    public IEnumerable<Concern> Concerns() =>
        from offset in netlist.OffsetCharges
        where !offset.Charge.IsZero && !netlist.Capacitors.Any(c => islands.Joins(c.From, offset.Node))
        select new Concern(
            WarningKind.Method,
            $"the offset charge on {netlist.Topology.NodeNames[offset.Node]} is left out, as its island has no "
                + "capacitance and is classical"
        );

    /// <summary>
    /// Numbers the groups of nodes that stay independent once moves of two partitions' parts count as none: with those
    /// parts as vertices and the groups as edges, they are the edges outside a spanning forest, which also keeps the
    /// lattice whole.
    /// </summary>
    private static int[] Independent(List<int> groups, Graph first, Graph second, int next)
    {
        var joined = new DisjointSets(first.Roots.Count + second.Roots.Count);
        return
        [
            .. groups.Select(node =>
                joined.Join(first.Piece[node], first.Roots.Count + second.Piece[node]) ? -1 : next++
            ),
        ];
    }

    private int PeriodicOf(int node) => periodic[Clusters.Piece[node]];

    /// <summary>The offsets, and for each island the opposite of their sum.</summary>
    private NodeCharge[] NeutralCharges() =>
        [
            .. netlist.OffsetCharges,
            .. netlist
                .OffsetCharges.GroupBy(offset => islands.Piece[offset.Node], offset => offset.Charge)
                .Select(island => new NodeCharge(Sink(island.Key), -Term.Sum(island))),
        ];

    /// <summary>
    /// An island's spare charge goes on ground, else on the port's second node, else on a node with none.
    /// </summary>
    private int Sink(int island)
    {
        var unchargedFirst = Enumerable
            .Range(0, islands.Nodes)
            .OrderBy(node => netlist.OffsetCharges.Any(offset => offset.Node == node));
        int[] choices = [netlist.Topology.Ground, netlist.Port?.To ?? -1, .. unchargedFirst];
        return choices.First(node => node >= 0 && islands.Piece[node] == island);
    }
}
