using System.Text.RegularExpressions;
using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Reads scqubits' branch lists. Its branch phase is phase(second) - phase(first), so each branch's nodes are swapped.</summary>
internal sealed partial class ScqubitsReader
{
    private readonly OrderedDictionary<string, Formula> parameters = [];
    private readonly List<Declaration> branches = [], mutuals = [];
    private readonly List<(int From, int To)> ends = [];

    public static bool Recognises(string text) =>
        text.Split('\n', '\r').Select(line => line.Split('#')[0].Trim().Trim('\uFEFF')).FirstOrDefault(line => line is not ("" or "---" or ['`', '`', '`', ..]) && !NodeCount().IsMatch(line)) is { } first
        && (Heading().IsMatch(first) || BranchLine().IsMatch(first));

    public static Definition Read(string text, string source)
    {
        var reader = new ScqubitsReader();
        foreach (var (i, whole) in TextFile.Tidy(text, source).Split('\n').Index())
        {
            var place = new Place(source, i + 1, 1);
            string line = Parser.Normalize(whole.Split('#')[0]);
            if (line is "" or "---" or "..." || Heading().IsMatch(line) || NodeCount().IsMatch(line)) continue;
            var match = BranchLine().Match(line);
            if (!match.Success || match.Groups[2].Value.Contains('['))
                throw place.Error($"expected one branch on the line, as in '- [JJ, 0, 1, 10, 0.2]', not {Text.Quote(line)}");
            reader.Add([.. match.Groups[1].Value.Trim().TrimEnd(',').Split(',').Select(field => field.Trim().Trim('"', '\'', '“', '”'))], place);
        }
        if (reader.branches.Count == 0) throw new Place(source, 1).Error("the file has no branches");
        foreach (var formula in reader.branches.Concat(reader.mutuals).SelectMany(element => element.Values.Values))
        {
            foreach (string name in formula.Names.Where(name => name != "Phi0" && !reader.parameters.ContainsKey(name)))
                throw formula.Place.Error($"'{name}' is never given a value; write '{name}=10' at one of its uses");
        }
        reader.AddFluxes();
        return new(null, reader.parameters, [], null, [.. reader.branches, .. reader.mutuals], []);
    }

    private void Add(string[] fields, Place place)
    {
        string type = fields[0].ToUpperInvariant();
        int harmonics = type == "JJ" ? 1 : type.StartsWith("JJ", StringComparison.Ordinal) && int.TryParse(type.AsSpan(2), out int n) && n is > 0 and <= Limits.Harmonics ? n : 0;
        if (harmonics == 0 && type is not ("C" or "L" or "ML")) throw place.Error($"unknown branch type '{fields[0]}'; the types are C, L, JJ, JJ2, JJ3, ... and ML");
        int values = harmonics + 1;
        if (fields.Length < 3 + values || fields.Skip(3 + values).Take(1).Any(extra => !extra.Contains('=')))
        {
            throw place.Error($"a {type} branch takes two {(type == "ML" ? "branch" : "node")} numbers and {values} value{(values > 1 ? "s, the last being ECJ" : "")}, but this has {fields.Length - 1} fields"
                + (fields.Length > 3 + values ? "; write decimals with a point, not a comma" : ""));
        }
        int first = Index(fields[1]), second = Index(fields[2]);
        if (type == "ML")
        {
            mutuals.Add(ElementType.Mutual.Declare($"ML{mutuals.Count}", "", $"B{first}", $"B{second}",
                [("M", Formula.Parse($"(Phi0 / (2 pi))^2 / ({Energy(fields[3], 'H', place).Source})", place))], place));
            return;
        }
        List<(string Key, Formula Value)> given = type == "L" ? [("EL", Energy(fields[3], 'H', place))]
            : [.. Enumerable.Range(1, harmonics).Select(k => (k == 1 ? "EJ" : $"EJ{k}", Energy(fields[2 + k], 'A', place))), ("EC", Energy(fields[3 + harmonics], 'F', place))];

        // A junction of either sign needs a harmonic, if only a zero one.
        if (harmonics == 1 && fields[3].Split('=')[^1].TrimStart().StartsWith('-')) given.Add(("EJ2", Formula.Parse("0", place)));
        var element = type == "L" ? ElementType.Inductor : type == "C" ? ElementType.Capacitor : ElementType.Junction;
        branches.Add(element.Declare($"B{branches.Count}", "", Text.Exact(second), Text.Exact(first), given, place));
        ends.Add((first, second));

        int Index(string field) => int.TryParse(field, out int index) && index is >= 0 and <= Limits.Elements ? index : throw place.Error($"'{field}' is not a node or branch number");
    }

