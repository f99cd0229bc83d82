using System.Diagnostics;

namespace Fluxoid.Circuits;

/// <summary>
/// Lays out a definition's cells and copies, in the same order as the <see cref="Valuation"/> that made the outline.
/// </summary>
internal sealed class TopologyBuilder(Definition definition, Outline outline)
{
    private const int NoFamily = -1;
    private const int NoRung = -1;

    private readonly Dictionary<(int Parent, string Name), int> familyNumbers = [];
    private readonly List<string> nodeNames = [];
    private readonly List<string> branchNames = [];
    private readonly List<Link> branches = [];
    private readonly List<Link> capacitors = [];
    private readonly List<Link> shorts = [];
    private readonly Dictionary<int, Link> resistors = [];
    private readonly List<int> capacitorOwners = [];
    private readonly List<int> families = [];
    private readonly List<Role> roles = [];
    private readonly List<Part> cells = [];
    private readonly List<BranchPair?> mutuals = [];
    private readonly Dictionary<int, Declaration> sources = [];
    private readonly Dictionary<string, Wire> topWires = [];
    private readonly Dictionary<string, bool> drainingCells = [];
    private int nextCount;
    private int nextLeaf;
    private int nextPart;

    /// <summary>Where a copy lies: its family, how many cells enclose it, and its <see cref="Part.Rung"/>.</summary>
    private readonly record struct Nest(int Family, int Depth, int Rung);

    public Topology Build()
    {
        var elements = Place(definition.Elements, "", new(NoFamily, 0, NoRung), topWires);
        var nodes = topWires.ToDictionary(pair => pair.Key, pair => pair.Value.Node);
        RefuseLooseGround(nodes);
        Debug.Assert(
            nextCount == outline.Counts.Count && nextLeaf == outline.Leaves.Count,
            "Both walks visit the same parts."
        );

        var port = PortIn(nodes);
        var merging = new Shorts(nodeNames.Count, shorts, port);
        (int From, int To)[] ends = [.. branches.Select(link => (merging.Merged(link.From), merging.Merged(link.To)))];
        var coupled = Mutual.CoupledPairs([.. mutuals.OfType<BranchPair>()]);
        var wiring = new Wiring(nodeNames.Count, ends, [.. roles], [.. families], coupled);
        RefuseOpenSources(wiring);
        bool portIsShorted = port is { } written && merging.Merged(written.From) == merging.Merged(written.To);
        return new()
        {
            Outline = outline,
            PortDeclaration = definition.Port,
            GroundDeclaration = definition.Ground,
            NodeNames = nodeNames,
            TopNodes = nodes,
            Elements = elements,
            Cells = cells,
            Branches = branches,
            BranchNames = branchNames,
            Capacitors = capacitors,
            Resistors = resistors,
            CapacitorOwners = capacitorOwners,
            Mutuals = mutuals,
            Shorts = merging,
            Wiring = wiring,
            Port = portIsShorted ? null : port,
        };
    }

    private (int From, int To)? PortIn(Dictionary<string, int> nodes)
    {
        if (definition.Port is not { } port)
            return null;
        int from = Topology.NodeIn(nodes, port.From, port.Place);
        int to = Topology.NodeIn(nodes, port.To, port.Place);
        return from != to ? (from, to) : throw port.Place.Error("the port needs two different nodes");
    }

    private void RefuseLooseGround(Dictionary<string, int> nodes)
    {
        if (definition.Ground is { } ground && !nodes.ContainsKey(ground.Node))
            throw ground.Place.Error(
                $"no element touches the ground, '{ground.Node}'{Text.Suggest(ground.Node, nodes.Keys)}"
            );
    }

    private void RefuseOpenSources(Wiring wiring)
    {
        foreach (var (branch, element) in sources)
        {
            if (!wiring.Inductive.Joins(wiring.Ends[branch].From, wiring.Ends[branch].To))
                throw element.Place.Error(
                    $"the current of {branchNames[branch]} has no way back; join its nodes by inductive elements"
                );
        }
    }

    private Dictionary<string, Part[]> Place(
        IReadOnlyList<Declaration> elements,
        string prefix,
        Nest parent,
        Dictionary<string, Wire> wires
    )
    {
        var placed = new Dictionary<string, Part[]>();
        foreach (var element in elements.Where(element => element.Kind != ElementType.Mutual))
        {
            var nest = parent with { Family = FamilyIn(parent.Family, element.Name) };
            placed[element.Name] = PlaceCopies(
                element,
                prefix + element.Name,
                nest,
                WireTo(element.From),
                WireTo(element.To)
            );
        }
        foreach (var element in elements.Where(element => element.Kind == ElementType.Mutual))
            mutuals.Add(PlaceMutual(element, prefix + element.Name, placed));
        return placed;

        Wire WireTo(string name)
        {
            if (!wires.TryGetValue(name, out var wire))
                wires[name] = wire =
                    name == definition.Ground?.Node ? Ground(name, parent.Depth) : NewNode(prefix + name);
            return wire;
        }
    }

    private int FamilyIn(int parent, string name)
    {
        familyNumbers.TryAdd((parent, name), familyNumbers.Count);
        return familyNumbers[(parent, name)];
    }

