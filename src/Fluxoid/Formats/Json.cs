using System.Text;
using System.Text.Json;

namespace Fluxoid.Formats;

/// <summary>Writes results as JSON, with null for a value that does not exist.</summary>
internal static class Json
{
    public static string Object(Action<Utf8JsonWriter> body)
    {
        using var stream = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            body(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static void Value(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value + 0.0);
        else
            json.WriteNullValue();
    }

    public static void Number(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.Value(value);
    }

    public static void Array<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    public static void Map<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<KeyValuePair<string, T>> items,
        Action<T> write
    )
    {
        json.WriteStartObject(name);
        foreach (var (key, item) in items.DistinctBy(pair => pair.Key))
        {
            json.WritePropertyName(key);
            write(item);
        }
        json.WriteEndObject();
    }

    /// <summary>Makes a writer of an object's members into a writer of the object.</summary>
    public static Action<T> Braced<T>(this Utf8JsonWriter json, Action<T> members) =>
        item =>
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        };

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members) =>
        json.Array(name, items, json.Braced(members));

    public static void Numbers(this Utf8JsonWriter json, string? name, IEnumerable<double> values) =>
        json.Array(name, values, json.Value);

    public static void Numbers(this Utf8JsonWriter json, string name, IReadOnlyDictionary<string, double> values) =>
        json.Map(name, values, json.Value);

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values) =>
        json.Array(name, values, json.WriteStringValue);

    public static void UnitsAndWarnings(
        this Utf8JsonWriter json,
        IEnumerable<KeyValuePair<string, string>> units,
        IEnumerable<string> warnings
    )
    {
        json.Map("units", units, json.WriteStringValue);
        json.Strings("warnings", warnings);
    }
}