    /// <summary>A field as an energy. Named values become parameters in GHz, whatever unit they were written in.</summary>
    private Formula Energy(string field, char natural, Place place)
    {
        string[] sides = field.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides.Length == 1 && Parser.IsName(field)) return Formula.Parse(field, place);
        var written = Formula.Parse(sides[^1], place);
        var (term, unit) = new Binder().Bind(written);
        double energy = unit.Dimension == Dimension.None || unit.Dimension == Dimension.Energy || (natural == 'A' && unit.Dimension == Dimension.Current) ? term.Value
            : natural != 'F' && unit.Dimension == Dimension.Inductance ? 1 / term.Value
            : natural == 'F' && unit.Dimension == Dimension.Capacitance ? Units.ChargingTimesCapacitance / term.Value
            : throw written.Error($"{Units.Describe(unit)} does not fit here; values go by position, so check their order");
        if (!double.IsFinite(energy)) throw written.Error("the value cannot be zero");
        var value = Formula.Of(energy, Units.GHz) with { Place = place };
        if (sides.Length == 1) return value;
        string name = CircuitReader.ParameterName(sides[0], place);
        if (!parameters.TryAdd(name, value) && parameters[name].Source != value.Source)
            throw place.Error($"{name} already has another value on line {parameters[name].Place.Line}; use a new name");
        return Formula.Parse(name, place);
    }

    private void AddFluxes()
    {
        if (!branches.Exists(branch => branch.Type == ElementType.Junction.Name)) return;
        foreach (var (i, branch) in Closures([.. ends], b => branches[b].Type != ElementType.Capacitor.Name).Index())
        {
            string name = $"Phi{i + 1}";
            if (!parameters.TryAdd(name, Formula.Parse("0 Phi0"))) throw parameters[name].Place.Error($"{name} is the name of a flux; give the value another");
            branches[branch].Values["flux"] = Formula.Parse(name, branches[branch].Place);
        }
    }

    /// <summary>
    /// The branches that scqubits puts Φ1, Φ2, ... on. It prunes dangling nodes, grows a tree layer by layer from each piece's
    /// lowest node, joining each node to its lowest neighbour in the layer before by the first branch listed, and takes the rest in order.
    /// </summary>
    public static List<int> Closures((int From, int To)[] ends, Func<int, bool> isInductive)
    {
        var graph = new Graph(ends.Max(end => Math.Max(end.From, end.To)) + 1, ends, Enumerable.Range(0, ends.Length).Where(isInductive));
        var live = graph.Edges.ToHashSet();
        var loose = new Stack<int>(Enumerable.Range(1, graph.Nodes - 1));
        while (loose.TryPop(out int node))
        {
            if (node == 0 || graph.Leaving(node).FindAll(stride => live.Contains(stride.Edge)) is not [var only]) continue;
            live.Remove(only.Edge);
            loose.Push(graph.Head(only));
        }
        graph = new(graph.Nodes, ends, live.Order());
        int[] layer = new int[graph.Nodes];
        foreach (int node in graph.Order.Where(node => !graph.IsRoot(node)))
        {
            layer[node] = layer[graph.Tail(graph.Arrival[node])] + 1;
        }
        foreach (int node in graph.Order.Where(node => !graph.IsRoot(node)))
            live.Remove(graph.Leaving(node).Where(stride => layer[graph.Head(stride)] == layer[node] - 1).MinBy(stride => (graph.Head(stride), stride.Edge)).Edge);
        return [.. live.OrderBy(edge => (graph.Piece[ends[edge].From], edge))];
    }

    [GeneratedRegex(@"^-\s*\[([^\]]*)\](.*)$")]
    private static partial Regex BranchLine();

    [GeneratedRegex(@"^[""']?branches[""']?\s*:$", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^nodes\s*:\s*\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex NodeCount();
}
