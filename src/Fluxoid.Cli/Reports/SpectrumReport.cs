using static Fluxoid.Cli.Output.Engineering;

namespace Fluxoid.Cli.Reports;

internal static class SpectrumReport
{
    public static Page Of(Circuit circuit, Spectrum spectrum, bool showElements)
    {
        var levels = spectrum.Levels;
        var page = new Page()
            .Line(Heading.Of(circuit))
            .Section(
                $"Method: {spectrum.MethodName}, {Page.Count(spectrum.DegreesOfFreedom, "degree of freedom", "degrees of freedom")}, {Page.Count(spectrum.BasisSize, "basis state")}"
            )
            .Line(
                $"Error estimate: {Value(spectrum.Error, "GHz", 2)}{(spectrum.Method == SpectrumMethod.Exact ? "" : ", apart from the method's own approximation")}"
            )
            .Line("")
            .Table([
                ["level", "energy", "step"],
                .. levels.Select(
                    (level, k) =>
                        new[] { $"{k}", Value(level, "GHz", 7), k == 0 ? "" : Value(level - levels[k - 1], "GHz", 7) }
                ),
            ]);
        if (double.IsFinite(spectrum.ExpansionFrequency) && levels.Count > 1)
        {
            List<string[]> rows =
            [
                ["f01", Value(levels[1], "GHz"), "f", Value(spectrum.ExpansionFrequency, "GHz")],
            ];
            if (levels.Count > 2)
                rows.Add([
                    "f12 - f01",
                    Value(levels[2] - 2 * levels[1], "GHz"),
                    "kerr",
                    Value(spectrum.ExpansionKerr, "GHz"),
                ]);
            page.Section("The levels beside the expansion").Table(rows);
        }
        if (showElements && spectrum.ChargeElements.Count > 0)
        {
            page.Section("Charge matrix elements |<i|n|j>|, in Cooper pairs").Table(Matrix(spectrum.ChargeElements));
            page.Section("Phase matrix elements |<i|phi|j>|, in rad").Table(Matrix(spectrum.PhaseElements));
        }
        return page;
    }

    // Fixed decimals show an element that symmetry forbids as zero, and not as rounding noise.
    private static IEnumerable<string[]> Matrix(IReadOnlyList<IReadOnlyList<double>> elements) =>
        elements
            .Select(
                (row, i) => (string[])[$"{i}", .. row.Select(value => double.IsFinite(value) ? $"{value:F6}" : "-")]
            )
            .Prepend(["", .. elements.Select((_, j) => $"{j}")]);
}
