namespace Fluxoid.Cli.Commands;

internal sealed class QuantitiesCommand : Verb
{
    public QuantitiesCommand()
        : base("quantities", "List the quantities that expressions can use.", argument: null, options: []) { }

    protected override void Run(Call call)
    {
        var rows = QuantityInfo.All.Select(each => new[] { each.Usage, each.Unit ?? "varies", each.Meaning });
        call.Output.Write(new Page().Table(["quantity", "unit", "meaning"], rows).ToString());
    }
}
