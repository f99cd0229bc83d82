using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>The potential with its wavefunctions where there is one degree of freedom, and otherwise a level diagram.</summary>
internal static class SpectrumPlot
{
    private const int Phase = 0,
        Potential = 1,
        FirstState = 2,
        MostValuesInRow = 5;
    private static readonly Column Energy = new("energy above the ground level", "GHz");

    public static Figure Draw(Circuit circuit, Spectrum spectrum) =>
        new(
            $"{Heading.Of(circuit)}; {spectrum.MethodName}",
            [spectrum.Wavefunctions is { } table ? Wavefunctions(table, spectrum.Levels) : Diagram(spectrum.Levels)]
        );

    private static Panel Wavefunctions(Table table, IReadOnlyList<double> levels)
    {
        var ((left, right), (floor, rim)) = (Scale.Extent(table.Values(Phase)), Scale.Extent(table.Values(Potential)));
        double depth = levels[^1] - floor,
            height = 0.45 * depth / levels.Count;
        var panel = new Panel(
            Scale.Exactly(table.Columns[Phase], left, right),
            Scale.Around(Energy, [floor, Math.Max(levels[^1] + height, Math.Min(rim, floor + 1.3 * depth))])
        );
        panel.Lines([table.Points(Phase, Potential)], Colors.Black);
        panel.KeyLine("potential", Colors.Black);
        foreach (var (k, level) in levels.Index())
        {
            double peak = table.Values(FirstState + k).Max(Math.Abs);
            Coordinates[] wave =
            [
                .. table
                    .Points(Phase, FirstState + k)
                    .Select(point => new Coordinates(point.X, level + height * point.Y / peak)),
            ];
            panel.Area([new(left, level), .. wave, new(right, level)], Palette.At(k).WithAlpha(0.25));
            panel.Lines([wave], Palette.At(k), 1.5f);
            panel.KeyLine($"{k}: {Engineering.Value(level, Energy.Unit, 5)}", Palette.At(k));
        }
        return panel;
    }

    private static Panel Diagram(IReadOnlyList<double> levels)
    {
        // Levels too close to label one above another stand side by side.
        List<double> tops = [];
        int[] places = [.. levels.Select(Place)];
        var panel = new Panel(
            Scale.Exactly(new("", ""), -0.3, tops.Count + 0.3),
            Scale.Around(Energy, levels, margin: 0.08)
        );
        panel.HideHorizontalTicks();
        foreach (var (k, level) in levels.Index())
        {
            panel.Lines(
                [
                    [new(places[k] + 0.1, level), new(places[k] + 0.9, level)],
                ],
                Palette.At(k),
                2.6f
            );
            panel.Note(
                tops.Count > MostValuesInRow ? $"{k}" : $"{k}: {Engineering.Value(level, Energy.Unit)}",
                new(places[k] + 0.5, level),
                Palette.Ink,
                Alignment.LowerCenter
            );
        }
        return panel;

        int Place(double level)
        {
            if (!tops.Exists(IsClear))
                tops.Add(double.NegativeInfinity);
            int place = tops.FindIndex(IsClear);
            tops[place] = level;
            return place;

            bool IsClear(double below) => level - below > 0.05 * levels[^1];
        }
    }
}
