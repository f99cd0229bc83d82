using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid;

/// <summary>A checked, immutable circuit. Every method is safe to call from several threads.</summary>
public sealed partial class Circuit
{
    /// <summary>
    /// A trip through inner units changes only the last bit, so fewer digits than a double's show the value meant.
    /// </summary>
    private const string TidyDigits = "G14";

    internal Circuit(Definition definition, Knob[] settings, Topology? known = null)
    {
        Definition = definition;
        Settings = settings;
        Netlist = NetlistBuilder.Build(definition, settings, known);
    }

    /// <summary>The circuit's title, if it has one.</summary>
    public string? Name => Definition.Name;

    /// <summary>The parameters, in the file's order.</summary>
    public IReadOnlyList<Parameter> Parameters => field ??= [.. Definition.Parameters.Keys.Select(GetParameter)];

    /// <summary>The elements at the top level, in the file's order.</summary>
    public IReadOnlyList<Element> Elements => field ??= Describe(Definition.Elements, Netlist.Topology.Elements);

    /// <summary>The drives, in the file's order.</summary>
    public IReadOnlyList<Drive> Drives => field ??= [.. Definition.Drives.Select(Describe)];

    /// <summary>The port's two nodes, if there is one.</summary>
    public (string From, string To)? Port => Definition.Port is { } port ? (port.From, port.To) : null;

    /// <summary>The node that every cell sees, if the circuit declares one.</summary>
    public string? Ground => Definition.Ground?.Node;

    /// <summary>
    /// What looks like a mistake in the circuit as written. Every result that uses the circuit repeats these.
    /// </summary>
    public IReadOnlyList<string> Warnings => field ??= new WarningList([.. Netlist.Warnings]);

    internal Definition Definition { get; }

    /// <summary>The values set on one copy alone, which cannot be written into the definition.</summary>
    internal Knob[] Settings { get; }

    internal Netlist Netlist { get; }

    /// <summary>A parameter, or an element's value such as <c>Ja.Ic</c>.</summary>
    public Parameter GetParameter(string name)
    {
        var (term, unit) = Find([name])[0];
        return new(name, Tidy(term.Value / unit.Scale), unit.Name, Definition.DecidesCount(name));
    }

    /// <summary>
    /// Reads a value for a parameter, such as <c>900 nA</c>, into that parameter's unit. A bare number is already in
    /// it.
    /// </summary>
    public double ParseValue(string name, string value) => ValueFor(name, Formula.Parse(value));

    /// <summary>The circuit with a parameter or element value set, in its own unit.</summary>
    public Circuit With(string name, double value) => With([new(name, Text.Exact(value))]);

    /// <summary>The circuit with a parameter or element value set from text such as <c>900 nA</c>.</summary>
    public Circuit With(string name, string value) => With([new(name, value)]);

    /// <summary>The circuit with several values set together; it is checked only once all are.</summary>
    public Circuit With(IEnumerable<KeyValuePair<string, string>> values)
    {
        var changes = values
            .Select(pair => (Name: Parser.Normalize(pair.Key), Formula: Formula.Parse(pair.Value)))
            .ToArray();
        var changed = Definition;
        var knobs = Settings.ToList();
        foreach (var ((name, formula), current) in changes.Zip(Find(changes.Map(change => change.Name))))
        {
            // A parameter written as a bare 0 has no unit yet, and takes the one that it is set with.
            var unit =
                current.IsBareZero && ParameterScope.WrittenUnit(formula.Root) is { } written ? written : current.Unit;
            double value = InUnit(formula, unit, name);

            // Once one copy is set apart, later element values must be knobs too, so that they act after it.
            bool needsKnob = name.Contains('[') || (knobs.Count > 0 && name.Contains('.'));
            if (needsKnob)
                knobs.Add(Knob.Set(name, value));
            else
                changed = changed.With(name, Formula.Of(value, unit));
        }
        return changes.Length == 0 ? this : new(changed, [.. knobs], Netlist.Topology);
    }

    /// <summary>The circuit with its port between two other nodes.</summary>
    public Circuit WithPort(string from, string to) =>
        new(Definition with { Port = new(Parser.Normalize(from), Parser.Normalize(to), default) }, Settings);

    internal Circuit WithNumbers(IEnumerable<KeyValuePair<string, double>> values) =>
        With(values.Select(pair => KeyValuePair.Create(pair.Key, Text.Exact(pair.Value))));

    internal double ValueFor(string name, Formula formula) =>
        InUnit(formula, Find([name], formula.Place)[0].Unit, name);

    private static Drive Describe(DriveDeclaration drive) =>
        new()
        {
            Name = drive.Name,
            Feed = drive.IsThroughFeed ? drive.Target : null,
            Parameter = drive.IsThroughFeed ? null : drive.Target,
            Values = Named.Map(drive.Values.Keys, drive.Values.Values.Select(formula => formula.Source)),
        };

    private List<Element> Describe(IReadOnlyList<Declaration> declared, Dictionary<string, Part[]> placed) =>
        [.. declared.Select(element => Describe(element, placed.GetValueOrDefault(element.Name)))];

    /// <summary>A mutual has no copies.</summary>
    private Element Describe(Declaration element, Part[]? copies)
    {
        var values = Named.Map(element.Values.Keys, element.Values.Values.Select(formula => formula.Source));
        var described = new Element(element.Name, element.Type, element.From, element.To, copies?.Length ?? 1, values);
        if (element.Kind != ElementType.Cell)
            return described;
        var cell = Definition.Cells[element.Type];
        return described with
        {
            CellPort = (cell.Port.From, cell.Port.To),
            CellElements = Describe(cell.Elements, copies![0].Elements!),
        };
    }

    private double InUnit(Formula formula, Unit unit, string name)
    {
        Value value;
        lock (Netlist.Parameters)
            value = Netlist.Parameters.Bind(formula);
        return value.Unit.Dimension == Dimension.None
            ? value.Term.Value
            : Tidy(Binder.Require(value, unit, name, formula).Value / unit.Scale);
    }

    /// <summary>Takes off the last bit that a trip through inner units can add, so that 0.9 uA stays 0.9.</summary>
    private static double Tidy(double value)
    {
        double rounded = Text.Rounded(value, TidyDigits);
        return Math.Abs(rounded - value) <= 2 * Maths.Epsilon * Math.Abs(value) ? rounded : value;
    }

    /// <summary>The values of parameters and of elements; all the latter are read in one pass.</summary>
    private Value[] Find(string[] names, Place place = default)
    {
        var readers = names.Map(Knob.Read);
        var parameters = Netlist.Parameters.Values;
        var ofElements = Array.FindAll(readers, reader => !parameters.ContainsKey(reader.Name));
        try
        {
            var found =
                ofElements.Length == 0
                    ? []
                    : NetlistBuilder.Build(Definition, [.. Settings, .. ofElements], Netlist.Topology).Knobs;
            return readers.Map(reader => parameters.TryGetValue(reader.Name, out var value) ? value : found[reader]);
        }
        catch (InputException error) when (error.File is null)
        {
            throw place.Error(error.Cause);
        }
    }
}
