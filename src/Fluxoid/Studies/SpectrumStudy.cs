using System.Numerics;
using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Chooses and runs one of the four methods.</summary>
internal sealed class SpectrumStudy(Circuit circuit, SpectrumOptions options, RunOptions run)
{
    private const int PlotPoints = 401;

    private readonly Netlist netlist = circuit.Netlist;
    private readonly Network<Real> network = circuit.Netlist.Network.Map<Real>(term => term.Value);
    private readonly int levels = Math.Max(2, options.Levels);
    private readonly List<string> warnings = [];
    private readonly double[] expansion = [double.NaN, double.NaN, double.NaN];

    public static Spectrum Run(Circuit circuit, SpectrumOptions options, RunOptions run)
    {
        if (options.Levels is < 1 or > Limits.Levels) throw new InputException($"ask for 1 to {Limits.Levels} levels");
        if (options.Tolerance is not (null or (>= 1e-12 and <= 0.1))) throw new InputException("the tolerance must be from 1e-12 to 0.1");
        return new SpectrumStudy(circuit, options, run).Solve();
    }

    private Spectrum Solve()
    {
        var freedom = new DegreesOfFreedom(netlist, []);
        if (freedom.Dynamic == 0) throw new NoAnswerException(Methods.NoDynamics);
        if (Analyzer.HasOscillator(netlist)) Expand();
        warnings.AddRange(freedom.Warnings());
        var unwinding = QuantumModel.Unwinding(netlist, network, out string names);
        var method = options.Method ?? (freedom.Dynamic <= ExactSolver.MostCoordinates && unwinding is not { Count: > 0 } ? SpectrumMethod.Exact
            : freedom.Dynamic <= 10 && freedom.MasslessJunctions.Length == 0 ? SpectrumMethod.TightBinding
            : netlist.Port is null ? SpectrumMethod.Exact : SpectrumMethod.Effective);
        double tolerance = options.Tolerance ?? (method == SpectrumMethod.TightBinding ? Methods.TightBindingTolerance : 1e-6);
        int most = method == SpectrumMethod.Exact ? ExactSolver.MostCoordinates : method == SpectrumMethod.TightBinding ? TightBinding.MostCoordinates : int.MaxValue;
        if (freedom.Dynamic > most)
            throw new NoAnswerException($"{Spectrum.MethodNames[(int)method]} handles up to {most} degrees of freedom, and this circuit has {freedom.Dynamic}; use {(most == ExactSolver.MostCoordinates ? "tight-binding, or " : "")}effective with a port");

        switch (method)
        {
            case SpectrumMethod.TightBinding:
                var (found, error, size) = new TightBinding(Problem(netlist, [])).Solve(levels, tolerance);
                return Result(method, found, error, freedom.Dynamic, size);
            case SpectrumMethod.Exact:
                if (unwinding is not { Count: 0 }) throw new NoAnswerException(Methods.Multivalued(names).Message + (unwinding is null ? "" : "; effective keeps them on their principal branch"));
                var whole = Problem(netlist, []);
                return Result(method, whole, Methods.Exact(whole, levels, tolerance, options.States));
            case SpectrumMethod.Effective:
                var port = netlist.JoinedPort("effective");
                if (!(expansion[2] > 0)) throw new NoAnswerException("the port has no capacitance or no minimum, so there is no one-body Hamiltonian");
                var oneBody = WithCharging(port, expansion[2]);
                unwinding = QuantumModel.Unwinding(oneBody, network, out names)
                    ?? throw new NoAnswerException($"the arm {names} is multivalued, so the effective potential is branched; give its junction a capacitance and use born-oppenheimer");
                if (unwinding.Count > 0) warnings.Add($"{names} are kept on their principal branch, so phase slips there are left out");
                var reduced = Problem(oneBody, unwinding);
                return Result(method, reduced, Methods.Exact(reduced, levels, tolerance, options.States));
            default:
                return SlowPort(freedom, unwinding is { Count: 0 } ? null : names, tolerance);
        }
    }

    private void Expand()
    {
        var evaluator = new Evaluator(new(circuit.Request(Plan.Parse(["f", "kerr", "charging"]))), warnings.Add);
        evaluator.Evaluate([], network, evaluator.Minima(network, lowestOnly: true, run).Solution.States, 1, run).FirstOrDefault()?.CopyTo(expansion, 0);
    }

    private Spectrum SlowPort(DegreesOfFreedom freedom, string? multivalued, double tolerance)
    {
        var port = netlist.JoinedPort("born-oppenheimer");
        if (!freedom.IsDynamic(port.From, port.To)) throw new NoAnswerException("born-oppenheimer needs the port's nodes to be joined by capacitances");
        var inner = new BornOppenheimer(netlist, port, tolerance, run, warnings.Add);
        var whole = Problem(netlist, []);
        if (multivalued is not null || new PotentialSampler(whole).IsMultivalued()) throw Methods.Multivalued(multivalued ?? netlist.NameAll(freedom.MasslessJunctions));
        var outer = Problem(WithCharging(port, Methods.PortVoltage(whole).Charging), []);
        var (sign, origin) = PortPhase(outer);
        var solver = new ExactSolver(outer, levels, tolerance, options.States, (places, _) => new([places.Map(place => inner.At(origin + sign * place))]));
        return Result(SpectrumMethod.BornOppenheimer, outer, (solver, solver.Solve()));
    }

