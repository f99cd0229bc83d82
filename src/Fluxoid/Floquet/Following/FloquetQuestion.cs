using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>An answer in one basis.</summary>
/// <param name="Values">Its numbers, in GHz; none if a state could not be followed.</param>
/// <param name="IsMixed">Whether a state is near a resonance.</param>
internal sealed record FloquetAnswer(double[] Values, bool IsMixed = false)
{
    public bool IsLost => Values.Length == 0;

    /// <summary>The share of the drive up to which the states were followed.</summary>
    public double Reached { get; private init; } = 1;

    public static FloquetAnswer LostAfter(double share) => new([]) { Reached = share };
}

/// <summary>Something that is asked of some driven states. Equal questions are answered once.</summary>
internal abstract record FloquetQuestion
{
    /// <summary>In GHz: answers settle to this, and the time steps to a tenth of it.</summary>
    public const double Accuracy = 1e-6;
    private const double StepShare = 0.1;

    /// <summary>The drive is raised in this many steps; if a state is lost, in more.</summary>
    private static readonly int[] Stations = [8, 24, 72];

    public abstract StateName[] States { get; }

    /// <summary>How many numbers an answer has.</summary>
    public abstract int Count { get; }

    /// <summary>The time steps for an answer.</summary>
    public int StepsIn(FloquetProblem problem, int[] levels) =>
        problem.StepsFor(FrequencyIn(problem, levels), levels.Max(), StepShare * Accuracy);

    public FloquetAnswer Answer(FloquetProblem problem, int[] levels, int steps)
    {
        var answer = Answer(problem, levels, steps, Stations[0]);
        foreach (int stations in Stations[1..])
            answer = answer.IsLost ? Answer(problem, levels, steps, stations) : answer;
        return answer;
    }

    /// <summary>The largest error that one of an answer's numbers may have.</summary>
    public virtual double Allowed(int number, double value) => Accuracy;

    public virtual Concern WhenMixed(string quantity) => FloquetConcerns.Mixed(quantity);

    protected virtual double FrequencyIn(FloquetProblem problem, int[] levels) => problem.Frequency;

    protected abstract FloquetAnswer Answer(FloquetProblem problem, int[] levels, int steps, int stations);

    /// <summary>A state's quasi-energy above the ground level's.</summary>
    public sealed record QuasiLevel(StateName State) : FloquetQuestion
    {
        public override StateName[] States => [StateName.Ground, State];
        public override int Count => 1;

        protected override FloquetAnswer Answer(FloquetProblem problem, int[] levels, int steps, int stations)
        {
            var statesAt = problem.At(problem.Frequency, steps);
            var followers = levels.Map(level => new LevelFollower(problem.Levels.Energies, level));
            Sighting[] seen = [];
            for (int station = 1; station <= stations && !followers.Any(follower => follower.IsLost); station++)
            {
                double share = (double)station / stations;
                var states = statesAt(share);
                seen = followers.Map(follower => follower.See(states, share));
            }
            double height = seen[1].Energy - seen[0].Energy;
            return double.IsNaN(height)
                ? FloquetAnswer.LostAfter(followers.Min(follower => follower.Reached))
                : new([height], seen.Any(each => each.Weight < LevelFollower.ClearWeight));
        }
    }

    /// <summary>The frequency and the rate of a resonance.</summary>
    public sealed record Crossing(StateName First, StateName Second, int Photons) : FloquetQuestion
    {
        /// <summary>A rate settles to this share of itself, or to a hundredth of a hertz.</summary>
        private const double RateShare = 3e-4;
        private const double LeastRate = 1e-11;

        public override StateName[] States => [First, Second];
        public override int Count => 2;

        public override double Allowed(int number, double value) =>
            number == 0 ? Accuracy : Math.Max(RateShare * value, LeastRate);

        public override Concern WhenMixed(string quantity) => FloquetConcerns.Leaking(quantity);

        protected override double FrequencyIn(FloquetProblem problem, int[] levels)
        {
            double distance = Math.Abs(problem.Levels.Energies[levels[0]] - problem.Levels.Energies[levels[1]]);
            return distance > Accuracy
                ? distance / Photons
                : throw new NoAnswerException("two levels of the same energy have no resonance");
        }

        protected override FloquetAnswer Answer(FloquetProblem problem, int[] levels, int steps, int stations) =>
            new ResonanceFinder(problem, levels[0], levels[1], Photons, steps).Find(stations);
    }
}
