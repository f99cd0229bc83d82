namespace Fluxoid.Cli.Commands;

internal sealed class ExampleCommand : Verb
{
    private static readonly Argument<string?> Example = new("NAME")
    {
        Description = "The example to write; without it, they are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExampleCommand()
        : base("example", "List the example circuits, or write one to start from.", Example, [Flags.Output]) { }

    protected override void Run(Call call)
    {
        call.OpenOutputs(inputs: []);
        if (call.Get(Example) is { } name)
            new CircuitOutput(call, Flags.Output).Deliver(Examples.Text(name));
        else
            List(call);
    }

    private static void List(Call call)
    {
        const string Advice = "name an example, as in 'fluxoid example snail -o snail.yaml'";
        string? path = call.Get(Flags.Output);
        if (FileKinds.Of(path) is not (FileKind.Unspecified or FileKind.Unknown))
            FileKinds.ObjectTo(path!, "the list of examples", Advice);
        var page = new Page().Line("Examples; write one with 'fluxoid example NAME -o FILE'");
        page.Table(Examples.Names.Select(name => new[] { name, Examples.Load(name).Name ?? "" }));
        call.Output.Write(page.ToString());
    }
}
