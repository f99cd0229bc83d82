namespace Fluxoid.Circuits;

/// <summary>
/// A way to a node. A cell can reach the ground both by its name and through a terminal, and only the latter way
/// passes the cell's flux and carries its current.
/// </summary>
/// <param name="Node">The node.</param>
/// <param name="Depth">For the ground, how deep in cells it was named; 0 for any other node.</param>
internal readonly record struct Wire(int Node, int Depth = 0);

/// <summary>A branch, capacitor or short: the part that it belongs to, and its nodes as written.</summary>
internal readonly record struct Link(int Part, (Wire From, Wire To) Wires)
{
    public int From => Wires.From.Node;
    public int To => Wires.To.Node;

    public void Deconstruct(out int part, out int from, out int to) => (part, from, to) = (Part, From, To);
}

/// <summary>The two branches that a mutual couples.</summary>
internal readonly record struct BranchPair(int A, int B);

/// <summary>
/// A circuit's nodes, parts and graph, with no values. It is built once, and every circuit made by changing a value
/// shares it for as long as the counts, and the elements that are zero, stay the same.
/// </summary>
internal sealed record Topology
{
    public required Outline Outline { get; init; }
    public required PortDeclaration? PortDeclaration { get; init; }
    public required GroundDeclaration? GroundDeclaration { get; init; }
    public required List<string> NodeNames { get; init; }
    public required Dictionary<string, int> TopNodes { get; init; }
    public required Dictionary<string, Part[]> Elements { get; init; }

    /// <summary>Every copy of a cell.</summary>
    public required List<Part> Cells { get; init; }
    public required List<Link> Branches { get; init; }
    public required List<string> BranchNames { get; init; }
    public required List<Link> Capacitors { get; init; }

    /// <summary>The resistors and feeds, by the numbers of their parts.</summary>
    public required Dictionary<int, Link> Resistors { get; init; }

    /// <summary>For each capacitor, the branch whose own capacitance it is, or -1.</summary>
    public required List<int> CapacitorOwners { get; init; }

    /// <summary>Each mutual's branches; null if one of its inductors is zero, and so is no branch.</summary>
    public required List<BranchPair?> Mutuals { get; init; }
    public required Shorts Shorts { get; init; }
    public required Wiring Wiring { get; init; }

    /// <summary>The port's nodes; null if there is no port, or a short joins them.</summary>
    public required (int From, int To)? Port { get; init; }

    /// <summary>What looks like a mistake in the wiring.</summary>
    public IReadOnlyList<Warning> Warnings => field ??= [.. WiringLint.Of(this)];

    /// <summary>
    /// The node that the file declares as ground, else one with a ground's name, else -1. Spare charge goes there.
    /// </summary>
    public int Ground => WrittenGround is >= 0 and int node ? Shorts.Merged(node) : -1;

    public int WrittenGround =>
        GroundDeclaration is { } ground ? TopNodes[ground.Node] : NodeNames.FindIndex(WiringLint.IsGroundName);

    public bool Fits(Definition definition, Outline outline) =>
        definition.Port == PortDeclaration && definition.Ground == GroundDeclaration && outline.Matches(Outline);

    /// <summary>The branches' names as a user would list them, with each family of copies named once.</summary>
    public string NameAll(IEnumerable<int> branches) =>
        Text.List(
            branches.DistinctBy(b => Wiring.Families[b]).Select(b => KnobPanel.Unindexed(BranchNames[b])).Distinct()
        );

    public static int NodeIn(Dictionary<string, int> nodes, string name, Place place) =>
        nodes.TryGetValue(name, out int node)
            ? node
            : throw place.Error($"no element touches node '{name}'{Text.Suggest(name, nodes.Keys)}");
}
