using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>One thread's models of a circuit, as it is written or with its arrays averaged.</summary>
internal sealed class CircuitForm(
    QuantumTape tape,
    Netlist netlist,
    IReadOnlyList<Probe> probes,
    AveragedCircuit? averaged = null
)
{
    private readonly Dictionary<Arrangement, DeviceModel> models = [];

    public QuantumTape Tape => tape;
    public Netlist Netlist => netlist;
    public IReadOnlyList<Probe> Probes => probes;
    public AveragedCircuit? Averaged => averaged;
    public DegreesOfFreedom Freedom { get; } = new(netlist, []);
    public NetworkTable Network => field ??= new(tape, netlist.Network);
    public TermTable Capacitances => field ??= new(tape, netlist.Capacitances.Values);

    private Subsystems Whole => field ??= new(Freedom, Division.Whole);
    private Subsystems Parts => field ??= new(Freedom, Division.Parts);

    public Subsystems SubsystemsBy(Division division) => division == Division.Whole ? Whole : Parts;

    public BranchedArms ArmsAt(double[] inputs) =>
        Freedom.MasslessNonlinear.Length == 0 ? BranchedArms.None : BranchedArms.Of(netlist, Network.At(inputs));

    public DeviceModel ModelFor(Arrangement arrangement)
    {
        if (!models.ContainsKey(arrangement))
            models[arrangement] = tape.Traced(() => new DeviceModel(this, arrangement));
        return models[arrangement];
    }

    /// <summary>A branch's phase with every dynamic coordinate at 0, and the massless ones relaxed.</summary>
    public double RestingPhase(int branch, double[] inputs)
    {
        var network = Network.At(inputs);
        double[] phases = network.Branches.Map(each => each.Flux.Value);
        new Equilibria.Landscape(network, Freedom.Massless).Descend(phases);
        return phases[branch];
    }

    /// <summary>The inductance between two nodes, with every element as stiff as its scale.</summary>
    public double Inductance(int from, int to, double[] inputs)
    {
        int[] numbers = netlist.Wiring.Inductive.NumberFreeNodes();
        return Compliance(netlist.Wiring.FreeNodes, Incidence.Difference(numbers[from], numbers[to]), inputs);
    }

    /// <summary>The part of that inductance which remains when the nodes with capacitance are held still.</summary>
    public double ClampedInductance(int from, int to, double[] inputs) =>
        Compliance(Freedom.Massless, Incidence.Difference(Freedom.Of(from).Massless, Freedom.Of(to).Massless), inputs);

    /// <summary>A node's shift, from those of the nodes that have capacitance.</summary>
    public Term ShiftOf(int node, Term[] shifts) =>
        averaged is null
            ? shifts[node]
            : Term.Sum(averaged.WeightsOf(node).Select(each => each.Weight * shifts[each.Node]));

    private double Compliance(Coordinates free, Incidence[] row, double[] inputs)
    {
        if (row.Length == 0)
            return 0;
        var network = Network.At(inputs);
        var stiffness = free.Factor(network.Branches.Map(branch => branch.Law.CurvatureScale), network.Couplings);
        return row.Sum(a => row.Sum(b => a.Sign * b.Sign * stiffness.InverseColumn(a.Coordinate)[b.Coordinate].Value));
    }
}
