using System.Text.Json.Nodes;
using static Fluxoid.Native.Replies;

namespace Fluxoid.Native;

/// <summary>Requests that describe, convert, compile or evaluate a circuit.</summary>
internal static class CircuitOperations
{
    public static JsonObject Catalogue() =>
        new()
        {
            ["examples"] = Texts(Examples.Names),
            ["quantities"] = List(QuantityInfo.All, each => Texts(each.Usage, each.Meaning)),
        };

    public static JsonObject Describe(Circuit circuit) =>
        new()
        {
            ["name"] = circuit.Name,
            ["port"] = circuit.Port is { } port ? Texts(port.From, port.To) : null,
            ["parameters"] = List(circuit.Parameters, ParameterRow),
            ["elements"] = List(circuit.Elements, ElementRow),
            ["drives"] = List(circuit.Drives, DriveRow),
            ["warnings"] = Texts(circuit.Warnings),
        };

    public static JsonObject Scqubits(Circuit circuit)
    {
        var export = circuit.ToScqubits();
        var fluxes = List(export.Fluxes, pair => new JsonArray(pair.Key, pair.Value));
        return InputWarnings(circuit.Warnings.Union(export.Warnings)).With("text", export.Text).With("fluxes", fluxes);
    }

    public static JsonObject Compile(Circuit circuit, Request request, RunOptions run)
    {
        var plan = circuit.Compile(request["quantities"].Texts, request["inputs"].Texts, run);
        return new()
        {
            ["plan"] = Handle(plan),
            ["inputs"] = Columns(plan.Inputs),
            ["outputs"] = Columns(plan.Outputs),
        };
    }

    /// <summary>Fills Python's array of outputs, so that only the warnings are left to reply.</summary>
    public static JsonObject Evaluate(Request request, RunOptions run)
    {
        var plan = request["plan"].Held<Plan>();
        return Warnings(plan.Evaluate(request["points"].Int, request["inputs"].Array, request["outputs"].Array, run));
    }

    /// <summary>A circuit's file, from which Python can pickle it, or null if no file can hold it.</summary>
    public static string? TextOf(Circuit circuit)
    {
        try
        {
            return circuit.ToYaml();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static JsonArray ParameterRow(Parameter parameter) =>
        new(parameter.Name, parameter.Value, parameter.Unit, parameter.IsCount);

    private static JsonArray DriveRow(Drive drive) =>
        new(drive.Name, drive.Feed, drive.Parameter, List(drive.Values, pair => Texts(pair.Key, pair.Value)));

    private static JsonArray ElementRow(Element element)
    {
        string values = string.Join(", ", element.Values.Select(pair => $"{pair.Key}: {pair.Value}"));
        return Texts(element.Name, element.Type, $"{element.From}, {element.To}", values);
    }
}
