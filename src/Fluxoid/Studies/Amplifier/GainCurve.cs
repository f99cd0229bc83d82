namespace Fluxoid.Studies;

/// <summary>A gain in dB at some rising frequencies.</summary>
internal sealed record GainCurve(double[] Frequencies, double[] Gains)
{
    /// <summary>A gain of under this many dB is ripple, or the tail of a band.</summary>
    private const double LeastGain = 1;

    /// <summary>
    /// A band is a spur beside one with this many times its area. A signal's and its idler's are alike.
    /// </summary>
    private const double SpurRatio = 5;

    /// <summary>The place of the largest gain; -1 if none has a value.</summary>
    public int Peak => Array.Exists(Gains, double.IsFinite) ? Array.IndexOf(Gains, Gains.Max()) : -1;

    public static GainCurve Of(IEnumerable<double> frequencies, Func<double[], double[]> evaluate)
    {
        double[] sorted = [.. frequencies.Where(frequency => frequency > 0).Distinct().Order()];
        return new(sorted, evaluate(sorted));
    }

    /// <summary>The frequencies on either side of a place.</summary>
    public (double Low, double High) Round(int place) =>
        (Frequencies[Math.Max(0, place - 1)], Frequencies[Math.Min(Frequencies.Length - 1, place + 1)]);

    /// <summary>The area under the gain, in dB GHz, between two frequencies.</summary>
    public double Area(double low = 0, double high = double.PositiveInfinity) =>
        Arrays
            .Where(Gains.Length, i => i > 0 && Frequencies[i] >= low && Frequencies[i - 1] <= high)
            .Sum(i => 0.5 * (Amplified(i - 1) + Amplified(i)) * (Frequencies[i] - Frequencies[i - 1]));

    /// <summary>The points of two curves together.</summary>
    public GainCurve With(GainCurve other)
    {
        var points = Frequencies.Zip(Gains).Concat(other.Frequencies.Zip(other.Gains)).Order().ToArray();
        return new(points.Map(point => point.First), points.Map(point => point.Second));
    }

    /// <summary>The main band of gain, if a frequency lies on a spur beside it.</summary>
    public (double Low, double High)? BandBesideSpur(double frequency)
    {
        var bands = StretchesAbove(LeastGain).ConvertAll(Seen);
        int own = bands.FindIndex(band => frequency >= band.Low && frequency <= band.High);
        if (own < 0)
            return null;
        var main = bands.MaxBy(band => Area(band.Low, band.High));
        return Area(main.Low, main.High) > SpurRatio * Area(bands[own].Low, bands[own].High) ? main : null;
    }

    /// <summary>
    /// The stretch above a level round a frequency, joined to others for as far as that adds more band than dip. So it
    /// crosses a line's stop band at the pump, but reaches no distant spur. An edge beyond the curve is not a number.
    /// </summary>
    public (double Low, double High, double Width) BandAbove(double level, double frequency)
    {
        var stretches = StretchesAbove(level);
        int own = stretches.FindIndex(stretch => !(frequency < stretch.Low || frequency > stretch.High));
        if (own < 0)
            return (double.NaN, double.NaN, double.NaN);
        var joined = stretches[Farthest(-1)..(Farthest(1) + 1)];
        return (joined[0].Low, joined[^1].High, joined.Sum(stretch => stretch.High - stretch.Low));

        int Farthest(int way)
        {
            int farthest = own;
            double surplus = 0;
            for (int next = own + way; next >= 0 && next < stretches.Count; next += way)
            {
                int lower = Math.Min(next, next - way);
                var (low, high) = Seen(stretches[next]);
                surplus += high - low - (stretches[lower + 1].Low - stretches[lower].High);
                if (surplus > 0)
                    (farthest, surplus) = (next, 0);
            }
            return farthest;
        }
    }

    private double Amplified(int place) => Gains[place] > LeastGain ? Gains[place] - LeastGain : 0;

    /// <summary>A stretch as far as the curve shows it.</summary>
    private (double Low, double High) Seen((double Low, double High) stretch) =>
        (
            double.IsNaN(stretch.Low) ? Frequencies[0] : stretch.Low,
            double.IsNaN(stretch.High) ? Frequencies[^1] : stretch.High
        );

    private List<(double Low, double High)> StretchesAbove(double level)
    {
        List<(double Low, double High)> stretches = [];
        for (int i = 0; i < Gains.Length; i++)
        {
            if (!(Gains[i] >= level))
                continue;
            double low = Crossing(i, i - 1);
            while (i + 1 < Gains.Length && Gains[i + 1] >= level)
                i++;
            stretches.Add((low, Crossing(i, i + 1)));
        }
        return stretches;

        double Crossing(int inside, int outside) =>
            outside < 0 || outside == Gains.Length
                ? double.NaN
                : double.Lerp(
                    Frequencies[inside],
                    Frequencies[outside],
                    (Gains[inside] - level) / (Gains[inside] - Gains[outside])
                );
    }
}
