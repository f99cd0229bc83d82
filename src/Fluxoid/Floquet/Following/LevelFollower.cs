using System.Numerics;

namespace Fluxoid.Floquet;

/// <summary>What has become of a level at one strength of the drive.</summary>
/// <param name="State">The Floquet state that has most of it.</param>
/// <param name="Weight">How much that has.</param>
/// <param name="Energy">Its quasi-energy, unfolded; not a number unless that state is clearly the level's.</param>
/// <param name="IsClear">Whether the level could be followed on from here.</param>
/// <param name="Encounters">That state's with each other one.</param>
internal readonly record struct Sighting(int State, double Weight, double Energy, bool IsClear, Encounter[] Encounters);

/// <summary>
/// Follows a level as the drive rises. States that are crossing it are first unmixed, so it keeps to the drive's smooth
/// dressing but does not turn into one of them. A strength at which it has no clear owner is passed over; if it does
/// not come out again soon, it is lost.
/// </summary>
/// <param name="levels">The undriven energies.</param>
/// <param name="level">Which of them.</param>
internal sealed class LevelFollower(double[] levels, int level)
{
    /// <summary>A state with less of the level than this might as well be its neighbour.</summary>
    public const double LeastWeight = 0.6;

    /// <summary>
    /// A level is clear if this much of it is found again, and no wide crossing has mixed in over the second.
    /// </summary>
    public const double ClearWeight = 0.85;
    private const double LargestMixing = 0.2;

    /// <summary>
    /// Up to this mixing, a level that has been seen all the way is only nearing a wide crossing. It keeps its last
    /// clear vector, so that it cannot be led through.
    /// </summary>
    private const double NearingMixing = 0.35;

    /// <summary>States within this share of the frequency of each other are crossing.</summary>
    private const double CrossingShare = 0.005;

    /// <summary>A crossing is narrow if it spans under this share of the whole drive.</summary>
    private const double NarrowSpan = 0.13;

    private (double Share, Complex[] Vector, double Energy) last = (
        0,
        Arrays.Fill<Complex>(levels.Length, i => i == level ? 1 : 0),
        levels[level]
    );
    private (double Share, Complex[] Vector, double Energy)? before;
    private bool isInSight = true;

    public bool IsLost { get; private set; }

    /// <summary>The last share of the drive at which the level was in sight.</summary>
    public double Reached { get; private set; }

    /// <summary>Takes the states at the next higher share of the drive.</summary>
    public Sighting See(FloquetStates states, double share)
    {
        var (amplitudes, owner, crossing, found) = Guesses(share)
            .Select(guess => Match(states, guess))
            .MaxBy(match => match.Found);
        double expected = ExpectedEnergy(share);
        double energy = states.Unfolded(owner, expected);
        bool isUnfolded = Math.Abs(energy - expected) < states.Frequency / 4;

        var encounters = states.EncountersOf(owner);
        double mixing = states.MixingIn(encounters.Where((_, other) => !crossing.Contains(other)));
        bool isClear = !IsLost && found > ClearWeight && mixing < LargestMixing && isUnfolded;
        if (isClear)
            (before, last) = (last, (share, VectorOf(states.Vectors, amplitudes, crossing), energy));
        isInSight = isClear || (isInSight && found > ClearWeight && mixing < NearingMixing && isUnfolded);
        Reached = isInSight ? share : Reached;
        IsLost |= share - Reached > NarrowSpan;

        double weight = found * amplitudes.Max(Maths.SquaredSize) * (1 - Math.Min(1, mixing));
        return new(
            owner,
            weight,
            !IsLost && isUnfolded && weight >= LeastWeight ? energy : double.NaN,
            isClear,
            encounters
        );
    }

    /// <summary>
    /// The unmixed state that is most like a guess: its amplitudes on the crossing states, the largest of those, and
    /// how much of the guess it has. Degenerate levels have the same photons, and share it as the guess does.
    /// </summary>
    private static (Complex[] Amplitudes, int Owner, int[] Crossing, double Found) Match(
        FloquetStates states,
        Complex[] guess
    )
    {
        var all = states.Vectors.AmplitudesOf(guess);
        int nearest = Largest(all);
        int[] crossing = Arrays.Where(states.Count, state =>
            Math.Abs(states.Above(state, nearest)) < CrossingShare * states.Frequency
        );
        var (meanEnergies, mixtures) = states.Unmixed(crossing);
        var unmixed = mixtures.AmplitudesOf(crossing.Map(state => all[state]));
        double own = meanEnergies[Largest(unmixed)];
        int[] alike = Arrays.Where(crossing.Length, k => Math.Abs(meanEnergies[k] - own) < states.Frequency / 2);

        double found = alike.Sum(k => Maths.SquaredSize(unmixed[k]));
        var amplitudes = VectorOf(mixtures, alike.Map(k => unmixed[k] / Math.Sqrt(found)), alike);
        return (amplitudes, crossing[Largest(amplitudes)], crossing, found);
    }

    private static int Largest(Complex[] amplitudes) =>
        Enumerable.Range(0, amplitudes.Length).MaxBy(i => Maths.SquaredSize(amplitudes[i]));

    private static Complex[] VectorOf(ComplexMatrix basis, Complex[] amplitudes, int[] columns)
    {
        var vector = new Complex[basis.Size];
        foreach (var (amplitude, column) in amplitudes.Zip(columns))
            Complexes.AddScaled(vector, amplitude, basis.Column(column));
        return vector;
    }

    /// <summary>The last vector, and where it was heading.</summary>
    private IEnumerable<Complex[]> Guesses(double share)
    {
        yield return last.Vector;
        if (before is not { } earlier)
            yield break;
        double ahead = (share - last.Share) / (last.Share - earlier.Share);
        Complex[] heading = [.. last.Vector.Zip(earlier.Vector, (now, then) => now + ahead * (now - then))];
        double length = Math.Sqrt(heading.Sum(Maths.SquaredSize));
        yield return heading.Map(entry => entry / length);
    }

    /// <summary>A Stark shift is linear in the power.</summary>
    private double ExpectedEnergy(double share) =>
        before is { } earlier
            ? double.Lerp(
                earlier.Energy,
                last.Energy,
                (share * share - Maths.Square(earlier.Share)) / (Maths.Square(last.Share) - Maths.Square(earlier.Share))
            )
            : last.Energy;
}
