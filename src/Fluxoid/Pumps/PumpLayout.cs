using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>Where one entry's or one branch's value is added in a row of the matrix.</summary>
internal readonly record struct Stamp(int Source, int Column, int Sign);

/// <summary>
/// The unknowns of a driven circuit: those of its <see cref="WaveLayout"/>, as shifts from the equilibrium. They are
/// numbered from the other end, which puts each side branch before the node that it hangs on.
/// </summary>
internal sealed class PumpLayout
{
    /// <summary>At f = 0, det D has a zero of this order for each line's two waves.</summary>
    private const int ZerosOfLine = 3;

    public PumpLayout(Netlist netlist, WaveLayout waves)
    {
        Netlist = netlist;
        Waves = waves;
        Nonlinear = Arrays.Where(netlist.Wiring.Ends.Length, b => netlist.Network.Branches[b].Law.IsNonlinear);
        Rows = Nonlinear.Map(b => Reversed(waves.RowOf(b)));
        Losses = Array.FindAll(netlist.Losses, loss => loss.Kind != LossKind.Quasiparticle);

        LossRows = Losses.Map(RowOf);

        var pieces = netlist.Wiring.Inductive;
        HashSet<int> held =
        [
            .. Arrays.Where(pieces.Nodes, node => waves.NumberOf(node) < 0).Select(node => pieces.Piece[node]),
        ];
        int[] floating = [.. pieces.Roots.Where(root => !held.Contains(pieces.Piece[root]))];
        FreeOrder = 2 * floating.Length - TiesByResistors(held) + ZerosOfLine * netlist.Lines.Length;
        Entries =
        [
            .. waves.Entries.Select(entry =>
                entry.IsSquare ? Square(Reversed(entry.Left)) : new(Reversed(entry.Left), Reversed(entry.Right))
            ),
            .. floating.Select(root => Square(Reversed(Incidence.Difference(waves.NumberOf(root), -1)))),
        ];

        LinearStamps = StampsOf(Entries);
        MixingStamps = StampsOf(Rows.Map(Square));
        Pattern = new(Arrays.Fill(Size, row => LinearStamps[row].Select(stamp => stamp.Column).Append(row).Max()));
    }

    public Netlist Netlist { get; }
    public WaveLayout Waves { get; }
    public int Size => Waves.Size;

    /// <summary>The nonlinear branches, and their phases in the unknowns.</summary>
    public int[] Nonlinear { get; }
    public Incidence[][] Rows { get; }

    /// <summary>Everything through which photons come and go.</summary>
    public Loss[] Losses { get; }
    public Incidence[][] LossRows { get; }

    /// <summary>
    /// The waves' entries. Then comes a spring for each piece that no inductance ties down, which holds its arbitrary
    /// static phase and acts at no other frequency.
    /// </summary>
    public WaveEntry[] Entries { get; }

    /// <summary>
    /// The order of the zero of det D at f = 0, which free static phases make and which is no motion.
    /// </summary>
    public int FreeOrder { get; }

    public Stamp[][] LinearStamps { get; }
    public Stamp[][] MixingStamps { get; }
    public BlockPattern Pattern { get; }

    public Incidence[] Row(int from, int to) => Reversed(Waves.Row(from, to));

    public Incidence[] RowOf(Loss loss) => Row(loss.From, loss.To);

    private static WaveEntry Square(Incidence[] row) => new(row, row);

    private Incidence[] Reversed(Incidence[] row) =>
        row.Map(term => term with { Coordinate = Size - 1 - term.Coordinate });

    /// <summary>
    /// A floating piece has a free phase and a free charge, and each resistive tie takes away one charge.
    /// </summary>
    private int TiesByResistors(HashSet<int> held)
    {
        int[] piece = Netlist.Wiring.Inductive.Piece;
        var tied = new DisjointSets(piece.Length);
        foreach (int each in held)
            tied.Join(held.First(), each);
        int ties = 0;
        foreach (
            var loss in Losses.Where(loss => loss.IsOhmic && tied.Find(piece[loss.From]) != tied.Find(piece[loss.To]))
        )
        {
            tied.Join(piece[loss.From], piece[loss.To]);
            ties++;
        }
        return ties;
    }

    private Stamp[][] StampsOf(WaveEntry[] entries)
    {
        var stamps = Arrays.Fill(Size, _ => new List<Stamp>());
        foreach (var (source, entry) in entries.Index())
        {
            foreach (var (left, right) in entry.Left.SelectMany(_ => entry.Right, (left, right) => (left, right)))
            {
                stamps[left.Coordinate].Add(new(source, right.Coordinate, left.Sign * right.Sign));
                if (!entry.IsSquare)
                    stamps[right.Coordinate].Add(new(source, left.Coordinate, left.Sign * right.Sign));
            }
        }
        return stamps.Map(row => row.ToArray());
    }
}
