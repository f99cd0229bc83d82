using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class AnalysisReport
{
    private const int MostBarriers = 4;

    public static Page Of(Circuit circuit, Analysis analysis, bool overview)
    {
        var page = new Page().Line(Heading.Of(circuit));
        if (overview && analysis.Loops.Count > 0)
        {
            page.Section(Page.Count(analysis.Loops.Sum(loop => loop.Copies), "loop"))
                .Table([
                    ["free element", "flux along it", "beta_tot", "several minima"],
                    .. analysis.Loops.Take(Page.LongestList).Select(Loop),
                ])
                .Rest(analysis.Loops.Count, "loops");
        }
        double minima = analysis.Equilibria.Where(each => each.Index == 0).Sum(each => each.Multiplicity),
            saddles = analysis.Equilibria.Where(each => each.Index > 0).Sum(each => each.Multiplicity);
        page.Section(
            $"{Page.Count(minima, "minimum", "minima")}{(saddles > 0 ? $" and {Page.Count(saddles, "saddle")}" : "")}, {(analysis.Complete ? "proved complete" : "not proved complete")}"
        );
        foreach (var (position, each) in analysis.Equilibria.Take(Page.LongestList).Index())
        {
            page.Section($"#{position + 1} {Kind(each)}")
                .Table([
                    ["energy", Value(each.Energy, "GHz")],
                    .. analysis
                        .Quantities.Where(column => column.Name != "energy")
                        .Select(column => new[] { column.Name, Shown(each.Quantities[column.Name], column.Unit) }),
                    .. each
                        .Barriers.Take(MostBarriers)
                        .Select(barrier =>
                            new[] { "barrier", $"{Value(barrier.Height, "GHz")} {Way(barrier, position)}" }
                        ),
                    .. each.Barriers.Count > MostBarriers
                        ?
                        [
                            ["", $"and {Page.Count(each.Barriers.Count - MostBarriers, "higher barrier")}"],
                        ]
                        : Array.Empty<string[]>(),
                ]);
        }
        return page.Rest(analysis.Equilibria.Count, "equilibria");

        // What was asked for by name may truly be tiny, as g20 is.
        string Shown(double value, string unit) => overview ? Rounded(value, unit) : Value(value, unit);
    }

    private static string[] Loop(LoopInfo loop) =>
        [
            loop.FreeElement + (loop.Copies > 1 ? $" ({loop.Copies} copies)" : ""),
            AsIs(loop.Flux, "Phi0"),
            AsIs(loop.BetaTotal, ""),
            loop.Multistable.Count == 0 ? "at no flux"
            : loop.Multistable.Any(range => range.To - range.From >= 1) ? "at every flux"
            : string.Join(", ", loop.Multistable.Select(range => $"{Number(range.From)} to {Number(range.To)}"))
                + " Phi0 (mod 1)",
        ];

    private static string Kind(Equilibrium each) =>
        (each.Index == 0 ? "minimum" : $"saddle of index {each.Index}")
        + (each.Multiplicity > 1 ? $", multiplicity {Number(each.Multiplicity, 15)}" : "")
        + (each.Degenerate ? ", degenerate" : "");

    private static string Way(Barrier barrier, int from) =>
        barrier.To is not { } to ? "to no other minimum"
        : to == from ? "to itself, by a phase slip"
        : $"to #{to + 1}";
}
