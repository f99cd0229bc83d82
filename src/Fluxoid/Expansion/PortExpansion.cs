using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Expansion;

/// <summary>How a changing flux is shared among the branches.</summary>
internal enum Gauge
{
    /// <summary>As the file writes it.</summary>
    Written,

    /// <summary>So that it pushes no charge onto any node.</summary>
    Irrotational,
}

/// <summary>
/// The paper's one-body Hamiltonian at the port, H = 4 EC n² + Σ u_n φⁿ / n!. The port's phase φ is driven, the inner
/// nodes follow it order by order, and the current that this takes is Σ u_n φⁿ⁻¹ / (n - 1)!.
/// </summary>
internal sealed class PortExpansion
{
    /// <summary>
    /// A fold is located only to √ε, and a quartic well's bottom to ε^⅓; u2 is left with about this share.
    /// </summary>
    private const double FlatShare = 1e-5;

    private readonly LocalModel model;
    private readonly Kirchhoff laws;
    private readonly Series series;
    private readonly List<Term> portCurrents = [];
    private readonly Dictionary<(int Parameter, Gauge Gauge), Series> pumps = [];
    private Term? capacitance;

    public PortExpansion(LocalModel model, (int From, int To) port)
    {
        this.model = model;
        Nodes = port;
        laws = new(model.Springs, port);
        series = model.Follow(
            (_, _) => 0,
            (_, order, remainders) =>
            {
                var response = laws.Solve(remainders, order == 1 ? 1 : 0);
                portCurrents.Add(response.PortCurrent);
                return response.Shifts;
            }
        );
    }

    public (int From, int To) Nodes { get; }

    /// <summary>u2, with the rounding error that a flat direction leaves taken as 0.</summary>
    public Term Curvature =>
        (model.IsDegenerate & Mask.Less(Term.Abs(U(2)), FlatShare * CurvatureScale)).Choose(0, U(2));

    /// <summary>The sum of every capacitance times its participation squared.</summary>
    public Term Capacitance =>
        capacitance ??= Term.Sum(Capacitors.Select(c => c.Capacitance * Term.Square(Participation(c))));

    public Term Charging => Units.ChargingTimesCapacitance / Capacitance;
    public Term Frequency => model.AtMinimum(Term.Sqrt(8 * Charging * Curvature));

    /// <summary>(2 EC / u2)^¼.</summary>
    public Term PhaseSpread => model.AtMinimum(Term.Sqrt(Term.Sqrt(2 * Charging / Curvature)));

    /// <summary>The largest share of the phase's spread that falls on one periodic element.</summary>
    public Term JunctionSpread =>
        PhaseSpread
        * model
            .Representative.Distinct()
            .Where(b => model.Network.Branches[b].Law.IsPeriodic)
            .Select(b => Term.Abs(Participation(b)))
            .DefaultIfEmpty()
            .Aggregate(Term.Max);

    public Term Kerr => Anharmonicity<Term>.KerrOf(Frequency, Rate(3), Rate(4));

    private Capacitor[] Capacitors => model.Netlist.Capacitors;

    /// <summary>The size that u2 would have if nothing cancelled.</summary>
    private Term CurvatureScale =>
        model.Total(b => model.Network.Branches[b].Law.CurvatureScale * Term.Square(Participation(b)));

    private Term[] NodeShifts => field ??= ShiftNodes();

    public Term U(int n)
    {
        if (n == 1)
            return Term.Sum(
                model.Network.Branches.Select((branch, b) => branch.Incidence(Nodes.From) * model.Currents[b])
            );
        series.Advance(n - 1);
        return Maths.Factorial(n - 1) * portCurrents[n - 2];
    }

    /// <summary>g_n, the coefficient of (a + a†)ⁿ.</summary>
    public Term Rate(int n) => Term.Power(PhaseSpread, n) * (U(n) / Maths.Factorial(n));

    public Term Participation(int branch) => series.Coefficient(model.Phases[branch], 1);

    /// <summary>d (phase(from) - phase(to)) / d port phase.</summary>
    public Term Participation(int from, int to) => NodeShifts[from] - NodeShifts[to];

    /// <summary>The coefficient of φ^order in each branch's phase.</summary>
    public Term[] Path(int order) => model.PerBranch(b => series.Coefficient(model.Phases[b], order));

    /// <summary>u_nl: the l-th derivative of u_n by a parameter, with the port held.</summary>
    public Term Pump(int n, int l, int parameter, Gauge gauge)
    {
        if (!pumps.TryGetValue((parameter, gauge), out var path))
        {
            var drive = gauge == Gauge.Irrotational ? IrrotationalDrive() : (_, _) => 0;
            path = model.Follow(model.Moving(parameter), (along, order, remainders) =>
                laws.Solve(remainders, drive(along, order)).Shifts
            );
            pumps[(parameter, gauge)] = path;
        }
        return path.Derivative(U(n), l);
    }

    private Term Participation(Capacitor capacitor) =>
        capacitor.Branch >= 0 ? Participation(capacitor.Branch) : Participation(capacitor.From, capacitor.To);

    /// <summary>
    /// Holding the irrotational port phase moves the written one to where the capacitors' Σ C (δ + flux)² is least.
    /// </summary>
    private Func<Series, int, Term> IrrotationalDrive()
    {
        var capacitances = model.Netlist.Capacitances;
        if (!capacitances.Masses.Joins(Nodes.From, Nodes.To))
            throw new InputException(
                "the irrotational gauge needs the port's nodes to be joined by capacitances; give the junctions theirs"
            );

        var springs = capacitances.Values.Map(value => new Spring(value));
        var charges = new Kirchhoff(new(model.Network.Wiring.Nodes, capacitances.Ends, springs, [], []), Nodes);
        Term total = charges.Solve(new Term[springs.Length], 1).PortCurrent;
        return (path, order) =>
            -charges.Solve(Capacitors.Map(c => c.Capacitance * path.Coefficient(c.Flux, order)), 0).PortCurrent / total;
    }

    /// <summary>
    /// The port's own piece follows its branches, and the other pieces settle where they take no charge.
    /// </summary>
    private Term[] ShiftNodes()
    {
        var graph = model.Network.Wiring.InductiveFrom(Nodes.To);
        var shifts = new Term[graph.Nodes];
        foreach (int node in graph.Order.Where(node => !graph.IsRoot(node)))
        {
            var step = graph.Arrival[node];
            shifts[node] = node == Nodes.From ? 1 : shifts[graph.Tail(step)] - step.Sign * Participation(step.Edge);
        }
        return model.Netlist.Capacitances.Relax(shifts);
    }
}
