namespace Fluxoid.Cli.Commands;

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
            Flags.CircuitFile,
            [To, Flags.Set, Flags.Port, Flags.Output]
        ) { }

    private enum Dialect
    {
        Fluxoid,
        Scqubits,
    }

    protected override void Run(Call call)
    {
        string path = call.Get(Flags.CircuitFile);
        call.OpenOutputs([path]);
        var output = new CircuitOutput(call, Flags.Output);

        // Read once, as the file may be a pipe.
        string text = Circuit.ReadText(path);
        var circuit = call.Adjust(Circuit.Parse(text, path));
        Terminal.Warn(circuit.Warnings);
        var otherDialect = Circuit.IsScqubits(text) ? Dialect.Fluxoid : Dialect.Scqubits;
        var dialect = call.Choice<Dialect>(To) ?? otherDialect;
        if (dialect == Dialect.Fluxoid)
        {
            output.Deliver(circuit.ToYaml());
            return;
        }
        var export = circuit.ToScqubits();
        Terminal.Warn(export.Warnings.Except(circuit.Warnings));
        output.Deliver(export.Text);
    }
}
