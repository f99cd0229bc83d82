using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class CoherenceCommand : Verb
{
    private static readonly CoherenceOptions Defaults = new();
    private static readonly Option<string> Levels = Flags.Single(
        "--levels",
        "I,J",
        "The transition's levels; by default 0,1, or with several parts the first nonlinear one's first excitation."
    );
    private static readonly Option<string> Part = Flags.Single(
        "--part",
        "ELEMENT",
        "Take the first excitation of the part that holds this element."
    );
    private static readonly Option<string> FluxNoise = Flags.Single(
        "--flux-noise",
        "A",
        "The 1/f amplitude in each loop, in Phi0; the default is 1e-6."
    );
    private static readonly Option<string> ChargeNoise = Flags.Single(
        "--charge-noise",
        "A",
        "The 1/f amplitude on each island, in e; the default is 1e-4."
    );
    private static readonly Option<string> CurrentNoise = Flags.Single(
        "--current-noise",
        "A",
        "The 1/f amplitude in each junction, as a share of its critical current; the default is 1e-7."
    );

    public CoherenceCommand()
        : base(
            "coherence",
            "List what limits a transition's T1 and T2.",
            Flags.CircuitFile,
            [Levels, Part, FluxNoise, ChargeNoise, CurrentNoise, Flags.Json, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        var output = new StudyOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        var options = new CoherenceOptions
        {
            Levels = call.Get(Levels) is { } pair ? ReadLevels(pair) : null,
            Part = call.Get(Part),
            FluxNoise = call.NotNegative(FluxNoise) ?? Defaults.FluxNoise,
            ChargeNoise = call.NotNegative(ChargeNoise) ?? Defaults.ChargeNoise,
            CurrentNoise = call.NotNegative(CurrentNoise) ?? Defaults.CurrentNoise,
        };
        var coherence = call.Compute(run => circuit.Coherence(options, run));
        output.Deliver(
            new()
            {
                Warnings = coherence.Warnings,
                Json = coherence.ToJson,
                Report = () => CoherenceReport.Of(circuit, options, coherence),
            }
        );
    }

    private static (int, int) ReadLevels(string text)
    {
        if (text.Split(',') is not [var first, var second])
            throw Values.Malformed(Levels, text, example: "0,2");
        return (Level(first), Level(second));

        static int Level(string number) => (int)Values.Whole(number, "a level", least: 0, most: int.MaxValue);
    }
}
