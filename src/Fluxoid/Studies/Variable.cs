namespace Fluxoid.Studies;

/// <summary>A varied parameter as a coordinate from 0 to 1. A wide positive range is spaced by ratios.</summary>
internal sealed record Variable(string Name, double Low, double High)
{
    /// <summary>Over a narrower range than this, even steps and even ratios hardly differ.</summary>
    private const double WideRatio = 4;

    private bool ByRatio => Low > 0 && High > WideRatio * Low;

    public double Value(double x)
    {
        if (x is 0 or 1)
            return x == 0 ? Low : High;
        return ByRatio ? Low * Math.Pow(High / Low, x) : Low + x * (High - Low);
    }

    /// <summary>The coordinate of a value, or of the bound that is nearest to it.</summary>
    public double PlaceOf(double value)
    {
        if (value <= Low || value >= High)
            return value <= Low ? 0 : 1;
        return ByRatio ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);
    }

    /// <summary>d value / dx.</summary>
    public double Slope(double x) => ByRatio ? Value(x) * Math.Log(High / Low) : High - Low;
}
