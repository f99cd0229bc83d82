using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli.Output;

/// <summary>What a study found, in every form that a flag can ask for. Only those asked for are made.</summary>
internal sealed class Findings
{
    /// <summary>The warnings of every call to the library, and the command's own.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    public required Func<string> Json { get; init; }

    public required Func<Page> Report { get; init; }

    public Func<Figure>? Plot { get; init; }

    /// <summary>The circuit for <c>--write</c>, if there is one worth keeping.</summary>
    public Circuit? Circuit { get; init; }
}

/// <summary>The outputs of a command that gives a report or JSON. Making one checks them, so do that first.</summary>
internal sealed class StudyOutput
{
    // The library's own layout.
    private static readonly JsonSerializerOptions JsonLayout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly Call call;
    private readonly PlotOutput plot;
    private readonly CircuitOutput? circuit;

    public StudyOutput(Call call, IReadOnlyList<string> inputs)
    {
        this.call = call;
        call.OpenOutputs(inputs);
        plot = new(call);
        circuit = call.Get(Flags.Write) is null ? null : new(call, Flags.Write);

        string? path = call.Get(Flags.Output);
        WantsJson = call.Get(Flags.Json) || FileKinds.Of(path) == FileKind.Json;
        if (path is not null)
            CheckName(path);
    }

    public bool WantsJson { get; }

    public void Deliver(Findings findings)
    {
        // First, so that no failure below can lose them.
        string[] warnings = [.. findings.Warnings.Distinct()];
        Terminal.Warn(warnings);
        if (findings.Circuit is not null && !call.IsInterrupted)
            circuit?.Deliver(findings.Circuit.ToYaml());
        if (findings.Plot is not null)
            plot.Deliver(findings.Plot);
        string text = WantsJson ? WithWarnings(findings.Json(), warnings) + "\n" : findings.Report().ToString();

        // The best so far of a stopped run is printed, so that it replaces no finished result.
        var destination = call.IsInterrupted ? Destination.StandardOutput : call.Output;
        destination.Write(text);
    }

    /// <summary>A result's JSON lists its own warnings. This adds those that arose beside it.</summary>
    private static string WithWarnings(string json, string[] warnings)
    {
        if (warnings.Length == 0)
            return json;
        var result = JsonNode.Parse(json)!;
        var listed = result["warnings"]!.AsArray();
        string[] missing = [.. warnings.Except(listed.GetValues<string>())];
        if (missing.Length == 0)
            return json;
        foreach (string warning in missing)
            listed.Add((JsonNode)warning);
        return result.ToJsonString(JsonLayout);
    }

    private void CheckName(string path)
    {
        const string Names = "name it .txt for the report or .json for JSON";
        string? advice = FileKinds.Of(path) switch
        {
            FileKind.Unspecified or FileKind.Unknown or FileKind.Json => null,
            FileKind.Yaml when WantsJson => null, // JSON is YAML too.
            FileKind.Yaml when call.Offers(Flags.Write) => $"use --write for the circuit, or {Names}",
            FileKind.Picture when call.Offers(Flags.Plot) => "use --plot with a .png or .svg file for a picture",
            _ => WantsJson ? "name it .json" : Names,
        };
        if (advice is not null)
            FileKinds.ObjectTo(path, WantsJson ? "JSON" : "a report", advice);
    }
}
