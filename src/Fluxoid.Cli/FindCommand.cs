using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli;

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
            [Where, Over, Flags.Quantity, Flags.Json, .. Flags.Common]
        ) => Arguments.Add(Flags.CircuitFile);

    protected override void Run(Call call)
    {
        var circuit = call.LoadCircuit();
        var (name, ends) = Values.Range(Over, call.Get(Over)!, "phi=0:0.5");
        var (condition, from, to) = (
            call.Get(Where)!,
            circuit.ParseValue(name, ends[0]),
            circuit.ParseValue(name, ends[1])
        );
        var result = call.Compute(run => circuit.Find(condition, name, from, to, call.Any(Flags.Quantity), run));
        call.Answer(result.Warnings, result.ToJson, () => FindReport.Of(result, condition, from, to));
    }
}
