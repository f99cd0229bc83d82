using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class DesignReport
{
    public static Page Of(DesignJob job, DesignResult result)
    {
        var best = result.Best;
        var page = new Page().Line(
            $"{Name(best)}: {(best.Feasible ? "a feasible design" : "no feasible design; this is the nearest")}{(result.Interrupted ? " (interrupted: the best so far)" : "")}"
        );
        string? objective = job.Maximize ?? job.Minimize;
        if (objective is not null)
            page.Line($"{(job.Maximize is null ? "Minimized" : "Maximized")} {objective} = {Objective(best)}");
        page.Section("Parameters")
            .Table(
                best.Parameters.Select(pair =>
                    new[]
                    {
                        pair.Key,
                        AsIs(pair.Value, best.Units[pair.Key], 8),
                        best.ActiveBounds.TryGetValue(pair.Key, out string? side) ? $"at its {side} bound" : "",
                    }
                )
            );
        if (best.Requirements.Count > 0)
        {
            page.Section("Requirements")
                .Table([
                    ["condition", "value", "margin"],
                    .. best.Requirements.Select(each =>
                        new[]
                        {
                            each.Condition,
                            Value(each.Value, each.Unit),
                            each.Met ? Rounded(each.Margin, each.Unit, 3) : Value(each.Margin, each.Unit, 3),
                            Standing(each),
                        }
                    ),
                ]);
        }
        if (result.Ranking.Count > 1)
        {
            page.Section("Ranking")
                .Table([
                    ["", "circuit", "feasible", objective ?? "", "parameters"],
                    .. result
                        .Ranking.Take(Page.LongestList)
                        .Select(
                            (design, rank) =>
                                new[]
                                {
                                    $"{rank + 1}",
                                    Name(design),
                                    design.Feasible ? "yes" : "no",
                                    objective is null ? "" : Objective(design),
                                    string.Join(
                                        ", ",
                                        design.Parameters.Select(pair =>
                                            $"{pair.Key} = {AsIs(pair.Value, design.Units[pair.Key], 4)}"
                                        )
                                    ),
                                }
                        ),
                ])
                .Rest(result.Ranking.Count, "designs");
        }
        return page;
    }

    private static string Standing(Requirement requirement) =>
        !requirement.Met ? "MISSED"
        : requirement.Active ? "met, active"
        : "met";

    private static string Name(Design design) => design.Circuit.Name ?? $"Circuit {design.CircuitIndex + 1}";

    private static string Objective(Design design) =>
        Value(design.Objective, design.Units.GetValueOrDefault("objective", ""));
}
