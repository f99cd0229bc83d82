using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class AnalyzeCommand : Verb
{
    private static readonly Option<string> MaxIndex = Flags.Single(
        "--max-index",
        "K|all",
        "Also list saddles with up to K downhill directions."
    );
    private static readonly Option<bool> Barriers = Flags.Switch(
        "--barriers",
        "Find the barriers between minima, as is done without -q."
    );

    public AnalyzeCommand()
        : base(
            "analyze",
            "List every minimum, and the Hamiltonian around each.",
            Flags.CircuitFile,
            [Flags.Quantity, MaxIndex, Barriers, Flags.Json, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        var output = new StudyOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        string[]? quantities = call.Any(Flags.Quantity);
        var options = new AnalysisOptions
        {
            Quantities = quantities,
            Barriers = call.Get(Barriers) || quantities is null,
            MaxIndex = ReadMaxIndex(call.Get(MaxIndex)),
        };
        var analysis = call.Compute(run => circuit.Analyze(options, run));
        output.Deliver(
            new()
            {
                Warnings = analysis.Warnings,
                Json = analysis.ToJson,
                Report = () => AnalysisReport.Of(circuit, options, analysis),
            }
        );
    }

    private static int ReadMaxIndex(string? text)
    {
        if (text is null)
            return 0;
        if (text.Equals("all", StringComparison.OrdinalIgnoreCase))
            return int.MaxValue;
        return (int)Values.Whole(text, "--max-index, unless 'all',", least: 0, most: int.MaxValue);
    }
}
