namespace Fluxoid.Studies;

/// <summary>A map on its grid, less its background. A cut is the signal against frequency at one input.</summary>
internal sealed class MapGrid
{
    /// <summary>A smaller map cannot show a ridge beside its background.</summary>
    private const int FewestCuts = 5;
    private const int FewestFrequencies = 16;

    /// <summary>With more cells than this for each point, the cuts do not share their frequencies.</summary>
    private const int MostCellsPerPoint = 4;

    /// <summary>
    /// The background is a median over this share of the band on each side, or at least so many pixels.
    /// </summary>
    private const double BackgroundReach = 0.06;
    private const int LeastBackgroundReach = 7;

    /// <summary>So many pixels of a window give its median well enough.</summary>
    private const int MostInMedian = 101;

    public MapGrid(FitJob job, MeasuredMap map, WarningLog log)
    {
        if (job.Inputs.Count != 1)
            throw new InputException($"a map needs exactly one input, such as the flux, and has {job.Inputs.Count}");
        var (name, inputs) = job.Inputs.Single();
        int count = map.Signal.Count;
        if (inputs.Count != count || map.Frequencies.Count != count)
            throw new InputException("a map's input, frequencies and signal must all have the same number of rows");
        Samples.CheckFrequencies(map.Frequencies);

        int[] usable = Arrays.Where(count, row =>
            double.IsFinite(inputs[row] + map.Frequencies[row] + map.Signal[row])
        );
        if (usable.Length < count)
            log.Add(WarningKind.Input, $"left out, for a gap: {count - usable.Length} of the map's {count} points");
        Inputs = [.. usable.Select(row => inputs[row]).Distinct().Order()];
        Frequencies = [.. usable.Select(row => map.Frequencies[row]).Distinct().Order()];
        string size = $"the map has {Inputs.Length} values of {name} and {Frequencies.Length} frequencies";
        if (Inputs.Length < FewestCuts || Frequencies.Length < FewestFrequencies)
            throw new InputException($"{size}, and needs at least {FewestCuts} and {FewestFrequencies}");
        if ((double)Inputs.Length * Frequencies.Length > (double)MostCellsPerPoint * usable.Length)
            throw new InputException($"{size} but only {usable.Length} points; put them on a common grid");

        var sums = Inputs.Map(_ => new double[Frequencies.Length]);
        var counts = Inputs.Map(_ => new int[Frequencies.Length]);
        foreach (int row in usable)
        {
            int cut = Array.BinarySearch(Inputs, inputs[row]);
            int pixel = Array.BinarySearch(Frequencies, map.Frequencies[row]);
            sums[cut][pixel] += map.Signal[row];
            counts[cut][pixel]++;
        }
        Cuts = [.. sums.Zip(counts, (sum, repeats) => Arrays.Fill(sum.Length, pixel => sum[pixel] / repeats[pixel]))];
        Level();
        double[] common = Arrays.Fill(Frequencies.Length, pixel => Samples.Median(Cuts.Select(cut => cut[pixel])));
        Sign = map.Ridges == Ridges.Dips || (map.Ridges == Ridges.Auto && Skew(common) < 0) ? -1 : 1;

        // Only the smooth part goes: taking out a narrow line would distort any real ridge that runs along it.
        double[] background = Smoothed(common);
        foreach (double[] cut in Cuts)
            Dense.AddScaled(cut, -1, background);
        Level();
    }

    public double[] Inputs { get; }
    public double[] Frequencies { get; }
    public double[][] Cuts { get; }

    /// <summary>1 if the ridges are peaks, and -1 if they are dips.</summary>
    public int Sign { get; }

    public double Band => Frequencies[^1] - Frequencies[0];
    public double Pixel => Band / (Frequencies.Length - 1);

    public Table ToTable(Column input) =>
        new(
            [input, new("frequency", "GHz"), new("signal", "")],
            [
                [.. Inputs.SelectMany(value => Frequencies.Select(_ => value))],
                [.. Inputs.SelectMany(_ => Frequencies)],
                [.. Cuts.SelectMany(cut => cut)],
            ],
            WarningList.None
        );

    /// <summary>Takes out each cut's own offset, which drifts while a map is measured.</summary>
    private void Level()
    {
        foreach (double[] cut in Cuts)
        {
            Interruption.Poll();
            double offset = Samples.Median(cut);
            for (int pixel = 0; pixel < cut.Length; pixel++)
                cut[pixel] -= offset;
        }
    }

    /// <summary>The third moment of what moves from cut to cut.</summary>
    private double Skew(double[] common) =>
        Cuts.SelectMany(cut => Dense.Difference(cut, common))
            .Where(double.IsFinite)
            .Sum(value => value * value * value);

    /// <summary>A running median. Its window shrinks at the ends, so that it follows a slope there too.</summary>
    private static double[] Smoothed(double[] values)
    {
        int widest = Math.Max(LeastBackgroundReach, (int)(BackgroundReach * values.Length));
        return Arrays.Fill(values.Length, pixel =>
        {
            int reach = Math.Min(widest, Math.Min(pixel, values.Length - 1 - pixel));
            return Samples.Median(Samples.Thinned(values[(pixel - reach)..(pixel + reach + 1)], MostInMedian));
        });
    }
}
