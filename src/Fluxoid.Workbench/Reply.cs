using System.Buffers;
using System.Text.Json;

namespace Fluxoid.Workbench;

/// <summary>Writes replies, each a JSON object on one line.</summary>
internal static class Reply
{
    public static ReadOnlyMemory<byte> Line(Action<Utf8JsonWriter> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }
        buffer.Write("\n"u8);
        return buffer.WrittenMemory;
    }

    public static ReadOnlyMemory<byte> Error(string message, int line = 0, int column = 0) =>
        Line(json =>
        {
            json.WriteString("error", message);
            json.WriteNumber("line", line);
            json.WriteNumber("column", column);
        });

    public static async Task Send(
        this HttpResponse response,
        ReadOnlyMemory<byte> line,
        int status = StatusCodes.Status200OK
    )
    {
        if (!response.HasStarted)
        {
            response.StatusCode = status;
            response.ContentType = "application/x-ndjson";
        }
        await response.BodyWriter.WriteAsync(line);
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string name, ReadOnlySpan<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
            json.NumberOrNull(value);
        json.WriteEndArray();
    }

    public static void Number(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.NumberOrNull(value);
    }

    public static void Pairs(this Utf8JsonWriter json, string name, IEnumerable<KeyValuePair<string, string>> pairs) =>
        json.Objects(name, pairs, pair =>
        {
            json.WriteString("name", pair.Key);
            json.WriteString("text", pair.Value);
        });

    private static void NumberOrNull(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }
}
