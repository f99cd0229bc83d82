namespace Fluxoid.Cli;

internal sealed class QuantitiesCommand() : Verb("quantities", "List the quantities that expressions can use.")
{
    protected override void Run(Call call) =>
        call.Print(
            new Page()
                .Table([
                    ["quantity", "unit", "meaning"],
                    .. QuantityInfo.All.Select(each => new[] { each.Usage, each.Unit ?? "varies", each.Meaning }),
                ])
                .ToString()
        );
}
