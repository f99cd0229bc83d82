using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>An offset charge, in Cooper pairs.</summary>
internal readonly record struct NodeCharge(int Node, Term Charge);

/// <summary>A topology with a term for every value.</summary>
internal sealed record Netlist
{
    public required Topology Topology { get; init; }
    public required Network<Term> Network { get; init; }
    public required Capacitances Capacitances { get; init; }
    public required NodeCharge[] OffsetCharges { get; init; }

    /// <summary>One for each lossy copy and kind, unless the element vanished or is shorted.</summary>
    public required Loss[] Losses { get; init; }

    public required TransmissionLine[] Lines { get; init; }
    public required DriveTone[] Drives { get; init; }

    /// <summary>The baths' kT/h.</summary>
    public required Term Temperature { get; init; }

    /// <summary>The branches with their own inductances, before the mutuals were folded in.</summary>
    public required Branch<Term>[] Uncoupled { get; init; }
    public required List<Mutual> Mutuals { get; init; }
    public required Copies Copies { get; init; }

    /// <summary>The flux in series with a part, between the nodes that stand for its own.</summary>
    public required Func<Part, Term> FluxOf { get; init; }
    public required ParameterScope Parameters { get; init; }
    public required Findings Findings { get; init; }

    /// <summary>Each knob's unit, and the value that it found.</summary>
    public required Dictionary<Knob, Value> Knobs { get; init; }

    /// <summary>Pairs of nodes that are of one element, though no branch joins them.</summary>
    public (int From, int To)[] Ties { get; init; } = [];

    /// <summary>For a netlist that holds only some of the topology's branches, each one's number there.</summary>
    public int[]? Origins { get; init; }

    public Wiring Wiring => Network.Wiring;
    public List<Block> Blocks => Wiring.Blocks(Copies);
    public Capacitor[] Capacitors => Capacitances.All;
    public (int From, int To)? Port => Topology.Port;
    public bool HasJoinedPort => Port is { } port && Wiring.Inductive.Joins(port.From, port.To);

    /// <summary>
    /// Whether it has lines, resistors or feeds, which its inductances and capacitances do not describe.
    /// </summary>
    public bool IsOpenOrDistributed => Lines.Length > 0 || Array.Exists(Losses, loss => loss.IsOhmic);

    /// <summary>Whether its modes decay. Quasiparticles count only in t1.</summary>
    public bool IsDamped => Array.Exists(Losses, loss => loss.Kind != LossKind.Quasiparticle);

    public Loss[] Feeds => Array.FindAll(Losses, loss => loss.Kind == LossKind.Feed);

    /// <summary>Whether the port has both an inductance and a capacitance, and so a frequency.</summary>
    public bool HasOscillator => HasJoinedPort && Capacitors.Length > 0;

    /// <summary>What looks like a mistake in the circuit. Every call that uses the circuit reports these.</summary>
    public IEnumerable<Warning> Warnings => Topology.Warnings.Concat(Findings.Warnings.Values);

    /// <summary>The network of a netlist whose values are all constant.</summary>
    public Network<Real> Nominal() => Network.Map<Real>(term => term.Value);

    /// <summary>The number here of one of the topology's branches; negative if it is left out.</summary>
    public int PlaceOf(int branch) => Origins is null ? branch : Array.BinarySearch(Origins, branch);

    public string NameAll(IEnumerable<int> branches) => Topology.NameAll(branches.Select(b => Origins?[b] ?? b));

    /// <summary>The port, which must be inductively joined.</summary>
    public (int From, int To) JoinedPort(string purpose)
    {
        if (Port is null && Topology.PortDeclaration is not null)
            throw new InputException($"{purpose} needs a port, and a zero inductance shorts it");
        var (from, to) = Port
            ?? throw new InputException($"{purpose} needs a port; add 'port: [A, B]' to the file, or give --port A,B");
        if (HasJoinedPort)
            return (from, to);
        throw new InputException(
            $"{purpose} needs the port's nodes to be joined by inductive elements, but {Side(from)} and {Side(to)}"
        );

        string Side(int node)
        {
            string names = NameAll(
                Wiring.Inductive.Edges.Where(b => Wiring.Inductive.Joins(Wiring.Ends[b].From, node))
            );
            return $"{Topology.NodeNames[node]} reaches {(names == "" ? "none" : "only " + names)}";
        }
    }

    public Netlist With(Network<Term> network, Capacitor[] capacitors, NodeCharge[] offsetCharges) =>
        this with
        {
            Network = network,
            Capacitances = new(network.Wiring, capacitors),
            OffsetCharges = offsetCharges,
        };

    /// <summary>The circuit of some branches alone, in order, with each node replaced by another.</summary>
    public Netlist Some(int[] branches, int[] nodes)
    {
        var kept = branches.Map(b =>
            Network.Branches[b] with
            {
                From = nodes[Wiring.Ends[b].From],
                To = nodes[Wiring.Ends[b].To],
            }
        );
        var pairs = Wiring.Coupled.Map(pair => new BranchPair(Among(pair.A), Among(pair.B)));
        int[] couplings = Arrays.Where(pairs.Length, c => pairs[c] is { A: >= 0, B: >= 0 });
        var wiring = new Wiring(
            Wiring.Nodes,
            kept.Map(branch => (branch.From, branch.To)),
            branches.Map(b => Wiring.Roles[b]),
            branches.Map(b => Wiring.Families[b]),
            couplings.Map(c => pairs[c])
        );
        return this with { Network = new(wiring, kept, couplings.Map(c => Network.Couplings[c])), Origins = branches };

        int Among(int branch) => Array.BinarySearch(branches, branch);
    }

    /// <summary>The same circuit with each value of its Hamiltonian and its baths replaced.</summary>
    public Netlist Map(Converter<Term, Term> convert) =>
        With(
            Network.Map(convert),
            Capacitors.Map(capacitor =>
                capacitor with
                {
                    Capacitance = convert(capacitor.Capacitance),
                    Flux = convert(capacitor.Flux),
                }
            ),
            OffsetCharges.Map(offset => offset with { Charge = convert(offset.Charge) })
        ) with
        {
            Losses = Losses.Map(loss => loss with { Strength = convert(loss.Strength), Gap = convert(loss.Gap) }),
            Lines = Lines.Map(line => line with { Delay = convert(line.Delay) }),
            Temperature = convert(Temperature),
        };
}
