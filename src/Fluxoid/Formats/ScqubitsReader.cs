using System.Text.RegularExpressions;
using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>
/// Reads scqubits' branch lists. Its branch phase is phase(second) - phase(first), so each branch's nodes are swapped.
/// </summary>
internal sealed partial class ScqubitsReader
{
    /// <summary>A line's fields are its type, two numbers, and from here on its values.</summary>
    private const int FirstValue = 3;

    /// <summary>Stands for the infinite charging energy of a zero capacitance.</summary>
    private const string NoCapacitance = "0 fF";

    private readonly OrderedDictionary<string, Formula> parameters = [];
    private readonly List<Declaration> branches = [];
    private readonly List<Declaration> mutuals = [];
    private readonly List<(int From, int To)> ends = [];

    /// <summary>The line being read.</summary>
    private Place place;

    /// <summary>What a value may be written as, besides an energy.</summary>
    private enum Natural
    {
        Inductance,
        CurrentOrInductance,
        Capacitance,
    }

    public static bool Recognises(string text)
    {
        var lines = LinesOf(text).Select(line => line.Split('#')[0].Trim().Trim('\uFEFF'));
        string? first = lines.FirstOrDefault(line =>
            line is not ("" or "---" or ['`', '`', '`', ..]) && !NodeCount().IsMatch(line)
        );
        return first is not null && (Heading().IsMatch(first) || BranchLine().IsMatch(first));

        static IEnumerable<string> LinesOf(string text)
        {
            using var reader = new StringReader(text);
            while (reader.ReadLine() is { } line)
                yield return line;
        }
    }

    public static Definition Read(string text, string source)
    {
        var reader = new ScqubitsReader();
        foreach (var (i, line) in TextFile.Tidy(text, source).Split('\n').Index())
        {
            reader.place = new(source, i + 1, 1);
            reader.ReadLine(Parser.Normalize(line.Split('#')[0]));
        }
        if (reader.branches.Count == 0)
            throw new Place(source, 1).Error("the file has no branches");
        reader.RefuseUnvaluedNames();
        reader.RewriteZeroCapacitances();
        reader.AddFluxes();
        var charges = new ScqubitsCharges([.. reader.ends], reader.IsInductor, reader.IsInductive);
        var offsets = reader.AddCharges(charges);
        return new(null, reader.parameters, [], null, [.. reader.branches, .. reader.mutuals], offsets)
        {
            WhyNoParameter = name =>
                charges.Doubt is { } doubt && ChargeName().IsMatch(name)
                    ? $"{doubt}; convert the file, and give it offset_charges"
                    : null,
        };
    }

    /// <summary>1 for JJ, 2 for JJ2, and so on; 0 for any other type.</summary>
    private static int HarmonicsOf(string type)
    {
        if (!type.StartsWith("JJ", StringComparison.Ordinal))
            return 0;
        if (type == "JJ")
            return 1;
        return int.TryParse(type.AsSpan(2), out int harmonics) && harmonics is > 0 and <= Limits.Harmonics
            ? harmonics
            : 0;
    }

    private void ReadLine(string line)
    {
        if (line is "" or "---" or "..." || Heading().IsMatch(line) || NodeCount().IsMatch(line))
            return;
        var match = BranchLine().Match(line);
        if (!match.Success || match.Groups[2].Value.Contains('['))
            throw place.Error(
                $"expected one branch on the line, as in '- [JJ, 0, 1, 10, 0.2]', not {Text.Quote(line)}"
            );
        string[] fields = match
            .Groups[1]
            .Value.Trim()
            .TrimEnd(',')
            .Split(',')
            .Map(field => field.Trim().Trim('"', '\'', '“', '”'));

        string type = fields[0].ToUpperInvariant();
        int harmonics = HarmonicsOf(type);
        if (harmonics == 0 && type is not ("C" or "L" or "ML"))
            throw place.Error($"unknown branch type '{fields[0]}'; the types are C, L, JJ, JJ2, JJ3, ... and ML");
        RefuseWrongCount(type, fields, harmonics + 1);

        int first = Number(fields[1]);
        int second = Number(fields[2]);
        if (type == "ML")
            AddMutual(first, second, fields[FirstValue]);
        else if (type == "L")
            AddBranch(ElementType.Inductor, first, second, [("EL", Energy(fields[FirstValue], Natural.Inductance))]);
        else if (type == "C")
            AddBranch(ElementType.Capacitor, first, second, [("EC", Energy(fields[FirstValue], Natural.Capacitance))]);
        else
            AddBranch(ElementType.Junction, first, second, JunctionValues(fields[FirstValue..], harmonics));
    }

