namespace Fluxoid.Cli.Arguments;

/// <summary>Reads and applies <c>--set</c> and <c>--port</c>.</summary>
internal static class CircuitFlags
{
    /// <summary>The circuit that the command names, with the flags applied.</summary>
    public static Circuit LoadCircuit(this Call call) => call.Adjust(Circuit.Load(call.Get(Flags.CircuitFile)));

    public static Circuit Adjust(this Call call, Circuit circuit) => Adjust(call, circuit, call.Settings());

    /// <summary>A job's circuits each take the settings that they have a name for.</summary>
    public static Circuit[] Adjust(this Call call, IReadOnlyList<Circuit> circuits, IReadOnlyList<Bounds> varied)
    {
        var settings = call.Settings();
        string? clash = settings
            .Select(setting => setting.Key)
            .Intersect(varied.Select(bounds => bounds.Name))
            .FirstOrDefault();
        if (clash is not null)
            throw new InputException(
                $"the job varies {clash}, so --set would have no effect; to hold it, take it out of 'vary'"
            );
        return
        [
            .. circuits.Select(circuit => Adjust(call, circuit, settings.FindAll(each => Takes(circuit, each.Key)))),
        ];

        // A name that no circuit has goes to each, so that the library refuses it with a suggestion.
        bool Takes(Circuit circuit, string name) => Has(circuit, name) || !circuits.Any(other => Has(other, name));
    }

    public static List<KeyValuePair<string, string>> Settings(this Call call)
    {
        string[] texts = call.Any(Flags.Set) ?? [];
        return [.. texts.Select(text => Values.Pair(Flags.Set, text, example: "phi=0.4"))];
    }

    public static (string From, string To)? Port(this Call call)
    {
        if (call.Get(Flags.Port) is not { } text)
            return null;
        string[] nodes = text.Split(',', StringSplitOptions.TrimEntries);
        if (nodes.Length != 2 || nodes.Contains(""))
            throw Values.Malformed(Flags.Port, text, example: "top,gnd");
        return (nodes[0], nodes[1]);
    }

    private static Circuit Adjust(Call call, Circuit circuit, List<KeyValuePair<string, string>> settings)
    {
        if (call.Port() is { } port)
            circuit = circuit.WithPort(port.From, port.To);
        return settings.Count == 0 ? circuit : circuit.With(settings);
    }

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
