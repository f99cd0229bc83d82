using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>What to show of a circuit when nothing is asked for.</summary>
internal static class DefaultReport
{
    /// <summary>More loops or modes than these would crowd the report.</summary>
    private const int MostLoopCurrents = 3;
    private const int MostModes = 4;

    /// <summary>With lines or losses each mode has three quantities, and so three panels of a plot.</summary>
    private const int MostSweptWaveModes = 2;

    /// <summary>The modes of a larger circuit take over a tenth of a second for each state.</summary>
    private const int MostModeNodes = 200;

    /// <summary>Counting modes needs a state but no proof, and the default quantities cannot be interrupted.</summary>
    private static readonly RunOptions Glance = new() { Budget = 0.05 };

    /// <summary>What the report adds where the port's expansion fails.</summary>
    public static readonly string[] Levels = ["level(1)", "level(2)"];

    public static string[] Quantities(Circuit circuit)
    {
        var netlist = circuit.Netlist;
        if (OfPort(netlist) is [_, ..] ofPort)
            return ofPort;
        string[] modes = HasWaveReport(netlist)
            ? WaveReport.Quantities(circuit, MostSweptWaveModes, Glance)
            : Modes(netlist);
        return modes is [] ? ["energy"] : modes;
    }

    /// <summary>The loops' currents, the port's quantities, and the modes if they say more than those.</summary>
    public static IEnumerable<string> OfAnalysis(Circuit circuit, IReadOnlyList<LoopInfo> loops, RunOptions run)
    {
        var netlist = circuit.Netlist;
        var shownLoops = loops.Count > MostLoopCurrents ? [] : loops.Where(loop => CanBeTyped(loop.FreeElement));
        var currents = shownLoops.Select(loop => $"current({loop.FreeElement})");
        if (HasWaveReport(netlist))
            return currents.Union(OfPort(netlist)).Union(WaveReport.WithCubicTerms(circuit, MostModes, run));
        return currents
            .Union(Quantities(circuit))
            .Union(netlist.Capacitances.Modes > 1 ? Modes(netlist) : [])
            .Except(["energy"]);
    }

    /// <summary>The port's Hamiltonian is that of one lumped oscillator, which a line is not.</summary>
    private static string[] OfPort(Netlist netlist)
    {
        if (netlist.Lines.Length > 0 || !netlist.HasJoinedPort)
            return [];
        return netlist.HasOscillator ? ["f", "g3", "g4", "kerr", "phi_zpf"] : ["u2", "u3", "u4", "inductance"];
    }

    private static bool HasWaveReport(Netlist netlist) =>
        WaveReport.Suits(netlist) && netlist.Wiring.Nodes <= MostModeNodes;

    private static string[] Modes(Netlist netlist) =>
        netlist.Wiring.Nodes > MostModeNodes
            ? []
            : Arrays.Fill(Math.Min(netlist.Capacitances.Modes, MostModes), k => $"mode({k + 1})");

    /// <summary>A file may name an element with characters that an expression cannot hold.</summary>
    private static bool CanBeTyped(string path) =>
        Parser.IsName(path[..1]) && path.Split('.', '[', ']').All(part => Parser.IsName("_" + part));
}
