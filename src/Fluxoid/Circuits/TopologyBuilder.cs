using System.Diagnostics;

namespace Fluxoid.Circuits;

/// <summary>
/// Lays out a definition's cells and copies, in the same order as the <see cref="Valuation"/> that made the outline.
/// </summary>
internal sealed class TopologyBuilder(Definition definition, Outline outline)
{
    private const int NoFamily = -1;

    private readonly Dictionary<(int Parent, string Name), int> familyNumbers = [];
    private readonly List<string> nodeNames = [];
    private readonly List<string> branchNames = [];
    private readonly List<Link> branches = [];
    private readonly List<Link> capacitors = [];
    private readonly List<Link> shorts = [];
    private readonly List<int> capacitorOwners = [];
    private readonly List<int> families = [];
    private readonly List<Role> roles = [];
    private readonly List<Part> cells = [];
    private readonly List<BranchPair?> mutuals = [];
    private readonly Dictionary<int, Declaration> sources = [];
    private int nextCount;
    private int nextLeaf;
    private int nextPart;

    public Topology Build()
    {
        var nodes = new Dictionary<string, int>();
        var elements = Place(definition.Elements, "", NoFamily, nodes);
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
            NodeNames = nodeNames,
            TopNodes = nodes,
            Elements = elements,
            Cells = cells,
            Branches = branches,
            BranchNames = branchNames,
            Capacitors = capacitors,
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
        int parent,
        Dictionary<string, int> nodes
    )
    {
        var placed = new Dictionary<string, Part[]>();
        foreach (var element in elements.Where(element => element.Kind != ElementType.Mutual))
        {
            familyNumbers.TryAdd((parent, element.Name), familyNumbers.Count);
            int family = familyNumbers[(parent, element.Name)];
            placed[element.Name] = PlaceCopies(
                element,
                prefix + element.Name,
                family,
                Node(element.From),
                Node(element.To)
            );
        }
        foreach (var element in elements.Where(element => element.Kind == ElementType.Mutual))
            mutuals.Add(PlaceMutual(element, prefix + element.Name, placed));
        return placed;

        int Node(string name)
        {
            if (!nodes.ContainsKey(name))
                nodes[name] = NewNode(prefix + name);
            return nodes[name];
        }
    }

    private int NewNode(string name)
    {
        nodeNames.Add(name);
        return nodeNames.Count - 1;
    }

    private Part[] PlaceCopies(Declaration element, string path, int family, int first, int last)
    {
        var copies = new Part[outline.Counts[nextCount++]];
        if (first == last && copies.Length == 1)
            throw element.Place.Error($"{path} has both ends on node '{element.From}'; give it two different nodes");
        for (int copy = 1, from = first; copy <= copies.Length; copy++)
        {
            Interruption.Poll();
            string name = Part.PathOf(path, copy, copies.Length);
            int to = copy == copies.Length ? last : NewNode(name + ".end");
            copies[copy - 1] = PlaceCopy(element, name, family, new(nextPart++, from, to));
            from = to;
        }
        return copies;
    }

    private Part PlaceCopy(Declaration element, string path, int family, Link link)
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
                family,
                new() { [cell.Port.From] = link.From, [cell.Port.To] = link.To }
            );
        }
        else
            ownBranch = PlaceLeaf(element, path, family, link);

        var part = new Part(link.Part, path, element.Kind, link.From, link.To)
        {
            Branches = firstBranch..branches.Count,
            Capacitors = firstCapacitor..capacitors.Count,
            Shorts = firstShort..shorts.Count,
            Elements = inner,
            Branch = ownBranch,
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
