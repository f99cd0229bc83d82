using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class FindReport
{
    // Enough to paste a root into --set and still meet the condition.
    private const int RootDigits = 10;

    public static Page Of(FindResult result, string condition, double from, double to)
    {
        var (name, unit) = result.Parameter;
        var page = new Page().Line(
            $"{condition}: {(result.Roots.Count == 0 ? "no solution" : Page.Count(result.Roots.Count, "solution"))} for {name} from {Number(from)} to {AsIs(to, unit)}"
        );
        return result.Roots.Count == 0
            ? page
            : page.Table([
                [name, .. result.Quantities.Select(column => column.Name)],
                .. result.Roots.Select(Row),
            ]);

        string[] Row(Root root) =>
            [
                AsIs(root.Value, unit, RootDigits),
                .. result.Quantities.Select(column => Value(root.Quantities[column.Name], column.Unit)),
                root.Touches ? "(touches, without crossing)" : "",
            ];
    }
}
