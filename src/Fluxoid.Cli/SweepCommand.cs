using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli;

internal sealed class SweepCommand : Verb
{
    private static readonly Option<string[]> Over = Flags
        .Repeated("--over", "NAME=FROM:TO:POINTS", "A parameter to vary, both ends included; several make a grid.")
        .Required();
    private static readonly Option<string> State = Flags.Single(
        "--state",
        "ground|all|follow",
        "The lowest minimum (default), every minimum, or one followed with hysteresis."
    );

    public SweepCommand()
        : base(
            "sweep",
            "Tabulate or plot quantities against parameters.",
            [Over, Flags.Quantity, State, Flags.Format, Flags.Plot, .. Flags.Common]
        ) => Arguments.Add(Flags.CircuitFile);

    protected override void Run(Call call)
    {
        var circuit = call.LoadCircuit();
        Axis[] axes = [.. call.Get(Over)!.Select(text => ReadAxis(circuit, text))];
        var quantities = call.Any(Flags.Quantity) ?? circuit.DefaultQuantities;
        var state = call.Choice<SweepState>(State) ?? SweepState.Ground;
        var format = call.ChooseFormat();
        if (call.File(Flags.Plot) is not null)
        {
            var plot = new SweepPlot(axes, quantities, state);
            var table = call.Compute(run => circuit.Sweep(axes, quantities, state, run));
            call.Plot(() => plot.Draw(circuit, table));
            call.Answer(table, format);
            return;
        }
        IReadOnlyList<string> warnings = [];

        // On a terminal the rows show the progress, and a bar would be torn by them.
        call.Output.Write(stream =>
            warnings = call.Compute(
                run => circuit.SweepTo(stream, format!.Value, axes, quantities, state, run),
                showProgress: !call.Output.IsTerminal
            )
        );
        Terminal.Warn(warnings);
    }

    private static Axis ReadAxis(Circuit circuit, string text)
    {
        var (name, parts) = Values.Range(Over, text, "phi=0:0.5:101");
        return new(
            name,
            circuit.ParseValue(name, parts[0]),
            circuit.ParseValue(name, parts[1]),
            Values.Whole(parts[2], $"the number of points of {name}", 1, long.MaxValue)
        );
    }
}
