using System.Text.Json.Nodes;
using static Fluxoid.Native.Replies;

namespace Fluxoid.Native;

/// <summary>Requests that run one of the library's studies.</summary>
internal static class StudyOperations
{
    public static JsonObject Analyze(Circuit circuit, Request request, RunOptions run) =>
        Result(
            circuit
                .Analyze(
                    new()
                    {
                        Quantities = request.Optional("quantities")?.Texts,
                        MaxIndex = request.Optional("max_index")?.Int ?? int.MaxValue,
                        Barriers = request["barriers"].Flag,
                    },
                    run
                )
                .ToJson()
        );

    public static JsonObject Sweep(Circuit circuit, Request request, RunOptions run) =>
        Tabular(
            circuit.Sweep(
                request["axes"].Map(axis => new Axis(axis[0].Text, axis[1].Array.ToArray())),
                request["quantities"].Texts,
                Enum.Parse<SweepState>(request["state"].Text, ignoreCase: true),
                run
            )
        );

    public static JsonObject Curve(Circuit circuit, Request request, RunOptions run) =>
        Tabular(
            circuit.Curve(
                new()
                {
                    Loop = request["loop"].Flag,
                    Points = request["points"].Int,
                    Turns = request["turns"].Number,
                },
                run
            )
        );

    public static JsonObject Find(Circuit circuit, Request request, RunOptions run)
    {
        var (name, low, high) = request["range"].Bounds;
        var found = circuit.Find(
            request["condition"].Text,
            name,
            circuit.ParseValue(name, low),
            circuit.ParseValue(name, high),
            request["quantities"].Texts,
            run
        );
        return Result(found.ToJson())
            .With("parameter", found.Parameter.Name)
            .With("quantities", Columns(found.Quantities));
    }

    public static JsonObject Spectrum(Circuit circuit, Request request, RunOptions run)
    {
        var spectrum = circuit.Spectrum(
            new()
            {
                Levels = request["levels"].Int,
                Method = request.Optional("method") is { } method ? SpectrumOptions.ParseMethod(method.Text) : null,
                Tolerance = request.Optional("tolerance")?.Number,
                States = request["states"].Flag,
            },
            run
        );
        return Result(spectrum.ToJson())
            .With("wavefunctions", spectrum.Wavefunctions is { } table ? Table(table) : null);
    }

    public static JsonObject Design(Request request, RunOptions run)
    {
        string? path = request.Optional("path")?.Text;
        var job = path is not null
            ? DesignJob.Load(path)
            : new()
            {
                Circuits = request["circuits"].Map(each => each.Held<Circuit>()),
                Vary = request["vary"].Map(each => each.Bounds),
                Require = request["require"].Texts,
                Maximize = request.Optional("maximize")?.Text,
                Minimize = request.Optional("minimize")?.Text,
            };
        var result = (
            job with
            {
                Starts = request.Optional("starts")?.Int ?? job.Starts,
                Seed = request.Optional("seed")?.Long ?? job.Seed,
            }
        ).Run(run);
        return Result(result.ToJson())
            .With("circuits", List(result.Ranking, design => Handle(design.Circuit)))
            .With("texts", path is null ? null : List(job.Circuits, circuit => CircuitOperations.TextOf(circuit)));
    }

    public static JsonObject Fit(Request request, RunOptions run)
    {
        string? path = request.Optional("path")?.Text;
        var job = path is not null
            ? FitJob.Load(path)
            : new()
            {
                Circuit = request["circuit"].Held<Circuit>(),
                Inputs = new OrderedDictionary<string, IReadOnlyList<double>>(
                    request["inputs"]
                        .Map(each =>
                            KeyValuePair.Create<string, IReadOnlyList<double>>(each[0].Text, each[1].Array.ToArray())
                        )
                ),
                Observed = request["observed"]
                    .Map(each => new Observation(
                        each["quantity"].Text,
                        each["values"].Array.ToArray(),
                        each.Optional("errors")?.Array.ToArray()
                    )),
                Vary = request["vary"].Map(each => each.Bounds),
                Robust = request["robust"].Flag,
            };
        var result = (
            job with
            {
                Starts = request.Optional("starts")?.Int ?? job.Starts,
                Seed = request.Optional("seed")?.Long ?? job.Seed,
            }
        ).Run(run);
        return Result(result.ToJson())
            .With("circuit", Handle(result.Circuit))
            .With("text", path is null ? null : CircuitOperations.TextOf(job.Circuit))
            .With("data", Table(result.Data))
            .With("inputs", job.Inputs.Count)
            .With("observed", Texts(job.Observed.Select(each => each.Quantity)));
    }

    /// <summary>Runs a whole study, or one <c>part</c> of its samples, or combines <c>parts</c> that ran elsewhere.</summary>
    public static JsonObject Tolerance(Circuit circuit, Request request, RunOptions run)
    {
        var study = new ToleranceStudy(
            circuit,
            new()
            {
                Spreads = new OrderedDictionary<string, string>(request["spread"].Pairs),
                Quantities = request.Optional("quantities")?.Texts,
                Require = request["require"].Texts,
                Samples = request["samples"].Long,
                Seed = request["seed"].Long,
                Retune = request.Optional("retune") is { } retune ? new(retune[0].Text, retune[1].Bounds) : null,
            }
        );
        return request.Optional("part") is { } part
            ? new() { ["sums"] = Convert.ToBase64String(study.RunPart(part[0].Long, part[1].Long, run)) }
            : Result(
                (
                    request.Optional("parts") is { } parts
                        ? study.Combine(parts.Texts.Select(Convert.FromBase64String))
                        : study.Run(run)
                ).ToJson()
            );
    }

    private static JsonObject Tabular(Table table) => Warnings(table.Warnings).With("table", Table(table));
}
