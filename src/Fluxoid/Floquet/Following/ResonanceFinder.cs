namespace Fluxoid.Floquet;

/// <summary>Where two levels' quasi-energies come nearest, and half their distance there.</summary>
internal readonly record struct Resonance(double Frequency, double Rate);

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

    private System.Numerics.Complex[][] plane = new[] { first, second }.Map(level =>
        Arrays.Fill<System.Numerics.Complex>(problem.Levels.Count, i => i == level ? 1 : 0)
    );

    /// <summary>Null if the pair mixes with other levels.</summary>
    public Resonance? Find(int stations)
    {
        double[] energies = problem.Levels.Energies;
        double bare = Math.Abs(energies[second] - energies[first]) / photons;
        var (last, slope) = ((Power: 0.0, Frequency: bare), 0.0);
        for (int station = 1, skipped = 0; station < stations; station++)
        {
            double share = (double)station / stations;
            double frequency = last.Frequency + slope * (share * share - last.Power);
            if (!(frequency > 0) || Look(frequency, share, LevelFollower.ClearWeight) is not { } seen)
            {
                if (++skipped > stations / SkippedShare)
                    return null;
                continue;
            }
            frequency += problem.Periods * seen.Detuning;
            slope = (frequency - last.Frequency) / (share * share - last.Power);
            (last, skipped) = ((share * share, frequency), 0);
        }
        return Converge(last.Frequency + slope * (1 - last.Power));
    }

    private Resonance? Converge(double frequency)
    {
        for (int i = 0; i < MostSteps && frequency > 0; i++)
        {
            if (Look(frequency, 1, LevelFollower.LeastWeight) is not { } seen)
                return null;
            frequency += problem.Periods * seen.Detuning;
            if (Math.Abs(seen.Detuning) <= Math.Max(FinalStep * frequency, ShareOfRate * seen.Rate))
                return new(frequency, seen.Rate);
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
        return encounter;
    }
}
