using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;

namespace Fluxoid.Quantities;

/// <summary>A sum over a line's cells, or a derivative of it.</summary>
/// <param name="Power">0 for the energy, and k for a_k.</param>
/// <param name="Orders">By which parameters it is differentiated.</param>
internal readonly record struct LineSum(int Power, Orders Orders);

/// <summary>
/// Cells that differ only in their values, and that the port's current enters and leaves at the same nodes.
/// </summary>
internal sealed record CellKind(CellPattern Pattern, (int From, int To) Terminals, List<Term[]> Cells);

/// <summary>
/// A long series of loops between the port's nodes, as one element. Every cell carries the port's current I, so their
/// phases add: φ = Σ_k a_k Iᵏ, where each a_k is a sum over the cells. Inverting that series gives the u_n. The tape
/// then holds only the sums, as symbols, and its size does not grow with the line.
/// </summary>
internal sealed class CellLine
{
    /// <summary>A shorter line is traced whole in well under a second.</summary>
    private const int FewestCells = 200;

    /// <summary>With few cells of a kind, its kernel costs more to compile than tracing them does.</summary>
    private const int CellsPerKind = 20;

    /// <summary>
    /// The approximations' tests use the orders up to the first of these. Beyond the second, inverting loses digits.
    /// </summary>
    private const int TestedOrder = 8;
    private const int HighestOrder = 12;

    /// <summary>The quantities that know the circuit only by its port.</summary>
    private static readonly string[] OfPortAlone =
    [
        "energy",
        "uN",
        "inductance",
        "charging",
        "f",
        "phi_zpf",
        "n_zpf",
        "gN",
        "kerr",
        "minima",
        "d",
        "dephasing",
    ];

    private static readonly string[] WithoutCapacitance = ["energy", "uN", "inductance", "minima", "d"];

    private readonly OutsideValues<LineSum> sums;

    private CellLine(Tape tape, Netlist whole, Term[] tangents, List<CellKind> kinds, int order)
    {
        Kinds = kinds;
        Order = order;
        sums = new(tape, (sum, parameter, more) => sum with { Orders = sum.Orders.Plus(parameter, more) });
        var currents = PowerSeries.Invert(Arrays.Fill(order - 1, k => sums[new(k + 1, Orders.None)]));
        var law = new LineLaw<Term>([sums[new(0, Orders.None)], .. currents]);

        var (from, to) = whole.Port!.Value;
        var wiring = new Wiring(whole.Wiring.Nodes, [(from, to)], [Role.Extended], [0], []);
        var shunts = Array.FindAll(whole.Capacitors, capacitor => IsAcross(capacitor, (from, to)));
        var reduced = whole.With(new(wiring, [new(from, to, law, 0)], []), shunts.Map(c => c with { Branch = -1 }), []);
        Model = new(tape, reduced, tangents, Copies.Separate);
        sums.Join(Model);
    }

    /// <summary>The circuit with the one element, whose phase is 0 at the equilibrium.</summary>
    public LocalModel Model { get; }
    public List<CellKind> Kinds { get; }

    /// <summary>The highest u_n.</summary>
    public int Order { get; }

    public IReadOnlyDictionary<LineSum, Term> Sums => sums.Symbols;

    /// <summary>
    /// Null unless the circuit is such a line of plain loops, and the request needs nothing inside it.
    /// </summary>
    public static CellLine? For(Tape tape, Request request, Netlist netlist, Term[] tangents)
    {
        if (request.Inputs.Length + request.Scatters.Count == 0 || netlist.Wiring.Ends.Length < FewestCells)
            return null;
        if (!netlist.HasJoinedPort || netlist.Blocks.Count < FewestCells)
            return null;
        bool hasOnlyShunts = Array.TrueForAll(netlist.Capacitors, capacitor =>
            IsAcross(capacitor, netlist.Port!.Value)
        );
        if (OrderOf(request.Quantities, hasOnlyShunts ? OfPortAlone : WithoutCapacitance) is not { } order)
            return null;
        return KindsOf(netlist) is { } kinds ? new(tape, netlist, tangents, kinds, order) : null;
    }

