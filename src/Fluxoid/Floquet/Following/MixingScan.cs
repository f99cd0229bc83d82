using System.Numerics;

namespace Fluxoid.Floquet;

/// <summary>A resonance near a point of a scan.</summary>
/// <param name="State">The number of the followed state.</param>
/// <param name="Partner">The undriven level that it meets.</param>
/// <param name="Point">The number of the drive's share.</param>
/// <param name="Encounter">How.</param>
internal readonly record struct NearCrossing(int State, int Partner, int Point, Encounter Encounter);

/// <summary>
/// Follows some levels as the drive rises at one frequency, and measures how far each mixes with the others.
/// </summary>
internal sealed class MixingScan
{
    /// <summary>No step of the drive is longer than this share of the whole.</summary>
    private const double LongestStep = 1.0 / 24;

    /// <summary>A partner's name goes with the state that has this much of it, and otherwise stays as it was.</summary>
    private const double KeepsName = 0.75;

    /// <summary>In GHz: a crossing below 1 kHz is slower than any qubit's own decay.</summary>
    private const double LeastRate = 1e-6;

    private readonly double[] energies;
    private readonly int[] levels;
    private readonly double reach;

    /// <summary>For each undriven level, the vector that it has turned into.</summary>
    private ComplexMatrix names;

    /// <param name="problem">The device.</param>
    /// <param name="levels">The levels to follow.</param>
    /// <param name="frequency">The first drive's.</param>
    /// <param name="shares">Rising shares of the drives, up to 1.</param>
    /// <param name="steps">The time steps of a period.</param>
    /// <param name="reach">Crossings this near in frequency are listed.</param>
    public MixingScan(FloquetProblem problem, int[] levels, double frequency, double[] shares, int steps, double reach)
    {
        energies = problem.Levels.Energies;
        this.levels = levels;
        this.reach = reach / problem.Periods;
        names = ComplexMatrix.Identity(energies.Length);
        Mixing = levels.Map(_ => new double[shares.Length]);
        Energies = levels.Map(level => Arrays.Fill(shares.Length, _ => energies[level]));

        var statesAt = problem.At(frequency, steps);
        var followers = levels.Map(level => new LevelFollower(energies, level));
        foreach (var (share, point) in Stations(shares))
        {
            var states = followers.All(follower => follower.IsLost) ? null : statesAt(share);
            var overlaps = states is null ? null : names.Adjoint * states.Vectors;
            foreach (var (s, follower) in followers.Index())
            {
                Sighting? seen = follower.IsLost ? null : follower.See(states!, share);
                if (point >= 0)
                    (Mixing[s][point], Energies[s][point]) = follower.IsLost
                        ? (double.NaN, double.NaN)
                        : (Measure(s, point, states!, seen!.Value, overlaps!), seen.Value.Energy);
            }
            if (states is not null)
                Rename(states, overlaps!);
        }
    }

    /// <summary>For each followed level, at each share.</summary>
    public double[][] Mixing { get; }
    public double[][] Energies { get; }
    public List<NearCrossing> Crossings { get; } = [];

    /// <summary>The shares above 0 with their numbers, and others between them, whose number is -1.</summary>
    private static IEnumerable<(double Share, int Point)> Stations(double[] shares)
    {
        double last = 0;
        foreach (var (point, share) in shares.Index().Where(each => each.Item > 0))
        {
            int parts = (int)Math.Ceiling((share - last) / LongestStep);
            for (int part = 1; part < parts; part++)
                yield return (double.Lerp(last, share, (double)part / parts), -1);
            yield return (share, point);
            last = share;
        }
    }

    private double Measure(int followed, int point, FloquetStates states, Sighting seen, ComplexMatrix overlaps)
    {
        double mixing = 0;
        foreach (var (other, encounter) in seen.Encounters.Index())
        {
            bool isNear = Math.Abs(encounter.Detuning) <= reach && encounter.Rate > LeastRate;
            if (!encounter.AreNeighbours && !isNear)
            {
                mixing += encounter.Mixing;
                continue;
            }
            int partner = Arrays
                .Where(states.Count, level => level != levels[followed])
                .MaxBy(level => Maths.SquaredSize(overlaps[level, other]));

            // A strong drive opens a wide gap even on its resonance.
            double periods = Math.Abs(energies[partner] - energies[levels[followed]]) / states.Frequency;
            double fade = encounter.Fade(Math.Min(Math.Abs(periods - 1), encounter.Gap / states.Frequency));
            mixing += fade * encounter.Mixing;

            // A partner that is itself mixed has a misleading slope, so the photons are counted from its name.
            if (isNear && fade > 0.5 && seen.Weight > 1 - LevelFollower.LeastWeight)
                Crossings.Add(
                    new(followed, partner, point, encounter with { Photons = Math.Max(1, (int)Math.Round(periods)) })
                );
        }

        // A level with no clear owner has mixed at least as far as it is missing.
        return Math.Min(1, seen.IsClear ? mixing : Math.Max(mixing, 1 - seen.Weight));
    }

    private void Rename(FloquetStates states, ComplexMatrix overlaps)
    {
        int[] owners = Arrays.Fill(states.Count, level => OwnerOf(level));
        var before = names;
        names = new(states.Count, (row, level) =>
            owners[level] < 0 ? before[row, level] : states.Vectors[row, owners[level]]
        );

        int OwnerOf(int level)
        {
            for (int state = 0; state < states.Count; state++)
            {
                if (Maths.SquaredSize(overlaps[level, state]) > KeepsName)
                    return state;
            }
            return -1;
        }
    }
}
