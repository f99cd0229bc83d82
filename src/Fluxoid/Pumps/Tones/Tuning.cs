namespace Fluxoid.Pumps;

/// <summary>
/// The drives' frequencies as tones. Drives in a simple ratio are harmonics of one pump, as their products coincide and
/// their phases matter. Others make two pumps.
/// </summary>
internal sealed class Tuning
{
    /// <summary>
    /// A ratio p : q is simple up to this p + q, which is the order of the first product that it affects.
    /// </summary>
    public const int SimplestRatio = 12;

    /// <summary>Frequencies within this share of each other differ only by rounding.</summary>
    public const double SameShare = 1e-12;

    /// <summary>For each pump, a drive that sets its frequency.</summary>
    private readonly int[] leaders;

    private Tuning(Tone[] tones, int[] leaders)
    {
        Tones = tones;
        this.leaders = leaders;
    }

    /// <summary>Each drive's tone.</summary>
    public Tone[] Tones { get; }

    public int Pumps => leaders.Length;

    /// <summary>The highest harmonic that is driven.</summary>
    public int Highest => Tones.Select(tone => tone.Order).Append(1).Max();

    /// <summary>Null if the drives need more than two pumps.</summary>
    public static Tuning? Of(double[] frequencies)
    {
        int[] all = Arrays.Fill(frequencies.Length, drive => drive);
        if (all.Length == 0)
            return new([], []);
        if (HarmonicsOf(frequencies) is { } harmonics)
            return new(harmonics.Map(harmonic => new Tone(harmonic)), [0]);

        int other = Array.FindIndex(frequencies, frequency => !AreSame(frequency, frequencies[0]));
        bool[] isFirst = frequencies.Map(frequency => AreSame(frequency, frequencies[0]));
        return Array.TrueForAll(all, drive => isFirst[drive] || AreSame(frequencies[drive], frequencies[other]))
            ? new(isFirst.Map(first => first ? new Tone(1) : new Tone(0, 1)), [0, other])
            : null;
    }

    public static bool AreSame(double a, double b) => Math.Abs(a - b) <= SameShare * Math.Max(Math.Abs(a), Math.Abs(b));

    /// <summary>The frequencies of the tones (1, 0) and (0, 1), from the drives'.</summary>
    public (T First, T Second) Fundamentals<T>(T[] frequencies)
        where T : struct, IScalar<T> =>
        (Pumps > 0 ? frequencies[0] / Tones[0].First : 0, Pumps > 1 ? frequencies[leaders[1]] : 0);

    private static int[]? HarmonicsOf(double[] frequencies)
    {
        for (int first = 1; first < SimplestRatio; first++)
        {
            double[] ratios = frequencies.Map(frequency => first * frequency / frequencies[0]);
            bool areWhole = Array.TrueForAll(ratios, ratio => AreSame(ratio, Math.Round(ratio)));
            if (areWhole && Math.Round(ratios.Min()) + Math.Round(ratios.Max()) <= SimplestRatio)
                return ratios.Map(ratio => (int)Math.Round(ratio));
        }
        return null;
    }
}
