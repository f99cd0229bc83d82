using System.Numerics;

namespace Fluxoid.Studies;

/// <summary>
/// What lies between the instrument and the circuit: a factor at the middle of the band, and a delay in ns.
/// </summary>
internal sealed record Cable(Complex Factor, double Delay)
{
    /// <summary>Newton's method starts within a fraction of a radian, so these steps reach rounding error.</summary>
    private const int DelaySteps = 4;

    /// <summary>Each estimate of the delay unwraps the phase between points this many times further apart.</summary>
    private const int LagGrowth = 4;

    /// <summary>Over this share of a sweep, most pairs of points have no resonance between them.</summary>
    private const int LongestLagDivisor = 6;

    /// <summary>The median of so many slopes is good enough to start from.</summary>
    private const int MostSlopes = 200;

    /// <summary>Delays are tried in steps of this share of a turn over the band, up to so many on each side.</summary>
    private const double TurnShare = 0.125;
    private const int MostTrials = 2000;

    /// <summary>So many runs of points keep the slope of a sweep's phase.</summary>
    private const int RunsInASweep = 4;

    /// <summary>The cable's factor at an offset from the middle of the band.</summary>
    public Complex At(double offset) => Factor * Complex.FromPolarCoordinates(1, -Math.Tau * offset * Delay);

    /// <summary>The cable that brings a model nearest to the data, by least squares.</summary>
    public static Cable Between(Complex[] model, TraceData data)
    {
        var products = Arrays.Fill(data.Count, i => data.Values[i] * Complex.Conjugate(model[i]));
        double delay = AcrossSweeps(data, products, RoughDelay(data, products));
        for (int step = 0; ; step++)
        {
            // The best delay maximises |Σ product exp(jωτ)|².
            Complex sum = 0;
            Complex slope = 0;
            Complex curvature = 0;
            for (int i = 0; i < data.Count; i++)
            {
                double omega = Math.Tau * (data.Frequencies[i] - data.Middle);
                var term = products[i] * Complex.FromPolarCoordinates(1, omega * delay);
                sum += term;
                slope += new Complex(0, omega) * term;
                curvature -= omega * omega * term;
            }
            double bend = Maths.SquaredSize(slope) + (Complex.Conjugate(sum) * curvature).Real;
            if (step == DelaySteps || !(bend < 0))
                return new(sum / (model.Sum(Maths.SquaredSize) + Maths.Tiny), delay);
            delay -= (Complex.Conjugate(sum) * slope).Real / bend;
        }
    }

    /// <summary>The delay that the median slope of the phase shows, which a resonance hardly moves.</summary>
    public static double RoughDelay(TraceData data, Complex[] values)
    {
        double delay = 0;
        int longest = data.Sweeps.Max(sweep => sweep.End.Value - sweep.Start.Value);
        for (int lag = 1; lag == 1 || lag <= longest / LongestLagDivisor; lag *= LagGrowth)
        {
            int[] firsts =
            [
                .. data.Sweeps.SelectMany(sweep =>
                    Enumerable.Range(sweep.Start.Value, Math.Max(0, sweep.End.Value - sweep.Start.Value - lag))
                ),
            ];
            double correction = Samples.Median(Samples.Thinned(firsts, MostSlopes).Select(i => Excess(i, i + lag)));
            delay += double.IsFinite(correction) ? correction : 0;
        }
        return delay;

        double Excess(int first, int second)
        {
            double omega = Math.Tau * (data.Frequencies[second] - data.Frequencies[first]);
            double turn = (values[second] * Complex.Conjugate(values[first])).Phase;
            return -Maths.Wrap(turn + omega * delay) / omega;
        }
    }

    /// <summary>
    /// Narrow sweeps at different frequencies leave whole turns between them open, so the delays that no single sweep
    /// can tell apart are all tried.
    /// </summary>
    private static double AcrossSweeps(TraceData data, Complex[] products, double rough)
    {
        double band = data.Frequencies.Max() - data.Frequencies.Min();
        double widest = data.Sweeps.Max(sweep => data.Frequencies[sweep.End.Value - 1] - data.Frequencies[sweep.Start]);
        if (widest == band)
            return rough;
        int trials = (int)Math.Min(MostTrials, band / widest);
        var runs = data.Sweeps.SelectMany(RunsOf).ToArray();
        return rough
            + Enumerable.Range(-trials, 2 * trials + 1).Select(trial => trial * TurnShare / band).MaxBy(Agreement);

        IEnumerable<(double Frequency, Complex Sum)> RunsOf(Range sweep)
        {
            var (first, count) = sweep.GetOffsetAndLength(data.Count);
            foreach (int[] run in Enumerable.Range(first, count).Chunk(1 + count / RunsInASweep))
            {
                var sum = run.Aggregate(Complex.Zero, (total, i) =>
                    total + Turned(products[i], data.Frequencies[i], rough)
                );
                yield return (run.Average(i => data.Frequencies[i]), sum);
            }
        }

        double Agreement(double excess) =>
            runs.Aggregate(Complex.Zero, (total, run) => total + Turned(run.Sum, run.Frequency, excess)).Magnitude;
    }

    private static Complex Turned(Complex value, double frequency, double delay) =>
        value * Complex.FromPolarCoordinates(1, Math.Tau * frequency * delay);
}
