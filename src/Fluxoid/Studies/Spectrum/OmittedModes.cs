using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>Says what a one-body method has left out. Its own error cannot show that.</summary>
internal sealed class OmittedModes(Circuit circuit, RunOptions run, WarningLog log)
{
    /// <summary>The lowest few modes are enough to show that levels are missing.</summary>
    private const int MostModes = 8;

    /// <param name="method">The method.</param>
    /// <param name="portFrequency">The frequency of the mode that it kept.</param>
    /// <param name="topLevel">The highest level that it found.</param>
    public void Warn(SpectrumMethod method, double portFrequency, double topLevel)
    {
        int modes = circuit.Netlist.Capacitances.Modes;
        if (modes == 1)
            return;
        if (method == SpectrumMethod.Effective)
        {
            string others = modes == 2 ? "other mode" : $"{modes - 1} other modes";
            log.Add(
                WarningKind.Method,
                $"effective leaves out the circuit's {others} and their zero-point motion, and the error does "
                    + "not count that"
            );
        }
        if (circuit.Netlist.Wiring.Nodes > Limits.ModeNodes)
            return;

        var plan = new Plan(
            circuit.Ask(Request.Parse(Arrays.Fill(Math.Min(modes, MostModes), k => $"mode({k + 1})")), [])
        );
        var frequencies = plan.EvaluateRows(
                [
                    [],
                ],
                run,
                WarningLog.ForExploring()
            )[0]
            .ToList();
        frequencies.Remove(frequencies.MinBy(frequency => Math.Abs(frequency - portFrequency)));
        var missing = frequencies.FindAll(frequency => frequency < topLevel);
        if (missing.Count == 0)
            return;
        log.Add(
            WarningKind.Method,
            $"{method.Name()} gives only the port's levels, so those of the other modes, at "
                + $"{Text.List(missing.Select(frequency => Text.Number(frequency, "G4")))} GHz, are missing from "
                + "the list; mode(k) gives their frequencies"
        );
    }
}
