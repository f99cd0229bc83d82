using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// An entry of the dynamic stiffness: its value times left rightᵀ, and the mirror image if the two differ.
/// </summary>
internal readonly record struct WaveEntry(Incidence[] Left, Incidence[] Right)
{
    public bool IsSquare => ReferenceEquals(Left, Right);
}

/// <summary>
/// The unknowns of a circuit's small oscillations, and where each element enters their symmetric matrix D(f). They are
/// the nodes' phases above the ground, and two waves in each line, numbered so that the matrix has a narrow band.
/// </summary>
internal sealed class WaveLayout
{
    /// <summary>The size times the squared band, at which one factorisation takes about a second.</summary>
    private const double MostWork = 3e8;

    private readonly Netlist netlist;
    private readonly int[] number;
    private readonly OrderedDictionary<(int From, int To), int> lumped = [];

    public WaveLayout(Netlist netlist)
    {
        this.netlist = netlist;
        var wiring = netlist.Wiring;
        foreach (var (from, to, _) in Elements(new Term[wiring.Ends.Length]))
            lumped.TryAdd(Sorted(from, to), lumped.Count);
        number = Number();
        Size = number.Max() + 1;
        Entries =
        [
            .. lumped.Keys.Select(ends => Square(Row(ends.From, ends.To))),
            .. wiring.Coupled.Select(pair => new WaveEntry(RowOf(pair.A), RowOf(pair.B))),
            .. Enumerable.Range(0, netlist.Lines.Length).SelectMany(LineEntries),
        ];
        Reach = Reaches();
        Band = Reach.Select((last, row) => last - row).Append(0).Max();
        if (Size * Maths.Square(Band) > MostWork)
        {
            throw new NoAnswerException(
                $"the circuit's {Size} nodes are too widely joined for its lines and losses to be solved; a "
                    + "ladder can be of any length, and a grid up to about 130 nodes wide"
            );
        }
    }

    public int Size { get; }
    public int Band { get; }
    public WaveEntry[] Entries { get; }

    /// <summary>For each unknown, the last one that is joined to it or to an earlier one.</summary>
    public int[] Reach { get; }

    public static Admittance<Term> AdmittanceOf(Loss loss) =>
        loss.Kind switch
        {
            LossKind.Inductive => new(new(0, loss.Strength)),
            LossKind.Dielectric => new(default, Capacitance: new(0, -loss.Strength)),
            _ => new(default, loss.Strength),
        };

    /// <summary>A node's unknown; -1 if it is held.</summary>
    public int NumberOf(int node) => number[node];

    /// <summary>The entry that a branch's curvature is added to, unless it is a line.</summary>
    public int EntryOf(int branch) => lumped[Sorted(netlist.Wiring.Ends[branch].From, netlist.Wiring.Ends[branch].To)];

    /// <summary>phase(from) - phase(to) in the unknowns.</summary>
    public Incidence[] Row(int from, int to) => Incidence.Difference(number[from], number[to]);

    public Incidence[] RowOf(int branch) => Row(netlist.Wiring.Ends[branch].From, netlist.Wiring.Ends[branch].To);

    /// <summary>The entries of one line.</summary>
    public IEnumerable<int> EntriesOf(int line) =>
        Enumerable.Range(
            Entries.Length - WaveValues<Real>.EntriesPerLine * (netlist.Lines.Length - line),
            WaveValues<Real>.EntriesPerLine
        );

    /// <summary>The values where the branches have some curvatures.</summary>
    public WaveValues<Term> Values(Term[] curvatures)
    {
        var sums = new Admittance<Term>[lumped.Count];
        foreach (var (from, to, own) in Elements(curvatures))
        {
            ref var sum = ref sums[lumped[Sorted(from, to)]];
            sum = new(
                sum.Stiffness + own.Stiffness,
                sum.Conductance + own.Conductance,
                sum.Capacitance + own.Capacitance
            );
        }
        return new(
            [.. sums, .. netlist.Network.Couplings.Select(coupling => new Admittance<Term>(new(coupling)))],
            netlist.Lines.Map(line => (curvatures[line.Branch] * line.Delay, line.Delay))
        );
    }

