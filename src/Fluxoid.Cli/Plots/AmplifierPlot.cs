using Fluxoid.Cli.Reports;
using ScottPlot;

namespace Fluxoid.Cli.Plots;

/// <summary>An amplifier's gain against the signal's frequency, above its gain against the drive.</summary>
internal static class AmplifierPlot
{
    // The columns of the table by drive.
    private const int LevelColumn = 0;
    private const int StrengthColumn = 1;
    private const int GainColumn = 2;
    private const int StableColumn = 3;

    /// <summary>In dB above the operating point. The gain's pole at the threshold must not flatten the rest.</summary>
    private const double Headroom = 25;

    /// <summary>In dB. The margin is found to within this, so it may lie just past the first unstable row.</summary>
    private const double MarginError = 0.01;

    private static readonly Pen StablePen = new(Palette.Main);
    private static readonly Pen UnstablePen = new Pen(Palette.Contrast, Pen.Thin).Dashed;
    private static readonly Dot Mark = new(Palette.Ink, Size: 9);
    private static readonly Color BandShade = Palette.Main.WithAlpha(0.12);

    public static Figure Draw(Circuit circuit, Amplifier amplifier) =>
        new(Heading.Of(circuit), [ByFrequency(amplifier), ByDrive(amplifier)], columns: 1);

    private static Panel ByFrequency(Amplifier amplifier)
    {
        var table = amplifier.ByFrequency;
        var points = table.Points(0, 1);
        var across = Scale.Exactly(new("signal frequency", "GHz"), Extent.Of(table.Values(0)));
        var panel = new Panel(across, Scale.Around(table.Columns[1], table.Values(1)));
        var (pen, name) = amplifier.IsStable switch
        {
            true => (StablePen, $"{amplifier.Input} to {amplifier.Output}"),
            false => (UnstablePen, "an oscillator: this gain will not be seen"),
            null => (StablePen, "stability not checked: it may oscillate"),
        };
        panel.Key.Add(name, pen);
        if (amplifier.IsStable != false && double.IsFinite(amplifier.Bandwidth))
        {
            panel.Band(amplifier.Band.Low, amplifier.Band.High, BandShade);
            panel.Key.AddArea($"3 dB band, {Engineering.Value(amplifier.Bandwidth, "GHz", digits: 4)}", BandShade);
        }
        var stretches = Stretch.Where(points.Length, i => double.IsFinite(points[i].Y));
        panel.Lines(stretches.Select(stretch => Runs.Thin(stretch.Of(points))), pen);
        return panel;
    }

    private static Panel ByDrive(Amplifier amplifier)
    {
        var table = amplifier.ByDrive;
        var points = table.Points(StrengthColumn, GainColumn);
        var across = Scale.Exactly(table.Columns[StrengthColumn], Extent.Of(table.Values(StrengthColumn)));
        var gain = new Column($"gain at {Engineering.Value(amplifier.PeakFrequency, "GHz", digits: 4)}", "dB");
        var shown = table.Values(GainColumn).Select(value => Math.Min(value, amplifier.PeakGain + Headroom));
        var heights = Scale.Around(gain, shown.Append(amplifier.PeakGain));
        var panel = new Panel(across, heights);

        var unstable = Stretch.Where(points.Length, IsUnstable);
        var lost = Stretch.Where(points.Length, row => !HasGain(row));
        Shade(unstable, "oscillates", Palette.Shade);
        Shade(lost, "no steady state", Palette.Grid);
        var stable = Stretch.Where(points.Length, row => HasGain(row) && !IsUnstable(row));
        panel.Lines(stable.Select(stretch => stretch.Of(points)), StablePen);
        panel.Lines(unstable.Select(stretch => stretch.Of(points)), UnstablePen);
        if (amplifier.Limit == DriveLimit.Jump && double.IsFinite(amplifier.Margin))
        {
            double jump = StrengthAt(table, amplifier.Margin);
            var pen = new Pen(Palette.Ink, Pen.Hairline).Dashed;
            panel.Line([new(jump, heights.Low), new(jump, heights.High)], pen);
            panel.Key.Add("the state jumps", pen);
        }
        panel.Dots([new(StrengthAt(table, 0), amplifier.PeakGain)], Mark);
        panel.Key.Add("operating point", Mark);
        return panel;

        bool HasGain(int row) => double.IsFinite(points[row].Y);

        bool IsUnstable(int row) => HasGain(row) && table.At(StableColumn, row) == 0;

        void Shade(List<Stretch> stretches, string name, Color colour)
        {
            foreach (var stretch in stretches)
                panel.Band(Edge(stretch.First - 1, stretch.First), Edge(stretch.Last, stretch.Last + 1), colour);
            if (stretches.Count > 0)
                panel.Key.AddArea(name, colour);
        }

        // A range ends at the limit if that lies between these rows, and else halfway.
        double Edge(int before, int after)
        {
            double low = table.At(LevelColumn, Math.Max(before, 0));
            double high = table.At(LevelColumn, Math.Min(after, points.Length - 1));
            bool holdsLimit = low - MarginError <= amplifier.Margin && amplifier.Margin <= high + MarginError;
            return StrengthAt(table, holdsLimit ? amplifier.Margin : (low + high) / 2);
        }
    }

    /// <summary>The first drive's power or amplitude at a level in dB above its own.</summary>
    private static double StrengthAt(Table table, double level)
    {
        double rise = level - table.At(LevelColumn, 0);
        double first = table.At(StrengthColumn, 0);
        return table.Columns[StrengthColumn].Unit == "dBm" ? first + rise : first * Math.Pow(10, rise / 20);
    }
}
