using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class FindCommand : Verb
{
    private static readonly Option<string> Where = Flags
        .Single("--where", "\"EXPR = EXPR\"", "The condition, as in \"kerr = 0\".")
        .Required();
    private static readonly Option<string> Over = Flags
        .Single("--over", "NAME=FROM:TO", "The parameter and the range to search.")
        .Required();

    public FindCommand()
        : base(
            "find",
            "Find every point at which a condition holds in the ground state.",
            Flags.CircuitFile,
            [Where, Over, Flags.Quantity, Flags.Json, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        var output = new StudyOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        string condition = call.Get(Where)!;
        var range = Values.Range(Over, call.Get(Over)!);
        double from = circuit.ParseValue(range.Name, range.Low);
        double to = circuit.ParseValue(range.Name, range.High);
        var result = call.Compute(run => circuit.Find(condition, range.Name, from, to, call.Any(Flags.Quantity), run));
        output.Deliver(
            new()
            {
                Warnings = result.Warnings,
                Json = result.ToJson,
                Report = () => FindReport.Of(result, condition, from, to),
            }
        );
    }
}
