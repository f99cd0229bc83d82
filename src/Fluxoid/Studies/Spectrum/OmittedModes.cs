using Fluxoid.Circuits;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Says what a one-body method has left out, and by how much that can move its levels.</summary>
internal sealed class OmittedModes(Circuit circuit, RunOptions run, WarningLog log)
{
    /// <summary>The lowest few modes are enough to show that levels are missing.</summary>
    private const int MostModes = 8;

    private readonly Netlist netlist = circuit.Netlist;

    /// <summary>Warns, and returns the error.</summary>
    /// <param name="method">The method.</param>
    /// <param name="portFrequency">The frequency of small oscillations in its Hamiltonian.</param>
    /// <param name="topLevel">The highest level that it found.</param>
    public double Judge(SpectrumMethod method, double portFrequency, double topLevel)
    {
        int modes = netlist.Capacitances.Modes;
        if (modes == 1)
            return 0;
        if (method == SpectrumMethod.Effective)
        {
            string others = modes == 2 ? "other mode" : $"{modes - 1} other modes";
            log.Add(WarningKind.Method, $"effective leaves out the circuit's {others} and their zero-point motion");
        }

        var frequencies = Frequencies(Math.Min(modes, MostModes));
        double own = frequencies.MinBy(frequency => Math.Abs(frequency - portFrequency));
        frequencies.Remove(own);

        // A junction's variance σ² lowers its EJ by σ²/2, and a frequency by half of that. Born-Oppenheimer has that
        // already, and misses only how it lags.
        double lag = Math.Min(1, Maths.Square(topLevel / frequencies.Min()));
        double softening = LargestVariance() / 4 * (method == SpectrumMethod.Effective ? 1 : lag);
        double share = Math.Abs(own / portFrequency - 1) + softening;
        double error = topLevel * (share < 1 ? share : 1);

        var missing = frequencies.FindAll(frequency => frequency < topLevel);
        if (missing.Count == 0)
            return error;
        log.Add(
            WarningKind.Method,
            $"{method.Name()} gives only the port's levels, so those of the other modes, at "
                + $"{Text.List(missing.Select(frequency => Text.Number(frequency, "G4")))} GHz, are missing from "
                + "the list; mode(k) gives their frequencies"
        );
        return error + topLevel - missing.Min();
    }

    private List<double> Frequencies(int count)
    {
        var plan = new Plan(circuit.Ask(Request.Parse(Arrays.Fill(count, k => $"mode({k + 1})")), []));
        double[][] noInputs =
        [
            [],
        ];
        return [.. plan.EvaluateRows(noInputs, run, WarningLog.ForExploring())[0]];
    }

    /// <summary>
    /// Of the nonlinear elements at inner nodes, each as if it were alone with that node's capacitance.
    /// </summary>
    private double LargestVariance()
    {
        var port = netlist.Port!.Value;
        var masses = netlist.Capacitances.Masses;
        var variances =
            from branch in netlist.Network.Branches
            where branch.Law.IsNonlinear
            from node in new[] { branch.From, branch.To }
            where node != port.From && node != port.To && masses.Leaving(node).Count > 0
            let capacitance = masses.Leaving(node).Sum(step => netlist.Capacitors[step.Edge].Capacitance.Value)
            select JunctionArray.Impedance(branch.Law.CurvatureScale, capacitance).Value / 2;
        return variances.Append(0).Max();
    }
}
