using System.Numerics;

namespace Fluxoid.Spectra;

/// <summary>The product of bare levels that has most of a state, and its share of it.</summary>
internal readonly record struct MainProduct(int[] Levels, double Share)
{
    /// <summary>
    /// A level owns a product if it has over half of it. Two equal parts give a half, but for the vectors' error.
    /// </summary>
    public const double LeastClearShare = 0.501;
}

/// <summary>A device's states, numbered as in its goal, with their derivatives and matrix elements.</summary>
internal sealed class DeviceStates : IStates
{
    private readonly DeviceSolver solver;
    private readonly DeviceGoal goal;
    private readonly Dictionary<int, Dictionary<Probe, BareOperator[]>> plainProbes = [];
    private readonly Dictionary<(int Subsystem, string Winding), Parity> parities = [];

    public DeviceStates(Device device, DeviceGoal goal, PointLog log)
    {
        Device = device;
        this.goal = goal;
        solver = new(device, goal, log);
        Lone = solver.IsLone ? solver.Sources[0] : null;
        Energies = Arrays.Fill(goal.States.Length, s =>
            Lone is null ? Solution.State(s).Energy : Lone.Values[solver.LoneLevel(s) * Lone.Hamiltonian.Copies]
        );

        double neglected = 0;
        foreach (var (part, source) in device.Parts.Zip(solver.Sources))
        {
            log.Report(part.Problem.Log);
            double top = source.Values[0] + Height;
            if (part.Problem.Model.Confinement.HasFlag(Confinement.OneWell))
                neglected += new DeepWell(part.Problem).ErrorAt(top);
        }
        Neglected = neglected;
    }

    public Device Device { get; }

    /// <summary>The levels of a device that is one subsystem; null for any other.</summary>
    public Eigenstates? Lone { get; }

    /// <summary>From the floors of the subsystems' potentials.</summary>
    public double[] Energies { get; }

    public double Height => Energies.Max() - Energies[0];

    /// <summary>The error from what the method leaves out.</summary>
    public double Neglected { get; set; }

    public DegreesOfFreedom Freedom => Device.Model.Freedom;
    public double[] Charging => Device.Charging;
    public double[] Levels => Energies;
    public double Error => Lone?.Error ?? 2 * Coupling.Error;
    public int BasisSize => (int?)Lone?.Hamiltonian.Basis.Count ?? Solution.Space.Count;

    public double NextLevel =>
        Lone?.NextLevel
        ?? Solution.Lowest.ElementAtOrDefault(goal.Levels)?.Energy
        ?? Math.Max(
            Energies[^1],
            ProductSpace.Rising(Bare.Map(part => part.Energies)).Take(goal.Levels + 1).Last().Energy
        );

    private Coupling Coupling => field ??= solver.Couple();
    private CoupledSolver Solution => Coupling.Solution;
    public BareStates[] Bare => Solution.Space.Parts;

    /// <summary>A subsystem's own ground level, from the floor of its potential.</summary>
    public double GroundOf(int subsystem) => solver.Sources[subsystem].Values[0];

    /// <summary>A derivative of a state's energy, but for a constant that all states share.</summary>
    public double Energy(int state, Orders orders) => orders.IsNone ? Energies[state] : Solution.Energy(state, orders);

    /// <summary>A named state's weight on its own product.</summary>
    public double ShareOf(int state) => Lone is null ? Solution.ShareOf(state) : 1;

    public MainProduct MainProductOf(int state)
    {
        if (Lone is not null)
            return new([solver.LoneLevel(state)], 1);
        var dressed = Solution.State(state);
        int product = Solution.MainProduct(dressed);
        return new(
            Solution.Space.LevelsOf(product).ToArray().Map(level => (int)level),
            Solution.Space.Amplitudes.Weight(dressed.Vector, product)
        );
    }

    public Complex Momentum(double[] weights, int left, int right) =>
        Lone?.Momentum(weights, solver.LoneLevel(left), solver.LoneLevel(right))
        ?? Solution.Element(left, _ => [.. Device.Momentum(Bare, 1, weights)], Solution, right, Orders.None);

    /// <summary>The whole matrix of an operator between the goal's states.</summary>
    public ComplexMatrix MatrixOf(ProductTerm[] terms)
    {
        var space = Solution.Space;
        var vectors = Arrays.Fill(Energies.Length, state => Solution.State(state).Vector);
        var images = vectors.Map(vector => space.Apply(terms, space, vector));
        return new(vectors.Length, (left, right) => space.Overlap(vectors[left], images[right]));
    }

