using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli;

internal sealed class SpectrumCommand : Verb
{
    private static readonly SpectrumOptions Defaults = new();
    private static readonly Option<string> Levels = Flags.Single(
        "--levels",
        "N",
        $"How many levels, the ground level included; the default is {Defaults.Levels}."
    );
    private static readonly Option<string> Method = Flags.Single(
        "--method",
        "NAME",
        "exact, effective, born-oppenheimer or tight-binding; by default one is chosen."
    );
    private static readonly Option<string> Tolerance = Flags.Single(
        "--tolerance",
        "SHARE",
        "The share of the top level to which all must settle; the default is 1e-6, or 1e-3 for tight-binding."
    );
    private static readonly Option<bool> Elements = Flags.Switch(
        "--elements",
        "Add the port's charge and phase matrix elements."
    );

    public SpectrumCommand()
        : base(
            "spectrum",
            "Compute the quantum levels.",
            [Levels, Method, Tolerance, Elements, Flags.Plot, Flags.Json, .. Flags.Common]
        ) => Arguments.Add(Flags.CircuitFile);

    protected override void Run(Call call)
    {
        var circuit = call.LoadCircuit();
        var options = new SpectrumOptions
        {
            Levels = (int?)call.Whole(Levels, 1, int.MaxValue) ?? Defaults.Levels,
            Method = call.Get(Method) is { } name ? SpectrumOptions.ParseMethod(name) : null,
            Tolerance = call.Positive(Tolerance),
            States = call.Get(Elements) || call.File(Flags.Plot) is not null,
        };
        var spectrum = call.Compute(run => circuit.Spectrum(options, run));
        if (call.Get(Elements) && spectrum.ChargeElements.Count == 0)
            Terminal.Warn([
                spectrum.Method == SpectrumMethod.TightBinding
                    ? "tight-binding gives no matrix elements"
                    : "matrix elements need a port whose nodes are joined by capacitances; choose one with --port",
            ]);
        call.Plot(() => SpectrumPlot.Draw(circuit, spectrum));
        call.Answer(spectrum.Warnings, spectrum.ToJson, () => SpectrumReport.Of(circuit, spectrum, call.Get(Elements)));
    }
}
