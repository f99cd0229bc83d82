using Fluxoid.Circuits;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>The expansion at the port, in the ground state; not numbers if there is none.</summary>
internal readonly record struct PortValues(double Frequency, double Kerr, double Charging)
{
    public static PortValues None => new(double.NaN, double.NaN, double.NaN);
}

/// <summary>What a method gives a spectrum.</summary>
internal sealed record Levelled(SpectrumMethod Method, SettledLevels Settled, int Coordinates, StateReport States);

/// <summary>Finds a circuit's levels, and sets the expansion beside them.</summary>
internal sealed class SpectrumStudy
{
    /// <summary>Below the first of these, rounding decides; above the second, two bases can agree by chance.</summary>
    private const double FinestTolerance = 1e-12;
    private const double CoarsestTolerance = 0.1;

    private readonly Circuit circuit;
    private readonly SpectrumOptions options;
    private readonly RunOptions run;
    private readonly Netlist netlist;
    private readonly LumpedCircuit lumped;
    private readonly MethodChoice choice;
    private readonly WarningLog log = new();
    private readonly QuantumPoint point;
    private readonly PortValues expansion;

    public SpectrumStudy(Circuit circuit, SpectrumOptions options, RunOptions run)
    {
        if (options.Levels is < 1 or > Limits.Levels)
            throw new InputException($"ask for 1 to {Limits.Levels} levels");
        if (options.Tolerance is < FinestTolerance or > CoarsestTolerance or double.NaN)
            throw new InputException("the tolerance must be from 1e-12 to 0.1");
        this.circuit = circuit;
        this.options = options;
        this.run = run;
        netlist = circuit.Netlist;
        point = new([], run.Budget, new(log));
        if (
            netlist.IsOpenOrDistributed
            && options.Method
                is SpectrumMethod.Effective
                    or SpectrumMethod.BornOppenheimer
                    or SpectrumMethod.TightBinding
        )
            throw new NoAnswerException(
                $"{options.Method.Value.Name()} takes no lines, resistors or feeds; leave the method out"
            );
        lumped = new(netlist, Tolerance);
        choice = new(QuantumTape.Constant(), lumped, options.Operators ? OperatorReport.ProbesOf(netlist) : []);
        MethodChoice.RefuseStatic(choice.Written.Freedom);
        expansion = netlist.HasOscillator ? Expand() : PortValues.None;
        log.Add(netlist.Warnings);
    }

    private int Levels => Math.Max(2, options.Levels);
    private bool NeedsStates => options.Operators || options.Drive;
    private double Tolerance => options.Tolerance ?? SpectrumMethods.UsualTolerance;
    private double BindingTolerance => options.Tolerance ?? SpectrumMethods.BindingTolerance;
    private BindingFallback Binding => field ??= new(choice.Written);

    public Spectrum Run()
    {
        var (method, settled, coordinates, states) = options.Method switch
        {
            null => ByAnyMethod(),
            SpectrumMethod.TightBinding => Bound(Binding.Solve(point, Levels, BindingTolerance)),
            SpectrumMethod.Effective or SpectrumMethod.BornOppenheimer => AtPort(options.Method.Value),
            _ => OfDevice(),
        };
        if (options.Drive && states.Drive is null)
            throw new NoAnswerException($"{method.Name()} gives no driven Hamiltonian; leave the method out");
        if (options.Operators && states.Rates.Length == 0)
            log.Add(WarningKind.NoValue, $"{method.Name()} gives no operators of the elements; leave the method out");
        if (states.Operators.Values.SelectMany(each => each.Phase).Any(row => row.Any(System.Numerics.Complex.IsNaN)))
            log.Add(
                WarningKind.NoValue,
                "an island's phase has no element between levels that are closer than their error"
            );
        point.Log.EndPoint(new(0, []));
        return new()
        {
            Method = method,
            Levels = settled.Levels[..options.Levels],
            Labels = states.Labels,
            Error = settled.Error,
            DegreesOfFreedom = coordinates,
            BasisSize = settled.BasisSize,
            ExpansionFrequency = expansion.Frequency,
            ExpansionKerr = expansion.Kerr,
            PortFrequency = states.PortFrequency,
            PortKerr = states.PortKerr,
            ChargeElements = states.ChargeElements,
            PhaseElements = states.PhaseElements,
            Wavefunctions = states.Wavefunctions,
            Operators = states.Operators,
            Rates = states.Rates,
            Drive = states.Drive ?? [],
            Warnings = run.Publish(log),
        };
    }

    /// <summary>As level(k) chooses; and where that has no answer, the port's levels are better than none.</summary>
    private Levelled ByAnyMethod()
    {
        try
        {
            return OfAllModes();
        }
        catch (NoAnswerException failure) when (expansion.Charging > 0 && IsTooLarge() && !NeedsStates)
        {
            try
            {
                var ofPort = AtPort(SpectrumMethod.Effective);
                log.Add(
                    WarningKind.Method,
                    $"these are the port's levels alone, as the whole circuit's could not be had: {failure.Message}"
                );
                return ofPort;
            }
            catch (NoAnswerException)
            {
                throw failure;
            }
        }

        bool IsTooLarge() => choice.Written.Freedom.Dynamic > 1 && !netlist.IsOpenOrDistributed;
    }

    private Levelled OfAllModes()
    {
        try
        {
            return OfDevice();
        }
        catch (NoAnswerException failure) when (Binding.Applies(run.Budget) && !NeedsStates)
        {
            return Bound(Binding.Instead(failure, point, Levels, BindingTolerance));
        }
    }

    private Levelled OfDevice()
    {
        bool hasElements = options.States || options.Operators || options.Drive;
        var goal = DeviceGoal.Lowest(Levels, Tolerance) with
        {
            PreciseVectors = hasElements,
            HasElements = hasElements,
        };
        return choice.Solve(point, goal, options.Method, (device, aside) =>
        {
            var states = choice.States(device, goal, aside);
            return new Levelled(
                options.Method is SpectrumMethod.Parts ? SpectrumMethod.Parts : MethodChoice.MethodOf(device),
                SettledLevels.Of(states, states.Neglected, states.BasisSize),
                states.Freedom.Dynamic,
                StateReport.Of(lumped, states, goal, options) with
                {
                    Drive = options.Drive ? DriveReport.TermsOf(circuit, lumped, states, options.Levels) : null,
                }
            );
        });
    }

    private Levelled Bound(SettledLevels settled) =>
        new(SpectrumMethod.TightBinding, settled, choice.Written.Freedom.Dynamic, StateReport.None);

    private Levelled AtPort(SpectrumMethod method) =>
        new PortLevels(circuit, expansion, run, point.Log).Solve(
            method,
            new(Levels, Tolerance) { PreciseVectors = options.States },
            options
        );

    /// <summary>The comparison with the levels is this expansion's test, so it needs no other.</summary>
    private PortValues Expand()
    {
        var evaluator = new Evaluator(
            new(circuit.Ask(Request.Parse(["f", "kerr", "charging"]), []) with { Exploring = true })
        );
        var network = netlist.Nominal();
        var ground = evaluator.Lowest(network, run.Budget * Worker.PointBudget, window: 0);
        return evaluator.Evaluate(new([], [], network, run.Budget, point.Log), ground) is [{ Values: var values }]
            ? new(values[0], values[1], values[2])
            : PortValues.None;
    }
}
