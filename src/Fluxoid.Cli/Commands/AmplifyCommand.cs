using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class AmplifyCommand : Verb
{
    /// <summary>Far more than a curve needs; <c>sweep</c> streams any number.</summary>
    private const long MostFrequencies = 1_000_000;

    private static readonly Option<string> In = Flags.Single(
        "--in",
        "FEED",
        "The feed that the signal comes in by; by default the one with the most gain."
    );
    private static readonly Option<string> Out = Flags.Single("--out", "FEED", "The feed that it leaves by, likewise.");
    private static readonly Option<string> Frequency = Frequencies.Flag(
        "The signal's frequencies; a bare number is in GHz. By default the band is found."
    );
    private static readonly Option<bool> NoCompression = Flags.Switch(
        "--no-compression",
        "Skip the compression, which is slow on a long line."
    );

    public AmplifyCommand()
        : base(
            "amplify",
            "Give a pumped amplifier's gain, bandwidth, compression and margin to oscillation.",
            Flags.CircuitFile,
            [In, Out, Frequency, NoCompression, Flags.Json, Flags.Plot, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        var output = new StudyOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        var options = new AmplifierOptions
        {
            Input = call.Get(In),
            Output = call.Get(Out),
            Frequencies = call.Get(Frequency) is { } text
                ? [.. Frequencies.Along(Frequencies.Read(Frequency, text, circuit, least: 2, MostFrequencies))]
                : null,
            Compression = !call.Get(NoCompression),
        };
        var amplifier = call.Compute(run => circuit.Amplify(options, run));
        output.Deliver(
            new()
            {
                Warnings = amplifier.Warnings,
                Json = amplifier.ToJson,
                Report = () => AmplifierReport.Of(circuit, options, amplifier),
                Plot = () => AmplifierPlot.Draw(circuit, amplifier),
            }
        );
    }
}
