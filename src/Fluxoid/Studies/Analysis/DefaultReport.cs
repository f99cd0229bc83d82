using Fluxoid.Circuits;
using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>What to show of a circuit when nothing is asked for.</summary>
internal static class DefaultReport
{
    /// <summary>More loops or modes than these would crowd the report.</summary>
    private const int MostLoopCurrents = 3;
    private const int MostModes = 4;

    /// <summary>The modes of a larger circuit take over a tenth of a second for each state.</summary>
    private const int MostModeNodes = 200;

    /// <summary>What the report adds where the port's expansion fails.</summary>
    public static readonly string[] Levels = ["level(1)", "level(2)"];

    public static string[] Quantities(Netlist netlist)
    {
        if (netlist.HasOscillator)
            return ["f", "g3", "g4", "kerr", "phi_zpf"];
        if (netlist.HasJoinedPort)
            return ["u2", "u3", "u4", "inductance"];
        return Modes(netlist) is [_, ..] modes ? modes : ["energy"];
    }

    /// <summary>The loops' currents, the default quantities, and the modes if the port's is not the only one.</summary>
    public static IEnumerable<string> OfAnalysis(Netlist netlist, IReadOnlyList<LoopInfo> loops)
    {
        var shownLoops = loops.Count > MostLoopCurrents ? [] : loops.Where(loop => CanBeTyped(loop.FreeElement));
        var currents = shownLoops.Select(loop => $"current({loop.FreeElement})");
        return currents
            .Union(Quantities(netlist))
            .Union(netlist.Capacitances.Modes > 1 ? Modes(netlist) : [])
            .Except(["energy"]);
    }

    private static string[] Modes(Netlist netlist) =>
        netlist.Wiring.Nodes > MostModeNodes
            ? []
            : Arrays.Fill(Math.Min(netlist.Capacitances.Modes, MostModes), k => $"mode({k + 1})");

    /// <summary>A file may name an element with characters that an expression cannot hold.</summary>
    private static bool CanBeTyped(string path) =>
        Parser.IsName(path[..1]) && path.Split('.', '[', ']').All(part => Parser.IsName("_" + part));
}
