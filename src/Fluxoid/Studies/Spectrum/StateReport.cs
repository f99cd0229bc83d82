using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>What a spectrum says of its states, beyond their energies.</summary>
internal sealed record StateReport(double PortFrequency, double PortKerr)
{
    public static StateReport None { get; } = new(double.NaN, double.NaN);

    public double[][] ChargeElements { get; private init; } = [];
    public double[][] PhaseElements { get; private init; } = [];
    public Table? Wavefunctions { get; private init; }

    public static StateReport Of(
        QuantumProblem problem,
        IPotential potential,
        Eigenstates states,
        SpectrumOptions options
    )
    {
        var netlist = problem.Model.Netlist;
        var (frequency, kerr) = netlist.HasOscillator ? ExactValues.OfPort(problem, states) : (double.NaN, double.NaN);
        var report = new StateReport(frequency, kerr);
        if (!options.States)
            return report;
        if (problem.Freedom.Dynamic == 1)
            report = report with
            {
                Wavefunctions = new WavefunctionTable(problem, states, options.Levels).Make(potential),
            };
        if (netlist.Port is not { } port || !problem.Freedom.IsDynamic(port.From, port.To))
            return report;

        var (weights, charging) = PortVoltage.Of(problem);
        double[] levels = states.Levels;
        var voltages = Matrix(
            (i, j) => states.Hamiltonian.Momentum(weights, states.Vector(i), states.Vector(j)).Magnitude
        );
        return report with
        {
            ChargeElements = Matrix((i, j) => PortVoltage.ChargeElement(voltages[i][j], charging).Value),
            PhaseElements = Matrix(
                (i, j) => PortVoltage.PhaseElement(voltages[i][j], levels[i] - levels[j], states.Error).Value
            ),
        };

        double[][] Matrix(Func<int, int, double> entry) =>
            Arrays.Fill(options.Levels, i => Arrays.Fill(options.Levels, j => entry(i, j)));
    }
}
