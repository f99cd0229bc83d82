namespace Fluxoid.Floquet;

/// <summary>
/// Raises the drive while it keeps it in resonance with two levels. They mix fully, so the pair is followed as a plane.
/// </summary>
internal sealed class ResonanceFinder(FloquetProblem problem, int first, int second, int photons, int steps)
{
    /// <summary>
    /// The frequency has converged at a step of this share of it, or of the second share of the rate.
    /// </summary>
    private const double FinalStep = 1e-10;
    private const double ShareOfRate = 1e-4;
    private const int MostSteps = 12;

    /// <summary>
    /// Strengths in a row that may be passed over, as a share of them all, where a third level crosses.
    /// </summary>
    private const int SkippedShare = 8;

    /// <summary>
    /// A narrow crossing with a third level is looked at from both sides, at these shares of the rate. It is passed
    /// where the pair keeps the weight that follows, and the two sides agree to the share of the rate after that.
    /// </summary>
    private static readonly double[] SideSteps = [0.05, 0.1, 0.2, 0.4];
    private const double UndisturbedWeight = 0.995;
    private const double SidesAgree = 0.05;

    /// <summary>Other states that take this much of the pair leave a swap visibly short of whole.</summary>
    private const double NotableLeakage = 0.01;

    /// <summary>How much of the plane other states took, when it was last seen.</summary>
    private double leakage;

    private System.Numerics.Complex[][] plane = new[] { first, second }.Map(level =>
        Arrays.Fill<System.Numerics.Complex>(problem.Levels.Count, i => i == level ? 1 : 0)
    );

    /// <summary>The frequency at which the quasi-energies come nearest, and half their distance there.</summary>
    public FloquetAnswer Find(int stations)
    {
        double[] energies = problem.Levels.Energies;
        double bare = Math.Abs(energies[second] - energies[first]) / photons;
        var (last, slope) = ((Power: 0.0, Frequency: bare), 0.0);
        double rate = 0;
        for (int station = 1, skipped = 0; station < stations; station++)
        {
            double share = (double)station / stations;
            double frequency = last.Frequency + slope * (share * share - last.Power);
            if (!(frequency > 0) || Look(frequency, share, LevelFollower.ClearWeight) is not { } seen)
            {
                if (++skipped > stations / SkippedShare)
                    return FloquetAnswer.LostAfter(Math.Sqrt(last.Power));
                continue;
            }
            frequency += problem.Periods * seen.Detuning;
            slope = (frequency - last.Frequency) / (share * share - last.Power);
            (last, skipped, rate) = ((share * share, frequency), 0, seen.Rate);
        }
        double expected = last.Frequency + slope * (1 - last.Power);
        var followed = plane;
        return Converge(expected) ?? Straddle(expected, rate, followed) ?? FloquetAnswer.LostAfter(1);
    }

    /// <summary>Each side gives the hyperbola's vertex, and their mean is free of the first-order errors.</summary>
    private FloquetAnswer? Straddle(double frequency, double rate, System.Numerics.Complex[][] followed)
    {
        foreach (double offset in SideSteps.Select(share => share * rate / photons))
        {
            if (From(frequency - offset) is not { } below || From(frequency + offset) is not { } above)
                continue;
            double disagreement = Math.Abs(above.Frequency - below.Frequency) + Math.Abs(above.Rate - below.Rate);
            if (disagreement < SidesAgree * rate)
                return new([(below.Frequency + above.Frequency) / 2, (below.Rate + above.Rate) / 2], IsMixed: true);
        }
        return null;

        (double Frequency, double Rate)? From(double side)
        {
            plane = followed;
            return side > 0 && Look(side, 1, UndisturbedWeight) is { } seen
                ? (side + problem.Periods * seen.Detuning, seen.Rate)
                : null;
        }
    }

    private FloquetAnswer? Converge(double frequency)
    {
        for (int i = 0; i < MostSteps && frequency > 0; i++)
        {
            if (Look(frequency, 1, LevelFollower.LeastWeight) is not { } seen)
                return null;
            frequency += problem.Periods * seen.Detuning;
            if (Math.Abs(seen.Detuning) <= Math.Max(FinalStep * frequency, ShareOfRate * seen.Rate))
                return new([frequency, seen.Rate], IsMixed: leakage > NotableLeakage);
        }
        return null;
    }

    /// <summary>
    /// The two Floquet states that lie in the plane, which become the plane; null unless they clearly do.
    /// </summary>
    private Encounter? Look(double frequency, double share, double leastWeight)
    {
        var states = problem.At(frequency, steps)(share);
        var amplitudes = plane.Map(states.Vectors.AmplitudesOf);
        double[] weights = Arrays.Fill(states.Count, state => amplitudes.Sum(own => Maths.SquaredSize(own[state])));
        int[] pair = [.. Enumerable.Range(0, states.Count).OrderByDescending(state => weights[state]).Take(2)];
        var encounter = states.Between(pair[0], pair[1]);
        if (weights[pair[1]] < leastWeight || encounter.Photons != photons * problem.Periods)
            return null;
        plane = pair.Map(states.Vectors.Column);
        leakage = pair.Sum(state =>
            states.MixingIn(states.EncountersOf(state).Where((_, other) => !pair.Contains(other)))
        );
        return encounter;
    }
}
