namespace Fluxoid.Cli.Arguments;

/// <summary>Applies <c>--set</c> and <c>--port</c>.</summary>
internal static class CircuitFlags
{
    /// <summary>Reads the circuit that the command names, and checks the outputs against it.</summary>
    public static Circuit LoadCircuit(this Call call)
    {
        string path = call.Get(Flags.CircuitFile);
        var circuit = call.Adjust(Circuit.Load(path));
        call.Prepare(path);
        return circuit;
    }

    public static Circuit Adjust(this Call call, Circuit circuit) => Adjust(call, circuit, Settings(call));

    /// <summary>A job's circuits each take the settings that they have a name for. One that none has is an error.</summary>
    public static Circuit[] Adjust(this Call call, IReadOnlyList<Circuit> circuits, IReadOnlyList<Bounds> varied)
    {
        var settings = Settings(call);
        if (settings.Find(pair => varied.Any(bounds => bounds.Name == pair.Key)).Key is { } clash)
            throw new InputException(
                $"the job varies {clash}, so --set would have no effect; to hold it, take it out of 'vary'"
            );
        return
        [
            .. circuits.Select(circuit =>
                Adjust(
                    call,
                    circuit,
                    settings.FindAll(pair => Has(circuit, pair.Key) || !circuits.Any(other => Has(other, pair.Key)))
                )
            ),
        ];
    }

    private static Circuit Adjust(Call call, Circuit circuit, List<KeyValuePair<string, string>> settings)
    {
        if (call.Get(Flags.Port) is { } port)
        {
            circuit = port.Split(',', StringSplitOptions.TrimEntries) is [[_, ..] from, [_, ..] to]
                ? circuit.WithPort(from, to)
                : throw Values.Malformed(Flags.Port, port, "top,gnd");
        }
        return settings.Count == 0 ? circuit : circuit.With(settings);
    }

    private static List<KeyValuePair<string, string>> Settings(Call call) =>
        [.. (call.Any(Flags.Set) ?? []).Select(text => Values.Pair(Flags.Set, text, "phi=0.4"))];

    private static bool Has(Circuit circuit, string name)
    {
        try
        {
            circuit.GetParameter(name);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
