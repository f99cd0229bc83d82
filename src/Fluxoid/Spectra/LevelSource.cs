using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>Gives expressions the quantum levels, their matrix elements, and the derivatives of both.</summary>
internal sealed class LevelSource(LocalModel model, double tolerance) : IEigenSource
{
    /// <summary>
    /// A derivative loses about two digits of the levels' accuracy, so they then settle this much further.
    /// </summary>
    private const double DerivativeShare = 0.01;

    /// <summary>
    /// A shift of four levels settles to 0.1 kHz at the usual tolerance, so each of them to half of that.
    /// </summary>
    private const double ShiftPerTolerance = 0.5e-7 / SpectrumMethods.UsualTolerance;

    private readonly OrderedDictionary<LevelRequest, Term> requests = [];
    private bool hasShifts;

    public IReadOnlyList<Term> Symbols => [.. requests.Values];
    public bool NeedsState => false;
    public Subsystems Subsystems => field ??= new(Freedom, Division.Parts);

    public LumpedCircuit Lumped => field ??= new(model.Netlist, tolerance);

    private DegreesOfFreedom Freedom => field ??= new(Lumped.Netlist, []);

    public Term Level(int level) => Height(StateName.OfLevel(level));

    public Term Height(StateName state) => state == StateName.Ground ? 0 : Ask(new LevelRequest.Height(state));

    /// <summary>The height of a state with two parts excited, less those with each alone.</summary>
    public Term Shift(StateName both, StateName one, StateName other)
    {
        hasShifts = true;
        return Height(both) - Height(one) - Height(other);
    }

    public Term ChargeElement(int level, int other)
    {
        var (from, to) = DynamicPort();
        return PortVoltage.ChargeElement(Voltage(level, other), Ask(new LevelRequest.Charging(from, to)));
    }

    public Term PhaseElement(int level, int other) =>
        PortVoltage.PhaseElement(Voltage(level, other), Level(level) - Level(other), Ask(new LevelRequest.Error()));

    public Term Ask(LevelRequest request)
    {
        MethodChoice.RefuseStatic(Freedom);
        if (!requests.ContainsKey(request))
            requests[request] = model.Outside(Derivative);
        return requests[request];

        Term Derivative(int parameter, int order) =>
            request switch
            {
                LevelRequest.SquaredVoltage voltage when voltage.Left == voltage.Right => throw new InputException(
                    "a matrix element within one level cannot be differentiated"
                ),
                LevelRequest.Error or LevelRequest.Share => 0,
                _ => Ask(request with { Orders = request.Orders.Plus(parameter, order) }),
            };
    }

    public Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        LevelRequest[] asked = [.. requests.Keys];
        var tape = new QuantumTape(
            model.Tape,
            model.Tangents,
            Orders.UpTo(asked.Select(request => request.Orders)),
            compile
        );
        Probe[] probes = [.. asked.OfType<LevelRequest.SquaredProbe>().Select(request => request.Probe).Distinct()];
        var goal = GoalOf(asked, tape.Orders.Count > 1);
        return () => new LevelSolver(tape.Traced(() => new MethodChoice(tape, Lumped, probes)), asked, goal);
    }

    private DeviceGoal GoalOf(LevelRequest[] asked, bool hasDerivatives)
    {
        StateName[] states = [.. asked.SelectMany(request => request.States).Prepend(StateName.Ground).Distinct()];

        // An energy's derivative needs the vector's of lower orders, and an element's needs its own too.
        var expanded =
            from request in asked
            where request.States.Length > 0
            from split in request.Orders.Splits()
            where !split.First.IsNone && (request.NeedsVectors || !split.Second.IsNone)
            select split.First;
        return new(
            states.Length > 1 ? states : [.. states, StateName.OfLevel(1)],
            tolerance * (hasDerivatives ? DerivativeShare : 1)
        )
        {
            Finest = hasShifts ? ShiftPerTolerance * tolerance : double.PositiveInfinity,
            PreciseVectors = hasDerivatives || asked.Any(request => request.NeedsVectors),
            HasElements = asked.Any(request => request.NeedsVectors),
            Expanded = [.. expanded.Distinct()],
        };
    }

    private (int From, int To) DynamicPort()
    {
        var (from, to) = model.Netlist.JoinedPort("a matrix element");
        return Freedom.IsDynamic(from, to)
            ? (from, to)
            : throw new InputException("a matrix element needs the port's nodes to be joined by capacitances");
    }

    private Term Voltage(int level, int other)
    {
        var (from, to) = DynamicPort();
        return Term.Sqrt(Ask(new LevelRequest.SquaredVoltage(from, to, level, other)));
    }
}