    private Wire Ground(string name, int depth)
    {
        if (!topWires.ContainsKey(name))
            topWires[name] = NewNode(name);
        return topWires[name] with { Depth = depth };
    }

    private Wire NewNode(string name)
    {
        nodeNames.Add(name);
        return new(nodeNames.Count - 1);
    }

    /// <summary>Whether an element is a cell from inside which a static current may reach the ground.</summary>
    private bool Drains(Declaration element)
    {
        if (definition.Ground is not { Node: var ground } || element.Kind != ElementType.Cell)
            return false;
        if (drainingCells.TryGetValue(element.Type, out bool known))
            return known;
        var (port, inside) = definition.Cells[element.Type];
        bool seesGround = port.From != ground && port.To != ground;
        return drainingCells[element.Type] = inside.Any(inner => Drains(inner) || (seesGround && IsGrounded(inner)));

        bool IsGrounded(Declaration inner) =>
            inner.Kind.CarriesStaticCurrent && (inner.From == ground || inner.To == ground);
    }

    private Part[] PlaceCopies(Declaration element, string path, Nest nest, Wire first, Wire last)
    {
        bool isTapered = outline.Tapered.Contains(nextCount);
        var copies = new Part[outline.Counts[nextCount++]];
        if (first == last && copies.Length == 1)
            throw element.Place.Error($"{path} has both ends on node '{element.From}'; give it two different nodes");
        bool drains = Drains(element);
        var from = first;
        for (int copy = 1; copy <= copies.Length; copy++)
        {
            Interruption.Poll();
            string name = Part.PathOf(path, copy, copies.Length);
            var to = copy == copies.Length ? last : NewNode(name + ".end");
            var link = new Link(nextPart++, (from, to));

            // Copies that drain differ in current, and tapered ones in value, so none can stand for another.
            var own = drains || isTapered ? nest with { Family = FamilyIn(nest.Family, $"[{copy}]") } : nest;
            if (drains)
                own = own with { Rung = link.Part };
            copies[copy - 1] = PlaceCopy(element, name, own, link);
            from = to;
        }
        return copies;
    }

    private Part PlaceCopy(Declaration element, string path, Nest nest, Link link)
    {
        int firstBranch = branches.Count;
        int firstCapacitor = capacitors.Count;
        int firstShort = shorts.Count;
        Dictionary<string, Part[]>? inner = null;
        int? ownBranch = null;
        if (element.Kind == ElementType.Cell)
        {
            var cell = definition.Cells[element.Type];
            inner = Place(
                cell.Elements,
                path + ".",
                nest with
                {
                    Depth = nest.Depth + 1,
                },
                new() { [cell.Port.From] = link.Wires.From, [cell.Port.To] = link.Wires.To }
            );
        }
        else
            ownBranch = PlaceLeaf(element, path, nest.Family, link);

        var part = new Part(link.Part, path, element.Kind, link.From, link.To)
        {
            Branches = firstBranch..branches.Count,
            Capacitors = firstCapacitor..capacitors.Count,
            Shorts = firstShort..shorts.Count,
            Elements = inner,
            Branch = ownBranch,
            Entry = link.Wires.From,
            Rung = nest.Rung,
        };
        if (inner is not null)
            cells.Add(part);
        return part;
    }

    /// <summary>Returns the inductive branch that the element became, if any.</summary>
    private int? PlaceLeaf(Declaration element, string path, int family, Link link)
    {
        var (role, hasCapacitance) = outline.Leaves[nextLeaf++];
        bool isBranch = role is not (Role.Open or Role.Short);
        if (hasCapacitance)
        {
            capacitors.Add(link);
            capacitorOwners.Add(isBranch ? branches.Count : -1);
        }
        if (element.Kind == ElementType.Resistor || element.Kind == ElementType.Feed)
            resistors[link.Part] = link;
        if (element.Kind == ElementType.Line)
            Ground(
                definition.Ground?.Node
                    ?? throw element.Place.Error(
                        $"{path} is a line, which runs over the ground; name that node with 'ground: NODE'"
                    ),
                0
            );
        if (role == Role.Short)
            shorts.Add(link);
        if (!isBranch)
            return null;
        if (role == Role.Source)
            sources[branches.Count] = element;
        branches.Add(link);
        branchNames.Add(path);
        families.Add(family);
        roles.Add(role);
        return role == Role.Source ? null : branches.Count - 1;
    }

    private BranchPair? PlaceMutual(Declaration element, string path, Dictionary<string, Part[]> neighbours)
    {
        Part first = Inductor(element.From);
        Part second = Inductor(element.To);
        if (first.Number == second.Number)
            throw element.Place.Error($"{path} couples {element.From} to itself; name two different inductors");
        return first.Branch is { } a && second.Branch is { } b ? new(a, b) : null;

        Part Inductor(string name)
        {
            if (Part.Find(neighbours, name, element.Place.Error) is not [var part] || part.Kind != ElementType.Inductor)
                throw element.Place.Error($"{path} must name single inductors, and {name} is not one");
            if (part.Branch is { } branch && roles[branch] != Role.Linear)
                throw element.Place.Error(
                    $"{path} must name linear inductors, and {name} has an Istar; split off its linear part"
                );
            return part;
        }
    }
}
