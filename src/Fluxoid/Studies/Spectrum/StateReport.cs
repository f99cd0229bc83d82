using Fluxoid.Circuits;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>What a spectrum says of its states, beyond their energies.</summary>
internal sealed record StateReport(double PortFrequency, double PortKerr)
{
    public static StateReport None { get; } = new(double.NaN, double.NaN);

    public LevelLabel[] Labels { get; private init; } = [];
    public double[][] ChargeElements { get; private init; } = [];
    public double[][] PhaseElements { get; private init; } = [];
    public Table? Wavefunctions { get; private init; }
    public double[][] Rates { get; private init; } = [];

    /// <summary>Null if the method gives none.</summary>
    public DriveTerm[]? Drive { get; init; }

    public IReadOnlyDictionary<string, ElementOperators> Operators { get; private init; } =
        new Dictionary<string, ElementOperators>();

    public static StateReport Of(Eigenstates states, IPotential potential, SpectrumOptions options)
    {
        var report = AtPort(states, options);
        if (!options.States || states.Freedom.Dynamic > 1)
            return report;
        return report with
        {
            Wavefunctions = new WavefunctionTable(states.Hamiltonian.Problem, states, options.Levels).Make(potential),
        };
    }

    public static StateReport Of(LumpedCircuit circuit, DeviceStates states, DeviceGoal goal, SpectrumOptions options)
    {
        var report = states.Lone is { } lone
            ? Of(lone, new RelaxedPotential(lone.Hamiltonian.Problem), options)
            : AtPort(states, options) with
            {
                Labels = LabelsOf(states, options.Levels),
            };
        if (!options.Operators)
            return report;
        var operators = new OperatorReport(circuit, states, goal, options.Levels);
        return report with { Operators = operators.Operators(), Rates = operators.Rates() };
    }

    private static LevelLabel[] LabelsOf(DeviceStates states, int levels)
    {
        var subsystems = states.Device.Model.Subsystems;
        string[] names = Arrays.Fill(subsystems.Count, subsystems.NameOf);
        return Arrays
            .Fill(levels, states.MainProductOf)
            .Map(main => new LevelLabel { Parts = Named.Map(names, main.Levels), Share = main.Share });
    }

    private static StateReport AtPort(IStates states, SpectrumOptions options)
    {
        var netlist = states.Freedom.Netlist;
        var (frequency, kerr) = netlist.HasOscillator ? ExactValues.OfPort(states) : (double.NaN, double.NaN);
        var report = new StateReport(frequency, kerr);
        if (!options.States || netlist.Port is not { } port || !states.Freedom.IsDynamic(port.From, port.To))
            return report;

        var (weights, charging) = PortVoltage.Of(states);
        double[] levels = states.Levels;
        var voltages = Matrix((i, j) => states.Momentum(weights, i, j).Magnitude);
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
