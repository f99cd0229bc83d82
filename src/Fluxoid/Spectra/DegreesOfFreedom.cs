using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>E and g of the kinetic energy 4 (n - g)ᵀ E (n - g).</summary>
internal sealed record Kinetics(Term[][] Charging, Term[] Offsets);

/// <summary>
/// Sorts a circuit's node phases into periodic, extended, massless and free coordinates, from the graph alone. A
/// periodic one moves a cluster of nodes joined by inductors; a massless one moves nodes joined by capacitors; a free
/// one moves a whole inductive piece. The periodic and extended ones, in that order, are the dynamic coordinates.
/// None moves the ground, so each dynamic one belongs to one part of the circuit.
/// </summary>
internal sealed class DegreesOfFreedom
{
    private readonly NodeCoordinates[] ofNode;

    /// <param name="netlist">The circuit.</param>
    /// <param name="unwinding">
    /// Junctions to treat like inductors, because they are kept on their principal branch or in one well.
    /// </param>
    public DegreesOfFreedom(Netlist netlist, HashSet<int> unwinding)
        : this(netlist, Number(netlist, unwinding)) => Unwinding = unwinding;

    private DegreesOfFreedom(Netlist netlist, NodeCoordinates[] ofNode)
    {
        Netlist = netlist;
        this.ofNode = ofNode;
        var wiring = netlist.Wiring;
        Periodic = ofNode.Max(node => node.Periodic) + 1;
        Dynamic = Math.Max(Periodic, ofNode.Max(node => node.Extended) + 1);
        Massless = wiring.OfNodes(ofNode.Map(node => node.Massless));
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

    public Netlist Netlist { get; }
    public int Periodic { get; }
    public int Dynamic { get; }
    public int Extended => Dynamic - Periodic;

    public Coordinates Massless { get; }

    /// <summary>The dynamic coordinates, then the massless ones.</summary>
    public Coordinates All { get; }

    /// <summary>The nonlinear branches that a massless coordinate moves.</summary>
    public int[] MasslessNonlinear { get; }

    private HashSet<int> Unwinding { get; } = [];

    /// <summary>The nodes that anything but a junction joins.</summary>
    private Graph Islands => field ??= IslandsOf(Netlist, LinksOf(Netlist, b => !Winds(b)));

    /// <summary>The ground: the node so named, else the port's second, else the first with no offset charge.</summary>
    public static int GroundOf(Netlist netlist) => SinksOf(netlist).First();

    public NodeCoordinates Of(int node) => ofNode[node];

    /// <summary>phase(from) - phase(to) in the dynamic coordinates.</summary>
    public Incidence[] Row(int from, int to) =>
        [
            .. Incidence.Difference(ofNode[from].Periodic, ofNode[to].Periodic),
            .. Incidence.Difference(ofNode[from].Extended, ofNode[to].Extended),
        ];

    /// <summary>Whether the phase between two nodes depends on the dynamic coordinates alone.</summary>
    public bool IsDynamic(int from, int to) =>
        ofNode[from].Massless == ofNode[to].Massless && Netlist.Wiring.Inductive.Joins(from, to);

    /// <summary>Some of the coordinates, in order, for a netlist of the branches that they move.</summary>
    public DegreesOfFreedom Within(Netlist some, int[] dynamic, int[] massless) =>
        new(some, ofNode.Map(node => node.Within(dynamic, massless)));

    /// <summary>Offsets on extended coordinates can be gauged away, and are 0 here.</summary>
    public Kinetics Kinetics()
    {
        var capacitances = Netlist.Capacitances;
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
        foreach (var (node, charge) in charges.Where(each => ofNode[each.Node].Periodic >= 0))
            offsets[ofNode[node].Periodic] += charge;
        return new(charging, offsets);
    }

    public IEnumerable<Concern> Concerns() =>
        from offset in Netlist.OffsetCharges
        where !offset.Charge.IsZero && !Netlist.Capacitors.Any(c => Islands.Joins(c.From, offset.Node))
        select new Concern(
            WarningKind.Method,
            $"the offset charge on {Netlist.Topology.NodeNames[offset.Node]} is left out, as its island has no "
                + "capacitance and is classical"
        );

    private static NodeCoordinates[] Number(Netlist netlist, HashSet<int> unwinding)
    {
        var wiring = netlist.Wiring;
        int ground = GroundOf(netlist);
        var inductors = LinksOf(netlist, b => wiring.Roles[b] != Role.Periodic || unwinding.Contains(b));
        var clusters = new Graph(wiring.Nodes, inductors, firstRoot: ground);
        int[] periodic = Independent(clusters.Roots, IslandsOf(netlist, inductors), wiring.Inductive, 0);

        // The ground comes first, and so is held.
        List<int> nodes = [ground, .. Arrays.Where(wiring.Nodes, node => node != ground)];
        int[] extended = Independent(nodes, netlist.Capacitances.Masses, clusters, periodic.Max() + 1);
        int[] massless = netlist.Capacitances.MasslessHolding(ground);
        var ofNode = new NodeCoordinates[wiring.Nodes];
        foreach (var (place, node) in nodes.Index())
            ofNode[node] = new(periodic[clusters.Piece[node]], extended[place], massless[node]);
        return ofNode;
    }

    private static (int, int)[] LinksOf(Netlist netlist, Func<int, bool> counts) =>
        [.. netlist.Wiring.Inductive.Edges.Where(counts).Select(b => netlist.Wiring.Ends[b])];

    private static Graph IslandsOf(Netlist netlist, (int, int)[] inductors) =>
        new(netlist.Wiring.Nodes, [.. inductors, .. netlist.Capacitances.Ends]);

    /// <summary>Where spare charge may go, best first.</summary>
    public static IEnumerable<int> SinksOf(Netlist netlist)
    {
        var unchargedFirst = Enumerable
            .Range(0, netlist.Wiring.Nodes)
            .Select(netlist.Topology.Shorts.Merged)
            .OrderBy(node => netlist.OffsetCharges.Any(offset => offset.Node == node));
        return new[] { netlist.Topology.Ground, netlist.Port?.To ?? -1 }
            .Where(node => node >= 0)
            .Concat(unchargedFirst);
    }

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

    /// <summary>Whether a branch is a junction whose phase is not unwound.</summary>
    private bool Winds(int branch) => Netlist.Wiring.Roles[branch] == Role.Periodic && !Unwinding.Contains(branch);

    /// <summary>The offsets, and for each island the opposite of their sum.</summary>
    private NodeCharge[] NeutralCharges() =>
        [
            .. Netlist.OffsetCharges,
            .. Netlist
                .OffsetCharges.GroupBy(offset => Islands.Piece[offset.Node], offset => offset.Charge)
                .Select(island => new NodeCharge(Sink(island.Key), -Term.Sum(island))),
        ];

    private int Sink(int island) => SinksOf(Netlist).First(node => Islands.Piece[node] == island);
}

/// <summary>The coordinates that move a node; -1 for none.</summary>
internal readonly record struct NodeCoordinates(int Periodic, int Extended, int Massless)
{
    public bool MovesWith(int dynamic) => Periodic == dynamic || Extended == dynamic;

    /// <summary>The same, numbered by their places in some sorted lists. Any other is held.</summary>
    public NodeCoordinates Within(int[] dynamic, int[] massless) =>
        new(PlaceIn(dynamic, Periodic), PlaceIn(dynamic, Extended), PlaceIn(massless, Massless));

    private static int PlaceIn(int[] sorted, int coordinate) => Math.Max(-1, Array.BinarySearch(sorted, coordinate));
}
