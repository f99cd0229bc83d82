using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>The <see cref="Answer"/> that draws the circuit.</summary>
internal static class SchematicAnswer
{
    public static IEnumerable<string> Draw(Circuit circuit, Question question, RunOptions run, Utf8JsonWriter json)
    {
        json.WriteString("svg", circuit.ToSvg());
        return circuit.Warnings;
    }
}