    /// <summary>A Taylor coefficient of the element of i wᵀ E (n - g), for the phase w between two nodes.</summary>
    public Complex Voltage(int from, int to, int left, int right, Orders orders)
    {
        var weights = Device.Model.Voltage(from, to).At(Device.Inputs);
        return Solution.Element(left, order => [.. Device.Momentum(Bare, 1, weights[order])], Solution, right, orders);
    }

    /// <summary>A Taylor coefficient of wᵀ E w for that phase.</summary>
    public double ChargingBetween(int from, int to, Orders orders) =>
        Device.Model.Voltage(from, to).At(Device.Inputs)[Device.Orders.IndexOf(orders)][^1];

    /// <summary>
    /// A Taylor coefficient of a probe's element. If the probe changes the charge parity, the left state has the other.
    /// </summary>
    public Complex Element(Probe probe, int left, int right, Orders orders)
    {
        if (ParityAfter(probe) is { } parity)
        {
            var twisted = parity.Operators[probe];
            return parity.Solution.Element(
                left,
                order => [new(1, new(parity.Subsystem, twisted[order]))],
                Solution,
                right,
                orders
            );
        }
        return Solution.Element(
            left,
            order => [.. Holders(probe).Select(s => TermOf(s, order))],
            Solution,
            right,
            orders
        );

        ProductTerm TermOf(int subsystem, int order)
        {
            if (!plainProbes.ContainsKey(subsystem))
                plainProbes[subsystem] = Device.Model.Parts[subsystem].Probes.Plain(Bare[subsystem]);
            return new(1, new(subsystem, plainProbes[subsystem][probe][order]));
        }
    }

    /// <summary>
    /// An element of a branch's phase. A junction's is reduced by the whole turns that it has in the lowest well. Each
    /// of several subsystems that move a branch counts its phase at rest.
    /// </summary>
    public Complex Phase(int branch, int left, int right)
    {
        var probe = new Probe(branch, ProbeKind.Phase);
        int[] holders = Holders(probe);
        Complex element = Element(probe, left, right, Orders.None);
        if (left != right)
            return element;
        if (holders.Length != 1)
            return element + (1 - holders.Length) * Device.Model.Form.RestingPhase(branch, Device.Inputs);
        var problem = Device.Parts[holders[0]].Problem;
        int own = problem.Model.Netlist.PlaceOf(branch);
        double atWell = problem.Minima[0][own];
        return problem.Network.Branches[own].Law.IsPeriodic ? element - atWell + Maths.Wrap(atWell) : element;
    }

    /// <summary>A derivative of the energy that is set free as a probe takes the right state to the left.</summary>
    public double Released(Probe probe, int left, int right, Orders orders) =>
        Solution.Energy(right, orders) - (ParityAfter(probe)?.Solution ?? Solution).Energy(left, orders);

    /// <summary>Whether a periodic coordinate winds a probe's branch.</summary>
    public bool Winds(Probe probe) => Holders(probe).Any(s => Device.Model.Parts[s].Probes.WindingOf(probe) != "");

    /// <summary>The subsystems that move a probe's branch. Only a linear inductor can have more than one.</summary>
    private int[] Holders(Probe probe) =>
        Arrays.Where(Device.Parts.Length, s => Device.Model.Parts[s].Probes.Has(probe));

    private Parity? ParityAfter(Probe probe)
    {
        if (!Winds(probe))
            return null;
        int subsystem = Holders(probe)[0];
        var probes = Device.Model.Parts[subsystem].Probes;
        string winding = probes.WindingOf(probe);
        if (!parities.ContainsKey((subsystem, winding)))
        {
            var twin = solver.Twin(Coupling, subsystem, winding).Solution;
            var operators = probes.Twisted(winding, Bare[subsystem], twin.Space.Parts[subsystem]);
            parities[(subsystem, winding)] = new(subsystem, twin, operators);
        }
        return parities[(subsystem, winding)];
    }

    /// <summary>
    /// The states after a quasiparticle has crossed some junctions, and the operators that lead there.
    /// </summary>
    private sealed record Parity(int Subsystem, CoupledSolver Solution, Dictionary<Probe, BareOperator[]> Operators);
}