    private static (int, int) Sorted(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private static WaveEntry Square(Incidence[] row) => new(row, row);

    private int[] Reaches()
    {
        int[] reach = Arrays.Fill(Size, row => row);
        foreach (var (left, right) in Entries)
        {
            foreach (var (first, last) in left.SelectMany(_ => right, (a, b) => Sorted(a.Coordinate, b.Coordinate)))
                reach[first] = Math.Max(reach[first], last);
        }
        for (int row = 1; row < Size; row++)
            reach[row] = Math.Max(reach[row], reach[row - 1]);
        return reach;
    }

    private IEnumerable<(int From, int To, Admittance<Term> Value)> Elements(Term[] curvatures)
    {
        var wiring = netlist.Wiring;
        foreach (int b in wiring.Inductive.Edges.Except(netlist.Lines.Select(line => line.Branch)))
            yield return (wiring.Ends[b].From, wiring.Ends[b].To, new(new(curvatures[b])));
        foreach (var capacitor in netlist.Capacitors.Where(capacitor => !capacitor.IsOfLine))
            yield return (capacitor.From, capacitor.To, new(default, Capacitance: new(capacitor.Capacitance)));
        foreach (var loss in netlist.Losses.Where(loss => loss.Kind != LossKind.Quasiparticle))
            yield return (loss.From, loss.To, AdmittanceOf(loss));
    }

    /// <summary>The difference of the ends' phases and its wave; then their sum and its wave.</summary>
    private IEnumerable<WaveEntry> LineEntries(int line)
    {
        var (from, to) = netlist.Wiring.Ends[netlist.Lines[line].Branch];
        int ground = netlist.Topology.Ground;
        Incidence[][] phases = [Row(from, to), [.. Row(from, ground), .. Row(to, ground)]];
        foreach (var (parity, phase) in phases.Index())
        {
            Incidence[] wave = [new(number[netlist.Wiring.Nodes + 2 * line + parity], 1)];
            yield return Square(phase);
            yield return new(phase, wave);
            yield return Square(wave);
        }
    }

    /// <summary>
    /// The nodes and then the waves, breadth first from a far end (Cuthill and McKee); -1 for one that is held.
    /// </summary>
    private int[] Number()
    {
        var wiring = netlist.Wiring;
        int ground = Math.Max(0, netlist.Topology.Ground);
        int count = wiring.Nodes + 2 * netlist.Lines.Length;
        List<(int From, int To)> links = [.. lumped.Keys];
        foreach (var (index, line) in netlist.Lines.Index())
        {
            var (from, to) = wiring.Ends[line.Branch];
            int wave = wiring.Nodes + 2 * index;
            links.AddRange([(from, to), (from, wave), (to, wave), (from, wave + 1), (to, wave + 1), (wave, ground)]);
        }
        var held = new Graph(count, [.. links], firstRoot: ground);

        links.AddRange(
            wiring.Coupled.SelectMany(pair =>
                new[] { wiring.Ends[pair.A].From, wiring.Ends[pair.A].To }.Zip([
                    wiring.Ends[pair.B].From,
                    wiring.Ends[pair.B].To,
                ])
            )
        );
        (int From, int To)[] free = [.. links.Where(link => !held.IsRoot(link.From) && !held.IsRoot(link.To))];
        int far = new Graph(count, free).Order.LastOrDefault(node => !held.IsRoot(node));
        int[] numbers = Arrays.Fill(count, _ => -1);
        foreach (
            var (place, node) in new Graph(count, free, firstRoot: far).Order.Where(node => !held.IsRoot(node)).Index()
        )
            numbers[node] = place;
        return numbers;
    }
}
