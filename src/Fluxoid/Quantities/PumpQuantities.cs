using Fluxoid.Circuits;
using Fluxoid.Expressions;
using Fluxoid.Pumps;

namespace Fluxoid.Quantities;

/// <summary>The quantities of the classical driven state, apart from a weak signal's amplitude.</summary>
internal static class PumpQuantities
{
    /// <summary>The growth, even in a circuit that has a parameter of that name.</summary>
    public static Formula GrowthFormula { get; } = new("growth", new Syntax.Call("growth", []), default);

    public static Term Efficiency(QuantityCall call) =>
        Ask(call, new EfficiencyQuestion(WaveQuantities.RouteOf(call), WaveQuantities.FrequencyOf(call))).Real;

    public static Term Compression(QuantityCall call) =>
        Ask(call, new CompressionQuestion(WaveQuantities.RouteOf(call), WaveQuantities.FrequencyOf(call))).Real;

    public static Term Growth(QuantityCall call) => Ask(call, new GrowthQuestion()).Real;

    /// <summary>As in phase(X), the copies' phases are summed.</summary>
    public static Term Swing(QuantityCall call)
    {
        var netlist = call.Model.Netlist;
        var parts = call.Parts(0);
        int harmonic = call.Count > 1 ? call.Whole(1, 1, Limits.Order) : 1;
        if (netlist.Drives.Length == 0)
            return call.Binder.NoValue("swing has no value, as the circuit has no drive");

        var pumps = call.Binder.Pumps;
        var shorts = netlist.Topology.Shorts;
        Incidence[] row =
        [
            .. parts.SelectMany(part => pumps.Layout.Row(shorts.Merged(part.From), shorts.Merged(part.To))),
        ];
        Term flux = Term.Sum(
            parts.Select(part =>
                part.Branch is { } branch ? netlist.Network.Branches[branch].Flux : netlist.FluxOf(part)
            )
        );
        var phasor = Ask(
            call,
            new SwingQuestion(row, netlist.Drives.Map(drive => call.Binder.Modulation.Share(drive, flux)), harmonic)
        );
        return 2 * Term.Sqrt(phasor.SquaredSize);
    }

    private static Phasor<Term> Ask(QuantityCall call, Question question) => call.Binder.Pumps.Ask(call.Name, question);
}
