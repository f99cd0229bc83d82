using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>A resonance that one sweep of a trace shows by itself, with no circuit.</summary>
/// <param name="Sweep">The sweep's points.</param>
/// <param name="Frequency">Its centre, to a fraction of its width.</param>
/// <param name="Width">Its full width, to a factor of about 1.5.</param>
/// <param name="Clarity">The power that it explains, over the power that is left in its window.</param>
internal sealed record Resonance(Range Sweep, double Frequency, double Width, double Clarity)
{
    /// <summary>A window holds this many points on each side: several widths, to show the background.</summary>
    private const int Reach = 12;

    /// <summary>Noise alone reaches this clarity in about one of 10⁹ whole windows.</summary>
    private const double LeastClarity = 1.5;

    /// <summary>Resonances nearer than this many widths are one.</summary>
    private const double SameWithin = 4;

    /// <summary>
    /// A resonance with less than this share of the best one's clarity is more likely a bend of the background.
    /// </summary>
    private const double LeastClarityShare = 0.25;

    private const int MostInASweep = 4;

    /// <summary>The widths tried, in points. A negative one has the opposite phase convention.</summary>
    private static readonly double[] Widths = [1.4, -1.4, 2.8, -2.8, 4, -4];

    /// <summary>
    /// Slides a complex Lorentzian on a sloping background along the sweep, and again after each averaging of pairs of
    /// points. The values must be free of most of the delay.
    /// </summary>
    public static List<Resonance> In(TraceData data, Range sweep)
    {
        double[] frequencies = data.Frequencies[sweep];
        Complex[] values = data.Values[sweep];
        var candidates = new List<Resonance>();
        while (frequencies.Length > Reach)
        {
            Interruption.Poll();
            for (int centre = Reach / 2; centre < frequencies.Length - Reach / 2; centre++)
            {
                var window = Math.Max(0, centre - Reach)..Math.Min(frequencies.Length, centre + Reach + 1);
                double spacing = (frequencies[centre + 1] - frequencies[centre - 1]) / 2;
                foreach (double width in Widths)
                {
                    double clarity = ClarityOf(
                        frequencies.AsSpan(window),
                        values.AsSpan(window),
                        frequencies[centre],
                        width * spacing
                    );
                    if (clarity > LeastClarity)
                        candidates.Add(new(sweep, frequencies[centre], Math.Abs(width) * spacing, clarity));
                }
            }
            frequencies = Arrays.Fill(frequencies.Length / 2, i => (frequencies[2 * i] + frequencies[2 * i + 1]) / 2);
            values = Arrays.Fill(values.Length / 2, i => (values[2 * i] + values[2 * i + 1]) / 2);
        }

        var found = new List<Resonance>();
        foreach (var candidate in candidates.OrderByDescending(each => each.Clarity))
        {
            if (
                found.Count == MostInASweep
                || found is [var best, ..] && candidate.Clarity < LeastClarityShare * best.Clarity
            )
                break;
            if (!found.Exists(candidate.Overlaps))
                found.Add(candidate);
        }
        return found;
    }

    private bool Overlaps(Resonance other) =>
        Math.Abs(Frequency - other.Frequency) < SameWithin * Math.Max(Width, other.Width);

    private static double ClarityOf(
        ReadOnlySpan<double> frequencies,
        ReadOnlySpan<Complex> values,
        double centre,
        double width
    )
    {
        Span<Complex> shape = stackalloc Complex[values.Length];
        Span<Complex> signal = stackalloc Complex[values.Length];
        for (int i = 0; i < shape.Length; i++)
        {
            double detuning = 2 * (frequencies[i] - centre) / width;
            shape[i] = new Complex(1, -detuning) / (1 + detuning * detuning);
        }
        values.CopyTo(signal);
        double shapePower = RemoveLine(frequencies, shape);
        double signalPower = RemoveLine(frequencies, signal);
        Complex overlap = 0;
        for (int i = 0; i < shape.Length; i++)
            overlap += signal[i] * Complex.Conjugate(shape[i]);
        double explained = Maths.SquaredSize(overlap) / shapePower;

        // Chance explains more of a window that the sweep's end cuts short.
        double wholeness = values.Length / (2.0 * Reach + 1);
        return wholeness * wholeness * explained / (Math.Abs(signalPower - explained) + Maths.Tiny);
    }

    /// <summary>Takes out the best straight line, and returns the power that is left.</summary>
    private static double RemoveLine(ReadOnlySpan<double> frequencies, Span<Complex> values)
    {
        double middle = 0;
        Complex mean = 0;
        for (int i = 0; i < values.Length; i++)
        {
            middle += frequencies[i] / values.Length;
            mean += values[i] / values.Length;
        }
        Complex moment = 0;
        double inertia = 0;
        for (int i = 0; i < values.Length; i++)
        {
            moment += (values[i] - mean) * (frequencies[i] - middle);
            inertia += Maths.Square(frequencies[i] - middle);
        }
        double power = 0;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] -= mean + moment * ((frequencies[i] - middle) / inertia);
            power += Maths.SquaredSize(values[i]);
        }
        return power;
    }
}
