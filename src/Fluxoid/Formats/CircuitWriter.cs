using System.Text;
using Fluxoid.Circuits;
using Fluxoid.Expressions;
using static Fluxoid.Formats.YamlScalar;

namespace Fluxoid.Formats;

/// <summary>Writes a definition as a circuit file that reads back the same, here and in other YAML readers.</summary>
internal sealed class CircuitWriter
{
    private const string Indent = "  ";

    /// <summary>The one key of an element whose value is true or false, not an expression.</summary>
    private const string PeriodicKey = "periodic";

    private readonly StringBuilder text = new();

    private CircuitWriter() { }

    public static string Write(Definition definition)
    {
        var writer = new CircuitWriter();
        writer.WriteCircuit(definition);
        return writer.text.ToString();
    }

    private void WriteCircuit(Definition definition)
    {
        foreach (string line in definition.Comment)
            WriteLine($"# {string.Concat(line.Select(c => IsPrintable(c) ? c : '?'))}");
        WriteLine("format: 1");
        if (definition.Name is not null)
            WriteLine($"name: {Name(definition.Name)}");
        WriteFormulas("parameters", definition.Parameters);
        if (definition.Ground is { } ground)
            WriteLine($"ground: {Name(ground.Node)}");
        if (definition.Temperature is { } temperature)
            WriteLine($"temperature: {Expression(temperature.Source)}");
        if (definition.Cells.Count > 0)
            WriteLine("cells:");
        foreach (var (name, cell) in definition.Cells)
        {
            WriteLine($"{Indent}{Name(name)}:");
            WriteBody(Indent + Indent, cell.Port, cell.Elements);
        }
        WriteBody(margin: "", definition.Port, definition.Elements);
        WriteFormulas("offset_charges", definition.OffsetCharges);
        if (definition.Drives.Count > 0)
            WriteLine("drives:");
        foreach (var drive in definition.Drives)
        {
            var values = drive.Values.Select(pair => $"{pair.Key}: {Expression(pair.Value.Source)}");
            string fields = string.Join(", ", values.Prepend($"{drive.TargetKey}: {Name(drive.Target)}"));
            WriteLine($"{Indent}{Name(drive.Name)}: {{{fields}}}");
        }
    }

    private void WriteFormulas(string section, OrderedDictionary<string, Formula> formulas)
    {
        if (formulas.Count > 0)
            WriteLine($"{section}:");
        foreach (var (name, formula) in formulas)
            WriteLine($"{Indent}{Name(name)}: {Expression(formula.Source)}");
    }

    /// <summary>What a circuit and a cell have in common: a port and elements.</summary>
    private void WriteBody(string margin, PortDeclaration? port, IReadOnlyList<Declaration> elements)
    {
        if (port is not null)
            WriteLine($"{margin}port: {Pair(port.From, port.To)}");
        WriteLine($"{margin}elements:");
        foreach (var element in elements)
            WriteLine($"{margin}{Indent}{Name(element.Name)}: {Fields(element)}");
    }

    private void WriteLine(string line) => text.Append(line).Append('\n');

    /// <summary>YAML forbids the rest in a comment, or ends the comment at them.</summary>
    private static bool IsPrintable(char c) => !char.IsControl(c) && c is not ('\u2028' or '\u2029' or >= '\uFFFE');

    private static string Fields(Declaration element)
    {
        string ends = element.Kind.EndsKey;
        List<string> fields = [$"type: {Name(element.Type)}", $"{ends}: {Pair(element.From, element.To)}"];
        foreach (var (key, formula) in element.Values)
        {
            string value = key == PeriodicKey ? Flag(formula.Source) : Expression(formula.Source);
            fields.Add($"{key}: {value}");
        }
        return "{" + string.Join(", ", fields) + "}";
    }

    private static string Pair(string first, string second) => $"[{Name(first)}, {Name(second)}]";

    /// <summary>A truth value in the spelling that all YAML readers share.</summary>
    private static string Flag(string source) =>
        source.ToLowerInvariant() switch
        {
            "true" or "yes" or "on" or "1" => "true",
            "false" or "no" or "off" or "0" => "false",
            _ => Expression(source),
        };
}
