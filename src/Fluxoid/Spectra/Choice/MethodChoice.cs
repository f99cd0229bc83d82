using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>Where levels are wanted.</summary>
/// <param name="Inputs">The plan's inputs.</param>
/// <param name="Budget">The work allowed, as a multiple of the default.</param>
/// <param name="Log">Takes what the user should know.</param>
internal readonly record struct QuantumPoint(double[] Inputs, double Budget, PointLog Log);

/// <summary>
/// The one place that says how a circuit's levels are found, for the spectrum and for every quantity alike. It tries
/// the ways whose conditions hold, the most exact and cheapest first, until one settles. One thread uses it.
/// </summary>
internal sealed class MethodChoice(QuantumTape tape, LumpedCircuit circuit, IReadOnlyList<Probe> probes)
{
    /// <summary>With fewer coordinates charge states are cheap, however deep the well.</summary>
    private const int FewestForFock = 3;

    /// <summary>A well is deep if what it leaves out is below this share of the tolerance.</summary>
    private const double WellShare = 0.1;

    /// <summary>A way that seldom works gets this share of the budget, a few seconds.</summary>
    private const double LongShotShare = 0.2;

    private readonly Dictionary<string, CircuitForm> averagedForms = [];

    private readonly Netlist netlist = circuit.Netlist;
    private readonly LumpingReport? lumping = circuit.Outside is null ? null : new(tape, circuit);

    public CircuitForm Written { get; } = new(tape, circuit.Netlist, probes);

    /// <summary>The method that a device stands for.</summary>
    public static SpectrumMethod MethodOf(Device device) =>
        device.Model.Form.Averaged is not null ? SpectrumMethod.Averaged
        : device.Parts is not [{ Problem.Model: var only }] ? SpectrumMethod.Parts
        : only.Confinement.HasFlag(Confinement.OneWell) ? SpectrumMethod.Fock
        : !only.OnPrincipalBranch ? SpectrumMethod.Exact
        : only.Freedom.Dynamic == 1 ? SpectrumMethod.Effective
        : SpectrumMethod.Parts;

    public static void RefuseStatic(DegreesOfFreedom freedom)
    {
        if (freedom.Dynamic == 0)
            throw new NoAnswerException(
                "the circuit has no dynamic degree of freedom; it needs a capacitance across an inductive element"
            );
    }

    /// <summary>
    /// What the first way that works makes of its device. If none does, the first one's failure is thrown.
    /// </summary>
    /// <param name="point">Where.</param>
    /// <param name="goal">What will be asked of the device.</param>
    /// <param name="method">The only method to use, if the user names one.</param>
    /// <param name="use">Solves a device, with a log that counts only if it succeeds.</param>
    public TResult Solve<TResult>(
        QuantumPoint point,
        DeviceGoal goal,
        SpectrumMethod? method,
        Func<Device, PointLog, TResult> use
    )
    {
        NoAnswerException? first = null;
        foreach (var way in Ways(point, goal, method))
        {
            try
            {
                if (way() is not { } device)
                    continue;
                var log = PointLog.Aside();
                var result = use(device, log);
                point.Log.Report(log);
                point.Log.Report(device.Model.Form.Freedom.Concerns());
                return result;
            }
            catch (NoAnswerException failure)
            {
                first ??= failure;
            }
        }
        throw first ?? Obstacles.Of(Written, point.Inputs, method);
    }

    /// <summary>A device's states, with what lumping it and averaging its arrays have left out.</summary>
    public DeviceStates States(Device device, DeviceGoal goal, PointLog log)
    {
        var states = new DeviceStates(device, goal, log);
        if (device.Model.Form.Averaged is not null)
            ArrayReport.Add(Written, states, goal, log);
        lumping?.Add(states, goal, log);
        return states;
    }

