using Fluxoid.Cli.Plots;
using Fluxoid.Cli.Reports;

namespace Fluxoid.Cli.Commands;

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
        "exact, parts, fock, averaged, tight-binding, effective or born-oppenheimer; by default one is chosen."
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
    private static readonly Option<bool> Drive = Flags.Switch(
        "--drive",
        "Add the drives' terms of the Hamiltonian to the JSON."
    );

    public SpectrumCommand()
        : base(
            "spectrum",
            "Compute the quantum levels.",
            Flags.CircuitFile,
            [Levels, Method, Tolerance, Elements, Drive, Flags.Plot, Flags.Json, .. Flags.Common]
        ) { }

    protected override void Run(Call call)
    {
        var output = new StudyOutput(call, [call.Get(Flags.CircuitFile)]);
        var circuit = call.LoadCircuit();
        if (call.Get(Drive) && !output.WantsJson)
            throw new InputException("--drive adds matrices to the JSON; give --json too");
        if (call.Get(Drive) && circuit.Drives.Count == 0)
            throw new InputException("--drive needs a circuit with a drive; add one under 'drives'");
        bool wantsElements = call.Get(Elements);
        var options = new SpectrumOptions
        {
            Levels = call.Count(Levels, least: 1) ?? Defaults.Levels,
            Method = call.Get(Method) is { } name ? SpectrumOptions.ParseMethod(name) : null,
            Tolerance = call.Positive(Tolerance),
            States = wantsElements || call.WantsPlot,
            Drive = call.Get(Drive),
        };
        var spectrum = call.Compute(run => circuit.Spectrum(options, run));

        List<string> warnings = [.. spectrum.Warnings, .. spectrum.Wavefunctions?.Warnings ?? []];
        if (wantsElements && spectrum.ChargeElements.Count == 0)
            warnings.Add(WhyNoElements(spectrum));
        output.Deliver(
            new()
            {
                Warnings = warnings,
                Json = spectrum.ToJson,
                Report = Report,
                Plot = () => SpectrumPlot.Draw(circuit, spectrum),
            }
        );

        Page Report()
        {
            var page = SpectrumReport.Of(circuit, spectrum);
            if (wantsElements)
                SpectrumReport.AddMatrixElements(page, spectrum);
            return page;
        }
    }

    private static string WhyNoElements(Spectrum spectrum) =>
        spectrum.Method == SpectrumMethod.TightBinding
            ? "tight-binding gives no matrix elements"
            : "matrix elements need a port whose nodes are joined by capacitances; choose one with --port";
}
