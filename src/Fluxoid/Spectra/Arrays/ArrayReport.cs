namespace Fluxoid.Spectra;

/// <summary>Adds to some states the error of having averaged their arrays, and says so.</summary>
internal static class ArrayReport
{
    public static void Add(CircuitForm written, DeviceStates states, DeviceGoal goal, PointLog log)
    {
        var device = states.Device;
        var network = written.Network.At(device.Inputs);
        double[] capacitances = written.Capacitances.At(device.Inputs)[0];
        foreach (var array in device.Model.Form.Averaged!.Arrays)
        {
            var error = new ArrayError(array, network, capacitances);
            int subsystem = device.Model.Subsystems.OfNode(array.Inner[0]);
            double size = error.At(
                states.GroundOf(subsystem) + states.Height,
                FastestOf(device.Parts[subsystem].Problem, states.Height),
                PhaseOf(array, device.Parts[subsystem].Problem),
                CapacitanceOf(array, states)
            );
            string names = written.Netlist.NameAll(array.Branches);
            if (error.LowestMode < states.Height)
            {
                size += states.Height - error.LowestMode;
                log.Report(
                    new Concern(
                        WarningKind.Method,
                        $"the modes of the array {names} start at about {Text.Number(error.LowestMode, "G2")} GHz, and "
                            + "their levels are missing from those above that",
                        "ask for lower levels; mode(k) gives those modes"
                    )
                );
            }
            states.Neglected += size;
            if (size > goal.Tolerance * states.Height)
                log.Report(Averaging(names), size);
        }
    }

    private static Concern Averaging(string names) =>
        new(WarningKind.Method, $"the fast modes of the array {names} are averaged out")
        {
            Wording = SizeWording.Megahertz,
        };

    /// <summary>Between an array's ends; 0 if one of them has no capacitance of its own.</summary>
    private static double CapacitanceOf(JunctionArray array, DeviceStates states)
    {
        var (from, to, _) = array.Chain;
        return states.Freedom.IsDynamic(from, to)
            ? Expressions.Units.ChargingTimesCapacitance / states.ChargingBetween(from, to, Orders.None)
            : 0;
    }

    /// <summary>
    /// A phase's large elements are between levels no further apart than its well's fastest mode that holds one.
    /// </summary>
    private static double FastestOf(QuantumProblem problem, double height)
    {
        double[] modes = problem.Oscillators(problem.StiffnessAt(problem.Minima[0])).Frequencies;
        return modes.Where(mode => mode <= height).DefaultIfEmpty(modes[0]).Max();
    }

    private static double PhaseOf(JunctionArray array, QuantumProblem problem) =>
        array.Branches.Max(b => Math.Abs(Maths.Wrap(problem.Minima[0][problem.Model.Netlist.PlaceOf(b)])));
}
