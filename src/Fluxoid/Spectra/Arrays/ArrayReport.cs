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
                states.Height,
                PhaseOf(array, device.Parts[subsystem].Problem)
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
                log.Report(Averaging(names, size));
        }
    }

    /// <summary>The error is rounded up to a power of ten, so that a sweep gets few such warnings.</summary>
    private static Concern Averaging(string names, double error) =>
        new(
            WarningKind.Method,
            $"the fast modes of the array {names} are averaged out, which may move the levels by up to "
                + $"{Text.Number(Math.Pow(10, Math.Ceiling(Math.Log10(1e3 * error))))} MHz"
        );

    private static double PhaseOf(JunctionArray array, QuantumProblem problem) =>
        array.Branches.Max(b => Math.Abs(Maths.Wrap(problem.Minima[0][problem.Model.Netlist.PlaceOf(b)])));
}
