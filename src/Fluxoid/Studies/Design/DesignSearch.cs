using Fluxoid.Expressions;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>The best point that a search found, in the unit cube, and how it stands.</summary>
internal sealed record Optimum(double[] X, double Objective, List<Requirement> Requirements, double Violation)
{
    public bool IsFeasible => Requirements.TrueForAll(each => each.Met);
}

/// <summary>
/// Optimises one circuit: samples the bounds, and runs sequential quadratic programming from many of the samples.
/// </summary>
internal sealed class DesignSearch(DesignFunctions functions, DesignGoal goal, RunOptions run)
{
    /// <summary>The starts are chosen from this many times as many samples; fewer if they are dear.</summary>
    private const int SamplesPerStart = 8;
    private const int LevelSamplesPerStart = 4;
    private const int LevelStarts = 8;

    /// <summary>In ranking the samples, the objective counts this much beside the violation.</summary>
    private const double ObjectiveWeight = 0.1;

    private readonly Plan plan = functions.Plan;
    private readonly bool[] isEquality = [.. goal.Smooth.Select(condition => condition.Relation == Relation.Equal)];
    private NoAnswerException? refusal;

    private int Dimensions => plan.Inputs.Count;

    /// <summary>Null if the functions have no value at any sample.</summary>
    public Optimum? Run(int? wantedStarts, long seed)
    {
        int starts = Dimensions == 0 ? 1 : wantedStarts ?? DefaultStarts();
        int count = Dimensions == 0 ? 1 : starts * (plan.IsCostly ? LevelSamplesPerStart : SamplesPerStart);
        var points = new SeededRandom(seed).LatinHypercube(count, Dimensions);

        // An amplifier works only in a thin slice of its parameters, which its own values are likely to lie in.
        if (plan.Trace.UsesPumps)
            points[0] = functions.Nominal;
        var samples = new DesignValues?[count];
        Explore(count, run.Part(0, 1, 10), (worker, i) => samples[i] = TryAt(worker, points[i]));

        int[] usable = Arrays.Where(count, i => samples[i] is not null);
        if (usable.Length == 0)
            return refusal is null ? null : throw refusal;
        var scales = new DesignScales(goal, [.. usable.Select(i => samples[i]!)]);
        var trials = ChooseStarts([.. usable.Select(i => scales.ToTrial(points[i], samples[i]!))], starts);
        Explore(Dimensions == 0 ? 0 : trials.Length, run.Part(1, 9, 10), (worker, i) =>
            trials[i] = Improve(worker, trials[i], scales)
        );
        return Best(trials, scales);
    }

    /// <summary>
    /// Enough to find the best of several optima in the reference jobs; lanes can afford twice as many.
    /// </summary>
    private int DefaultStarts() =>
        plan.Trace.IsSettled ? LevelStarts : (16 + 4 * Dimensions) * (plan.RunsInLanes ? 2 : 1);

    private void Explore(int count, RunOptions part, Action<Worker, long> work) =>
        plan.InChunks(count, part, WarningLog.ForExploring(), work).RunUntilCancelled();

    private Trial Improve(Worker worker, Trial start, DesignScales scales)
    {
        worker.Approach = new();
        return new Sqp(x => TryAt(worker, x) is { } values ? scales.ToTrial(x, values) : null, isEquality).Solve(start);
    }

    private DesignValues? TryAt(Worker worker, double[] x)
    {
        try
        {
            return functions.At(worker, x);
        }
        catch (NoAnswerException error)
        {
            refusal = error;
            return null;
        }
    }

    private double Violation(Trial trial) => new Sqp(_ => null, isEquality).Violation(trial);

    /// <summary>Half the starts are the most promising samples, and half keep their spread.</summary>
    private Trial[] ChooseStarts(List<Trial> samples, int starts)
    {
        var admissibleFirst = samples.OrderBy(trial => !trial.Admissible);
        var promising = admissibleFirst.ThenBy(trial =>
            Violation(trial) + ObjectiveWeight * Math.Atan(trial.Objective)
        );
        return [.. promising.Take((starts + 1) / 2).Union(admissibleFirst).Take(starts)];
    }

    /// <summary>A cancelled search still reports its best, so this cannot be cancelled.</summary>
    private Optimum Best(Trial[] trials, DesignScales scales)
    {
        using var watch = Interruption.Watch(default);
        var worker = plan.Rent(run, WarningLog.ForExploring());
        return trials
            .Select(Judge)
            .OrderBy(optimum => !optimum.IsFeasible)
            .ThenBy(optimum => optimum.IsFeasible ? goal.Sense * optimum.Objective : optimum.Violation)
            .First();

        Optimum Judge(Trial trial)
        {
            var values = functions.At(worker, trial.X)!;
            return new(
                trial.X,
                values.Smooth[0].Value,
                scales.Standing(values),
                Violation(trial) + (trial.Admissible ? 0 : 1)
            );
        }
    }
}
