namespace Fluxoid.Studies;

/// <summary>A gain in dB at some rising frequencies.</summary>
internal sealed record GainCurve(double[] Frequencies, double[] Gains)
{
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

    /// <summary>
    /// The stretch above a level round a frequency, joined to others across dips that are narrower than what has been
    /// joined, as a line's stop band at its pump is. An edge beyond the curve is not a number.
    /// </summary>
    public (double Low, double High, double Width) BandAbove(double level, double frequency)
    {
        var stretches = StretchesAbove(level);
        int first = stretches.FindIndex(stretch => !(frequency < stretch.Low || frequency > stretch.High));
        if (first < 0)
            return (double.NaN, double.NaN, double.NaN);
        for (int last = first; ; )
        {
            double width = stretches[first..(last + 1)].Sum(stretch => stretch.High - stretch.Low);
            if (first > 0 && stretches[first].Low - stretches[first - 1].High < Math.Max(width, WidthOf(first - 1)))
                first--;
            else if (
                last + 1 < stretches.Count
                && stretches[last + 1].Low - stretches[last].High < Math.Max(width, WidthOf(last + 1))
            )
                last++;
            else
                return (stretches[first].Low, stretches[last].High, width);
        }

        double WidthOf(int stretch) => stretches[stretch].High - stretches[stretch].Low;
    }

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
