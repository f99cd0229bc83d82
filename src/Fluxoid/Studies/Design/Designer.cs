using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>
/// Runs a design job: one search for each circuit and choice of counts. It then checks and ranks the designs.
/// </summary>
internal sealed class Designer
{
    private const int MostCandidates = 1000;

    private readonly DesignJob job;
    private readonly RunOptions run;
    private readonly DesignGoal goal;

    public Designer(DesignJob job, RunOptions run)
    {
        if (job.Circuits.Count == 0 || job.Vary.Count == 0)
            throw new InputException("a design needs a circuit, and a parameter to vary");
        Bounds.CheckStarts(job.Starts);
        this.job = job;
        this.run = run;
        goal = new(job, run);

        // Asking the first circuit for a parameter that none has gives the error that names it.
        job.Vary.FirstOrDefault(bounds => !job.Circuits.Any(circuit => Has(circuit, bounds.Name)))
            ?.On(job.Circuits[0]);
    }

    public DesignResult Run()
    {
        List<Candidate> candidates =
        [
            .. job.Circuits.SelectMany(
                (circuit, index) => ChoicesOfCounts(circuit).Select(counts => new Candidate(index, counts))
            ),
        ];
        var designs = new List<Design>();
        var log = new WarningLog();
        foreach (var (c, candidate) in candidates.Index().TakeWhile(each => each.Index == 0 || !IsCancelled))
        {
            if (TrySearch(candidate, run.Part(c, 1, candidates.Count)) is { } design)
                designs.Add(design);
            else if (!IsCancelled)
            {
                string name = job.Circuits[candidate.Circuit].Name ?? $"circuit {candidate.Circuit + 1}";
                log.Add(
                    WarningKind.Study,
                    $"{name}: the quantities have no value anywhere that was tried within the bounds"
                );
            }
        }
        if (designs.Count == 0)
        {
            Interruption.Poll();
            throw new NoAnswerException(log.ToList()[^1]);
        }

        List<Design> ranking =
        [
            .. designs
                .OrderBy(design => !design.Feasible)
                .ThenBy(design => design.Feasible ? goal.Sense * design.Objective : design.Violation),
        ];
        log.Add(ranking[0].OwnWarnings.Items);
        AddExactValues(ranking[0]);
        return new()
        {
            Ranking = ranking,
            Interrupted = IsCancelled,
            Warnings = run.Publish(log),
        };
    }

    private bool IsCancelled => run.Cancellation.IsCancellationRequested;

    private static bool Has(Circuit circuit, string typed)
    {
        string name = Parser.Normalize(typed);
        return name.Contains('.')
            ? circuit.Elements.Any(element => element.Name == name.Split('.', '[')[0])
                || circuit.Definition.DriveOf(name) is not null
            : circuit.Netlist.Parameters.Values.ContainsKey(name);
    }

    private void AddExactValues(Design best)
    {
        try
        {
            best.Exact = new ExactValues(new(best.Circuit.Ask(goal.Formulas, []), Circuits.Copies.Alike)).At(
                best.Circuit,
                run
            );
        }
        catch (OperationCanceledException) when (IsCancelled)
        {
            // The design stands without them.
        }
    }

    private List<OrderedDictionary<string, double>> ChoicesOfCounts(Circuit circuit)
    {
        List<OrderedDictionary<string, double>> choices =
        [
            [],
        ];
        foreach (
            var bounds in job.Vary.Where(bounds =>
                Has(circuit, bounds.Name) && circuit.GetParameter(bounds.Name).IsCount
            )
        )
        {
            var (name, low, high) = bounds.On(circuit);
            double count = Math.Floor(high) - Math.Ceiling(low) + 1;
            if (count < 1 || count * choices.Count > MostCandidates)
                throw bounds.Place.Error($"the counts must allow 1 to {MostCandidates} choices in all");
            choices =
            [
                .. from choice in choices
                from step in Enumerable.Range(0, (int)count)
                select new OrderedDictionary<string, double>(choice) { [name] = Math.Ceiling(low) + step },
            ];
        }
        return choices;
    }

    private Design? TrySearch(Candidate candidate, RunOptions part)
    {
        try
        {
            return Search(candidate, part);
        }
        catch (OperationCanceledException) when (IsCancelled)
        {
            return null;
        }
    }

    private Design? Search(Candidate candidate, RunOptions part)
    {
        var (index, counts) = candidate;
        var circuit = job.Circuits[index].WithNumbers(counts);
        Variable[] variables =
        [
            .. job
                .Vary.Where(bounds => Has(circuit, bounds.Name))
                .Select(bounds => bounds.On(circuit))
                .Where(variable => !counts.ContainsKey(variable.Name)),
        ];
        var functions = new DesignFunctions(circuit, goal, variables);
        if (new DesignSearch(functions, goal, part).Run(job.Starts, job.Seed) is not { } optimum)
            return null;

        // A cancelled job still reports this design, and so must check it.
        using var watch = Interruption.Watch(default);
        var parameters = Named.Map(
            [.. variables.Select(variable => variable.Name), .. counts.Keys],
            [.. functions.Parameters(optimum.X), .. counts.Values]
        );
        var designed = circuit.WithNumbers(parameters);
        int[] atBounds = Arrays.Where(variables.Length, j => optimum.X[j] is 0 or 1);
        var plan = functions.Plan;
        return new()
        {
            Circuit = designed,
            CircuitIndex = index,
            Feasible = optimum.IsFeasible,
            Parameters = parameters,
            Objective = goal.Objective is null ? double.NaN : optimum.Objective,
            Requirements = optimum.Requirements,
            ActiveBounds = Named.Map(
                atBounds.Select(j => variables[j].Name),
                atBounds.Select(j => optimum.X[j] == 0 ? "lower" : "upper")
            ),
            Units = Named.Units([
                .. plan.Inputs,
                .. counts.Keys.Select(name => new Column(name, "")),
                plan.Outputs[0] with
                {
                    Name = "objective",
                },
            ]),
            Violation = optimum.Violation,
            OwnWarnings = Check(designed),
        };
    }

    /// <summary>
    /// An optimiser seeks out the places where an approximation flatters it, so its answer is evaluated again with
    /// every test.
    /// </summary>
    private WarningList Check(Circuit designed)
    {
        var plan = new Plan(designed.Ask(goal.Formulas, []));
        var log = plan.NewLog();
        plan.EvaluateRows(
            [
                [],
            ],
            run with
            {
                Cancellation = default,
            },
            log
        );
        return log.ToList();
    }

    /// <summary>One of the job's circuits, with a value for each count.</summary>
    private sealed record Candidate(int Circuit, OrderedDictionary<string, double> Counts);
}