    /// <summary>Each way gives a device, or null if its conditions do not hold.</summary>
    private IEnumerable<Func<Device?>> Ways(QuantumPoint point, DeviceGoal goal, SpectrumMethod? method)
    {
        if (method is SpectrumMethod.Exact)
            yield return () => Whole(point);
        if (method is SpectrumMethod.Fock)
            yield return () => InWells(Written, Division.Whole, point, goal, fewest: 1);
        if (method is null or SpectrumMethod.Parts)
        {
            yield return () => InWells(Written, Division.Parts, point, goal, FewestForFock);
            yield return () => Plain(Written, Division.Parts, point);
        }
        if (method is null && !goal.HasNames && Written.SubsystemsBy(Division.Parts).Count > 1)
            yield return () => Whole(point);
        if (method is null or SpectrumMethod.Averaged && Averaged(point, method) is { } averaged)
        {
            yield return () => InWells(averaged, Division.Parts, point, goal, FewestForFock);
            yield return () => Plain(averaged, Division.Parts, point);
        }
        if (
            method is null or SpectrumMethod.Parts
            && Written.SubsystemsBy(Division.Parts).LargestSize > ExactSolver.MostCoordinates
        )
            yield return () =>
                Plain(
                    Written,
                    Division.Parts,
                    point with
                    {
                        Budget = LongShotShare * point.Budget,
                    },
                    ExactSolver.MostIfLight
                );
    }

    private Device? Whole(QuantumPoint point) =>
        Written.ArmsAt(point.Inputs).Any ? null : Plain(Written, Division.Whole, point);

    private static Device? Plain(
        CircuitForm form,
        Division division,
        QuantumPoint point,
        int most = ExactSolver.MostCoordinates
    )
    {
        if (form.SubsystemsBy(division).LargestSize > most)
            return null;
        var arms = form.ArmsAt(point.Inputs);
        return arms.Folds ? null : new(form.ModelFor(new(division, arms.Branches, [])), point.Inputs, point.Budget);
    }

    /// <summary>
    /// Keeps to one well in each subsystem of some size, or with an arm that folds, if that well is deep.
    /// </summary>
    private static Device? InWells(CircuitForm form, Division division, QuantumPoint point, DeviceGoal goal, int fewest)
    {
        var subsystems = form.SubsystemsBy(division);
        if (subsystems.LargestSize > ExactSolver.MostInOneWell)
            return null;
        int[] sizes = subsystems.Coordinates.Map(own => own.Length);
        var arms = form.ArmsAt(point.Inputs);
        HashSet<int> needed =
        [
            .. arms.Folding.Select(subsystems.OfBranch).Where(s => s >= 0),
            .. Arrays.Where(sizes.Length, s => sizes[s] > ExactSolver.MostCoordinates),
        ];
        HashSet<int> tried = [.. needed, .. Arrays.Where(sizes.Length, s => sizes[s] >= fewest)];
        if (tried.Count == 0)
            return null;

        var device = DeviceOf(tried);
        int levels = Math.Max(
            goal.Levels,
            goal.States.SelectMany(s => s.Excitations).Select(e => e.Level + 1).Append(0).Max()
        );
        HashSet<int> deep =
        [
            .. tried.Where(s => new DeepWell(device.Parts[s].Problem).Holds(levels, WellShare * goal.Tolerance)),
        ];
        return deep.Count == 0 || !deep.IsSupersetOf(needed) ? null : DeviceOf(deep);

        Device DeviceOf(HashSet<int> wells) =>
            new(form.ModelFor(new(division, arms.Branches, wells)), point.Inputs, point.Budget);
    }

    /// <summary>
    /// Unless the user asks for it, a part that is small enough to be solved as it is keeps its arrays.
    /// </summary>
    private CircuitForm? Averaged(QuantumPoint point, SpectrumMethod? method)
    {
        var parts = Written.SubsystemsBy(Division.Parts);
        var arrays = JunctionArray
            .In(netlist, Written.Network.At(point.Inputs), Written.Capacitances.At(point.Inputs)[0])
            .FindAll(array =>
                method is not null || parts.Coordinates[parts.OfNode(array.Inner[0])].Length >= FewestForFock
            );
        if (arrays.Count == 0)
            return null;
        string key = string.Join(',', arrays.SelectMany(array => array.Inner));
        if (averagedForms.TryGetValue(key, out var known))
            return known;
        var averaged = tape.Traced(() => new AveragedCircuit(netlist, arrays));
        return averagedForms[key] = new(tape, averaged.Netlist, probes, averaged);
    }
}
