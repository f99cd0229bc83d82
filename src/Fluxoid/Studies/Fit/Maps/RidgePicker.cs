namespace Fluxoid.Studies;

/// <summary>
/// Picks the points where a map's cuts cross its ridges, and sets aside those of lines that do not move.
/// </summary>
internal sealed class RidgePicker
{
    /// <summary>
    /// A pick stands this many deviations of the smoothed noise above both the background and its saddle, which about
    /// one pixel of noise in 300,000 does.
    /// </summary>
    private const double LeastSignificance = 4.5;

    /// <summary>In a map without noise, bumps below this share of a typical ridge are left by the background.</summary>
    private const double LeastHeightShare = 0.02;

    /// <summary>
    /// Cuts are smoothed by a Gaussian of this share of the ridges' width, and at least so many pixels.
    /// </summary>
    private const double SmoothingShare = 0.35;
    private const double LeastSmoothing = 0.8;

    /// <summary>The Gaussian is cut off at this many deviations.</summary>
    private const double KernelReach = 3;

    /// <summary>Only the highest are kept, so that a forest of spurious peaks cannot match any line.</summary>
    private const int MostInACut = 24;

    /// <summary>
    /// A line is fixed if this share of the cuts has a pick within the second share of a ridge's width of it. A ridge
    /// that tunes dwells less at its sweet spot.
    /// </summary>
    private const double FixedShare = 0.6;
    private const double FixedWithin = 0.2;

    private readonly MapGrid grid;

    public RidgePicker(MapGrid grid)
    {
        this.grid = grid;
        double[][] cuts = grid.Cuts.Map(cut => cut.Map(value => grid.Sign * value));
        double pixels = Samples.Median(cuts.Select(cut => WidthOfHighest(Smoothed(cut, LeastSmoothing))));
        Width = pixels * grid.Pixel;
        double smoothing = Math.Max(LeastSmoothing, SmoothingShare * pixels);
        cuts = cuts.Map(cut => Smoothed(cut, smoothing));
        double threshold = Math.Max(
            LeastSignificance * Samples.Deviation(cuts.SelectMany(cut => cut)),
            LeastHeightShare * Samples.Median(cuts.Select(cut => cut.Max()))
        );
        All = cuts.Map(cut => Pick(cut, threshold, margin: (int)Math.Ceiling(pixels)));
        double[] fixedLines = FixedLines();
        Moving = All.Map(picks =>
            Array.FindAll(picks, pick => !fixedLines.Any(line => Math.Abs(pick - line) < Width / 2))
        );
    }

    /// <summary>The frequencies picked in each cut.</summary>
    public double[][] All { get; }

    /// <summary>Those that lie on no fixed line.</summary>
    public double[][] Moving { get; }

    /// <summary>The full width of a typical ridge, in GHz.</summary>
    public double Width { get; }

    private static double WidthOfHighest(double[] cut)
    {
        int top = Array.IndexOf(cut, cut.Max());
        int above = cut.Skip(top + 1).TakeWhile(IsHigh).Count();
        int below = cut.Take(top).Reverse().TakeWhile(IsHigh).Count();
        return below + 1 + above;

        bool IsHigh(double value) => value > cut[top] / 2;
    }

    /// <summary>A gap is filled from its neighbours, or else is background.</summary>
    private static double[] Smoothed(double[] cut, double deviation)
    {
        Interruption.Poll();
        int reach = (int)Math.Ceiling(KernelReach * deviation);
        double[] kernel = Arrays.Fill(reach + 1, offset => Math.Exp(-Maths.Square(offset / deviation) / 2));
        return Arrays.Fill(cut.Length, pixel =>
        {
            double sum = 0;
            double weight = Maths.Tiny;
            for (int other = Math.Max(0, pixel - reach); other <= Math.Min(cut.Length - 1, pixel + reach); other++)
            {
                if (double.IsNaN(cut[other]))
                    continue;
                sum += kernel[Math.Abs(other - pixel)] * cut[other];
                weight += kernel[Math.Abs(other - pixel)];
            }
            return sum / weight;
        });
    }

    /// <summary>A peak within the margin of the band's end is cut off, and so displaced.</summary>
    private double[] Pick(double[] cut, double threshold, int margin)
    {
        var tops = Arrays.Where(cut.Length - margin, pixel =>
            pixel >= margin && cut[pixel] > threshold && FallsAway(pixel, -1) && FallsAway(pixel, 1)
        );
        return [.. tops.OrderByDescending(pixel => cut[pixel]).Take(MostInACut).Select(Vertex).Order()];

        bool FallsAway(int top, int direction)
        {
            for (int pixel = top + direction; pixel >= 0 && pixel < cut.Length; pixel += direction)
            {
                if (cut[pixel] > cut[top] || (cut[pixel] == cut[top] && direction < 0))
                    return false;
                if (cut[pixel] < cut[top] - threshold / 2)
                    return true;
            }
            return false;
        }

        // A smoothed peak is nearly a Gaussian, whose logarithm is a parabola.
        double Vertex(int top)
        {
            double[] near = cut[(top - 1)..(top + 2)];
            double[] heights = near.Min() > 0 ? near.Map(Math.Log) : near;
            double shift = (heights[0] - heights[2]) / (2 * (heights[0] - 2 * heights[1] + heights[2]));
            return grid.Frequencies[top] + shift * (grid.Frequencies[top + 1] - grid.Frequencies[top - 1]) / 2;
        }
    }

    private double[] FixedLines()
    {
        double[] sorted = [.. All.SelectMany(picks => picks).Order()];
        int run = (int)Math.Ceiling(FixedShare * All.Length);
        int[] firsts = Arrays.Where(Math.Max(0, sorted.Length - run + 1), first =>
            sorted[first + run - 1] - sorted[first] < 2 * FixedWithin * Width
        );
        return firsts.Map(first => sorted[first + run / 2]);
    }
}
