using System.Text.Json.Nodes;
using static Fluxoid.Native.Replies;

namespace Fluxoid.Native;

/// <summary>Requests that make, describe or convert a circuit.</summary>
internal static class CircuitOperations
{
    public static JsonObject Catalogue() =>
        new()
        {
            ["examples"] = Texts(Examples.Names),
            ["quantities"] = List(QuantityInfo.All, each => Texts(each.Usage, each.Meaning)),
        };

    /// <summary>Replays the calls made on a Python builder.</summary>
    public static CircuitBuilder Builder(Request request)
    {
        var builder = new CircuitBuilder(request.Optional("name")?.Text);
        foreach (var step in request["steps"].Map(step => step))
        {
            _ = step[0].Text switch
            {
                "parameter" => builder.Parameter(step[1].Text, step[2].Text),
                "add" => builder.Add(
                    step[1].Text,
                    step[2].Text,
                    step[3].Text,
                    step[4].Text,
                    step[5].Map(pair => (pair[0].Text, pair[1].Text))
                ),
                "cell" => builder.Cell(step[1].Text, Builder(step[2])),
                "port" => builder.Port(step[1].Text, step[2].Text),
                _ => builder.OffsetCharge(step[1].Text, step[2].Text),
            };
        }
        return builder;
    }

    public static JsonObject Describe(Circuit circuit) =>
        new()
        {
            ["name"] = circuit.Name,
            ["port"] = circuit.Port is var (from, to) ? Texts(from, to) : null,
            ["parameters"] = List(circuit.Parameters, each => new JsonArray(
                each.Name,
                each.Value,
                each.Unit,
                each.IsCount
            )),
            ["elements"] = List(circuit.Elements, each =>
                Texts(
                    each.Name,
                    each.Type,
                    $"{each.From}, {each.To}",
                    string.Join(", ", each.Values.Select(pair => $"{pair.Key}: {pair.Value}"))
                )
            ),
        };

    public static JsonObject Scqubits(Circuit circuit)
    {
        var export = circuit.ToScqubits();
        return Warnings(export.Warnings)
            .With("text", export.Text)
            .With("fluxes", List(export.Fluxes, pair => new JsonArray(pair.Key, pair.Value)));
    }

    public static JsonObject Compile(Circuit circuit, Request request)
    {
        var plan = circuit.Compile(request["quantities"].Texts, request["inputs"].Texts);
        return new()
        {
            ["plan"] = Handle(plan),
            ["inputs"] = Columns(plan.Inputs),
            ["outputs"] = Columns(plan.Outputs),
        };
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
}
