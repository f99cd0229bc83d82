using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>What the tape can ask of the level solver.</summary>
internal enum LevelValue
{
    /// <summary>A level above the ground level.</summary>
    Level,

    /// <summary>The real part of the port's voltage between two levels.</summary>
    RealVoltage,

    ImaginaryVoltage,

    /// <summary>The port's charging energy.</summary>
    Charging,

    /// <summary>The levels' error.</summary>
    Error,
}

internal readonly record struct LevelRequest(LevelValue Value, int Level, int Other, Orders Orders);

/// <summary>
/// Gives expressions the quantum levels, their derivatives by perturbation theory, and the port's matrix elements.
/// </summary>
internal sealed class LevelSource(LocalModel model, double tolerance) : IEigenSource
{
    /// <summary>
    /// A derivative loses about two digits of the levels' accuracy, so they then settle this much further.
    /// </summary>
    private const double DerivativeShare = 0.01;

    private readonly OrderedDictionary<LevelRequest, Term> requests = [];

    public IReadOnlyList<Term> Symbols => [.. requests.Values];
    public bool NeedsState => false;

    private DegreesOfFreedom Freedom => field ??= new(model.Netlist, []);

    public Term Level(int level) => level == 0 ? 0 : Ask(LevelValue.Level, level);

    public Term ChargeElement(int level, int other) =>
        PortVoltage.ChargeElement(Voltage(level, other), Ask(LevelValue.Charging));

    public Term PhaseElement(int level, int other) =>
        PortVoltage.PhaseElement(Voltage(level, other), Level(level) - Level(other), Ask(LevelValue.Error));

    public Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        var orders = Orders.UpTo(requests.Keys.Select(request => request.Orders));
        int levels = Math.Max(2, requests.Keys.Max(request => Math.Max(request.Level, request.Other)) + 1);
        var goal = new LevelGoal(levels, tolerance * (orders.Count > 1 ? DerivativeShare : 1))
        {
            PreciseVectors = orders.Count > 1 || requests.Keys.Any(request => request.Value != LevelValue.Level),
        };
        if (Freedom.Dynamic > (goal.PreciseVectors ? ExactSolver.MostCoordinates : TightBinding.MostCoordinates))
        {
            throw new NoAnswerException(
                $"the circuit has {Freedom.Dynamic} degrees of freedom; levels take up to "
                    + $"{TightBinding.MostCoordinates}, "
                    + $"and their derivatives and matrix elements up to {ExactSolver.MostCoordinates}"
            );
        }

        // Which arms are branched can change from point to point, and each choice has its own model.
        var models = new Dictionary<string, QuantumModel>();
        return () => new LevelSolver(model.Netlist, Freedom, [.. requests.Keys], goal, ModelFor);

        QuantumModel ModelFor(BranchedArms arms)
        {
            lock (model.Tape)
            {
                if (!models.ContainsKey(arms.Names))
                    models[arms.Names] = new(model, orders, compile, arms);
                return models[arms.Names];
            }
        }
    }

    private Term Voltage(int level, int other)
    {
        var (from, to) = model.Netlist.JoinedPort("a matrix element");
        if (!Freedom.IsDynamic(from, to))
            throw new InputException("a matrix element needs the port's nodes to be joined by capacitances");
        return Term.Sqrt(
            Term.Square(Ask(LevelValue.RealVoltage, level, other))
                + Term.Square(Ask(LevelValue.ImaginaryVoltage, level, other))
        );
    }

    private Term Ask(LevelValue value, int level = 0, int other = 0) =>
        Ask(new LevelRequest(value, level, other, Orders.None));

    private Term Ask(LevelRequest request)
    {
        MethodChoice.RefuseStatic(Freedom);
        if (!requests.ContainsKey(request))
            requests[request] = model.Outside(Derivative);
        return requests[request];

        Term Derivative(int parameter, int order)
        {
            if (
                request.Value is LevelValue.RealVoltage or LevelValue.ImaginaryVoltage
                && request.Level == request.Other
            )
                throw new InputException("a matrix element within one level cannot be differentiated");
            return Ask(request with { Orders = request.Orders.Plus(parameter, order) });
        }
    }
}
