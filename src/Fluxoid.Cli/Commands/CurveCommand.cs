using Fluxoid.Cli.Plots;

namespace Fluxoid.Cli.Commands;

internal sealed class CurveCommand : Verb
{
    private static readonly CurveOptions Defaults = new();
    private static readonly Option<bool> Loop = Flags.Switch(
        "--loop",
        "Trace the circuit's loop against its flux, not the port against its phase."
    );
    private static readonly Option<string> Points = Flags.Single(
        "--points",
        "N",
        $"Points on the curve; the default is {Defaults.Points}."
    );
    private static readonly Option<string> Turns = Flags.Single(
        "--turns",
        "N",
        $"Turns of 2 pi to span; the default is {Defaults.Turns}."
    );

    public CurveCommand()
        : base(
            "curve",
            "Trace the current-phase relation and the effective potential.",
            Flags.CircuitFile,
            [Loop, Points, Turns, Flags.Quantity, Flags.Format, Flags.Json, Flags.Plot, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        var output = new TableOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        var options = new CurveOptions
        {
            Loop = call.Get(Loop),
            Points = call.Count(Points, least: 2) ?? Defaults.Points,
            Turns = call.Positive(Turns) ?? Defaults.Turns,
            Quantities = call.Any(Flags.Quantity),
        };
        int quantities = options.Quantities?.Count ?? 0;
        if (call.WantsPlot)
            Figure.RefuseCrowd(CurvePlot.OwnPanels + quantities);
        var table = call.Compute(run => circuit.Curve(options, run));
        output.Deliver(table, () => CurvePlot.Draw(circuit, table, quantities));
    }
}
