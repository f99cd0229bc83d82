using Fluxoid.Circuits;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// What to show of the modes of a circuit with lines or losses. Only solving it tells how many there are, as a loss can
/// damp one away.
/// </summary>
internal static class WaveReport
{
    /// <summary>A g3 below this share of its mode's frequency is zero but for rounding.</summary>
    private const double ZeroShare = 1e-12;

    public static bool Suits(Netlist netlist) => netlist.Lines.Length > 0 || netlist.IsDamped;

    /// <summary>The frequency, linewidth and Kerr of up to some of the ground state's lowest modes.</summary>
    public static string[] Quantities(Circuit circuit, int most, RunOptions run)
    {
        int modes = circuit.Netlist.Lines.Length > 0 ? most : Frequencies(circuit, most, run).Length;
        return [.. Enumerable.Range(1, modes).SelectMany(mode => OfMode(circuit.Netlist, mode))];
    }

    /// <summary>The same, with each g3 that is not zero in the ground state.</summary>
    public static IEnumerable<string> WithCubicTerms(Circuit circuit, int most, RunOptions run)
    {
        double[] frequencies = Frequencies(circuit, most, run);
        string[] cubics = Arrays.Fill(frequencies.Length, k => $"coupling({k + 1}, {k + 1}, {k + 1})");
        double[] sizes = Probe(circuit, cubics, run);
        foreach (var (k, frequency) in frequencies.Index())
        {
            foreach (string quantity in OfMode(circuit.Netlist, k + 1))
                yield return quantity;
            if (Math.Abs(sizes[k]) > ZeroShare * frequency)
                yield return cubics[k];
        }
    }

    private static string[] OfMode(Netlist netlist, int mode) =>
        netlist.IsDamped
            ? [$"mode({mode})", $"kappa({mode})", $"self_kerr({mode})"]
            : [$"mode({mode})", $"self_kerr({mode})"];

    private static double[] Frequencies(Circuit circuit, int most, RunOptions run)
    {
        var netlist = circuit.Netlist;
        int possible = netlist.Lines.Length > 0 ? most : Math.Min(most, netlist.Capacitances.Modes);
        return [.. Probe(circuit, Arrays.Fill(possible, k => $"mode({k + 1})"), run).TakeWhile(double.IsFinite)];
    }

    private static double[] Probe(Circuit circuit, string[] quantities, RunOptions run)
    {
        if (quantities.Length == 0)
            return [];
        var plan = new Plan(circuit.Ask(Request.Parse(quantities), []) with { Exploring = true });
        double[] noInputs = [];
        return plan.EvaluateRows([noInputs], run, WarningLog.ForExploring())[0];
    }
}
