using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Expansion;

/// <summary>The paper's one-body Hamiltonian at the port: u_n, the charging energy, the ladder coefficients and the pump terms.</summary>
internal sealed class PortExpansion
{
    private readonly LocalModel model;
    private readonly (int From, int To) port;
    private readonly Kirchhoff laws;
    private readonly Series series;
    private readonly List<Term> portCurrents = [];
    private readonly Dictionary<(int, bool), Series> pumps = [];
    private Term[]? nodeShifts;
    private Term? capacitance;

    public PortExpansion(LocalModel model, (int From, int To) port)
    {
        (this.model, this.port) = (model, port);
        laws = Kirchhoff.Of(model.Network, model.Curvatures, port);
        series = model.Follow((_, _) => 0, (_, order, remainders) =>
        {
            var (shifts, current) = laws.Solve(remainders, order == 1 ? 1 : 0);
            portCurrents.Add(current);
            return shifts;
        });
    }

    private List<Capacitor> Capacitors => model.Netlist.Capacitors;

    /// <summary>u_n is (n - 1)! times the port current's coefficient.</summary>
    public Term U(int n)
    {
        if (n == 1) return Term.Sum(model.Network.Branches.Select((b, i) => b.Incidence(port.From) * model.Currents[i]));
        series.Advance(n - 1);
        return Maths.Factorial(n - 1) * portCurrents[n - 2];
    }

    /// <summary>u2, with the rounding error that a flat direction leaves taken as 0.</summary>
    public Term Curvature => Term.Select(model.IsDegenerate * Term.Less(Term.Abs(U(2)), 1e-5 * Stiffness), 0, U(2));

    // The size that u2 would have if nothing cancelled.
    private Term Stiffness => Term.Sum(model.Network.Branches.Select((branch, b) => Term.Abs(branch.Law.Curvature(0)) * Term.Square(Participation(b))));

    public Term Participation(int branch) => series.Coefficient(model.Phases[branch], 1);

    /// <summary>d (phase(from) - phase(to)) / d port phase, with the other inductive pieces placed to make the capacitance least.</summary>
    public Term Participation(int from, int to) => (nodeShifts ??= NodeShifts())[from] - nodeShifts[to];

    public Term Charging => Units.ChargingTimesCapacitance / (capacitance ??= Term.Sum(Capacitors.Select(c =>
        c.Capacitance * Term.Square(c.Branch >= 0 ? Participation(c.Branch) : Participation(c.From, c.To)))));

    public Term Frequency => model.AtMinimum(Term.Sqrt(8 * Charging * Curvature));

    /// <summary>(2 EC / u2)^(1/4).</summary>
    public Term PhaseSpread => model.AtMinimum(Term.Sqrt(Term.Sqrt(2 * Charging / Curvature)));

    public Term Rate(int n) => Term.Power(PhaseSpread, n) * (U(n) / Maths.Factorial(n));

    public Term Kerr => 12 * Rate(4) - 60 * Term.Square(Rate(3)) / Frequency;

    /// <summary>u_nl: the l-th derivative of u_n by a parameter, with the port held.</summary>
    public Term Pump(int n, int l, int parameter, bool irrotational)
    {
        if (!pumps.TryGetValue((parameter, irrotational), out var path))
        {
            var drive = irrotational ? IrrotationalDrive() : (_, _) => 0;
            pumps[(parameter, irrotational)] = path = model.Follow(model.Moving(parameter), (along, order, remainders) => laws.Solve(remainders, drive(along, order)).Shifts);
        }
        return path.Derivative(U(n), l);
    }

    /// <summary>
    /// In the irrotational gauge a changing flux pushes no charge onto any node. Holding that gauge's port phase moves the
    /// written one to where the capacitors' energy Σ C (δ + flux)² is least.
    /// </summary>
    private Func<Series, int, Term> IrrotationalDrive()
    {
        (int, int)[] ends = [.. Capacitors.Select(c => (c.From, c.To))];
        var graph = new Graph(model.Network.Nodes, ends);
        if (graph.Piece[port.From] != graph.Piece[port.To])
            throw new InputException("the irrotational gauge needs the port's nodes to be joined by capacitances; give the junctions theirs");
        var charges = new Kirchhoff(model.Network.Nodes, ends, [.. Capacitors.Select(c => c.Capacitance)], null, [], port);
        Term total = charges.Solve(new Term[ends.Length], 1).PortCurrent;
        return (path, order) => -charges.Solve([.. Capacitors.Select(c => c.Capacitance * path.Coefficient(c.Flux, order))], 0).PortCurrent / total;
    }

    private Term[] NodeShifts()
    {
        var graph = model.Network.InductiveGraph(port.To);
        var shifts = new Term[graph.Nodes];
        foreach (int node in graph.Order.Where(node => !graph.IsRoot(node)))
            shifts[node] = node == port.From ? 1 : shifts[graph.Tail(graph.Arrival[node])] - graph.Arrival[node].Sign * Participation(graph.Arrival[node].Edge);

        var between = Capacitors.FindAll(c => graph.Piece[c.From] != graph.Piece[c.To]);
        if (between.Count == 0) return shifts;
        (int, int)[] ends = [.. between.Select(c => (graph.Piece[c.From], graph.Piece[c.To]))];
        var across = new Kirchhoff(graph.Roots.Count, ends, [.. between.Select(c => c.Capacitance)], null, [], null)
            .Solve([.. between.Select(c => c.Capacitance * (shifts[c.From] - shifts[c.To]))], 0).Shifts;
        var pieces = new Graph(graph.Roots.Count, ends);
        var offsets = new Term[pieces.Nodes];
        foreach (int piece in pieces.Order.Where(piece => !pieces.IsRoot(piece)))
            offsets[piece] = offsets[pieces.Tail(pieces.Arrival[piece])] - pieces.Arrival[piece].Sign * across[pieces.Arrival[piece].Edge];
        return Maths.Fill(shifts.Length, node => shifts[node] + offsets[graph.Piece[node]]);
    }
}
