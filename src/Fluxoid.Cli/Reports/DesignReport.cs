using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class DesignReport
{
    public static Page Of(DesignJob job, DesignResult result, IReadOnlyList<Comparison> comparisons)
    {
        var best = result.Best;
        string verdict = best.Feasible ? "a feasible design" : "no feasible design; this is the nearest";
        string caveat = result.Interrupted ? " (interrupted: the best so far)" : "";
        var page = new Page().Line($"{Name(best)}: {verdict}{caveat}");

        string? objective = job.Maximize ?? job.Minimize;
        if (objective is not null)
        {
            string verb = job.Maximize is null ? "Minimized" : "Maximized";
            page.Line($"{verb} {objective} = {Objective(best)}");
        }
        page.Section("Parameters").Table(best.Parameters.Keys.Select(name => ParameterRow(best, name)));
        if (best.Requirements.Count > 0)
            page.Section("Requirements")
                .Table(["condition", "value", "margin"], best.Requirements.Select(RequirementRow));
        if (comparisons.Count > 0)
        {
            page.Section("The expansion, which the search uses, beside the quantum levels");
            page.Table(["quantity", "expansion", "exact"], comparisons.Select(each => each.Cells));
        }
        if (result.Ranking.Count > 1)
            AddRanking(page, result.Ranking, objective);
        return page;
    }

    private static string[] ParameterRow(Design design, string name)
    {
        string bound = design.ActiveBounds.TryGetValue(name, out string? side) ? $"at its {side} bound" : "";
        return [name, AsIs(design.Parameters[name], design.Units[name], digits: 8), bound];
    }

    private static string[] RequirementRow(Requirement requirement)
    {
        string value = Rounded(requirement.Value, requirement.Unit);
        if (!requirement.Met)
            return
            [
                requirement.Condition,
                value,
                Value(requirement.Margin, OfDifference(requirement.Unit), digits: 3),
                "MISSED",
            ];
        string margin = Rounded(requirement.Margin, OfDifference(requirement.Unit), digits: 3);
        return [requirement.Condition, value, margin, requirement.Active ? "met, active" : "met"];
    }

    private static void AddRanking(Page page, IReadOnlyList<Design> ranking, string? objective)
    {
        string[] header = ["", "circuit", "feasible", objective ?? "", "parameters"];
        page.Section("Ranking").Table(header, ranking.Take(Page.LongestList).Select(Row));
        page.Rest(ranking.Count, "designs");

        // The best design's warnings are the result's, and are on standard error.
        foreach (var (rank, design) in ranking.Take(Page.LongestList).Index().Skip(1))
        {
            if (design.Warnings.Count > 0)
                page.Section($"Warnings of design {rank + 1}").Bullets(design.Warnings);
        }

        string[] Row(Design design, int rank) =>
            [
                $"{rank + 1}",
                Name(design),
                design.Feasible ? "yes" : "no",
                objective is null ? "" : Objective(design),
                Parameters(design),
                design.Warnings.Count == 0 ? "" : $"({Page.Count(design.Warnings.Count, "warning")})",
            ];
    }

    private static string Parameters(Design design)
    {
        var values = design.Parameters.Select(pair =>
            $"{pair.Key} = {AsIs(pair.Value, design.Units[pair.Key], digits: 4)}"
        );
        return string.Join(", ", values);
    }

    private static string Name(Design design) => design.Circuit.Name ?? $"Circuit {design.CircuitIndex + 1}";

    private static string Objective(Design design) =>
        Value(design.Objective, design.Units.GetValueOrDefault("objective", ""));
}
