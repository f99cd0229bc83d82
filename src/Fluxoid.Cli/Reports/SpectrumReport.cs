using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class SpectrumReport
{
    /// <summary>One more than the six to which levels settle by default.</summary>
    private const int LevelDigits = 7;

    /// <summary>The fewest that show 950 Hz without an exponent.</summary>
    private const int ErrorDigits = 3;

    public static Page Of(Circuit circuit, Spectrum spectrum)
    {
        string freedom = Page.Count(spectrum.DegreesOfFreedom, "degree of freedom", "degrees of freedom");
        string basis = Page.Count(spectrum.BasisSize, "basis state");

        var page = new Page().Line(Heading.Of(circuit));
        page.Section($"Method: {spectrum.MethodName}, {freedom}, {basis}");
        page.Line($"Error estimate: {Value(spectrum.Error, "GHz", ErrorDigits)}").Line("");
        string[] labelled = spectrum.Labels.Count > 0 ? ["state", "share"] : [];
        page.Table(["level", "energy", "step", .. labelled], spectrum.Levels.Select(LevelRow));
        if (spectrum.Labels.Any(label => label.IsMixed))
            page.Line("A mixed level is no more than half the state that labels it.");
        if (double.IsFinite(spectrum.ExpansionFrequency) && spectrum.Levels.Count > 1)
            AddExpansion(page, spectrum);
        return page;

        string[] LevelRow(double level, int k)
        {
            string step = k == 0 ? "" : Value(level - spectrum.Levels[k - 1], "GHz", LevelDigits);
            return
            [
                $"{k}",
                Value(level, "GHz", LevelDigits),
                step,
                .. spectrum.Labels.Count > 0 ? Cells(spectrum.Labels[k]) : [],
            ];
        }

        static string[] Cells(LevelLabel label) =>
            [$"{label}", $"{100 * label.Share:F1}%{(label.IsMixed ? ", mixed" : "")}"];
    }

    public static void AddMatrixElements(Page page, Spectrum spectrum)
    {
        if (spectrum.ChargeElements.Count == 0)
            return;
        AddMatrix(page, "Charge matrix elements |<i|n|j>|, in Cooper pairs", spectrum.ChargeElements);
        AddMatrix(page, "Phase matrix elements |<i|phi|j>|, in rad", spectrum.PhaseElements);
    }

    private static void AddExpansion(Page page, Spectrum spectrum)
    {
        string[] frequency = Row("f01", spectrum.PortFrequency, "f", spectrum.ExpansionFrequency);
        string[] kerr = Row("f12 - f01", spectrum.PortKerr, "kerr", spectrum.ExpansionKerr);
        page.Section("The port's own levels beside the expansion").Table([frequency, kerr]);
        int[] rungs = PortLevelNumbers(spectrum);
        if (!rungs.SequenceEqual(Enumerable.Range(0, rungs.Length)))
            page.Line($"The port moves most strongly along levels {string.Join(" -> ", rungs)}.");
        if (double.IsNaN(spectrum.PortKerr))
            page.Line(WhyPortLevelsAreMissing(spectrum));

        static string[] Row(string transition, double exact, string quantity, double expansion) =>
            [transition, double.IsNaN(exact) ? "not found" : Value(exact, "GHz"), quantity, Value(expansion, "GHz")];
    }

    /// <summary>Where the ground level and those of the port that were found stand in the list.</summary>
    private static int[] PortLevelNumbers(Spectrum spectrum)
    {
        double[] heights = [0, spectrum.PortFrequency, 2 * spectrum.PortFrequency + spectrum.PortKerr];
        return [.. heights.Where(double.IsFinite).Select(Nearest)];

        int Nearest(double height) => spectrum.Levels.Index().MinBy(level => Math.Abs(level.Item - height)).Index;
    }

    private static string WhyPortLevelsAreMissing(Spectrum spectrum)
    {
        if (spectrum.Method == SpectrumMethod.TightBinding)
            return "Tight binding cannot tell which levels are the port's.";
        string missing = double.IsNaN(spectrum.PortFrequency) ? "levels are" : "second level is";
        return $"The port's {missing} not among those found; ask for more with --levels.";
    }

    private static void AddMatrix(Page page, string title, IReadOnlyList<IReadOnlyList<double>> elements)
    {
        string[] header = ["", .. Enumerable.Range(0, elements.Count).Select(j => $"{j}")];
        page.Section(title).Table(header, elements.Select(Row));

        static string[] Row(IReadOnlyList<double> row, int i) => [$"{i}", .. row.Select(Cell)];

        // Fixed decimals show an element that symmetry forbids as zero, and not as rounding noise.
        static string Cell(double value) => double.IsFinite(value) ? $"{value:F6}" : "-";
    }
}
