using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>Gives expressions the quantum levels, their derivatives by perturbation theory, and the port's matrix elements.</summary>
internal sealed class LevelOracle(LocalModel model, double tolerance) : IOracle
{
    private readonly OrderedDictionary<Request, Term> requests = [];

    /// <summary>A level; the parts of the port's voltage between two levels; the port's charging energy; the levels' error.</summary>
    private enum Kind { Level, Real, Imaginary, Charging, Error }

    private readonly record struct Request(Kind Kind, int Level, int Other, Orders Orders);

    public IReadOnlyList<Term> Symbols => [.. requests.Values];
    public bool NeedsState => false;

    public Term Level(int level) => level == 0 ? 0 : Ask(new(Kind.Level, level, 0, Orders.None));

    public Term MatrixElement(int level, int other, bool charge)
    {
        var (from, to) = model.Netlist.JoinedPort("a matrix element");
        if (!new DegreesOfFreedom(model.Netlist, []).IsDynamic(from, to)) throw new InputException("a matrix element needs the port's nodes to be joined by capacitances");
        Term real = Ask(new(Kind.Real, level, other, Orders.None)), imaginary = Ask(new(Kind.Imaginary, level, other, Orders.None));
        var both = Methods.MatrixElements(Term.Sqrt(real * real + imaginary * imaginary), Ask(new(Kind.Charging, 0, 0, Orders.None)), Level(level) - Level(other), Ask(new(Kind.Error, 0, 0, Orders.None)));
        return charge ? both.Charge : both.Phase;
    }

    private Term Ask(Request request) => requests.TryGetValue(request, out var known) ? known
        : requests[request] = model.Outside((parameter, order) => request.Kind is Kind.Level or Kind.Charging || request.Level != request.Other ? Ask(request with { Orders = request.Orders.Plus(parameter, order) })
            : throw new InputException("a matrix element within one level cannot be differentiated"));

    public Func<Func<Point, double[]>> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        List<Orders> orders = [.. requests.Keys.SelectMany(request => request.Orders.Splits()).Select(split => split.First).Distinct()];
        int levels = Math.Max(2, requests.Keys.Max(request => Math.Max(request.Level, request.Other)) + 1), dynamic = new DegreesOfFreedom(model.Netlist, []).Dynamic;
        bool vectors = orders.Count > 1 || requests.Keys.Any(request => request.Kind != Kind.Level), many = dynamic > ExactSolver.MostCoordinates;
        if (dynamic == 0) throw new NoAnswerException(Methods.NoDynamics);
        if (many && (vectors || dynamic > TightBinding.MostCoordinates))
            throw new NoAnswerException($"the circuit has {dynamic} degrees of freedom; levels take up to {TightBinding.MostCoordinates}, and their derivatives and matrix elements up to {ExactSolver.MostCoordinates}");
        var models = new Dictionary<string, QuantumModel>();
        return () =>
        {
            var machines = new Dictionary<string, QuantumMachines>();
            return point =>
            {
                var unwinding = Unwinding(point, dynamic, out string key);
                if (!machines.TryGetValue(key, out var own))
                {
                    lock (model.Tape) own = machines[key] = new(models.TryGetValue(key, out var built) ? built : models[key] = new(model.Tape, model.Netlist, model.Tangents, orders, compile, unwinding));
                }
                var problem = new QuantumProblem(own, point.Inputs, point.Network, levels, point.Run, point.Warn);
                foreach (string warning in problem.Freedom.Warnings()) point.Warn(warning);
                Methods.WarnOfTinyCapacitance(problem, point.Warn);
                if (!many) return Answer(problem, Methods.Exact(problem, levels, tolerance * (orders.Count > 1 ? 0.01 : 1), vectors).States, orders);
                point.Warn($"the levels are by tight-binding, to {Text.Number(Methods.TightBindingTolerance)} of the top one, as the circuit has {dynamic} degrees of freedom");
                var found = new TightBinding(problem).Solve(levels, Methods.TightBindingTolerance).Levels;
                return [.. requests.Keys.Select(request => found[request.Level])];
            };
        };
    }

    private HashSet<int> Unwinding(Point point, int dynamic, out string key)
    {
        var unwinding = QuantumModel.Unwinding(model.Netlist, point.Network, out key);
        if (unwinding is null || (unwinding.Count > 0 && dynamic > 1)) throw Methods.Multivalued(key);
        if (unwinding.Count > 0) point.Warn(Methods.PrincipalBranch(key));
        return unwinding;
    }

    private double[] Answer(QuantumProblem problem, Eigenstates states, List<Orders> orders)
    {
        var series = new Dictionary<int, Perturbation>();
        var levels = states.Levels;
        return [.. requests.Keys.Select(request => request.Kind switch
        {
            Kind.Level when request.Orders.IsNone => levels[request.Level] - levels[0],
            Kind.Level => Series(request.Level).ValueDerivative(request.Orders) - Series(0).ValueDerivative(request.Orders),
            Kind.Charging => request.Orders.Factorial * Methods.PortVoltage(problem, orders.IndexOf(request.Orders)).Charging,
            Kind.Error => states.Error,
            _ => request.Orders.Factorial * Voltage(request).Sum(term => request.Kind == Kind.Real ? term.Real : term.Imaginary),
        })];

        // Leibniz's rule over the two states and the operator between them.
        IEnumerable<System.Numerics.Complex> Voltage(Request request) =>
            from outer in request.Orders.Splits()
            from inner in outer.Second.Splits()
            select states.Hamiltonian.Momentum(Methods.PortVoltage(problem, orders.IndexOf(outer.First)).Voltage, Series(request.Level).Vector(inner.First), Series(request.Other).Vector(inner.Second));

        Perturbation Series(int level) => series.TryGetValue(level, out var known) ? known : series[level] = states.Expand(level, orders);
    }
}
