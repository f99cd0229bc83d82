namespace Fluxoid.Circuits;

/// <summary>A branch, capacitor or short: the part that it belongs to, and its nodes as written.</summary>
internal readonly record struct Link(int Part, int From, int To);

/// <summary>The two branches that a mutual couples.</summary>
internal readonly record struct BranchPair(int A, int B);

/// <summary>
/// A circuit's nodes, parts and graph, with no values. It is built once, and every circuit made by changing a value
/// shares it for as long as the counts, and the elements that are zero, stay the same.
/// </summary>
internal sealed class Topology
{
    public required Outline Outline { get; init; }
    public required PortDeclaration? PortDeclaration { get; init; }
    public required List<string> NodeNames { get; init; }
    public required Dictionary<string, int> TopNodes { get; init; }
    public required Dictionary<string, Part[]> Elements { get; init; }

    /// <summary>Every copy of a cell.</summary>
    public required List<Part> Cells { get; init; }
    public required List<Link> Branches { get; init; }
    public required List<string> BranchNames { get; init; }
    public required List<Link> Capacitors { get; init; }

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
    /// The node that is named as ground, or -1. It is special only as the place where spare charge goes, and in
    /// exports.
    /// </summary>
    public int Ground => NodeNames.FindIndex(WiringLint.IsGroundName) is >= 0 and int node ? Shorts.Merged(node) : -1;

    public bool Fits(Definition definition, Outline outline) =>
        definition.Port == PortDeclaration && outline.Matches(Outline);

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
