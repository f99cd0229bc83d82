using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Formats;
using Fluxoid.Quantities;

namespace Fluxoid;

/// <summary>A parameter or element value, in its own unit: the one that bare numbers, output and derivatives use.</summary>
/// <param name="Name">The name, or a path such as <c>Ja.Ic</c>.</param>
/// <param name="Value">Its value.</param>
/// <param name="Unit">Its unit; empty for a plain number.</param>
/// <param name="IsCount">Whether it decides a count, and so takes whole values only.</param>
public sealed record Parameter(string Name, double Value, string Unit, bool IsCount);

/// <summary>An element as the circuit declares it.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">A built-in type, or the name of a cell.</param>
/// <param name="From">Its first node, or a mutual's first inductor.</param>
/// <param name="To">The second.</param>
/// <param name="Count">How many copies are in series.</param>
/// <param name="Values">Its values, as written.</param>
public sealed record Element(string Name, string Type, string From, string To, int Count, IReadOnlyDictionary<string, string> Values)
{
    /// <summary>For a cell, the two inner nodes that <see cref="From"/> and <see cref="To"/> join.</summary>
    public (string From, string To)? CellPort { get; internal init; }

    /// <summary>For a cell, the elements of its first copy.</summary>
    public IReadOnlyList<Element> CellElements { get; internal init; } = [];
}

/// <summary>A circuit as scqubits text, with what that text cannot hold.</summary>
/// <param name="Text">The branch list.</param>
/// <param name="Fluxes">The values, in Phi0, to give scqubits' fluxes Phi1, Phi2, ...</param>
/// <param name="Warnings">What was left out or stood in for.</param>
public sealed record ScqubitsExport(string Text, IReadOnlyDictionary<string, double> Fluxes, IReadOnlyList<string> Warnings);

/// <summary>A checked, immutable circuit. Every method is safe to call from several threads.</summary>
public sealed partial class Circuit
{
    private readonly Definition definition;

    // A value set on one copy alone cannot be written into the definition.
    private readonly Knob[] settings;

    internal Circuit(Definition definition, Knob[] settings) =>
        (this.definition, this.settings, Netlist) = (definition, settings, NetlistBuilder.Build(definition, settings));

    /// <summary>The circuit's title, if it has one.</summary>
    public string? Name => definition.Name;

    /// <summary>The parameters, in the file's order.</summary>
    public IReadOnlyList<Parameter> Parameters => field ??= [.. definition.Parameters.Keys.Select(GetParameter)];

    /// <summary>The elements at the top level, in the file's order.</summary>
    public IReadOnlyList<Element> Elements => field ??= Describe(definition.Elements, Netlist.Elements);

    /// <summary>The port's two nodes, if there is one.</summary>
    public (string From, string To)? Port => definition.Port is { } port ? (port.From, port.To) : null;

    internal Netlist Netlist { get; }

    /// <summary>Reads a circuit file, ours or scqubits'.</summary>
    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static Circuit Load(string path) => Parse(ReadText(path), path);

    /// <summary>Reads a circuit from text: YAML, JSON or scqubits branches. Errors name <paramref name="source"/> as the file.</summary>
    public static Circuit Parse(string text, string source = "circuit") => new(CircuitReader.Read(text, source), []);

    /// <summary>Whether a circuit's text is in scqubits' format rather than ours.</summary>
    public static bool IsScqubits(string text) => ScqubitsReader.Recognises(text);

    /// <summary>A file's text, decoded as <see cref="Load"/> decodes it.</summary>
    public static string ReadText(string path) => TextFile.Read(path);

    /// <summary>A parameter, or an element's value such as <c>Ja.Ic</c>.</summary>
    public Parameter GetParameter(string name) => Find(name) is var (term, unit) ? new(name, Tidy(term.Value / unit.Scale), unit.Name, definition.DecidesCount(name)) : null!;

    /// <summary>Reads a value for a parameter, such as <c>900 nA</c>, into that parameter's unit. A bare number is already in it.</summary>
    public double ParseValue(string name, string value) => ValueFor(name, Formula.Parse(value));

    /// <summary>The circuit with a parameter or element value set, in its own unit.</summary>
    public Circuit With(string name, double value) => With([new(name, Text.Exact(value))]);

