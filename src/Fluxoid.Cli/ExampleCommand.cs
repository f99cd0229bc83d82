namespace Fluxoid.Cli;

internal sealed class ExampleCommand : Verb
{
    private static readonly Argument<string?> Example = new("NAME")
    {
        Description = "The example to write; without it, they are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExampleCommand()
        : base("example", "List the example circuits, or write one to start from.", Flags.Output) =>
        Arguments.Add(Example);

    protected override void Run(Call call)
    {
        call.Prepare();
        call.Print(
            call.Get(Example) is { } name
                ? Examples.Text(name)
                : new Page()
                    .Line("Examples; write one with 'fluxoid example NAME -o FILE'")
                    .Table(Examples.Names.Select(each => new[] { each, Examples.Load(each).Name ?? "" }))
                    .ToString()
        );
    }
}
