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
            "example" => TextReply(Examples.Text(request["name"].Text)),
            "read" => TextReply(Circuit.ReadText(request["path"].Text)),
            "build" => TextReply(BuilderSteps.Replay(request).Build().ToYaml()),
            "parse" => CircuitReply(Parse(request["text"].Text, request["source"].Text, request["ground"].Texts)),
            "design" => JobOperations.Design(request, run),
            "fit" => JobOperations.Fit(request, run),
            "evaluate" => CircuitOperations.Evaluate(request, run),
            _ => OnCircuit(request["circuit"].Held<Circuit>(), request, run),
        };

    private static JsonObject OnCircuit(Circuit circuit, Request request, RunOptions run) =>
        request["op"].Text switch
        {
            "set" => CircuitReply(circuit.With(request["values"].Pairs)),
            "port" => CircuitReply(circuit.WithPort(request["values"][0].Text, request["values"][1].Text)),
            "describe" => CircuitOperations.Describe(circuit),
            "defaults" => new() { ["quantities"] = Texts(circuit.DefaultQuantities) },
            "value" => new() { ["value"] = circuit.ParseValue(request["name"].Text, request["text"].Text) },
            "yaml" => TextReply(circuit.ToYaml()),
            "svg" => TextReply(circuit.ToSvg()),
            "scqubits" => CircuitOperations.Scqubits(circuit),
            "compile" => CircuitOperations.Compile(circuit, request, run),
            "analyze" => StudyOperations.Analyze(circuit, request, run),
            "sweep" => StudyOperations.Sweep(circuit, request, run),
            "find" => StudyOperations.Find(circuit, request, run),
            "curve" => StudyOperations.Curve(circuit, request, run),
            "scatter" => StudyOperations.Scatter(circuit, request, run),
            "touchstone" => StudyOperations.Touchstone(circuit, request, run),
            "amplify" => StudyOperations.Amplify(circuit, request, run),
            "map_drive" => StudyOperations.MapDrive(circuit, request, run),
            "spectrum" => StudyOperations.Spectrum(circuit, request, run),
            "coherence" => StudyOperations.Coherence(circuit, request, run),
            "tolerance" => StudyOperations.Tolerance(circuit, request, run),
            _ => throw new InvalidOperationException($"unknown operation {request["op"].Text}"),
        };

    private static Circuit Parse(string text, string source, string[] ground) =>
        ground.Length == 0 ? Circuit.Parse(text, source) : Circuit.ParseCapacitanceMatrix(text, ground, source);

    private static JsonObject TextReply(string text) => new() { ["text"] = text };

    private static JsonObject CircuitReply(Circuit circuit) => new() { ["circuit"] = Handle(circuit) };
}