    private static bool IsAcross(Capacitor capacitor, (int From, int To) port) =>
        (capacitor.From, capacitor.To) == port || (capacitor.To, capacitor.From) == port;

    /// <summary>Null if a formula uses any quantity but some.</summary>
    private static int? OrderOf(Formula[] formulas, string[] allowed)
    {
        int order = TestedOrder;
        foreach (var node in formulas.SelectMany(formula => formula.Root.Nodes()))
        {
            string word = ((node as Syntax.Name)?.Word ?? (node as Syntax.Call)?.Function ?? "").ToLowerInvariant();
            if (Catalogue.Find(word) is not { } entry)
                continue;
            if (!allowed.Contains(entry.Name))
                return null;
            if (entry.Name.EndsWith('N') && int.TryParse(word.AsSpan(1), out int n))
                order = Math.Max(order, n);
        }
        return order <= HighestOrder ? order : null;
    }

    /// <summary>
    /// Follows the port's current from cell to cell. Null if it misses one, or if one is no plain loop.
    /// </summary>
    private static List<CellKind>? KindsOf(Netlist netlist)
    {
        var places = new (Block Block, int[] Copy, int Branch)[netlist.Wiring.Ends.Length];
        foreach (var block in netlist.Blocks)
        {
            if (block is { Cycle: null, IsBridge: false })
                return null;
            foreach (int[] copy in block.Copies)
            {
                for (int b = 0; b < copy.Length; b++)
                    places[copy[b]] = (block, copy, b);
            }
        }
        if (!Array.TrueForAll(netlist.Network.Branches, branch => branch.Law.IsSinusoidal || branch.Law.IsLinear))
            return null;

        var kinds = new Dictionary<(string, (int, int)), CellKind>();
        var path = netlist.Wiring.Inductive.Path(netlist.Port!.Value.From, netlist.Port.Value.To);
        int cells = 0;
        foreach (var leg in path.GroupBy(step => places[step.Edge].Copy))
        {
            Interruption.Poll();
            var pattern = new CellPattern(places[leg.Key[0]].Block, netlist.Network);
            var terminals = (EndsOf(leg.First()).From, EndsOf(leg.Last()).To);
            kinds.TryAdd((pattern.Key, terminals), new(pattern, terminals, []));
            kinds[(pattern.Key, terminals)].Cells.Add(pattern.Inputs);
            cells++;
        }
        bool meetsAll = cells == netlist.Blocks.Sum(block => block.Copies.Count);
        return meetsAll && kinds.Count * CellsPerKind <= cells ? [.. kinds.Values] : null;

        (int From, int To) EndsOf(DirectedEdge step)
        {
            var (from, to) = places[step.Edge].Block.Wiring.Ends[places[step.Edge].Branch];
            return step.Sign > 0 ? (from, to) : (to, from);
        }
    }
}

/// <summary>
/// A Taylor series about an equilibrium at 0. The values are the energy, and the current's coefficients.
/// </summary>
internal sealed class LineLaw<T>(T[] values) : Law<T>(LawTraits.None, values)
    where T : struct, IScalar<T>
{
    public override T Potential(T x) => Values[0] + T.Square(x) * Sum(x, k => Values[k] / (k + 1));

    public override T Current(T x) => x * Sum(x, k => Values[k]);

    public override T Curvature(T x) => Sum(x, k => k * Values[k]);

    public override Law<TOut> With<TOut>(TOut[] newValues) => new LineLaw<TOut>(newValues);

    /// <summary>Σ coefficient(k) x^(k - 1).</summary>
    private T Sum(T x, Func<int, T> coefficient)
    {
        T sum = 0;
        for (int k = Values.Length - 1; k >= 1; k--)
            sum = sum * x + coefficient(k);
        return sum;
    }
}