    /// <summary>The circuit with one capacitor, across the port, and the offset charge that the port's coordinate has in the whole circuit.</summary>
    private Netlist WithCharging((int From, int To) port, double charging)
    {
        var oneBody = netlist with { Capacitors = [new(port.From, port.To, Units.ChargingTimesCapacitance / charging, 0, -1)], OffsetCharges = [] };
        if (netlist.OffsetCharges.TrueForAll(offset => offset.Charge.IsZero) || new DegreesOfFreedom(oneBody, QuantumModel.Unwinding(oneBody, network, out _) ?? []).Periodic == 0) return oneBody;
        var whole = new DegreesOfFreedom(netlist, []);
        if (whole.Periodic != 1 || whole.Row(port.From, port.To) is not [(0, var sign), ..])
            throw new NoAnswerException("a one-body method cannot hold the offset charges of a circuit with several islands; use exact or tight-binding");
        Term offset = sign * whole.Kinetics().Offsets[0];
        return oneBody with { OffsetCharges = [(port.From, offset), (port.To, -offset)] };
    }

    private QuantumProblem Problem(Netlist of, HashSet<int> unwinding)
    {
        var problem = new QuantumProblem(new(QuantumModel.Plain(new(), of, unwinding)), [], network, levels, run, warnings.Add);
        Methods.WarnOfTinyCapacitance(problem, warnings.Add);
        return problem;
    }

    /// <summary>With one coordinate, the port's phase is origin + sign × the distance from the lowest well.</summary>
    private (double Sign, double Origin) PortPhase(QuantumProblem problem)
    {
        double sign = netlist.Port is var (from, to) && problem.Freedom.IsDynamic(from, to) && problem.Freedom.Row(from, to) is [var only] ? only.Weight : 1;
        return (sign, sign * problem.Wells[0].Place[0]);
    }

    private Spectrum Result(SpectrumMethod method, QuantumProblem problem, (ExactSolver Solver, Eigenstates States) solved)
    {
        var (states, energies) = (solved.States, solved.States.Levels);
        double[][] charge = [], phase = [];
        if (options.States && netlist.Port is var (from, to) && problem.Freedom.IsDynamic(from, to))
        {
            var (voltage, charging) = Methods.PortVoltage(problem);
            var elements = Maths.Fill(options.Levels, i => Maths.Fill(options.Levels, j =>
                Methods.MatrixElements(states.Hamiltonian.Momentum(voltage, states.Vector(i), states.Vector(j)).Magnitude, charging, energies[i] - energies[j], states.Error)));
            (charge, phase) = (elements.Map(row => row.Map(each => each.Charge.Value)), elements.Map(row => row.Map(each => each.Phase.Value)));
        }
        return Result(method, energies.Map(energy => energy - energies[0]), states.Error, problem.Freedom.Dynamic, states.Hamiltonian.Size / states.Hamiltonian.Copies,
            charge, phase, options.States && problem.Freedom.Dynamic == 1 ? Wavefunctions(problem, solved.Solver, states) : null);
    }

    private Spectrum Result(SpectrumMethod method, double[] found, double error, int freedom, int size, double[][]? charge = null, double[][]? phase = null, Table? wavefunctions = null) => new()
    {
        Method = method,
        Levels = found[..options.Levels],
        Error = error,
        DegreesOfFreedom = freedom,
        BasisSize = size,
        ExpansionFrequency = expansion[0],
        ExpansionKerr = expansion[1],
        ChargeElements = charge ?? [],
        PhaseElements = phase ?? [],
        Wavefunctions = wavefunctions,
        Warnings = [.. warnings.Distinct()],
    };

    private Table Wavefunctions(QuantumProblem problem, ExactSolver solver, Eigenstates states)
    {
        var (frame, basis) = (solver.Frame, states.Hamiltonian);
        bool periodic = problem.Freedom.Periodic == 1;
        int n = basis.Size / basis.Copies;
        double length = periodic ? 1 : frame.Axes[0][0] / Math.Sqrt(frame.Frequencies[0]), centre = periodic ? 0 : frame.Axes[0][0] * frame.Centres[0];
        var (sign, origin) = PortPhase(problem);

        // Draw as far as any level has weight.
        double[] places = Spaced(-Math.PI, Math.PI);
        if (!periodic)
        {
            var seen = Spaced(centre - length * Math.Sqrt(2 * n), centre + length * Math.Sqrt(2 * n)).Where(place => Values(place).Any(psi => psi.Magnitude > 3e-3 / Math.Sqrt(Math.Abs(length)))).ToList();
            places = Spaced(seen.Min(), seen.Max());
        }
        if (sign < 0) Array.Reverse(places);
        var values = places.Map(Values);
        return new([new("phase", "rad"), new("potential", "GHz"), .. Enumerable.Range(0, options.Levels).Select(k => new Column($"psi{k}", ""))],
        [
            places.Map(place => origin + sign * place),
            solver.Sample(places, places.Length).Values[0].Map(energy => energy - problem.Floor - states.Levels[0]),
            .. Enumerable.Range(0, options.Levels).Select(k => values.Select(row => row[k]).MaxBy(psi => psi.Magnitude) is var peak ? values.Map(row => (row[k] * peak.Magnitude / peak).Real) : []),
        ], []);

        Complex[] Values(double place)
        {
            double[] functions = periodic ? [.. basis.Charges.States.Select(charge => (Math.Cos(charge[0] * place) - Math.Sin(charge[0] * place)) / Math.Sqrt(Math.Tau))]
                : HermiteGrid.Functions((place - centre) / length, n).Map(value => value / Math.Sqrt(Math.Abs(length)));
            return Maths.Fill(options.Levels, k => new Complex(Dense.Dot(functions, states.Vector(k)), basis.Copies == 2 ? Dense.Dot(functions, states.Vector(k).AsSpan(n)) : 0));
        }

        static double[] Spaced(double from, double to) => Maths.Fill(PlotPoints, i => from + (to - from) * i / (PlotPoints - 1));
    }
}
