using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>Lays out a definition's cells and copies, turning the knobs and checking each value.</summary>
internal sealed class NetlistBuilder
{
    private readonly Definition definition;
    private readonly KnobPanel knobs;
    private readonly ParameterScope parameters;
    private readonly Dictionary<Declaration, Dictionary<string, Term>> bound = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(int Parent, string Name), int> familyNumbers = [];
    private readonly List<Branch<Term>> branches = [];
    private readonly List<Capacitor> capacitors = [];
    private readonly List<string> nodeNames = [], branchNames = [], openCells = [];
    private readonly List<int> families = [];
    private readonly List<Mutual> mutuals = [];
    private readonly Dictionary<Term, Check> checks = [];
    private int parts;

    private NetlistBuilder(Definition definition, IReadOnlyList<Knob> knobs)
    {
        this.definition = definition;
        this.knobs = new(knobs);
        parameters = new(definition.Parameters, this.knobs);
    }

    public static Netlist Build(Definition definition, IReadOnlyList<Knob> knobs)
    {
        var builder = new NetlistBuilder(definition, knobs);
        builder.RefuseHugeCircuit();
        var nodes = new Dictionary<string, int>();
        var elements = builder.Place(definition.Elements, "", -1, nodes);
        foreach (var knob in knobs.Where(knob => !builder.knobs.Turned.ContainsKey(knob)))
        {
            int dot = knob.Name.LastIndexOf('.');
            if (dot > 0) Netlist.Find(elements, knob.Name[..dot], cause => new(cause));
            throw new InputException(dot > 0 ? $"{knob.Name} cannot be changed for one copy alone"
                : $"there is no parameter '{knob.Name}'{Text.Suggest(knob.Name, definition.Parameters.Keys)}");
        }
        Branch<Term>[] uncoupled = [.. builder.branches];
        var couplings = Mutual.Invert(builder.mutuals, builder.branches, builder.branchNames, builder.Require);
        var netlist = new Netlist
        {
            Network = new(builder.nodeNames.Count, [.. builder.branches], couplings),
            Uncoupled = uncoupled,
            Mutuals = builder.mutuals,
            NodeNames = builder.nodeNames,
            BranchNames = builder.branchNames,
            Families = [.. builder.families],
            CopiesAreAlike = couplings.Length == 0 && !knobs.Any(knob => knob.SplitsCopies),
            Capacitors = builder.capacitors,
            Port = definition.Port is { } port ? (Node(port.From, port.Place), Node(port.To, port.Place)) : null,
            OffsetCharges = [.. definition.OffsetCharges.Select(pair =>
                (Node(pair.Key, pair.Value.Place), builder.parameters.Bind(pair.Value, Unit.None, "an offset charge")))],
            Elements = elements,
            Parameters = builder.parameters,
            Checks = [.. builder.checks.Values],
            Knobs = builder.knobs.Turned,
        };
        if (netlist.Port is var (from, to) && from == to) throw definition.Port!.Place.Error("the port needs two different nodes");
        RefuseOpenSources(netlist, definition);
        return netlist;

        int Node(string name, Place place) =>
            nodes.TryGetValue(name, out int node) ? node : throw place.Error($"no element touches node '{name}'{Text.Suggest(name, nodes.Keys)}");
    }

    private static void RefuseOpenSources(Netlist netlist, Definition definition)
    {
        Graph? graph = null;
        foreach (var (b, branch) in netlist.Network.Branches.Index().Where(pair => pair.Item.Law.Kind == LawKind.Source))
        {
            graph ??= netlist.Network.InductiveGraph();
            if (graph.Piece[branch.From] == graph.Piece[branch.To]) continue;
            throw definition.AllDeclarations.First(element => netlist.BranchNames[b].EndsWith(element.Name, StringComparison.Ordinal)).Place
                .Error($"the current of {netlist.BranchNames[b]} has no way back; join its nodes by inductive elements");
        }
    }

    /// <summary>Counts the copies without making them, and finds cells that hold themselves.</summary>
    private void RefuseHugeCircuit()
    {
        var sizes = new Dictionary<string, double>();
        Size(definition.Elements);

        double Size(IReadOnlyList<Declaration> elements)
        {
            double total = 0;
            foreach (var element in elements)
            {
                if (!sizes.TryGetValue(element.Type, out double each) && definition.Cells.TryGetValue(element.Type, out var cell))
                {
                    if (openCells.Contains(element.Type)) throw element.Place.Error($"cell {element.Type} contains itself: {string.Join(" -> ", openCells)} -> {element.Type}");
                    if (openCells.Count == Limits.Nesting) throw element.Place.Error($"cells are nested more than {Limits.Nesting} deep");
                    openCells.Add(element.Type);
                    sizes[element.Type] = each = Size(cell.Elements);
                    openCells.RemoveAt(openCells.Count - 1);
                }
                total += Math.Max(each, 1) * Math.Max(1, Values(element)["count"].Value);
                if (total > Limits.Elements) throw TooMany(element);
            }
            return total;
        }
    }

