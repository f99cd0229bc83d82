using Fluxoid.Circuits;
using Fluxoid.Equilibria;
using Fluxoid.Expressions;

namespace Fluxoid.Spectra;

/// <summary>
/// Sorts a circuit's node phases into periodic, extended, massless and free coordinates, from the graph alone. A periodic
/// one moves a cluster of nodes joined by inductors; a massless one moves nodes joined by capacitors; a free one moves a
/// whole inductive piece. The periodic and extended ones, in that order, are the dynamic coordinates.
/// </summary>
internal sealed class DegreesOfFreedom
{
    private readonly Netlist netlist;
    private readonly Graph clusters, islands, pieces;
    private readonly int[] periodic, extended, massless, free;

    /// <param name="netlist">The circuit.</param>
    /// <param name="unwinding">Junctions to treat like inductors, because they are kept on their principal branch.</param>
    public DegreesOfFreedom(Netlist netlist, HashSet<int> unwinding)
    {
        this.netlist = netlist;
        var network = netlist.Network;
        (int, int)[] capacitors = [.. netlist.Capacitors.Select(c => (c.From, c.To))];
        (int, int)[] inductors = [.. network.Ends.Where((_, b) => network.Branches[b].Law.Kind == LawKind.Inductor || unwinding.Contains(b))];
        (clusters, islands, pieces) = (new(network.Nodes, inductors), new(network.Nodes, [.. inductors, .. capacitors]), network.InductiveGraph());
        var masses = new Graph(network.Nodes, capacitors);

        periodic = Independent(clusters.Roots, islands, pieces, 0);
        Periodic = periodic.Count(index => index >= 0);
        extended = Independent([.. Enumerable.Range(0, network.Nodes)], masses, clusters, Periodic);
        Dynamic = Periodic + extended.Count(index => index >= 0);
        free = new Graph(pieces.Roots.Count, [.. capacitors.Select(c => (pieces.Piece[c.Item1], pieces.Piece[c.Item2]))]).NumberFreeNodes();

        // Moving a whole inductive piece changes no energy, so the massless coordinates leave such moves out.
        int[] ofMass = new Graph(masses.Roots.Count, [.. pieces.Edges.Select(b => (masses.Piece[network.Branches[b].From], masses.Piece[network.Branches[b].To]))]).NumberFreeNodes();
        massless = masses.Piece.Map(mass => ofMass[mass]);
        Massless = Coordinates.OfNodes(network, massless);
        All = new(Dynamic + Massless.Count, Maths.Fill<(int, double)[]>(network.Branches.Length, b =>
            [.. Row(network.Branches[b].From, network.Branches[b].To), .. Massless.Row(b).Select(term => (Dynamic + term.Index, term.Weight))]),
            network.Couplings.Select(coupling => (coupling.A, coupling.B)));
        MasslessJunctions = [.. Enumerable.Range(0, network.Branches.Length).Where(b => network.Branches[b].Law.IsPeriodic && Massless.Moves(b))];
    }

    public int Periodic { get; }
    public int Dynamic { get; }
    public int Extended => Dynamic - Periodic;
    public Coordinates Massless { get; }

    /// <summary>The dynamic coordinates, then the massless ones.</summary>
    public Coordinates All { get; }

    /// <summary>The junctions and nanowires that a massless coordinate moves.</summary>
    public int[] MasslessJunctions { get; }

    /// <summary>
    /// Numbers the groups of nodes that stay independent once moves of two partitions' parts count as none: with those parts as
    /// vertices and the groups as edges, they are the edges outside a spanning forest, which also keeps the lattice whole.
    /// </summary>
    private static int[] Independent(List<int> groups, Graph first, Graph second, int next)
    {
        var joined = new DisjointSets(first.Roots.Count + second.Roots.Count);
        return [.. groups.Select(node =>
        {
            int a = joined.Find(first.Piece[node]), b = joined.Find(first.Roots.Count + second.Piece[node]);
            joined.Join(a, b);
            return a == b ? next++ : -1;
        })];
    }

    /// <summary>phase(from) - phase(to) in the dynamic coordinates.</summary>
    public (int Index, double Weight)[] Row(int from, int to) =>
        [.. Difference(periodic[clusters.Piece[from]], periodic[clusters.Piece[to]]), .. Difference(extended[from], extended[to])];

    public bool IsDynamic(int from, int to) => massless[from] == massless[to] && pieces.Piece[from] == pieces.Piece[to];

    private static IEnumerable<(int Index, double Weight)> Difference(int plus, int minus) => new[] { (plus, 1.0), (minus, -1.0) }.Where(term => term.Item1 >= 0 && plus != minus);

    /// <summary>
    /// E and g of the kinetic energy 4 (n - g)ᵀ E (n - g), with the free coordinates eliminated at zero charge.
    /// Offsets on extended coordinates can be gauged away, and are 0 here.
    /// </summary>
    public (Term[][] Charging, Term[] Offsets) Kinetics()
    {
        int size = Dynamic + free.Max() + 1;
        var c = Maths.Fill(size, _ => new Term[size]);
        foreach (var capacitor in netlist.Capacitors)
        {
            var row = Row(capacitor.From, capacitor.To).Concat(Difference(Free(capacitor.From), Free(capacitor.To))).ToList();
            foreach (var (i, first) in row)
                foreach (var (j, second) in row) c[i][j] += first * second * capacitor.Capacitance;
        }
        var g = new Term[size];
        foreach (var (node, charge) in NeutralCharges())
            foreach (int i in new[] { periodic[clusters.Piece[node]], Free(node) }.Where(i => i >= 0)) g[i] += charge;
        for (int last = size - 1; last >= Dynamic; last--)
        {
            for (int i = 0; i < last; i++)
            {
                g[i] -= c[i][last] / c[last][last] * g[last];
                for (int j = 0; j < last; j++) c[i][j] -= c[i][last] * c[last][j] / c[last][last];
            }
        }
        var factored = SparseLdl<Term>.Of(Dynamic, [.. from i in Enumerable.Range(0, Dynamic) from j in Enumerable.Range(0, i + 1) select (i, j, c[i][j])]);
        return (Maths.Fill(Dynamic, i => factored.Solve(Maths.Fill<Term>(Dynamic, j => i == j ? Units.ChargingTimesCapacitance : 0))), Maths.Fill(Dynamic, i => i < Periodic ? g[i] : 0));

        int Free(int node) => free[pieces.Piece[node]] is >= 0 and var index ? Dynamic + index : -1;
    }

    public IEnumerable<string> Warnings() => netlist.OffsetCharges
        .Where(offset => !offset.Charge.IsZero && !netlist.Capacitors.Exists(c => islands.Piece[c.From] == islands.Piece[offset.Node]))
        .Select(offset => $"the offset charge on {netlist.NodeNames[offset.Node]} is left out, as its island has no capacitance and is classical");

    /// <summary>The offsets, and for each island the opposite of their sum: on ground, else on the port's second node, else on a node with none.</summary>
    private IEnumerable<(int Node, Term Charge)> NeutralCharges() => netlist.OffsetCharges.Concat(
        from offset in netlist.OffsetCharges
        group offset.Charge by islands.Piece[offset.Node] into island
        let bare = Enumerable.Range(0, islands.Nodes).OrderBy(node => netlist.OffsetCharges.Exists(offset => offset.Node == node))
        select (bare.Prepend(netlist.Port?.To ?? -1).Prepend(netlist.Ground).First(node => node >= 0 && islands.Piece[node] == island.Key), -Term.Sum(island)));
}
