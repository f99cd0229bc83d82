using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class AnalysisReport
{
    /// <summary>Only the lowest few ways out of a minimum matter to its lifetime.</summary>
    private const int MostBarriers = 4;

    /// <summary>A multiplicity is a count, so it gets every digit that a double holds.</summary>
    private const int CountDigits = 15;

    public static Page Of(Circuit circuit, AnalysisOptions options, Analysis analysis)
    {
        bool isOverview = options.Quantities is null;
        var page = new Page().Line(Heading.Of(circuit));
        if (isOverview && analysis.Loops.Count > 0)
            AddLoops(page, analysis.Loops);
        page.Section(Census(analysis));
        var levels = analysis.Quantities.Where(column => isOverview && IsLevel(column)).ToList();
        var modes = new ModeTable(isOverview ? analysis.Quantities : []);
        var columns = analysis
            .Quantities.Where(column => column.Name != "energy")
            .Except([.. levels, .. modes.Columns])
            .ToList();
        foreach (var (position, state) in analysis.Equilibria.Take(Page.LongestList).Index())
        {
            string[] energy = ["energy", Value(state.Energy, "GHz")];
            var quantities = columns.Select(column => QuantityRow(state, column));
            page.Section($"#{position + 1} {Kind(state)}");
            page.Table([energy, .. quantities, .. BarrierRows(state.Barriers, position)]);
            modes.AddTo(page, state);
        }
        page.Rest(analysis.Equilibria.Count, "equilibria");
        if (levels.Count > 0)
        {
            page.Section("Quantum levels of the whole circuit, as the expansion fails here");
            page.Table(levels.Select(column => QuantityRow(analysis.Equilibria[0], column)));
        }
        if (isOverview && circuit.Drives.Count > 0)
        {
            DriveTable.AddTo(page, circuit);
            page.Line("The values above are with the drives off; 'fluxoid amplify' gives the gain with them on.");
        }
        return page;

        // What was asked for by name may truly be tiny, as g20 is.
        string[] QuantityRow(Equilibrium state, Column column)
        {
            double value = state.Quantities[column.Name];
            return [column.Name, isOverview ? Rounded(value, column.Unit) : Value(value, column.Unit)];
        }
    }

    /// <summary>A level belongs to the whole circuit, so every state lists the same value.</summary>
    private static bool IsLevel(Column column) => column.Name.StartsWith("level(", StringComparison.Ordinal);

    private static void AddLoops(Page page, IReadOnlyList<LoopInfo> loops)
    {
        string[] header = ["free element", "flux along it", "beta_tot", "several minima"];
        page.Section(Page.Count(loops.Sum(loop => loop.Copies), "loop"));
        page.Table(header, loops.Take(Page.LongestList).Select(LoopRow));
        page.Rest(loops.Count, "loops");
    }

    private static string[] LoopRow(LoopInfo loop)
    {
        string copies = loop.Copies > 1 ? $" ({loop.Copies} copies)" : "";
        return [loop.FreeElement + copies, AsIs(loop.Flux, "Phi0"), AsIs(loop.BetaTotal, ""), Multistability(loop)];
    }

    private static string Multistability(LoopInfo loop)
    {
        if (loop.Multistable.Count == 0)
            return "at no flux";
        if (loop.Multistable.Any(range => range.To - range.From >= 1))
            return "at every flux";
        var ranges = loop.Multistable.Select(range => $"{Number(range.From)} to {Number(range.To)}");
        return string.Join(", ", ranges) + " Phi0 (mod 1)";
    }

    private static string Census(Analysis analysis)
    {
        double minima = analysis.Equilibria.Where(state => state.Index == 0).Sum(state => state.Multiplicity);
        double saddles = analysis.Equilibria.Where(state => state.Index > 0).Sum(state => state.Multiplicity);
        string found = Page.Count(minima, "minimum", "minima");
        if (saddles > 0)
            found += $" and {Page.Count(saddles, "saddle")}";
        return found + (analysis.Complete ? ", proved complete" : ", not proved complete");
    }

    private static string Kind(Equilibrium state)
    {
        string kind = state.Index == 0 ? "minimum" : $"saddle of index {state.Index}";
        if (state.Multiplicity > 1)
            kind += $", multiplicity {Number(state.Multiplicity, CountDigits)}";
        if (state.Degenerate)
            kind += ", degenerate";
        return kind;
    }

    private static IEnumerable<string[]> BarrierRows(IReadOnlyList<Barrier> barriers, int from)
    {
        foreach (var barrier in barriers.Take(MostBarriers))
            yield return ["barrier", $"{Value(barrier.Height, "GHz")} {Way(barrier, from)}"];
        if (barriers.Count > MostBarriers)
            yield return ["", $"and {Page.Count(barriers.Count - MostBarriers, "higher barrier")}"];
    }

    private static string Way(Barrier barrier, int from)
    {
        if (barrier.To is null)
            return "to no other minimum";
        return barrier.To == from ? "to itself, by a phase slip" : $"to #{barrier.To + 1}";
    }
}
