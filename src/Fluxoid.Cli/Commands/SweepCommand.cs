using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli.Commands;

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
            Flags.CircuitFile,
            [Over, Flags.Quantity, State, Flags.Format, Flags.Plot, .. Flags.Common]
        ) { }

    protected override double PointsInLanes(ParseResult parsed) =>
        parsed.GetValue(Over)!.Aggregate(1.0, (points, axis) => points * Values.NumberOrZero(axis.Split(':')[^1]));

    protected override void Run(Call call)
    {
        var output = new TableOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        Axis[] axes = [.. call.Get(Over)!.Select(text => Values.Axis(Over, text, circuit))];
        var quantities = call.Any(Flags.Quantity) ?? circuit.DefaultQuantities;
        var state = call.Choice<SweepState>(State) ?? SweepState.Ground;
        if (!call.WantsPlot)
        {
            output.Stream((stream, format, run) => circuit.SweepTo(stream, format, axes, quantities, state, run));
            return;
        }
        var plot = new SweepPlot(axes, quantities, state);
        var table = call.Compute(run => circuit.Sweep(axes, quantities, state, run));
        output.Deliver(table, () => plot.Draw(circuit, table));
    }
}
