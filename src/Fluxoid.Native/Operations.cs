using System.Text.Json.Nodes;
using static Fluxoid.Native.Replies;

namespace Fluxoid.Native;

/// <summary>Every request that Python can make, by name.</summary>
internal static class Operations
{
    public static JsonObject Run(Request request, RunOptions run) =>
        request["op"].Text switch
        {
            "catalogue" => CircuitOperations.Catalogue(),
            "example" => new() { ["text"] = Examples.Text(request["name"].Text) },
            "read" => new() { ["text"] = Circuit.ReadText(request["path"].Text) },
            "build" => new() { ["text"] = CircuitOperations.Builder(request).Build().ToYaml() },
            "parse" => new() { ["circuit"] = Handle(Circuit.Parse(request["text"].Text, request["source"].Text)) },
            "design" => StudyOperations.Design(request, run),
            "fit" => StudyOperations.Fit(request, run),
            "evaluate" => Warnings(
                request["plan"]
                    .Held<Plan>()
                    .Evaluate(request["points"].Int, request["inputs"].Array, request["outputs"].Array, run)
            ),
            _ => OnCircuit(request["circuit"].Held<Circuit>(), request, run),
        };

    private static JsonObject OnCircuit(Circuit circuit, Request request, RunOptions run) =>
        request["op"].Text switch
        {
            "set" => new() { ["circuit"] = Handle(circuit.With(request["values"].Pairs)) },
            "port" => new()
            {
                ["circuit"] = Handle(circuit.WithPort(request["values"][0].Text, request["values"][1].Text)),
            },
            "describe" => CircuitOperations.Describe(circuit),
            "defaults" => new() { ["quantities"] = Texts(circuit.DefaultQuantities) },
            "value" => new() { ["value"] = circuit.ParseValue(request["name"].Text, request["text"].Text) },
            "yaml" => new() { ["text"] = circuit.ToYaml() },
            "scqubits" => CircuitOperations.Scqubits(circuit),
            "compile" => CircuitOperations.Compile(circuit, request),
            "analyze" => StudyOperations.Analyze(circuit, request, run),
            "sweep" => StudyOperations.Sweep(circuit, request, run),
            "find" => StudyOperations.Find(circuit, request, run),
            "curve" => StudyOperations.Curve(circuit, request, run),
            "spectrum" => StudyOperations.Spectrum(circuit, request, run),
            "tolerance" => StudyOperations.Tolerance(circuit, request, run),
            var other => throw new InvalidOperationException($"unknown operation {other}"),
        };
}
