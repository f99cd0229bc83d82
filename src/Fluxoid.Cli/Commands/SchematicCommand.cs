namespace Fluxoid.Cli.Commands;

internal sealed class SchematicCommand : Verb
{
    public SchematicCommand()
        : base("schematic", "Draw the circuit, as SVG.", Flags.CircuitFile, [Flags.Set, Flags.Port, Flags.Output]) { }

    protected override void Run(Call call)
    {
        string? path = call.Get(Flags.Output);
        bool isSvg = string.Equals(Path.GetExtension(path), ".svg", StringComparison.OrdinalIgnoreCase);
        if (!isSvg && FileKinds.Of(path) is not (FileKind.Unspecified or FileKind.Unknown))
            FileKinds.ObjectTo(path!, "SVG", "name it .svg");
        call.OpenOutputs([call.Get(Flags.CircuitFile)]);
        var destination = call.File(Flags.Output) ?? Destination.StandardOutput;

        var circuit = call.LoadCircuit();
        Terminal.Warn(circuit.Warnings);
        destination.Write(circuit.ToSvg());
    }
}
