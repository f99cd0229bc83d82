using System.Text.Json.Nodes;
using static Fluxoid.Native.Replies;

namespace Fluxoid.Native;

/// <summary>Requests that run one of the library's studies on a circuit.</summary>
internal static class StudyOperations
{
    public static JsonObject Analyze(Circuit circuit, Request request, RunOptions run)
    {
        var options = new AnalysisOptions
        {
            Quantities = request.Optional("quantities")?.Texts,
            MaxIndex = request.Optional("max_index")?.Int ?? int.MaxValue,
            Barriers = request["barriers"].Flag,
        };
        return Result(circuit.Analyze(options, run).ToJson());
    }

    public static JsonObject Sweep(Circuit circuit, Request request, RunOptions run)
    {
        var axes = request["axes"].Map(axis => new Axis(axis[0].Text, axis[1].Numbers));
        var state = Enum.Parse<SweepState>(request["state"].Text, ignoreCase: true);
        return new JsonObject().WithTable("table", circuit.Sweep(axes, request["quantities"].Texts, state, run));
    }

    public static JsonObject Curve(Circuit circuit, Request request, RunOptions run)
    {
        var options = new CurveOptions
        {
            Loop = request["loop"].Flag,
            Points = request["points"].Int,
            Turns = request["turns"].Number,
            Quantities = request.Optional("quantities")?.Texts,
        };
        return new JsonObject().WithTable("table", circuit.Curve(options, run));
    }

    public static JsonObject Scatter(Circuit circuit, Request request, RunOptions run)
    {
        var inputs = request["inputs"].Map(input => new Axis(input[0].Text, input[1].Numbers));
        var map = circuit.ScatterMap(request["frequencies"].Numbers, inputs, run);
        return new JsonObject()
            .With("feeds", Texts(map.Points[0].Feeds))
            .With("impedances", List(map.Points, point => List(point.Impedances, impedance => impedance)))
            .WithTable("table", map.ToTable(cartesian: true));
    }

    public static JsonObject Touchstone(Circuit circuit, Request request, RunOptions run)
    {
        var scattering = circuit.With(request["values"].Pairs).Scatter(request["frequencies"].Numbers, run);
        return Warnings(scattering.Warnings).With("text", scattering.ToTouchstone(circuit.Name));
    }

    public static JsonObject Amplify(Circuit circuit, Request request, RunOptions run)
    {
        var options = new AmplifierOptions
        {
            Input = request.Optional("input")?.Text,
            Output = request.Optional("output")?.Text,
            Frequencies = request.Optional("frequencies")?.Numbers,
            Compression = request["compression"].Flag,
        };
        var amplifier = circuit.Amplify(options, run);
        return Result(amplifier.ToJson())
            .WithTable("by_frequency", amplifier.ByFrequency)
            .WithTable("by_drive", amplifier.ByDrive);
    }

    public static JsonObject MapDrive(Circuit circuit, Request request, RunOptions run)
    {
        var options = new DriveMapOptions
        {
            Frequencies = request.Optional("frequencies")?.Numbers,
            Amplitudes = request.Optional("amplitudes")?.Numbers,
            States = request.Optional("states")?.Texts,
            Levels = request.Optional("levels")?.Int,
        };
        return Result(circuit.MapDrive(options, run).ToJson());
    }

    public static JsonObject Find(Circuit circuit, Request request, RunOptions run)
    {
        var range = request["range"].Bounds;
        double from = circuit.ParseValue(range.Name, range.Low);
        double to = circuit.ParseValue(range.Name, range.High);
        var found = circuit.Find(request["condition"].Text, range.Name, from, to, request["quantities"].Texts, run);
        return Result(found.ToJson())
            .With("parameter", found.Parameter.Name)
            .With("quantities", Columns(found.Quantities));
    }

    public static JsonObject Spectrum(Circuit circuit, Request request, RunOptions run)
    {
        var options = new SpectrumOptions
        {
            Levels = request["levels"].Int,
            Method = request.Optional("method") is { } method ? SpectrumOptions.ParseMethod(method.Text) : null,
            Tolerance = request.Optional("tolerance")?.Number,
            States = request["states"].Flag,
            Operators = request.Optional("operators")?.Flag ?? false,
            Drive = request.Optional("drive")?.Flag ?? false,
        };
        var spectrum = circuit.Spectrum(options, run);
        return Result(spectrum.ToJson()).WithTable("wavefunctions", spectrum.Wavefunctions);
    }

    public static JsonObject Coherence(Circuit circuit, Request request, RunOptions run)
    {
        var defaults = new CoherenceOptions();
        var options = new CoherenceOptions
        {
            Levels = request.Optional("levels") is { } levels ? (levels[0].Int, levels[1].Int) : null,
            Part = request.Optional("part")?.Text,
            FluxNoise = request.Optional("flux_noise")?.Number ?? defaults.FluxNoise,
            ChargeNoise = request.Optional("charge_noise")?.Number ?? defaults.ChargeNoise,
            CurrentNoise = request.Optional("current_noise")?.Number ?? defaults.CurrentNoise,
        };
        return Result(circuit.Coherence(options, run).ToJson());
    }

    /// <summary>Runs a study, or one <c>part</c> of its samples, or combines <c>parts</c> that ran elsewhere.</summary>
    public static JsonObject Tolerance(Circuit circuit, Request request, RunOptions run)
    {
        var study = new ToleranceStudy(circuit, ReadToleranceOptions(request));
        if (request.Optional("part") is { } part)
        {
            // The part's warnings travel inside its sums.
            byte[] sums = study.RunPart(first: part[0].Long, count: part[1].Long, run);
            return new() { ["sums"] = Convert.ToBase64String(sums) };
        }
        var parts = request.Optional("parts")?.Texts.Select(Convert.FromBase64String);
        var result = parts is null ? study.Run(run) : study.Combine(parts, run);
        return Result(result.ToJson());
    }

    private static ToleranceOptions ReadToleranceOptions(Request request) =>
        new()
        {
            Spreads = new OrderedDictionary<string, string>(request["spread"].Pairs),
            Quantities = request.Optional("quantities")?.Texts,
            Require = request["require"].Texts,
            Samples = request["samples"].Long,
            Seed = request["seed"].Long,
            Retune = request.Optional("retune") is { } retune ? new(retune[0].Text, retune[1].Bounds) : null,
        };
}
