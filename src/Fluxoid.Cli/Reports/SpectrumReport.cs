using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class SpectrumReport
{
    /// <summary>One more than the six to which levels settle by default.</summary>
    private const int LevelDigits = 7;

    public static Page Of(Circuit circuit, Spectrum spectrum)
    {
        string freedom = Page.Count(spectrum.DegreesOfFreedom, "degree of freedom", "degrees of freedom");
        string basis = Page.Count(spectrum.BasisSize, "basis state");
        string caveat = spectrum.Method == SpectrumMethod.Exact ? "" : ", apart from the method's own approximation";
        var page = new Page().Line(Heading.Of(circuit));
        page.Section($"Method: {spectrum.MethodName}, {freedom}, {basis}");
        page.Line($"Error estimate: {Value(spectrum.Error, "GHz", digits: 2)}{caveat}").Line("");
        page.Table(["level", "energy", "step"], spectrum.Levels.Select(LevelRow));
        if (double.IsFinite(spectrum.ExpansionFrequency) && spectrum.Levels.Count > 1)
            AddExpansion(page, spectrum);
        return page;

        string[] LevelRow(double level, int k)
        {
            string step = k == 0 ? "" : Value(level - spectrum.Levels[k - 1], "GHz", LevelDigits);
            return [$"{k}", Value(level, "GHz", LevelDigits), step];
        }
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
        var levels = spectrum.Levels;
        List<string[]> rows =
        [
            ["f01", Value(levels[1], "GHz"), "f", Value(spectrum.ExpansionFrequency, "GHz")],
        ];
        if (levels.Count > 2)
        {
            double anharmonicity = levels[2] - 2 * levels[1];
            rows.Add(["f12 - f01", Value(anharmonicity, "GHz"), "kerr", Value(spectrum.ExpansionKerr, "GHz")]);
        }
        page.Section("The levels beside the expansion").Table(rows);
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
