namespace Fluxoid.Circuits;

/// <summary>A capacitance. One that belongs to a junction names that branch; any other has -1.</summary>
internal readonly record struct Capacitor(int From, int To, Term Capacitance, Term Flux, int Branch)
{
    /// <summary>Whether it only stands in for a line's capacitance, where the line is not solved exactly.</summary>
    public bool IsOfLine { get; init; }
}

/// <summary>
/// A circuit's capacitors, and the one elimination of its free charges. Moving a whole inductive piece costs no
/// energy, so the charge q of that free coordinate f never changes. For any other coordinates a that leaves
/// C = C_aa - C_af C_ff⁻¹ C_fa, and takes C_af C_ff⁻¹ q from their offset charges.
/// </summary>
internal sealed class Capacitances
{
    private readonly Wiring wiring;
    private readonly int[] freeOfNode;
    private readonly Coordinates free;

    public Capacitances(Wiring wiring, Capacitor[] capacitors)
    {
        this.wiring = wiring;
        All = capacitors;
        Ends = capacitors.Map(capacitor => (capacitor.From, capacitor.To));
        Values = capacitors.Map(capacitor => capacitor.Capacitance);
        int[] freeOfPiece = wiring.Inductive.BetweenPieces(Ends).NumberFreeNodes();
        freeOfNode = wiring.Inductive.Piece.Map(piece => freeOfPiece[piece]);
        free = Coordinates.OfNodes(Ends, freeOfNode, []);
    }

    public Capacitor[] All { get; }
    public (int From, int To)[] Ends { get; }
    public Term[] Values { get; }

    /// <summary>The graph of the capacitors. Each of its pieces can move as a whole with no kinetic energy.</summary>
    public Graph Masses => field ??= new(wiring.Nodes, Ends);

    /// <summary>The directions with mass, less those of them that have no stiffness.</summary>
    public int Modes => wiring.Nodes - Masses.Roots.Count - free.Count;

    /// <summary>For each node, its massless coordinate, or -1. Moves of a whole inductive piece are left out.</summary>
    public int[] MasslessOfNode => field ??= NumberMassless(Masses);

    public Coordinates Massless => field ??= wiring.OfNodes(MasslessOfNode);

    private SparseLdl<Term> FreeMatrix => field ??= free.Factor(Values, []);

    /// <summary>The same numbering, with a given node among those that are held.</summary>
    public int[] MasslessHolding(int node) => NumberMassless(new(wiring.Nodes, Ends, firstRoot: node));

    /// <summary>The nodes' shifts with each free piece moved so that no charge is pushed onto it.</summary>
    public Term[] Relax(Term[] nodeShifts)
    {
        if (free.Count == 0)
            return nodeShifts;
        var charges = All.Map(capacitor =>
            capacitor.Capacitance * (nodeShifts[capacitor.From] - nodeShifts[capacitor.To])
        );
        var moves = FreeMatrix.Solve(free.Forces(charges));
        return Arrays.Fill(nodeShifts.Length, node =>
            nodeShifts[node] + (freeOfNode[node] < 0 ? 0 : moves[freeOfNode[node]])
        );
    }

    /// <summary>The lower triangle of C in some coordinates of the capacitors, with the free ones eliminated.</summary>
    public Dictionary<Position, Term> Reduced(Coordinates kept)
    {
        var entries = kept.Entries(Values, []);
        var links = Links(kept);
        foreach (var (row, link) in links)
        {
            var moves = FreeMatrix.Solve(Arrays.Fill(free.Count, f => link.GetValueOrDefault(f)));
            foreach (var (column, other) in links.Where(pair => pair.Key <= row))
                entries[new(row, column)] = entries.GetValueOrDefault(new(row, column)) - Dot(other, moves);
        }
        return entries;
    }

    /// <summary>Some coordinates of the capacitors, and then the free ones. In these C stays sparse.</summary>
    public Coordinates WithFree(Coordinates kept) =>
        new(
            kept.Count + free.Count,
            Arrays.Fill<Incidence[]>(All.Length, c =>
                [.. kept.Row(c), .. free.Row(c).Select(term => term with { Coordinate = kept.Count + term.Coordinate })]
            ),
            []
        );

    /// <summary>C_af C_ff⁻¹ q, for charges on nodes.</summary>
    public Term[] Induced(Coordinates kept, IEnumerable<NodeCharge> charges)
    {
        var onFree = new Term[free.Count];
        foreach (var (node, charge) in charges.Where(each => freeOfNode[each.Node] >= 0))
            onFree[freeOfNode[node]] += charge;
        var moves = FreeMatrix.Solve(onFree);
        var induced = new Term[kept.Count];
        foreach (var (row, link) in Links(kept))
            induced[row] = Dot(link, moves);
        return induced;
    }

    /// <summary>The rows of C_af that are not zero.</summary>
    private Dictionary<int, Dictionary<int, Term>> Links(Coordinates kept)
    {
        var links = new Dictionary<int, Dictionary<int, Term>>();
        foreach (int c in Arrays.Where(All.Length, free.Moves))
        {
            foreach (var own in kept.Row(c))
            {
                links.TryAdd(own.Coordinate, []);
                var link = links[own.Coordinate];
                foreach (var other in free.Row(c))
                    link[other.Coordinate] = link.GetValueOrDefault(other.Coordinate) + own.Of(other.Of(Values[c]));
            }
        }
        return links;
    }

    private static Term Dot(Dictionary<int, Term> link, Term[] moves) =>
        Term.Sum(link.Select(pair => pair.Value * moves[pair.Key]));

    private int[] NumberMassless(Graph masses)
    {
        int[] ofMass = masses.BetweenPieces(wiring.Inductive.Edges.Select(b => wiring.Ends[b])).NumberFreeNodes();
        return masses.Piece.Map(mass => ofMass[mass]);
    }
}
