using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fluxoid.Native;

/// <summary>The JSON that Python reads. It turns <c>$handle</c> and <c>$table</c> objects into its own.</summary>
internal static class Replies
{
    private const string TypesKey = "warning_types";

    public static JsonObject Handle(object item) => new() { ["$handle"] = Handles.Add(item) };

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    public static JsonArray Texts(params IEnumerable<string> items) => List(items, item => item);

    public static JsonObject Warnings(IEnumerable<string> warnings) => new() { ["warnings"] = Texts(warnings) };

    /// <summary>Warnings that a file looks wrong or was not written whole, which the library gives as bare text.</summary>
    public static JsonObject InputWarnings(IEnumerable<string> warnings)
    {
        string[] sentences = [.. warnings];
        var types = List(sentences, sentence => WarningType(sentence, WarningKind.Input, quantity: null));
        return Warnings(sentences).With(TypesKey, types);
    }

    /// <summary>Adds the kind and quantity of each warning that the library announced during the call.</summary>
    public static JsonObject WithTypes(this JsonObject reply, IReadOnlyList<Warning> announced)
    {
        if (announced.Count == 0)
            return reply;
        return reply.With(TypesKey, List(announced, each => WarningType(each.Message, each.Kind, each.Quantity)));
    }

    public static JsonArray Columns(IEnumerable<Column> columns) =>
        List(columns, column => Texts(column.Name, column.Unit));

    /// <summary>A result as the command prints it, warnings included.</summary>
    public static JsonObject Result(string json) => JsonNode.Parse(json)!.AsObject();

    public static JsonObject With(this JsonObject reply, string key, JsonNode? value)
    {
        reply[key] = value;
        return reply;
    }

    /// <summary>Adds a table, and its warnings to the reply's. No table reaches Python in another way.</summary>
    public static JsonObject WithTable(this JsonObject reply, string key, Table? table)
    {
        if (table is null)
            return reply.With(key, null);
        var earlier = reply["warnings"]?.AsArray().GetValues<string>() ?? [];
        reply["warnings"] = Texts(earlier.Union(table.Warnings));
        reply[key] = new JsonObject
        {
            ["$table"] = Handles.Add(table),
            ["columns"] = Columns(table.Columns),
            ["rows"] = table.RowCount,
        };
        return reply;
    }

    public static JsonObject Failure(Exception error) =>
        error switch
        {
            InputException input => Failure("input", input.Message)
                .With("cause", input.Cause)
                .With("file", input.File)
                .With("line", input.Line),
            NoAnswerException => Failure("no answer", error.Message),
            OutOfMemoryException => Failure("memory", "there is not enough memory for this request"),
            OperationCanceledException => Failure("cancelled", "the run was stopped"),
            _ => Failure("internal", error.ToString()),
        };

    private static JsonArray WarningType(string sentence, WarningKind kind, string? quantity) =>
        new(sentence, JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString()), quantity);

    private static JsonObject Failure(string kind, string message) =>
        new() { ["$error"] = kind, ["message"] = message };
}
