using System.Numerics;
using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>A trace and its fit, with the cable taken out: size, phase, the complex plane, and the residuals.</summary>
internal sealed class TraceFitPlot
{
    /// <summary>More sweeps than this would hide each other, so only some are drawn.</summary>
    private const int MostSweeps = 6;

    private const float DotSize = 3;
    private static readonly Pen FitPen = new(Colors.Black, Width: 1.4f);

    private readonly double[] frequencies;
    private readonly Complex[] measured;
    private readonly Complex[] fitted;
    private readonly (string Name, int[] Rows)[] sweeps;

    private TraceFitPlot(int inputs, FitResult result)
    {
        var data = result.Data;
        frequencies = [.. data.Values(inputs)];
        var band = Extent.Of(frequencies);
        double middle = band.Low + band.Width / 2;
        measured = WithoutCable(inputs + 1);
        fitted = WithoutCable(inputs + 3);
        var all = data.Rows().GroupBy(NameOf).ToList();
        int stride = (all.Count + MostSweeps - 1) / MostSweeps;
        sweeps = [.. all.Where((_, index) => index % stride == 0).Select(sweep => (sweep.Key, sweep.ToArray()))];

        string NameOf(int row) =>
            string.Join(
                ", ",
                data.Columns.Take(inputs)
                    .Select((column, input) => $"{column.Name} = {data.At(input, row):G6}")
                    .DefaultIfEmpty("data")
            );

        Complex[] WithoutCable(int real) =>
            [.. data.Rows().Select(row => new Complex(data.At(real, row), data.At(real + 1, row)) / CableAt(row))];

        Complex CableAt(int row) =>
            Complex.FromPolarCoordinates(
                Math.Pow(10, result.Cable["gain"] / 20),
                result.Cable["phase"] - Math.Tau * (frequencies[row] - middle) * result.Cable["delay"]
            );
    }

    public static Figure Draw(FitJob job, FitResult result)
    {
        var plot = new TraceFitPlot(job.Inputs.Count, result);
        var frequency = new Part(new("frequency", "GHz"), (row, _) => plot.frequencies[row]);
        Panel[] panels =
        [
            plot.Compare(frequency, new(new("size", "dB"), (_, value) => 20 * Math.Log10(value.Magnitude))),
            plot.Compare(
                new(new("real", ""), (_, value) => value.Real),
                new(new("imaginary", ""), (_, value) => value.Imaginary)
            ),
            plot.Compare(frequency, new(new("phase", "rad"), (_, value) => value.Phase)),
            plot.Compare(frequency, new(new("|data − fit|", ""), (row, value) => (value - plot.fitted[row]).Magnitude)),
        ];
        foreach (var (index, sweep) in plot.sweeps.Index())
            panels[0].Key.Add(sweep.Name, DotOf(index));
        panels[0].Key.Add("fit", FitPen);
        string entry = $"S({job.Trace!.Output}, {job.Trace.Input}) less the cable";
        return new($"{Heading.Of(result.Circuit, job.Inputs.Keys)}; {entry}", panels, columns: 2);
    }

    private static Dot DotOf(int sweep) => new(Palette.At(sweep), DotSize);

    private Panel Compare(Part across, Part up)
    {
        var panel = new Panel(ScaleOf(across), ScaleOf(up));
        foreach (var (index, sweep) in sweeps.Index())
            panel.Dots(Points(measured, sweep.Rows), DotOf(index));
        panel.Lines(sweeps.Select(sweep => Points(fitted, sweep.Rows)), FitPen);
        return panel;

        Coordinates[] Points(Complex[] values, int[] rows) =>
            [
                .. rows.Select(row => new Coordinates(across.Of(row, values[row]), up.Of(row, values[row])))
                    .Where(point => double.IsFinite(point.X + point.Y)),
            ];
    }

    private Scale ScaleOf(Part part) =>
        Scale.Around(
            part.Column,
            sweeps
                .SelectMany(sweep => sweep.Rows)
                .SelectMany(row => new[] { part.Of(row, measured[row]), part.Of(row, fitted[row]) })
        );

    /// <summary>What an axis shows of a row and its complex value.</summary>
    private sealed record Part(Column Column, Func<int, Complex, double> Of);
}
