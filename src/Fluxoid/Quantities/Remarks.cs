namespace Fluxoid.Quantities;

/// <summary>Gathers warnings from many points and threads, in an order that does not depend on the threads.</summary>
internal sealed class Remarks(Plan plan)
{
    public const string Unproved = "the search was not proved complete, so a minimum may be missing; raise the budget (--budget on the command line) to try for a proof";
    public const string Degenerate = "the state is degenerate (a flat direction, as at a fold), so derivatives and zero-point quantities do not exist there";

    private readonly SortedSet<string> notes = new(plan.Model.Warnings, StringComparer.Ordinal);
    private readonly SortedDictionary<Outcome, (long Count, long First, double[] Inputs)> outcomes = [];

    public void Add(string warning)
    {
        lock (notes) notes.Add(warning);
    }

    public void Add(Outcome outcome, long point, double[] inputs)
    {
        if (outcome == Outcome.Fine) return;
        lock (notes)
        {
            var (count, first, at) = outcomes.GetValueOrDefault(outcome, (0, long.MaxValue, inputs));
            outcomes[outcome] = point < first ? (count + 1, point, inputs) : (count + 1, first, at);
        }
    }

    public List<string> Warnings() =>
    [
        .. notes,
        .. outcomes.Select(pair => Where(pair.Value.Count, pair.Value.Inputs)
            + (pair.Key.HasFlag(Outcome.Degenerate) ? Degenerate : pair.Key.HasFlag(Outcome.Unproved) ? Unproved : "the circuit has no minimum")),
    ];

    private string Where(long count, double[] inputs) =>
        plan.Inputs.Count == 0 ? "" : count == 1 ? $"at {plan.Describe(inputs)} " : $"at {count} points, first at {plan.Describe(inputs)}, ";
}