    /// <summary>Fields after the values must be named ones, which scqubits keeps as notes.</summary>
    private void RefuseWrongCount(string type, string[] fields, int values)
    {
        int needed = FirstValue + values;
        if (fields.Length == needed || (fields.Length > needed && fields[needed].Contains('=')))
            return;
        string numbers = type == "ML" ? "branch" : "node";
        string wanted = values == 1 ? "1 value" : $"{values} values, the last being ECJ";
        string advice = fields.Length > needed ? "; write decimals with a point, not a comma" : "";
        throw place.Error(
            $"a {type} branch takes two {numbers} numbers and {wanted}, but this has {fields.Length - 1} fields{advice}"
        );
    }

    private int Number(string field) =>
        int.TryParse(field, out int number) && number is >= 0 and <= Limits.Elements
            ? number
            : throw place.Error($"'{field}' is not a node or branch number");

    private List<(string, Formula)> JunctionValues(string[] fields, int harmonics)
    {
        List<(string, Formula)> values =
        [
            .. Arrays.Fill(harmonics, k =>
                (k == 0 ? "EJ" : $"EJ{k + 1}", Energy(fields[k], Natural.CurrentOrInductance))
            ),
        ];
        values.Add(("EC", Energy(fields[harmonics], Natural.Capacitance)));

        // A negative junction needs a harmonic, if only a zero one.
        bool isNegative = fields[0].Split('=')[^1].TrimStart().StartsWith('-');
        if (harmonics == 1 && isNegative)
            values.Add(("EJ2", Formula.Parse("0", place)));
        return values;
    }

    private void AddBranch(ElementType type, int first, int second, List<(string, Formula)> values)
    {
        branches.Add(type.Declare($"B{branches.Count}", "", new(Text.Exact(second), Text.Exact(first)), values, place));
        ends.Add((first, second));
    }

    private void AddMutual(int first, int second, string energy)
    {
        var inductance = Formula.Parse($"(Phi0 / (2 pi))^2 / ({Energy(energy, Natural.Inductance).Source})", place);
        mutuals.Add(
            ElementType.Mutual.Declare(
                $"ML{mutuals.Count}",
                "",
                new($"B{first}", $"B{second}"),
                [("M", inductance)],
                place
            )
        );
    }

    /// <summary>
    /// A field as an energy. Named values become parameters in GHz, whatever unit they were written in. Only a zero
    /// capacitance, which has no such energy, stays a capacitance.
    /// </summary>
    private Formula Energy(string field, Natural natural)
    {
        string[] sides = field.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides.Length == 1 && Parser.IsName(field))
            return Formula.Parse(field, place);
        var value = InGigahertz(Formula.Parse(sides[^1], place), natural) is { } energy
            ? Formula.Of(energy, Units.GHz) with
            {
                Place = place,
            }
            : Formula.Parse(NoCapacitance, place);
        if (sides.Length == 1)
            return value;