    /// <summary>The circuit with a parameter or element value set from text such as <c>900 nA</c>.</summary>
    public Circuit With(string name, string value) => With([new(name, value)]);

    /// <summary>The circuit with several values set together; it is checked only once all are.</summary>
    public Circuit With(IEnumerable<KeyValuePair<string, string>> values)
    {
        var (changed, knobs) = (definition, settings.ToList());
        foreach (var (typed, text) in values)
        {
            string name = Parser.Normalize(typed);
            var (formula, current) = (Formula.Parse(text), Find(name));

            // A parameter written as a bare 0 has no unit yet, and takes the one that it is set with.
            var unit = current.IsBareZero && ParameterScope.WrittenUnit(formula.Root) is { } written ? written : current.Unit;
            double value = InUnit(formula, unit, name);
            if (name.Contains('[') || (knobs.Count > 0 && name.Contains('.'))) knobs.Add(Knob.Set(name, value));
            else changed = changed.With(name, Formula.Of(value, unit));
        }
        return new(changed, [.. knobs]);
    }

    /// <summary>The circuit with its port between two other nodes.</summary>
    public Circuit WithPort(string from, string to) => new(definition with { Port = new(Parser.Normalize(from), Parser.Normalize(to), default) }, settings);

    /// <summary>The circuit as a file, with its values as they are now set. Comments are not kept.</summary>
    public string ToYaml() => settings.Length == 0 ? CircuitWriter.Write(definition)
        : throw new InputException($"a circuit file cannot hold a value for one copy alone ({settings[0].Name}); write the copies as separate elements");

    /// <summary>The circuit in scqubits' format.</summary>
    /// <exception cref="InputException">It has elements that the format cannot hold.</exception>
    public ScqubitsExport ToScqubits() => ScqubitsWriter.Write(Netlist);

    /// <summary>Compiles quantities for evaluation at many values of the named parameters.</summary>
    public Plan Compile(IEnumerable<string> quantities, IEnumerable<string> inputs) => Compile(Plan.Parse(quantities), inputs);

    internal Plan Compile(Formula[] quantities, IEnumerable<string> inputs, Func<Request, Request>? refine = null)
    {
        var request = new Request(definition, settings, quantities, [.. inputs.Select(Parser.Normalize)]);
        return new(refine?.Invoke(request) ?? request, name => GetParameter(name).Value);
    }

    internal Request Request(params Formula[] quantities) => new(definition, settings, quantities, []);

    internal double ValueFor(string name, Formula formula) => InUnit(formula, Find(Parser.Normalize(name), formula.Place).Unit, name);

    private List<Element> Describe(IReadOnlyList<Declaration> declared, Dictionary<string, Part[]> placed) => [.. declared.Select(element =>
    {
        var (copies, cell) = (placed.GetValueOrDefault(element.Name), definition.Cells.GetValueOrDefault(element.Type));
        return new Element(element.Name, element.Type, element.From, element.To, copies?.Length ?? 1, Json.Named(element.Values.Keys, element.Values.Values.Select(formula => formula.Source)))
        {
            CellPort = cell is null ? null : (cell.Port.From, cell.Port.To),
            CellElements = cell is null ? [] : Describe(cell.Elements, copies![0].Elements!),
        };
    })];

    private double InUnit(Formula formula, Unit unit, string name)
    {
        Value value;
        lock (Netlist.Parameters) value = Netlist.Parameters.Bind(formula);
        return value.Unit.Dimension == Dimension.None ? value.Term.Value : Tidy(Binder.Require(value, unit, name, formula).Value / unit.Scale);
    }

    /// <summary>Takes off the last bit that a trip through inner units can add, so that 0.9 uA stays 0.9.</summary>
    private static double Tidy(double value) =>
        double.Parse(Text.Number(value, "G14"), System.Globalization.CultureInfo.InvariantCulture) is var round && Math.Abs(round - value) <= 2 * Maths.Epsilon * Math.Abs(value) ? round : value;

    private Value Find(string name, Place place = default)
    {
        if (Netlist.Parameters.Values.TryGetValue(Parser.Normalize(name), out var value)) return value;
        var reader = new Knob(name, (term, _) => term);
        try
        {
            return NetlistBuilder.Build(definition, [.. settings, reader]).Knobs[reader];
        }
        catch (InputException error) when (error.File is null)
        {
            throw place.Error(error.Cause);
        }
    }
}
