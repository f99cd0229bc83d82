using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>A driven device on ever more of its levels, each basis made when it is first needed.</summary>
/// <param name="choice">Finds the levels.</param>
/// <param name="reader">Gives the drives' numbers.</param>
/// <param name="setting">The drives.</param>
/// <param name="point">Where.</param>
/// <param name="byParts">Whether the levels must have their parts' labels.</param>
internal sealed class BasisLadder(
    MethodChoice choice,
    DriveReader reader,
    DriveSetting setting,
    QuantumPoint point,
    bool byParts
)
{
    /// <summary>The levels settle to this share of the highest, and the low ones much further.</summary>
    public const double LevelTolerance = 1e-7;

    /// <summary>A basis that is this large is used even if it does not reach a fast part's second excitation.</summary>
    private const int AmpleSize = 60;

    /// <summary>A named state that is not below this many times its bare height has no level of its own.</summary>
    private const double NameReach = 1.3;

    private readonly Dictionary<int, FloquetProblem> problems = [];

    public static int[] Sizes { get; } = [8, 12, 18, 27, 40, 60, 90, 135, Limits.Levels];

    /// <summary>What is doubtful about the lowest levels is reported. A larger basis adds only higher ones.</summary>
    public FloquetProblem this[int size]
    {
        get
        {
            if (problems.TryGetValue(size, out var known))
                return known;
            var goal = DeviceGoal.Lowest(size, LevelTolerance) with { PreciseVectors = true, HasNames = byParts };
            var at = problems.Count == 0 ? point : point with { Log = PointLog.Aside() };
            var levels = choice.Solve(at, goal, method: null, (device, log) =>
                new DrivenLevels(choice.States(device, goal, log), reader.Channels, setting)
            );
            return problems[size] = new(levels, reader, setting);
        }
    }

    /// <summary>
    /// The bases that hold some states and what the drive takes them to, each with those states' levels. A basis that
    /// cannot be had ends them, unless it is the first.
    /// </summary>
    public IEnumerable<(FloquetProblem Problem, int[] Levels)> Holding(StateName[] states, int fewest = 0)
    {
        bool hasGiven = false;
        foreach (int size in Sizes.Where(size => size >= fewest && size > states.Max(state => state.Level ?? 0) + 1))
        {
            if (TryAt(size, hasGiven) is not { Levels: var basis } problem)
                yield break;
            int[] levels = states.Map(basis.LevelOf);
            if (
                states
                    .Where((state, s) => levels[s] < 0 && basis.Energies[^1] > NameReach * basis.BareHeightOf(state))
                    .Any()
            )
                yield break;
            if (
                levels.Min() < 0
                || (size < AmpleSize && basis.Energies[^1] < basis.Energies[levels.Max()] + basis.Reach)
            )
                continue;
            hasGiven = true;
            yield return (problem, levels);
        }
    }

    private FloquetProblem? TryAt(int size, bool mayFail)
    {
        try
        {
            return this[size];
        }
        catch (NoAnswerException) when (mayFail)
        {
            return null;
        }
    }
}
