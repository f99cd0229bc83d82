namespace Fluxoid.Cli.Commands;

internal sealed class ConvertCommand : Verb
{
    private static readonly Option<string> To = Flags.Single(
        "--to",
        "fluxoid|scqubits",
        "The format to write; the default is scqubits for a Fluxoid file, and fluxoid for any other."
    );

    private static readonly Option<string[]> Ground = Flags.Repeated(
        "--ground",
        "CONDUCTOR",
        "The conductor of a capacitance matrix that is the ground, or 'infinity' for none."
    );

    public ConvertCommand()
        : base(
            "convert",
            "Convert to or from scqubits, or from a Q3D or Palace matrix.",
            Flags.CircuitFile,
            [To, Ground, Flags.Set, Flags.Port, Flags.Output]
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
        string[] grounds = call.Any(Ground) ?? [];
        bool isMatrix = grounds.Length > 0 || Circuit.IsCapacitanceMatrix(text);
        var read = isMatrix ? Circuit.ParseCapacitanceMatrix(text, grounds, path) : Circuit.Parse(text, path);
        var circuit = call.Adjust(read);
        Terminal.Warn(circuit.Warnings);
        var otherDialect = isMatrix || Circuit.IsScqubits(text) ? Dialect.Fluxoid : Dialect.Scqubits;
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
