using System.Numerics;
using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>The elements' operators and the losses' rates, between a device's levels.</summary>
internal sealed class OperatorReport(LumpedCircuit circuit, DeviceStates states, DeviceGoal goal, int levels)
{
    private readonly Netlist netlist = circuit.Netlist;

    /// <summary>Every probe that a report may use.</summary>
    public static Probe[] ProbesOf(Netlist netlist) =>
        [
            .. netlist
                .Wiring.Inductive.Edges.Select(b => new Probe(b, ProbeKind.Phase))
                .Union(netlist.Losses.Select(GoldenRule.ProbeOf).OfType<Probe>()),
        ];

    public IReadOnlyDictionary<string, ElementOperators> Operators()
    {
        var elements = netlist.Topology.Elements;
        return Named.Map(elements.Keys, elements.Values.Select(Of));
    }

    public double[][] Rates()
    {
        var known = new Dictionary<LevelRequest, double>();
        var rule = new GoldenRule(circuit, Ask);
        return Matrix(
            (from, to) =>
                from == to ? 0 : netlist.Losses.Sum(loss => rule.Rate(loss, from, to).Value) * Units.Seconds.Scale
        );

        Term Ask(LevelRequest request)
        {
            if (!known.ContainsKey(request))
                known[request] = LevelSolver.ValueOf(request, states, goal);
            return known[request];
        }
    }

    private T[][] Matrix<T>(Func<int, int, T> entry) => Arrays.Fill(levels, i => Arrays.Fill(levels, j => entry(i, j)));

    /// <summary>
    /// The lower triangle is the mirror of the upper, so that the matrix is Hermitian to the last digit.
    /// </summary>
    private Complex[][] Hermitian(Func<int, int, Complex> entry)
    {
        var upper = Matrix((i, j) => i <= j ? entry(i, j) : 0);
        return Matrix(
            (i, j) =>
                i < j ? upper[i][j]
                : i > j ? Complex.Conjugate(upper[j][i])
                : upper[i][i].Real
        );
    }

    private ElementOperators Of(Part[] copies)
    {
        int from = circuit.Seen(netlist.Topology.Shorts.Merged(copies[0].From));
        int to = circuit.Seen(netlist.Topology.Shorts.Merged(copies[^1].To));
        if (from == to)
            return new();
        var voltage = Voltage(from, to);
        double charging = voltage is null ? 0 : states.ChargingBetween(from, to, Orders.None);
        return new()
        {
            Phase = Phase(copies, from, to) ?? (voltage is null ? [] : Integrated(voltage)),
            Charge = charging > 0 ? Matrix((i, j) => voltage![i][j] / charging) : [],
        };
    }

    /// <summary>wᵀ E (n - g); null if it also depends on nodes without capacitance.</summary>
    private Complex[][]? Voltage(int from, int to) =>
        netlist.Capacitances.Masses.Joins(from, to)
            ? Hermitian((i, j) => -Complex.ImaginaryOne * states.Voltage(from, to, i, j, Orders.None))
            : null;

    /// <summary>[H, x] = -8 i V. Levels too close for their spacing to be known get no value.</summary>
    private Complex[][] Integrated(Complex[][] voltage) =>
        Hermitian(
            (i, j) =>
            {
                double spacing = states.Levels[i] - states.Levels[j];
                double size = PortVoltage.PhaseElement(1, spacing, states.Error).Value;
                bool vanishes = i == j || (double.IsNaN(size) && voltage[i][j].Magnitude <= states.Error);
                return vanishes ? 0 : -Complex.ImaginaryOne * Math.CopySign(size, spacing) * voltage[i][j];
            }
        );

    /// <summary>
    /// The sum of the branches' phases on a way between the nodes; null if a periodic coordinate winds one.
    /// </summary>
    private Complex[][]? Phase(Part[] copies, int from, int to)
    {
        var wiring = netlist.Wiring;
        var steady = new Graph(
            wiring.Nodes,
            wiring.Ends,
            wiring.Inductive.Edges.Where(b => !states.Winds(new(b, ProbeKind.Phase)))
        );
        if (!steady.Joins(from, to))
            return null;
        bool isOwnWay = copies.All(copy => copy.Branch is { } b && steady.Edges.Contains(b));
        var route = isOwnWay
            ? [.. copies.Select(copy => new DirectedEdge(copy.Branch!.Value, 1))]
            : steady.Path(from, to);
        double flux =
            copies.Sum(copy => netlist.FluxOf(copy).Value)
            - route.Sum(step => step.Sign * netlist.Network.Branches[step.Edge].Flux.Value);
        return Hermitian(
            (i, j) =>
                route.Aggregate((Complex)(i == j && !isOwnWay ? flux : 0), (sum, step) =>
                    sum + step.Sign * states.Phase(step.Edge, i, j)
                )
        );
    }
}