    private static InputException TooMany(Declaration element) =>
        element.Place.Error($"with {element.Name} the circuit has more than {Limits.Elements} elements, copies counted, which is the limit");

    /// <summary>A declaration's values by slot, before any knob on them.</summary>
    private Dictionary<string, Term> Values(Declaration element)
    {
        if (bound.TryGetValue(element, out var slots)) return slots;
        slots = bound[element] = new() { ["count"] = 1, ["flux"] = 0 };
        foreach (var (name, formula) in element.Values)
        {
            var key = ElementType.Of(element).Key(name)!;
            slots[key.Slot] = key.Convert(parameters.Bind(formula, key.Unit, $"{name} of {element.Name}"));
        }
        return slots;
    }

    private Dictionary<string, Part[]> Place(IReadOnlyList<Declaration> elements, string prefix, int parent, Dictionary<string, int> nodes)
    {
        var placed = new Dictionary<string, Part[]>();
        foreach (var element in elements.Where(element => ElementType.Of(element) != ElementType.Mutual))
        {
            familyNumbers.TryAdd((parent, element.Name), familyNumbers.Count);
            placed[element.Name] = PlaceCopies(element, prefix + element.Name, familyNumbers[(parent, element.Name)], Node(element.From), Node(element.To));
        }
        foreach (var element in elements.Where(element => ElementType.Of(element) == ElementType.Mutual))
            mutuals.Add(PlaceMutual(element, prefix + element.Name, placed));
        return placed;

        int Node(string name) => nodes.TryGetValue(name, out int node) ? node : nodes[name] = NewNode(prefix + name);
    }

    private int NewNode(string name)
    {
        nodeNames.Add(name);
        return nodeNames.Count - 1;
    }

    private Part[] PlaceCopies(Declaration element, string path, int family, int first, int last)
    {
        var type = ElementType.Of(element);
        var shared = Turn(Values(element), knobs.On(path, type).Where(on => on.Key.Slot is "count" or "flux" && !ActsOnCopies(on.Knob)));
        var place = element.Values.GetValueOrDefault("count")?.Place ?? element.Place;
        if (!shared["count"].IsConstant) throw place.Error($"the count of {path} is a whole number, so it cannot vary smoothly");
        double wanted = shared["count"].Value;
        if (wanted < 1 || Math.Abs(wanted - Math.Round(wanted)) > 1e-9)
            throw place.Error($"the count of {path} must be a whole number from 1, not {Text.Number(wanted)}");
        if (wanted + parts > 2 * Limits.Elements) throw TooMany(element);
        int count = (int)Math.Round(wanted), from = first;
        parts += count;
        if (first == last && count == 1 && type != ElementType.Cell) throw element.Place.Error($"{path} has both ends on node '{element.From}'; give it two different nodes");
        if (count > 1) shared = new(shared) { ["flux"] = shared["flux"] / count };

        return Maths.Fill(count, copy =>
        {
            string indexed = $"{path}[{copy + 1}]", name = count == 1 ? path : indexed;
            var values = Turn(shared, knobs.On(indexed, type).Where(on => on.Key.Slot != "count" && (on.Key.Slot != "flux" || ActsOnCopies(on.Knob))));
            int start = from, end = from = copy == count - 1 ? last : NewNode($"{indexed}.end");
            var (firstBranch, firstCapacitor) = (branches.Count, capacitors.Count);
            var inner = type == ElementType.Cell ? PlaceCell(element, name, family, start, end, values["flux"]) : null;
            if (inner is null) PlaceElement(element, name, family, start, end, values);
            return new Part(name, type, start, end, firstBranch..branches.Count, firstCapacitor..capacitors.Count, values["flux"], inner);
        });

        static bool ActsOnCopies(Knob knob) => knob.EachCopy || knob.Name[..knob.Name.LastIndexOf('.')].EndsWith(']');
    }

    private Dictionary<string, Term> Turn(Dictionary<string, Term> values, IEnumerable<(Knob Knob, ValueKey Key)> on)
    {
        foreach (var (knob, key) in on)
            values = new(values) { [key.Slot] = key.Convert(knobs.Turn(knob, key.Convert(values.GetValueOrDefault(key.Slot)), key.Unit)) };
        return values;
    }

