using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>Runs a design job: one search for each circuit and choice of counts, then ranks them.</summary>
internal static class Designer
{
    private const int MostCandidates = 1000;

    public static DesignResult Run(DesignJob job, RunOptions run)
    {
        if (job.Circuits.Count == 0 || job.Vary.Count == 0) throw new InputException("a design needs a circuit, and a parameter to vary");
        if (job.Maximize is not null && job.Minimize is not null) throw job.Places.GetValueOrDefault(job.Minimize).Error("give maximize or minimize, not both");
        if (job.Starts is < 1 or > 100_000) throw new InputException("the number of starts must be from 1 to 100000");
        var conditions = job.Require.SelectMany(text => Condition.Parse(text, job.Places.GetValueOrDefault(text))).ToList();
        var objective = (job.Maximize ?? job.Minimize) is { } goal ? Formula.Parse(goal, job.Places.GetValueOrDefault(goal)) : null;
        if (conditions.Count == 0 && objective is null) throw new InputException("a design needs a requirement or an objective");
        foreach (var bounds in job.Vary.Where(bounds => !job.Circuits.Any(circuit => Has(circuit, bounds.Name)))) bounds.On(job.Circuits[0]);

        var candidates = job.Circuits.SelectMany((circuit, index) => Candidates(circuit, job).Select(counts => (circuit, index, counts))).ToList();
        var designs = new List<Design>();
        var warnings = new List<string>();
        foreach (var (c, (circuit, index, counts)) in candidates.Index())
        {
            if (c > 0 && run.Cancellation.IsCancellationRequested) break;
            var variables = job.Vary.Where(bounds => Has(circuit, bounds.Name)).Select(bounds => bounds.On(circuit)).Where(variable => !counts.ContainsKey(variable.Name));
            var search = new DesignSearch(Variable.Apply(circuit, counts), [.. variables], conditions, objective, job.Maximize is null ? 1 : -1, run.Part(c, 1, candidates.Count));
            if (search.Run(job.Starts, job.Seed, index, counts, warnings) is { } design) designs.Add(design);
            else if (!run.Cancellation.IsCancellationRequested) warnings.Add($"{circuit.Name ?? $"circuit {index + 1}"}: the quantities have no value anywhere that was tried within the bounds");
        }
        if (designs.Count == 0) run.Cancellation.ThrowIfCancellationRequested();
        return designs.Count == 0 ? throw new NoAnswerException(warnings[^1]) : new(
            [.. designs.OrderBy(design => !design.Feasible).ThenBy(design => design.Feasible ? (job.Maximize is null ? 1 : -1) * design.Objective : design.Violation)],
            run.Cancellation.IsCancellationRequested, [.. warnings.Distinct()]);
    }

    private static bool Has(Circuit circuit, string name) =>
        Parser.Normalize(name) is var plain && plain.Contains('.') ? circuit.Elements.Any(element => element.Name == plain.Split('.', '[')[0]) : circuit.Netlist.Parameters.Values.ContainsKey(plain);

    private static List<OrderedDictionary<string, double>> Candidates(Circuit circuit, DesignJob job)
    {
        List<OrderedDictionary<string, double>> choices = [[]];
        foreach (var bounds in job.Vary.Where(bounds => Has(circuit, bounds.Name) && circuit.GetParameter(bounds.Name).IsCount))
        {
            var (name, low, high) = bounds.On(circuit);
            double count = Math.Floor(high) - Math.Ceiling(low) + 1;
            if (count < 1 || count * choices.Count > MostCandidates) throw bounds.Place.Error($"the counts must allow 1 to {MostCandidates} choices in all");
            choices = [.. from choice in choices from step in Enumerable.Range(0, (int)count) select new OrderedDictionary<string, double>(choice) { [name] = Math.Ceiling(low) + step }];
        }
        return choices;
    }
}
