using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli;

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
            [Flags.Quantity, MaxIndex, Barriers, Flags.Json, .. Flags.Common]
        ) => Arguments.Add(Flags.CircuitFile);

    protected override void Run(Call call)
    {
        var circuit = call.LoadCircuit();
        var options = new AnalysisOptions
        {
            Quantities = call.Any(Flags.Quantity),
            Barriers = call.Get(Barriers) || call.Any(Flags.Quantity) is null,
            MaxIndex =
                call.Get(MaxIndex) is not { } index ? 0
                : index.Equals("all", StringComparison.OrdinalIgnoreCase) ? int.MaxValue
                : (int)Values.Whole(index, "--max-index, unless 'all',", 0, int.MaxValue),
        };
        var analysis = call.Compute(run => circuit.Analyze(options, run));
        call.Answer(analysis.Warnings, analysis.ToJson, () =>
            AnalysisReport.Of(circuit, analysis, overview: options.Quantities is null)
        );
    }
}
