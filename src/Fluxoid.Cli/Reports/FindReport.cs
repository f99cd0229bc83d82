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

        string[] exactNames = [.. result.Roots.SelectMany(root => root.Exact.Keys).Distinct()];
        var columns = Columns(result.Quantities, exactNames);
        page.Table([name, .. columns.Select(column => column.Heading)], result.Roots.Select(Row));
        if (exactNames.Length > 0)
            page.Section("The search uses the expansion. Exact values come from the quantum levels.");
        return page;

        string[] Row(Root root)
        {
            string remark = root.Touches ? "(touches, without crossing)" : "";
            return [AsIs(root.Value, unit, RootDigits), .. columns.Select(column => column.Cell(root)), remark];
        }
    }

    /// <summary>The quantities asked for, each followed by its exact value; then the other exact values.</summary>
    private static List<ShownColumn> Columns(IReadOnlyList<Column> asked, string[] exactNames)
    {
        List<ShownColumn> columns = [];
        List<string> unplaced = [.. exactNames];
        foreach (var (name, unit) in asked)
        {
            string? twin = unplaced.Find(exact => unit == "GHz" && IsSameQuantity(exact, name));
            string heading = twin is null ? name : $"{name} (expansion)";
            columns.Add(new(heading, root => Value(root.Quantities[name], unit)));
            if (twin is null)
                continue;
            columns.Add(ExactColumn(twin));
            unplaced.Remove(twin);
        }
        columns.AddRange(unplaced.Select(ExactColumn));
        return columns;
    }

    private static ShownColumn ExactColumn(string name) =>
        new($"{name} (exact)", root => root.Exact.TryGetValue(name, out double value) ? Value(value, "GHz") : "-");

    /// <summary>A column is named as it was typed, and an exact value as the catalogue spells it.</summary>
    private static bool IsSameQuantity(string first, string second) =>
        first.Replace(" ", "").Equals(second.Replace(" ", ""), StringComparison.OrdinalIgnoreCase);

    private sealed record ShownColumn(string Heading, Func<Root, string> Cell);
}
