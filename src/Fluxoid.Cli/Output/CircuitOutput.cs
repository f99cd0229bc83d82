namespace Fluxoid.Cli.Output;

/// <summary>A circuit file that a flag names, or else standard output. Making one checks the name.</summary>
internal sealed class CircuitOutput
{
    private readonly Destination destination;

    public CircuitOutput(Call call, Option<string> flag)
    {
        string? path = call.Get(flag);
        if (FileKinds.Of(path) is not (FileKind.Unspecified or FileKind.Unknown or FileKind.Yaml))
            FileKinds.ObjectTo(path!, "a circuit", "name it .yaml");
        destination = call.File(flag) ?? Destination.StandardOutput;
    }

    public void Deliver(string yaml) => destination.Write(yaml);
}
