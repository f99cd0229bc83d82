using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>
/// The nodes that belong to the outside: feeds and resistors, with the lines that they are on, where only capacitors
/// lead to the rest. Behind a small capacitor they are nearly a short, so the levels take them as the ground. What they
/// do then follows from the currents that those capacitors bring.
/// </summary>
internal sealed class Outside
{
    /// <summary>Its equations are solved on the tape, as a dense matrix.</summary>
    private const int MostUnknowns = 60;

    private readonly Netlist netlist;
    private readonly bool[] holds;

    public Outside(Netlist netlist)
    {
        this.netlist = netlist;
        Ground = DegreesOfFreedom.GroundOf(netlist);
        var wiring = netlist.Wiring;
        var ohmic = Array.FindAll(netlist.Losses, loss => loss.IsOhmic);
        var links = wiring.Ends.Concat(ohmic.Select(loss => (loss.From, loss.To)));
        var groups = new Graph(wiring.Nodes, [.. links.Where(link => link.From != Ground && link.To != Ground)]);

        // A line with only a resistor on it is a damped resonator.
        var ofLines = GroupsOf(netlist.Lines.Select(line => wiring.Ends[line.Branch]));
        var ofOthers = GroupsOf(
            Enumerable
                .Range(0, wiring.Ends.Length)
                .Except(netlist.Lines.Select(line => line.Branch))
                .Select(b => wiring.Ends[b])
        );
        var grounded = ohmic.Where(loss => loss.From == Ground || loss.To == Ground).ToList();
        var outer = GroupsOf(grounded.Select(loss => (loss.From, loss.To)))
            .Except(ofLines)
            .Union(GroupsOf(grounded.Where(loss => loss.Kind == LossKind.Feed).Select(loss => (loss.From, loss.To))))
            .Except(ofOthers)
            .ToHashSet();
        holds = groups.Piece.Map(outer.Contains);
        Doors =
        [
            .. netlist.Capacitors.Where(capacitor =>
                IsInner(capacitor.From) ? holds[capacitor.To] : IsInner(capacitor.To) && holds[capacitor.From]
            ),
        ];

        IEnumerable<int> GroupsOf(IEnumerable<(int From, int To)> ends) =>
            ends.SelectMany(end => new[] { end.From, end.To })
                .Where(node => node != Ground)
                .Select(node => groups.Piece[node]);
    }

    public int Ground { get; }

    /// <summary>The capacitors between the outside and a node that is neither it nor the ground.</summary>
    public Capacitor[] Doors { get; }

    /// <summary>The outside alone, with every other node at the ground.</summary>
    private Netlist Alone => field ??= Cut();

    private WaveLayout Layout => field ??= new(Alone);

    public bool Holds(int from, int to) => holds[from] || holds[to];

    /// <summary>The node that the levels take for a node.</summary>
    public int Seen(int node) => holds[node] ? Ground : node;

    public int InnerNodeOf(Capacitor door) => holds[door.From] ? door.To : door.From;

    /// <summary>For each inner node at a door, the phase across two outer nodes as that one swings by 1.</summary>
    public (int Node, Phasor<Term> Phase)[] Transfers(int from, int to, Term frequency)
    {
        if (Layout.Size > MostUnknowns)
            throw new NoAnswerException(
                $"the lines and feeds outside the circuit have over {MostUnknowns} nodes and waves, too many "
                    + "for a lifetime"
            );

        // By reciprocity one solution serves every door.
        var phases = Solve(frequency, Layout.Row(from, to));

        // A capacitor's current is C d²φ/dt².
        Term acceleration = -Term.Square(Math.Tau * frequency);
        return
        [
            .. from door in Doors
            let outer = holds[door.From] ? door.From : door.To
            group acceleration * door.Capacitance * WaveModel.Across(Layout.Row(outer, Ground), phases) by InnerNodeOf(
                door
            ) into same
            select (same.Key, WaveModel.Sum(same)),
        ];
    }

    private bool IsInner(int node) => node != Ground && !holds[node];

    private Netlist Cut()
    {
        int[] nodes = Arrays.Fill(holds.Length, node => holds[node] ? node : Ground);
        var lines = Array.FindAll(netlist.Lines, line =>
            Holds(netlist.Wiring.Ends[line.Branch].From, netlist.Wiring.Ends[line.Branch].To)
        );
        var some = netlist.Some(lines.Map(line => line.Branch), nodes);
        return some.With(
            some.Network,
            [
                .. netlist
                    .Capacitors.Where(c => Holds(c.From, c.To))
                    .Select(c => c with { From = nodes[c.From], To = nodes[c.To] }),
            ],
            []
        ) with
        {
            Lines = Arrays.Fill(lines.Length, number => lines[number] with { Branch = number }),
            Losses = Array.FindAll(netlist.Losses, loss => loss.IsOhmic && Holds(loss.From, loss.To)),
        };
    }

    /// <summary>Gaussian elimination in any order will do, as the loads and feeds damp every leading block.</summary>
    private Phasor<Term>[] Solve(Term frequency, Incidence[] source)
    {
        int size = Layout.Size;
        var values = Layout.Values(Alone.Network.Branches.Map(branch => branch.Law.Strength));
        var entries = new Phasor<Term>[values.Count];
        values.Write(new(frequency), entries);
        var rows = Arrays.Fill(size, _ => new Phasor<Term>[size + 1]);
        foreach (var (entry, value) in Layout.Entries.Zip(entries))
        {
            foreach (var (a, b) in entry.Left.SelectMany(_ => entry.Right, (a, b) => (a, b)))
            {
                rows[a.Coordinate][b.Coordinate] += (Term)(a.Sign * b.Sign) * value;
                if (!entry.IsSquare)
                    rows[b.Coordinate][a.Coordinate] += (Term)(a.Sign * b.Sign) * value;
            }
        }
        foreach (var (coordinate, sign) in source)
            rows[coordinate][size] = new(sign);

        // A wave's own entry vanishes at its line's resonance, so the nodes go first.
        var nodes = Enumerable
            .Range(0, holds.Length)
            .SelectMany(node => Layout.Row(node, Ground))
            .Select(term => term.Coordinate);
        foreach (int k in nodes.Union(Enumerable.Range(0, size)))
        {
            var inverse = new Phasor<Term>(1) / rows[k][k];
            rows[k] = rows[k].Map(entry => inverse * entry);
            foreach (int i in Arrays.Where(size, i => i != k))
                rows[i] = [.. rows[i].Zip(rows[k], (own, pivot) => own - rows[i][k] * pivot)];
        }
        return rows.Map(row => row[size]);
    }
}
