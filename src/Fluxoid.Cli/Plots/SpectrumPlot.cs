using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>The potential with its wavefunctions for one degree of freedom, and otherwise a level diagram.</summary>
internal static class SpectrumPlot
{
    private const int PhaseColumn = 0;
    private const int PotentialColumn = 1;
    private const int FirstStateColumn = 2;

    /// <summary>A wavefunction's peak, in mean level spacings: just under half, so that neighbours part.</summary>
    private const double WaveHeight = 0.45;

    /// <summary>Pale enough that the potential shows through.</summary>
    private const double WaveOpacity = 0.25;

    /// <summary>How far up the potential is shown, in heights of the top level above its floor.</summary>
    private const double PotentialReach = 1.3;

    /// <summary>A label's height, as a share of the top level. Closer levels stand side by side.</summary>
    private const double LabelHeight = 0.05;

    /// <summary>With more levels than this side by side, there is room only for their numbers.</summary>
    private const int MostValuesInRow = 5;

    /// <summary>With more than this, there is no room for their states beside their values.</summary>
    private const int MostStatesInRow = 3;

    // A diagram's slots are one unit wide. The margin above leaves room for the top level's label.
    private const double SlotInset = 0.1;
    private const double DiagramSides = 0.3;
    private const double DiagramMargin = 0.08;

    private static readonly Column Energy = new("energy above the ground level", "GHz");

    public static Figure Draw(Circuit circuit, Spectrum spectrum)
    {
        var panel = spectrum.Wavefunctions is { } table
            ? Wavefunctions(table, spectrum.Levels)
            : Diagram(spectrum.Levels, spectrum.Labels);
        return new($"{Heading.Of(circuit)}; {spectrum.MethodName}", [panel]);
    }

    private static Panel Wavefunctions(Table table, IReadOnlyList<double> levels)
    {
        var phases = Extent.Of(table.Values(PhaseColumn));
        var potential = Extent.Of(table.Values(PotentialColumn));
        double depth = levels[^1] - potential.Low;
        double waveHeight = WaveHeight * depth / levels.Count;
        double shownPotential = Math.Min(potential.High, potential.Low + PotentialReach * depth);
        double top = Math.Max(levels[^1] + waveHeight, shownPotential);

        var panel = new Panel(
            Scale.Exactly(table.Columns[PhaseColumn], phases),
            Scale.Around(Energy, [potential.Low, top])
        );
        panel.Line(table.Points(PhaseColumn, PotentialColumn), new Pen(Colors.Black));
        panel.Key.Add("potential", new Pen(Colors.Black));
        foreach (var (k, level) in levels.Index())
        {
            var state = table.Points(PhaseColumn, FirstStateColumn + k);
            double peak = state.Max(point => Math.Abs(point.Y));
            Coordinates[] wave =
            [
                .. state.Select(point => new Coordinates(point.X, level + waveHeight * point.Y / peak)),
            ];
            var colour = Palette.At(k);
            panel.Area([new(phases.Low, level), .. wave, new(phases.High, level)], colour.WithAlpha(WaveOpacity));
            panel.Line(wave, new(colour, Pen.Thin));
            panel.Key.Add($"{k}: {Engineering.Value(level, Energy.Unit, digits: 5)}", new Pen(colour));
        }
        return panel;
    }

    private static Panel Diagram(IReadOnlyList<double> levels, IReadOnlyList<LevelLabel> states)
    {
        int[] slots = Slots(levels);
        int width = slots.Max() + 1;
        var across = Scale.Exactly(new("", ""), new Extent(0, width).Widened(DiagramSides));
        var panel = new Panel(across, Scale.Around(Energy, levels, DiagramMargin));
        panel.HideHorizontalTicks();
        foreach (var (k, level) in levels.Index())
        {
            int left = slots[k];
            string label = width > MostValuesInRow ? $"{k}" : $"{k}: {Engineering.Value(level, Energy.Unit)}";
            if (states.Count > 0 && width <= MostStatesInRow)
                label += $", {states[k]}{(states[k].IsMixed ? " (mixed)" : "")}";
            panel.Line([new(left + SlotInset, level), new(left + 1 - SlotInset, level)], new(Palette.At(k), Pen.Bold));
            panel.Note(label, new(left + 0.5, level), Palette.Ink, Alignment.LowerCenter);
        }
        return panel;
    }

    /// <summary>Each level goes in the leftmost slot where it clears the label below.</summary>
    private static int[] Slots(IReadOnlyList<double> levels)
    {
        var slots = new int[levels.Count];
        List<double> tops = [];
        foreach (var (k, level) in levels.Index())
        {
            int slot = tops.FindIndex(top => level - top > LabelHeight * levels[^1]);
            if (slot < 0)
            {
                slot = tops.Count;
                tops.Add(level);
            }
            tops[slot] = level;
            slots[k] = slot;
        }
        return slots;
    }
}