        string name = CircuitReader.ParameterName(sides[0], place);
        if (!parameters.TryAdd(name, value) && parameters[name].Source != value.Source)
            throw place.Error(
                $"{name} already has another value on line {parameters[name].Place.Line}; use a new name"
            );
        return Formula.Parse(name, place);
    }

    /// <summary>Null for a zero capacitance.</summary>
    private static double? InGigahertz(Formula written, Natural natural)
    {
        var (term, unit) = new Binder().Bind(written);
        var dimension = unit.Dimension;
        if (dimension == Dimension.None || dimension == Dimension.Energy)
            return term.Value;
        if (dimension == Dimension.Current && natural == Natural.CurrentOrInductance)
            return term.Value;
        if (dimension != (natural == Natural.Capacitance ? Dimension.Capacitance : Dimension.Inductance))
            throw written.Error(
                $"{Units.Describe(unit)} does not fit here; values go by position, so check their order"
            );
        if (natural == Natural.Capacitance && term.IsZero)
            return null;

        double energy = (natural == Natural.Capacitance ? Units.ChargingTimesCapacitance : 1) / term.Value;
        return double.IsFinite(energy) ? energy : throw written.Error("the value cannot be zero");
    }

    private void RefuseUnvaluedNames()
    {
        foreach (var formula in branches.Concat(mutuals).SelectMany(element => element.Values.Values))
        {
            if (formula.Names.FirstOrDefault(name => name != "Phi0" && !parameters.ContainsKey(name)) is { } name)
                throw formula.Place.Error($"'{name}' is never given a value; write '{name}=10' at one of its uses");
        }
    }

    /// <summary>A name may be used before it has its value, so this waits until the whole file is read.</summary>
    private void RewriteZeroCapacitances()
    {
        foreach (var values in branches.Select(branch => branch.Values))
        {
            if (!values.TryGetValue("EC", out var charging))
                continue;
            if (parameters.GetValueOrDefault(charging.Source, charging).Source != NoCapacitance)
                continue;
            values.Remove("EC");
            values["C"] = charging;
        }
    }

    private bool IsInductor(int branch) => branches[branch].Kind == ElementType.Inductor;

    private bool IsInductive(int branch) => branches[branch].Kind != ElementType.Capacitor;

    /// <summary>
    /// Adds the parameters ng1, ng2, ..., and gives the nodes' offsets. scqubits adds its offsets to the charges, and
    /// we subtract ours. One whose name the file has taken stays at zero.
    /// </summary>
    private OrderedDictionary<string, Formula> AddCharges(ScqubitsCharges charges)
    {
        var sums = new SortedDictionary<int, string>();
        foreach (var (i, shares) in charges.Shares.Index())
        {
            string name = $"ng{i + 1}";
            if (!parameters.TryAdd(name, Formula.Parse("0")))
                continue;
            foreach (var (node, sign) in shares)
            {
                sums[node] = sums.TryGetValue(node, out string? earlier)
                    ? $"{earlier} {(sign > 0 ? '-' : '+')} {name}"
                    : $"{(sign > 0 ? "-" : "")}{name}";
            }
        }
        return new(sums.Select(sum => KeyValuePair.Create(Text.Exact(sum.Key), Formula.Parse(sum.Value))));
    }

    private void AddFluxes()
    {
        if (!branches.Exists(branch => branch.Kind == ElementType.Junction))
            return;
        foreach (var (i, branch) in ScqubitsClosures.Of([.. ends], IsInductive).Index())
        {
            string name = $"Phi{i + 1}";
            if (!parameters.TryAdd(name, Formula.Parse("0 Phi0")))
                throw parameters[name].Place.Error($"{name} is the name of a flux; give the value another");
            branches[branch].Values["flux"] = Formula.Parse(name, branches[branch].Place);
        }
    }

    /// <summary>A list item in brackets, and whatever follows it.</summary>
    [GeneratedRegex(@"^-\s*\[([^\]]*)\](.*)$")]
    private static partial Regex BranchLine();

    [GeneratedRegex(@"^[""']?branches[""']?\s*:$", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^ng\d+$")]
    private static partial Regex ChargeName();

    /// <summary>The line that older files start with.</summary>
    [GeneratedRegex(@"^nodes\s*:\s*\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex NodeCount();
}
