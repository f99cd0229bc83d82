using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

internal sealed class ToleranceCommand : Verb
{
    private static readonly Option<string[]> Spread = Flags
        .Repeated(
            "--spread",
            "NAME=SIZE",
            "A normal error, as in Ic=3% or Ja.Ic=20nA; an element's is drawn for each copy."
        )
        .Required();
    private static readonly Option<string[]> Require = Flags.Repeated(
        "--require",
        "COND",
        "An inequality that a good sample meets, as in \"abs(kerr) <= 1 MHz\"."
    );
    private static readonly Option<string> Samples = Flags.Single(
        "--samples",
        "N",
        "Samples to draw; the default is 100000."
    );
    private static readonly Option<string> Seed = Flags.Single(
        "--seed",
        "N",
        "The seed of the draws; the default is 0."
    );
    private static readonly Option<string> Retune = Flags.Single(
        "--retune",
        "\"EXPR = EXPR\"",
        "Retune each sample to this condition, by the parameter in --over."
    );
    private static readonly Option<string> Over = Flags.Single(
        "--over",
        "NAME=FROM:TO",
        "The parameter that --retune moves, and how far."
    );

    public ToleranceCommand()
        : base(
            "tolerance",
            "Predict the spread and yield under fabrication errors.",
            Flags.CircuitFile,
            [Spread, Flags.Quantity, Require, Samples, Seed, Retune, Over, Flags.Plot, Flags.Json, .. Flags.Common]
        ) { }

    protected override double PointsInLanes(ParseResult parsed) => Values.NumberOrZero(parsed.GetValue(Samples));

    protected override void Run(Call call)
    {
        var output = new StudyOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        var options = ReadOptions(call);
        if (call.WantsPlot)
            Figure.RefuseCrowd(options.Quantities?.Count ?? 0);
        var result = call.Compute(run => new ToleranceStudy(circuit, options).Run(run));
        output.Deliver(
            new()
            {
                Warnings = result.Warnings,
                Json = result.ToJson,
                Report = () => ToleranceReport.Of(circuit, options, result),
                Plot = () => TolerancePlot.Draw(circuit, options, result),
            }
        );
    }

    private static ToleranceOptions ReadOptions(Call call)
    {
        var options = new ToleranceOptions
        {
            Spreads = ReadSpreads(call),
            Quantities = call.Any(Flags.Quantity),
            Require = call.Any(Require) ?? [],
            Retune = ReadRetune(call),
        };
        return options with
        {
            Samples = call.Whole(Samples, least: 2) ?? options.Samples,
            Seed = call.Whole(Seed, least: 0) ?? options.Seed,
        };
    }

    private static OrderedDictionary<string, string> ReadSpreads(Call call)
    {
        var spreads = new OrderedDictionary<string, string>();
        foreach (string text in call.Get(Spread)!)
        {
            var (name, size) = Values.Pair(Spread, text, example: "Ic=3%");
            if (!spreads.TryAdd(name, size))
                throw new InputException($"--spread names {name} twice; keep one");
        }
        return spreads;
    }

    private static Retune? ReadRetune(Call call)
    {
        string? condition = call.Get(Retune);
        string? range = call.Get(Over);
        if (condition is null && range is null)
            return null;
        if (condition is null || range is null)
            throw new InputException("--retune and --over go together, as in --retune \"f = 7 GHz\" --over phi=0:0.5");
        return new(condition, Values.Range(Over, range));
    }
}
