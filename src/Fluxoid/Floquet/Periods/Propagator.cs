namespace Fluxoid.Floquet;

/// <summary>
/// The evolution over one period at one frequency, by Blanes and Moan's fourth-order splitting S6 (2002). The undriven
/// levels and each of the drive's operators take turns, each exactly, so the result is unitary at any step.
/// </summary>
internal sealed class Propagator
{
    /// <summary>The first of the twelve shares of a step, which read the same backward.</summary>
    private static readonly double[] FirstShares =
    [
        0.0792036964311957,
        0.1303114101821663,
        0.22286149586760773,
        -0.36671326904742574,
        0.32464818868970624,
    ];
    private static readonly double[] HalfShares = [.. FirstShares, 0.5 - FirstShares.Sum()];
    private static readonly double[] Shares = [.. HalfShares, .. Enumerable.Reverse(HalfShares)];
    private static readonly int Stages = Shares.Length / 2;

    private readonly Splitting splitting;
    private readonly int steps;
    private readonly ComplexMatrix start;
    private readonly ComplexMatrix end;

    /// <summary>The free evolution after each stage, in the first operator's basis.</summary>
    private readonly ComplexMatrix[] drifts;

    /// <summary>Each channel's signal at each stage of each step.</summary>
    private readonly double[][] signals;

    public Propagator(Splitting splitting, Signals drives, int steps)
    {
        this.splitting = splitting;
        this.steps = steps;
        Frequency = drives.Fundamental;
        double[] lengths = Arrays.Fill(Stages, stage =>
            Shares[2 * stage + 1] + Shares[(2 * stage + 2) % Shares.Length]
        );
        var distinct = lengths
            .Distinct()
            .ToDictionary(length => length, length => splitting.IntoFirst * Drifted(splitting.FirstBasis, length));
        drifts = lengths.Map(length => distinct[length]);
        start = splitting.IntoFirst * Drifted(ComplexMatrix.Identity(splitting.Levels.Count), Shares[0]);
        end = Drifted(splitting.FirstBasis, Shares[0]);
        signals = Arrays.Fill(steps * Stages, kick =>
        {
            double time = kick / Stages + Shares[0] + lengths.Take(kick % Stages).Sum();
            return Arrays.Fill(drives.Waves.Length, channel => drives.At(channel, Math.Tau * time / steps));
        });
    }

    public double Frequency { get; }

    /// <summary>The angle that 1 GHz turns a state by in one step.</summary>
    private double Angle => -Math.Tau / (Frequency * steps);

    /// <summary>The propagator with the drives at a share of their amplitude.</summary>
    public ComplexMatrix At(double share)
    {
        var now = start.Scaled(1);
        var spare = new ComplexMatrix(now.Size);
        int last = splitting.Count - 1;
        foreach (var (kick, values) in signals.Index())
        {
            Interruption.Poll();
            double[] factors = splitting.Factors(channel => share * values[channel]);
            double before = Shares[2 * (kick % Stages)];
            double after = Shares[2 * (kick % Stages) + 1];
            for (int part = 0; part < last; part++)
                Apply(splitting.Onward[part], Kicked(part, before));
            Kicked(last, before + after);
            for (int part = last - 1; part >= 0; part--)
            {
                Apply(splitting.Back[part], now);
                Kicked(part, after);
            }
            Apply(kick + 1 < signals.Length ? drifts[kick % Stages] : end, now);

            ComplexMatrix Kicked(int part, double length) =>
                now.TurnRows(Angle * length * factors[part], splitting.Values[part]);
        }
        return now;

        void Apply(ComplexMatrix change, ComplexMatrix to) => (now, spare) = (change.Times(to, spare), to);
    }

    private ComplexMatrix Drifted(ComplexMatrix states, double length) =>
        states.Scaled(1).TurnRows(Angle * length, splitting.Levels.Energies);
}
