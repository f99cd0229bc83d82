namespace Fluxoid.Cli.Plots;

/// <summary>A range of values.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Width => High - Low;

    /// <summary>The greatest magnitude in the range.</summary>
    public double Size => Math.Max(Math.Abs(Low), Math.Abs(High));

    /// <summary>From the least to the greatest finite value; zeros if there are none.</summary>
    public static Extent Of(params IEnumerable<double> values)
    {
        double low = double.MaxValue;
        double high = double.MinValue;
        foreach (double value in values.Where(double.IsFinite).DefaultIfEmpty())
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }
        return new(low, high);
    }

    public static Extent Of(Axis axis) => Of(axis[0], axis[axis.Points - 1]);

    public Extent Widened(double room) => new(Low - room, High + room);

    /// <summary>Widened at each end by a share of the width.</summary>
    public Extent WithMargin(double share) => Widened(share * Width);
}
