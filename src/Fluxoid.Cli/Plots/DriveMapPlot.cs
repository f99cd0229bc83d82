using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>Each state's mixing against the drive's frequency and amplitude, with its worst crossings named.</summary>
internal static class DriveMapPlot
{
    /// <summary>The colours start at this power of ten.</summary>
    private const int LeastDecade = -6;
    private const int MostLabels = 5;

    // As shares of the panel: the room that a label takes.
    private const double LabelWidth = 0.2;
    private const double LabelHeight = 0.11;

    /// <summary>It is in no part of the colour scale.</summary>
    private static readonly Color Lost = Palette.Contrast;
    private static readonly Dot Mark = new(Colors.White, Size: 7);

    public static Figure Draw(Circuit circuit, DriveMap map) =>
        new(
            DriveMapReport.HeadingOf(circuit),
            [.. map.States.Select((_, state) => PanelOf(map, state))],
            columns: map.States.Count <= 4 ? 1 : null
        );

    private static Panel PanelOf(DriveMap map, int state)
    {
        var frequencies = AxisOf(map.Frequencies);
        var amplitudes = AxisOf(map.Amplitudes);
        double[] mixing = map.Mixing[state].ToArray();
        var points = mixing.Select(
            (share, point) =>
                (
                    map.Frequencies[point / map.Amplitudes.Count],
                    map.Amplitudes[point % map.Amplitudes.Count],
                    Math.Log10(Math.Max(share, Math.Pow(10, LeastDecade)))
                )
        );
        var panel = HeatMap.DrawPeaks(
            (new("drive frequency", "GHz"), frequencies),
            (map.Amplitude, amplitudes),
            points,
            Scale.Decades($"mixing of state {map.States[state]}", LeastDecade, 0),
            Lost
        );
        if (mixing.Any(double.IsNaN))
            panel.Key.AddArea("the state was lost", Lost);
        var crossings = map.Crossings.Where(crossing => crossing.State == map.States[state]);
        Label(panel, crossings, Extent.Of(frequencies), Extent.Of(amplitudes));
        return panel;
    }

    /// <summary>Each label hangs from its crossing towards the middle, clear of those before it.</summary>
    private static void Label(Panel panel, IEnumerable<Crossing> crossings, Extent across, Extent up)
    {
        List<Coordinates> taken = [];
        foreach (var crossing in crossings.Take(MostLabels))
        {
            var at = new Coordinates(crossing.Frequency, crossing.Amplitude);
            double inwards = crossing.Amplitude > up.Low + up.Width / 2 ? -1 : 1;
            double inset = LabelWidth / 2 * across.Width;
            var place = new Coordinates(Math.Clamp(at.X, across.Low + inset, across.High - inset), at.Y);
            do place.Y += inwards * LabelHeight * up.Width;
            while (taken.Any(other => Overlap(other, place)));
            taken.Add(place);

            panel.Line([at, place], new(Mark.Colour, Pen.Hairline));
            panel.Dots([at], Mark);
        }
        foreach (var (crossing, place) in crossings.Zip(taken))
        {
            string partner = DriveMapReport.PartsOf(crossing) is [_, ..] parts ? parts : $"level {crossing.Partner}";
            panel.Tag($"{partner}, {Page.Count(Math.Abs(crossing.Photons), "photon")}", place);
        }

        bool Overlap(Coordinates a, Coordinates b) =>
            Math.Abs(a.X - b.X) <= LabelWidth * across.Width && Math.Abs(a.Y - b.Y) < 0.9 * LabelHeight * up.Width;
    }

    /// <summary>The command's axes are evenly spaced.</summary>
    private static Axis AxisOf(IReadOnlyList<double> values) => new("axis", values[0], values[^1], values.Count);
}
