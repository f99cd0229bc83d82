using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli;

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
            [Spread, Flags.Quantity, Require, Samples, Seed, Retune, Over, Flags.Plot, Flags.Json, .. Flags.Common]
        ) => Arguments.Add(Flags.CircuitFile);

    protected override void Run(Call call)
    {
        var circuit = call.LoadCircuit();
        var options = new ToleranceOptions
        {
            Spreads = ReadSpreads(call),
            Quantities = call.Any(Flags.Quantity),
            Require = call.Any(Require) ?? [],
            Retune = ReadRetune(call),
        };
        options = options with
        {
            Samples = call.Whole(Samples, 2, long.MaxValue) ?? options.Samples,
            Seed = call.Whole(Seed, 0, long.MaxValue) ?? options.Seed,
        };
        if (call.File(Flags.Plot) is not null)
            Figure.RefuseCrowd(options.Quantities?.Count ?? 0);
        var result = call.Compute(run => new ToleranceStudy(circuit, options).Run(run));
        call.Plot(() => TolerancePlot.Draw(circuit, options, result));
        call.Answer(result.Warnings, result.ToJson, () => ToleranceReport.Of(circuit, options, result));
    }

    private static OrderedDictionary<string, string> ReadSpreads(Call call)
    {
        var spreads = new OrderedDictionary<string, string>();
        foreach (var (name, size) in call.Get(Spread)!.Select(text => Values.Pair(Spread, text, "Ic=3%")))
        {
            if (!spreads.TryAdd(name, size))
                throw new InputException($"--spread names {name} twice; keep one");
        }
        return spreads;
    }

    private static Retune? ReadRetune(Call call)
    {
        if (call.Get(Retune) is null && call.Get(Over) is null)
            return null;
        if (call.Get(Retune) is not { } condition || call.Get(Over) is not { } range)
            throw new InputException("--retune and --over go together, as in --retune \"f = 7 GHz\" --over phi=0:0.5");
        var (name, ends) = Values.Range(Over, range, "phi=0:0.5");
        return new(condition, new(name, ends[0], ends[1]));
    }
}
