namespace Fluxoid.Expansion;

/// <summary>An estimated error, and how fast it can change.</summary>
/// <param name="Size">The error, as a share.</param>
/// <param name="Detuning">The distance to the nearest resonance that it depends on, in GHz.</param>
/// <param name="Robustness">
/// The change of the circuit's values, as a share, that could change it by as much as itself; 0 if that is not known.
/// </param>
/// <param name="Fastest">A frequency well above every resonance.</param>
internal readonly record struct ErrorEstimate(
    double Size,
    double Detuning = 0,
    double Robustness = 0,
    double Fastest = 0
);

/// <summary>
/// An estimate of a Kerr's error takes far longer than the Kerr. In a fine sweep it is kept while nothing that it is
/// made from has moved enough to change it by more than a few percent, or to take it across the limit.
/// </summary>
internal sealed class NearbyErrors(ModeLayout layout)
{
    /// <summary>The share of an estimate's detuning, and of its robustness, by which things may move.</summary>
    private const double LargestShare = 0.02;

    /// <summary>
    /// An estimate goes as up to about the fifth power of what it is made from; this leaves twice that room.
    /// </summary>
    private const double Steepness = 10;

    private readonly Kept?[] kept = new Kept?[layout.Requests.Length];

    /// <summary>An estimate, and the ranges of the kernel's outputs and of the modes' μ for which it stands.</summary>
    private sealed record Kept(double Size, Interval[] Outputs, Interval[] Values);

    public void Forget() => Array.Clear(kept);

    public double? Recall(int request, double[] outputs, double[] values) =>
        kept[request] is { } near && Hold(near.Outputs, outputs) && Hold(near.Values, values) ? near.Size : null;

    public void Remember(int request, ErrorEstimate estimate, double[] outputs, double[] values)
    {
        double toLimit = Math.Abs(estimate.Size - Caution.TrustedError) / Math.Max(estimate.Size, Caution.TrustedError);
        double share = Math.Min(LargestShare, toLimit / Steepness);
        kept[request] = new(
            estimate.Size,
            Arrays.Fill(outputs.Length, i => Around(outputs[i], share * estimate.Robustness * SizeOf(i, outputs))),
            values.Map(mu => Around(mu, 2 * mu * ShiftOf(mu)))
        );

        // The share by which a frequency may move. One far above the resonances matters only by its size.
        double ShiftOf(double mu)
        {
            double frequency = NormalModes.FrequencyOf<Real>(mu);
            return share * (frequency > estimate.Fastest ? 1 : estimate.Detuning / frequency);
        }
    }

    private static Interval Around(double value, double reach) => new(value - reach, value + reach);

    private static bool Hold(Interval[] ranges, double[] values)
    {
        if (ranges.Length != values.Length)
            return false;
        for (int i = 0; i < values.Length; i++)
        {
            if (!(values[i] >= ranges[i].Low && values[i] <= ranges[i].High))
                return false;
        }
        return true;
    }

    /// <summary>
    /// A branch's derivatives pass through zero in turn, so each is measured against its third and fourth too.
    /// </summary>
    private double SizeOf(int output, double[] outputs)
    {
        if (output < layout.FirstDerivative)
            return Math.Abs(outputs[output]);
        int third = layout.FirstDerivative + (output - layout.FirstDerivative) % layout.Nonlinear.Length;
        return Math.Max(
            Math.Abs(outputs[output]),
            double.Hypot(outputs[third], outputs[third + layout.Nonlinear.Length])
        );
    }
}
