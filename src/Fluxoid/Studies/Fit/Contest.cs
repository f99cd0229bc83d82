using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// The estimates that compete in a global search, best first. Each stage improves some and drops the rest.
/// </summary>
internal sealed class Contest(RunOptions run, double totalStages)
{
    /// <summary>Of this many best estimates, any that is within the second of a better one is a duplicate.</summary>
    private const int MostCompared = 200;
    private const double SameOptimum = 1e-2;

    /// <summary>
    /// Another optimum rivals the best if it is within this in log-likelihood, two standard errors, and this far away.
    /// </summary>
    private const double RivalCost = 2;
    private const double RivalDistance = 0.05;

    private Estimate[] pool = [];
    private NoAnswerException? refusal;

    public int Count => pool.Length;
    public IEnumerable<double[]> Points => pool.Select(estimate => estimate.X);

    public Estimate this[long place]
    {
        get => pool[place];
        set => pool[place] = value;
    }

    /// <summary>Puts more points ahead of those that are there.</summary>
    public void Enter(IEnumerable<double[]> points) => pool = [.. points.Select(Estimate.Untried), .. pool];

    /// <summary>Works on the best few, drops the rest, and sorts them again.</summary>
    public void Stage(int number, Plan plan, int count, Action<Worker, long> work)
    {
        pool = [.. pool.Take(count)];
        if (run.Cancellation.IsCancellationRequested)
            return;
        plan.InChunks(pool.Length, run.Part(number, 1, totalStages), WarningLog.ForExploring(), (worker, i) =>
            {
                try
                {
                    work(worker, i);
                }
                catch (NoAnswerException error)
                {
                    refusal = error;
                    pool[i] = pool[i] with { Cost = double.PositiveInfinity };
                }
            })
            .RunUntilCancelled();
        pool = [.. pool.OrderBy(estimate => estimate.Cost)];
        if (refusal is not null && double.IsInfinity(pool[0].Cost))
            throw refusal;
    }

    /// <summary>A stage in which each of the best few takes some steps; with none, it is only scored.</summary>
    public void Refine(int number, Plan plan, int count, int steps, Func<Worker, double[], Estimate> estimateAt) =>
        Stage(number, plan, count, (worker, i) =>
            pool[i] = Marquardt.Refine(x => estimateAt(worker, x), pool[i], steps, better => pool[i] = better)
        );

    public void DropDuplicates() =>
        pool = [
            .. pool.Take(MostCompared)
                .Where((estimate, i) => !pool.Take(i).Any(better => better.DistanceTo(estimate) < SameOptimum)),
        ];

    public void WarnOfRival(Variable[] variables, WarningLog log) =>
        WarnOfRival(variables, log, other =>
            other.Progress != FitProgress.Moving && other.Cost < pool[0].Cost + RivalCost
        );

    public void WarnOfRival(Variable[] variables, WarningLog log, Func<Estimate, bool> isAsGood)
    {
        var rival = pool.Skip(1).FirstOrDefault(other => isAsGood(other) && other.DistanceTo(pool[0]) > RivalDistance);
        if (rival is null)
            return;
        string values = string.Join(
            ", ",
            variables.Select((variable, j) => $"{variable.Name} = {Text.Number(variable.Value(rival.X[j]))}")
        );
        log.Add(WarningKind.Study, $"another fit is about as good: {values}; narrow the bounds to choose");
    }
}
