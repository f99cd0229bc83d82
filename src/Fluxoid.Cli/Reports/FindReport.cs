using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class FindReport
{
    /// <summary>Enough to paste a root into --set and still meet the condition.</summary>
    private const int RootDigits = 10;

    public static Page Of(FindResult result, string condition, double from, double to)
    {
        var (name, unit) = result.Parameter;
        string found = result.Roots.Count == 0 ? "no solution" : Page.Count(result.Roots.Count, "solution");
        var page = new Page().Line($"{condition}: {found} for {name} from {Number(from)} to {AsIs(to, unit)}");
        if (result.Roots.Count == 0)
            return page;
        string[] header = [name, .. result.Quantities.Select(column => column.Name)];
        return page.Table(header, result.Roots.Select(Row));

        string[] Row(Root root)
        {
            var values = result.Quantities.Select(column => Value(root.Quantities[column.Name], column.Unit));
            string remark = root.Touches ? "(touches, without crossing)" : "";
            return [AsIs(root.Value, unit, RootDigits), .. values, remark];
        }
    }
}
