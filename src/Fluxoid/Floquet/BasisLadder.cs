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

    private const int LowLevels = 3;

    /// <summary>A basis that is this large is used even if it does not reach a fast part's second excitation.</summary>
    private const int AmpleSize = 60;

    /// <summary>A named state that is not below this many times its bare height has no level of its own.</summary>
    private const double NameReach = 1.3;

    private readonly Dictionary<int, FloquetProblem> problems = [];

    public static int[] Sizes { get; } = [8, 12, 18, 27, 40, 60, 90, 135, Limits.Levels];

    public FloquetProblem this[int size]
    {
        get
        {
            if (problems.TryGetValue(size, out var known))
                return known;
            if (problems.Count == 0)
                CheckLowLevels();
            var goal = DeviceGoal.Lowest(size, LevelTolerance) with { PreciseVectors = true, HasNames = byParts };
            var levels = choice.Solve(point with { Log = PointLog.Aside() }, goal, method: null, (device, log) =>
                new DrivenLevels(new(device, goal, log), reader.Channels, setting)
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

    /// <summary>
    /// Reports what the levels leave out, such as feeds and arrays' modes. That is judged by the low ones: the top of a
    /// basis only has to span what the drive reaches.
    /// </summary>
    private void CheckLowLevels()
    {
        var goal = DeviceGoal.Lowest(LowLevels, SpectrumMethods.UsualTolerance) with { HasNames = byParts };
        choice.Solve(point, goal, method: null, (device, log) => choice.States(device, goal, log));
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
