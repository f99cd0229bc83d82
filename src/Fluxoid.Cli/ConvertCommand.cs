namespace Fluxoid.Cli;

internal sealed class ConvertCommand : Verb
{
    private static readonly Option<string> To = Flags.Single(
        "--to",
        "fluxoid|scqubits",
        "The format to write; the default is the one that the file is not in."
    );

    public ConvertCommand()
        : base(
            "convert",
            "Turn a circuit file into scqubits' format, or back.",
            To,
            Flags.Set,
            Flags.Port,
            Flags.Output
        ) => Arguments.Add(Flags.CircuitFile);

    private enum Dialect
    {
        Fluxoid,
        Scqubits,
    }

    protected override void Run(Call call)
    {
        // Read once, as the file may be a pipe.
        string path = call.Get(Flags.CircuitFile),
            text = Circuit.ReadText(path);
        var circuit = call.Adjust(Circuit.Parse(text, path));
        call.Prepare(path);
        if (
            (call.Choice<Dialect>(To) ?? (Circuit.IsScqubits(text) ? Dialect.Fluxoid : Dialect.Scqubits))
            == Dialect.Fluxoid
        )
            call.Print(circuit.ToYaml());
        else
        {
            var export = circuit.ToScqubits();
            Terminal.Warn(export.Warnings);
            call.Print(export.Text);
        }
    }
}
