using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class FloquetCommand : Verb
{
    /// <summary>Along one axis; checked before any list is made. The library limits the whole map.</summary>
    private const long MostPoints = 1_000_000;

    private static readonly Option<string> Frequency = Frequencies.Flag(
        "The first drive's frequencies; a bare number is in GHz. By default 101, within 50% of its own."
    );
    private static readonly Option<string> Amplitude = Flags.Single(
        "--amplitude",
        "FROM:TO:POINTS",
        "Its rising amplitudes, in the driven parameter's unit, or dBm for a feed. By default 40, up to its own."
    );
    private static readonly Option<string[]> State = Flags.Repeated(
        "--state",
        "STATE",
        "A state to follow: a level's number, dressed(X, n, ...), or an element X for dressed(X, 1)."
    );
    private static readonly Option<string> Levels = Flags.Single(
        "--levels",
        "N",
        "How many levels to keep; by default more are taken until the quasi-levels settle."
    );

    public FloquetCommand()
        : base(
            "floquet",
            "Map where a drive is safe: how far states mix, against its frequency and amplitude.",
            Flags.CircuitFile,
            [Frequency, Amplitude, State, Levels, Flags.Json, Flags.Plot, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        string[] inputs = [call.Get(Flags.CircuitFile)];
        var table = WantsTable(call) ? new TableOutput(call, inputs) : null;
        var study = table is null ? new StudyOutput(call, inputs) : null;
        var circuit = call.LoadCircuit();
        var options = new DriveMapOptions
        {
            Frequencies = call.Get(Frequency) is { } text
                ? [.. Frequencies.Along(Frequencies.Read(Frequency, text, circuit, least: 1, MostPoints))]
                : null,
            Amplitudes = ReadAmplitudes(call, circuit),
            States = call.Any(State),
            Levels = call.Count(Levels, least: 2),
        };
        if (call.WantsPlot && options.States is { } states)
            Figure.RefuseCrowd(states.Count);

        var map = call.Compute(run => circuit.MapDrive(options, run));
        table?.Deliver(map.ToTable(), Draw);
        study?.Deliver(
            new()
            {
                Warnings = map.Warnings,
                Json = map.ToJson,
                Report = () => DriveMapReport.Of(circuit, map),
                Plot = Draw,
            }
        );

        Figure Draw() => DriveMapPlot.Draw(circuit, map);
    }

    /// <summary>A .json file gets the whole result, which holds the table's numbers and the crossings too.</summary>
    private static bool WantsTable(Call call) =>
        !call.Get(Flags.Json)
        && FileKinds.Of(call.Get(Flags.Output)) is FileKind.Delimited or FileKind.Arrays or FileKind.Workbook;

    /// <summary>With no drive there is no unit to read them in, and the library says what is missing.</summary>
    private static double[]? ReadAmplitudes(Call call, Circuit circuit)
    {
        if (call.Get(Amplitude) is not { } text || circuit.Drives is not [var drive, ..])
            return null;
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length != 3 || parts.Contains(""))
            throw Values.Malformed(Amplitude, text, example: drive.Feed is null ? "0:0.1:41" : "-130dBm:-100dBm:31");
        string name = drive.Parameter ?? $"{drive.Name}.power";
        long points = Values.Whole(parts[2], "the number of amplitudes", least: 1, MostPoints);
        var axis = new Axis(name, circuit.ParseValue(name, parts[0]), circuit.ParseValue(name, parts[1]), points);
        return [.. Frequencies.Along(axis)];
    }
}
