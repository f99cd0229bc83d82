namespace Fluxoid.Circuits;

/// <summary>How the driven parameters enter a circuit's values.</summary>
/// <param name="tape">The tape of the values.</param>
/// <param name="tangentOf">The symbol that is added to a driven parameter.</param>
internal sealed class Modulation(Tape tape, Func<string, Term> tangentOf)
{
    private readonly Dictionary<string, Series> alongParameter = [];

    /// <summary>How much a drive of unit amplitude adds to a value, which it enters linearly.</summary>
    public Term Share(DriveTone drive, Term value)
    {
        if (drive.Parameter is not { } parameter)
            return 0;
        if (!alongParameter.ContainsKey(parameter))
            alongParameter[parameter] = Series.Along(tape, tangentOf(parameter));
        return alongParameter[parameter].Coefficient(value, 1);
    }

    /// <summary>A constant circuit's netlist with such symbols, whose shares are then constants.</summary>
    public static (Netlist Netlist, Modulation Modulation) Of(Circuit circuit)
    {
        var tape = new Tape(Limits.Tape);
        var tangents = circuit.Definition.DrivenParameters.ToDictionary(name => name, _ => tape.Symbol());
        var knobs = tangents.Select(pair => new Knob(pair.Key, (value, _) => value + pair.Value));
        var netlist = NetlistBuilder.Build(
            circuit.Definition,
            [.. circuit.Settings, .. knobs],
            circuit.Netlist.Topology,
            tangents.Values,
            circuit.Netlist
        );
        return (netlist, new(tape, name => tangents[name]));
    }
}
