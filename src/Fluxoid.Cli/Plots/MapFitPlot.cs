using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>
/// A map less its background, with the fitted lines over it; beside it the picked points and their lines.
/// </summary>
internal static class MapFitPlot
{
    // The columns of the result's map, and of its picked points.
    private const int Input = 0;
    private const int Frequency = 1;
    private const int Signal = 2;
    private const int Line = 2;

    /// <summary>About the panel's size in pixels.</summary>
    private const int Cells = 600;

    private static readonly Pen OverMap = new Pen(Colors.Black, Pen.Hairline).Dashed;
    private static readonly Dot UnusedDot = new(Palette.Guide, Size: 4);

    public static Figure Draw(FitJob job, FitResult result, Table? curve)
    {
        var map = result.Map!;
        double[] inputs = [.. map.Values(Input).Distinct()];
        double[] frequencies = [.. map.Values(Frequency).Distinct()];
        var x = Scale.Exactly(map.Columns[Input], Extent.Of(inputs));
        var y = Scale.Exactly(map.Columns[Frequency], Extent.Of(frequencies));
        var picture = new Panel(x, y);
        var colours = Scale.Around(map.Columns[Signal], map.Values(Signal), margin: 0);
        picture.Heat(Resampled(map, inputs, frequencies, colours), colours);
        picture.Key.Add("fit", OverMap);

        var points = new Panel(x, y);
        foreach (var (index, line) in job.Map!.Lines.Index())
        {
            var dot = new Dot(Palette.At(index), Size: 5);
            points.Dots(PointsOf(index + 1), dot);
            points.Key.Add(line, dot);
            if (curve is null)
                continue;
            var runs = Runs.Split(curve.Points(Input, 1 + index), Continuity.MayJump).ToList();
            picture.Lines(runs, OverMap);
            points.Lines(runs, new(Palette.At(index), Pen.Hairline));
        }
        points.Dots(PointsOf(0), UnusedDot);
        points.Key.Add("not used", UnusedDot);
        return new(
            $"{Heading.Of(result.Circuit, job.Inputs.Keys)}; rms {FitReport.Rms(result)}",
            [picture, points],
            columns: 2
        );

        Coordinates[] PointsOf(int line) =>
            result.Data.Points(Input, Frequency, result.Data.Rows().Where(row => result.Data.At(Line, row) == line));
    }

    /// <summary>
    /// Even cells, as the map's steps may be uneven. Each shows the strongest frequency in it, so no narrow ridge is
    /// lost.
    /// </summary>
    private static double[,] Resampled(Table map, double[] inputs, double[] frequencies, Scale colours)
    {
        var cells = new double[Cells, Cells];
        int[] cuts = NearestAtEdges(inputs);
        int[] pixels = NearestAtEdges(frequencies);
        for (int across = 0; across < Cells; across++)
        {
            var cut = map[Signal].Span.Slice(cuts[across] * frequencies.Length, frequencies.Length);
            for (int up = 0; up < Cells; up++)
            {
                double strongest = double.NaN;
                foreach (double value in cut[pixels[up]..Math.Max(pixels[up] + 1, pixels[up + 1])])
                    strongest = double.MaxMagnitudeNumber(strongest, value);
                cells[Cells - 1 - up, across] = double.IsFinite(strongest) ? colours.Place(strongest) : double.NaN;
            }
        }
        return cells;
    }

    /// <summary>The index of the axis's value that is nearest to each edge of the cells.</summary>
    private static int[] NearestAtEdges(double[] axis)
    {
        var nearest = new int[Cells + 1];
        int index = 0;
        for (int edge = 0; edge <= Cells; edge++)
        {
            double value = axis[0] + (axis[^1] - axis[0]) * edge / Cells;
            while (index + 1 < axis.Length && axis[index + 1] - value < value - axis[index])
                index++;
            nearest[edge] = index;
        }
        return nearest;
    }
}
