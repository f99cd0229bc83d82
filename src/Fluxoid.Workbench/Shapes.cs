using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>The library's types as members of a reply. The page's api.ts declares the same shapes.</summary>
internal static class Shapes
{
    public static void Port(this Utf8JsonWriter json, (string From, string To)? port)
    {
        if (port is { } nodes)
            json.Strings("port", [nodes.From, nodes.To]);
        else
            json.WriteNull("port");
    }

    public static void Parameter(this Utf8JsonWriter json, Parameter parameter)
    {
        json.WriteString("name", parameter.Name);
        json.WriteNumber("value", parameter.Value);
        json.WriteString("unit", parameter.Unit);
        json.WriteBoolean("whole", parameter.IsCount);
    }

    public static void Element(this Utf8JsonWriter json, Element element)
    {
        json.WriteString("name", element.Name);
        json.WriteString("type", element.Type);
        json.WriteString("from", element.From);
        json.WriteString("to", element.To);
        json.WriteNumber("count", element.Count);
        json.Pairs("values", element.Values);
        if (element.CellPort is null)
            return;
        json.WriteStartObject("cell");
        json.Port(element.CellPort);
        json.Objects("elements", element.CellElements, json.Element);
        json.WriteEndObject();
    }

    public static void Equilibrium(this Utf8JsonWriter json, Equilibrium state)
    {
        json.WriteNumber("energy", state.Energy);
        json.WriteNumber("index", state.Index);

        // A long array's count can overflow, and JSON has no infinity.
        json.WriteNumber("multiplicity", Math.Min(state.Multiplicity, double.MaxValue));
        json.WriteBoolean("degenerate", state.Degenerate);
    }

    public static void Column(this Utf8JsonWriter json, Column column, ReadOnlySpan<double> values)
    {
        json.WriteString("name", column.Name);
        json.WriteString("unit", column.Unit);
        json.Numbers("values", values);
    }

    /// <summary>A table by columns, which is how plots take it. No table is written as no columns.</summary>
    public static void Table(this Utf8JsonWriter json, string name, Table? table)
    {
        var positions = Enumerable.Range(0, table?.Columns.Count ?? 0);
        json.Objects(name, positions, position => json.Column(table!.Columns[position], table[position].Span));
    }
}
