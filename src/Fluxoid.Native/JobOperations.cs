using System.Numerics;
using System.Text.Json.Nodes;
using static Fluxoid.Native.Replies;

namespace Fluxoid.Native;

/// <summary>
/// Requests for a design or a fit, given whole or by the <c>path</c> of a job file. Python has not seen a job file's
/// circuits, so their texts go back with the result.
/// </summary>
internal static class JobOperations
{
    public static JsonObject Design(Request request, RunOptions run)
    {
        string? path = request.Optional("path")?.Text;
        var job = path is null ? ReadDesign(request) : DesignJob.Load(path);
        job = job with
        {
            Starts = request.Optional("starts")?.Int ?? job.Starts,
            Seed = request.Optional("seed")?.Long ?? job.Seed,
        };
        var result = job.Run(run);
        return Result(result.ToJson())
            .With("circuits", List(result.Ranking, design => Handle(design.Circuit)))
            .With("texts", path is null ? null : List(job.Circuits, circuit => CircuitOperations.TextOf(circuit)));
    }

    public static JsonObject Fit(Request request, RunOptions run)
    {
        string? path = request.Optional("path")?.Text;
        var job = path is null ? ReadFit(request) : FitJob.Load(path);
        job = job with
        {
            Starts = request.Optional("starts")?.Int ?? job.Starts,
            Seed = request.Optional("seed")?.Long ?? job.Seed,
        };
        var result = job.Run(run);
        return Result(result.ToJson())
            .With("circuit", Handle(result.Circuit))
            .With("text", path is null ? null : CircuitOperations.TextOf(job.Circuit))
            .WithTable("data", result.Data)
            .WithTable("map", result.Map)
            .With("lines", Texts(job.Map?.Lines ?? []))
            .With("inputs", job.Inputs.Count)
            .With("observed", Texts(job.Observed.Select(each => each.Quantity)));
    }

    private static DesignJob ReadDesign(Request request) =>
        new()
        {
            Circuits = request["circuits"].Map(each => each.Held<Circuit>()),
            Vary = request["vary"].Map(each => each.Bounds),
            Require = request["require"].Texts,
            Maximize = request.Optional("maximize")?.Text,
            Minimize = request.Optional("minimize")?.Text,
        };

    private static FitJob ReadFit(Request request)
    {
        var inputs = new OrderedDictionary<string, IReadOnlyList<double>>();
        foreach (var input in request["inputs"].Items)
            inputs.Add(input[0].Text, input[1].Numbers);
        return new()
        {
            Circuit = request["circuit"].Held<Circuit>(),
            Inputs = inputs,
            Observed = request["observed"].Map(ReadObservation),
            Trace = request.Optional("trace") is { } trace ? ReadTrace(trace) : null,
            Map = request.Optional("map") is { } map ? ReadMap(map) : null,
            Vary = request["vary"].Map(each => each.Bounds),
            Robust = request["robust"].Flag,
        };
    }

    private static MeasuredTrace ReadTrace(Request trace) =>
        new()
        {
            Output = trace["output"].Text,
            Input = trace["input"].Text,
            Frequencies = trace["frequency"].Numbers,
            Values =
            [
                .. trace["real"]
                    .Numbers.Zip(trace["imaginary"].Numbers, (real, imaginary) => new Complex(real, imaginary)),
            ],
        };

    private static MeasuredMap ReadMap(Request map) =>
        new()
        {
            Lines = map["lines"].Texts,
            Frequencies = map["frequency"].Numbers,
            Signal = map["signal"].Numbers,
            Ridges = Enum.Parse<Ridges>(map["ridges"].Text, ignoreCase: true),
        };

    private static Observation ReadObservation(Request observed) =>
        new(observed["quantity"].Text, observed["values"].Numbers, observed.Optional("errors")?.Numbers);
}