    private Dictionary<string, Part[]> PlaceCell(Declaration element, string path, int family, int from, int to, Term flux)
    {
        var cell = definition.Cells[element.Type];
        if (from == to) throw element.Place.Error($"{path} has both ends on node '{element.From}'; give it two different nodes");
        var (firstBranch, firstCapacitor) = (branches.Count, capacitors.Count);
        var inner = Place(cell.Elements, path + ".", family, new() { [cell.Port.From] = from, [cell.Port.To] = to });

        // A flux in series with the cell shifts its first terminal, as seen by every branch there.
        for (int b = firstBranch; b < branches.Count; b++) branches[b] = branches[b] with { Flux = branches[b].Flux + Shift(branches[b].From, branches[b].To) };
        for (int c = firstCapacitor; c < capacitors.Count; c++) capacitors[c] = capacitors[c] with { Flux = capacitors[c].Flux + Shift(capacitors[c].From, capacitors[c].To) };
        return inner;

        Term Shift(int first, int second) => first == from ? flux : second == from ? -flux : 0;
    }

    private void PlaceElement(Declaration element, string path, int family, int from, int to, Dictionary<string, Term> values)
    {
        var type = ElementType.Of(element);
        bool inductive = type != ElementType.Capacitor;
        if (values.TryGetValue("C", out var capacitance) && !(inductive && capacitance.IsZero)) capacitors.Add(new(from, to, Positive("C"), values["flux"], inductive ? branches.Count : -1));
        if (!inductive) return;
        if (!values["flux"].IsConstant) Require(new(1 + Term.Abs(values["flux"]), element.Place, () => $"the flux of {path} must be a finite number"));
        branches.Add(new(from, to, type == ElementType.Junction ? Junction()
            : type == ElementType.Nanowire ? Nanowire()
            : type == ElementType.Inductor ? new(LawKind.Inductor, [Positive("EL")])
            : new(LawKind.Source, [values["I"]]), values["flux"]));
        branchNames.Add(path);
        families.Add(family);

        Law<Term> Junction()
        {
            var harmonics = values.Keys.Where(slot => slot.Length > 2 && slot[0] == 'E').ToDictionary(slot => int.Parse(slot[2..], provider: null), slot => values[slot]);
            if (harmonics.Count == 0 || (harmonics.Values.All(value => value.IsZero) && values["EJ"].Value > 0)) return new(LawKind.Junction, [Positive("EJ")]);
            harmonics[1] = values["EJ"];
            Require(new(Term.Sum(harmonics.Values.Select(Term.Abs)), element.Place, () => $"{path} has no Josephson energy; remove it for an open circuit"));
            return new(LawKind.Junction, Maths.Fill(harmonics.Keys.Max(), k => harmonics.GetValueOrDefault(k + 1)));
        }

        Law<Term> Nanowire()
        {
            Require(new(1 - values["transparency"], element.Values["transparency"].Place,
                () => $"the transparency of {path} must be below 1; at 1 its current jumps, so use a value such as 0.9999"));
            return new(LawKind.Nanowire, [Positive("gap"), Positive("transparency")]);
        }

        Term Positive(string slot)
        {
            if (values[slot].Value is > 1e-30 and < 1e30) return values[slot];
            var (key, formula) = element.Values.FirstOrDefault(pair => type.Key(pair.Key)!.Slot == slot);
            if (values[slot].Value is > 0 and < double.PositiveInfinity)
                throw (formula?.Place ?? element.Place).Error($"{key ?? slot} of {path} is absurdly large or small; check its unit");
            Require(new(values[slot], formula?.Place ?? element.Place, () => $"{key ?? slot} of {path} must be above zero; to leave an element out, remove it"));
            return values[slot];
        }
    }

    private Mutual PlaceMutual(Declaration element, string path, Dictionary<string, Part[]> neighbours)
    {
        int a = Inductor(element.From), b = Inductor(element.To);
        if (a == b) throw element.Place.Error($"{path} couples {element.From} to itself; name two different inductors");
        Term full = 1 / Term.Sqrt(branches[a].Law.Values[0] * branches[b].Law.Values[0]);
        Term mutual = Values(element)["M"] * (element.Values.ContainsKey("k") ? full : 1);
        foreach (var (knob, key) in knobs.On(path + "[1]", ElementType.Mutual))
            mutual = key.Name == "k" ? knobs.Turn(knob, mutual / full, key.Unit) * full : knobs.Turn(knob, mutual, key.Unit);
        return new(path, a, b, mutual, element.Place);

        int Inductor(string name) => Netlist.Find(neighbours, name, element.Place.Error) is [var part] && part.Type == ElementType.Inductor
            ? part.Branches.Start.Value : throw element.Place.Error($"{path} must name single inductors, and {name} is not one");
    }

    private void Require(Check check)
    {
        if (!check.Positive.IsConstant) checks.TryAdd(check.Positive, check);
        else if (check.Positive.Value is not (> 0 and < double.PositiveInfinity)) throw check.Place.Error(check.Cause());
    }
}
