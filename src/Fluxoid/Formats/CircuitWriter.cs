using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Formats;

/// <summary>Writes a definition as a circuit file that reads back the same.</summary>
internal static class CircuitWriter
{
    public static string Write(Definition definition)
    {
        var text = new StringBuilder("format: 1\n");
        if (definition.Name is not null) Line($"name: {Quote(definition.Name)}");
        Formulas("parameters", definition.Parameters);
        if (definition.Cells.Count > 0) Line("cells:");
        foreach (var (name, cell) in definition.Cells)
        {
            Line($"  {Quote(name)}:");
            Body("    ", cell.Port, cell.Elements);
        }
        Body("", definition.Port, definition.Elements);
        Formulas("offset_charges", definition.OffsetCharges);
        return text.ToString();

        void Line(string line) => text.Append(line).Append('\n');

        void Formulas(string section, OrderedDictionary<string, Formula> formulas)
        {
            if (formulas.Count > 0) Line($"{section}:");
            foreach (var (name, formula) in formulas) Line($"  {Quote(name)}: {Quote(formula.Source)}");
        }

        void Body(string indent, PortDeclaration? port, IReadOnlyList<Declaration> elements)
        {
            if (port is not null) Line($"{indent}port: [{Quote(port.From)}, {Quote(port.To)}]");
            Line($"{indent}elements:");
            foreach (var element in elements)
            {
                string ends = ElementType.Of(element) == ElementType.Mutual ? "inductors" : "nodes";
                string values = string.Concat(element.Values.Select(pair => $", {pair.Key}: {Quote(pair.Value.Source)}"));
                Line($"{indent}  {Quote(element.Name)}: {{type: {Quote(element.Type)}, {ends}: [{Quote(element.From)}, {Quote(element.To)}]{values}}}");
            }
        }
    }

    private static string Quote(string text) =>
        text is not ("" or "null") && (char.IsLetterOrDigit(text[0]) || text is ['(' or '_' or '.', ..] or ['-', not (' ' or '-'), ..]) && text[^1] != ' '
            && text.All(c => char.IsLetterOrDigit(c) || " _.+-*/^()".Contains(c))
            ? text : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
