using Fluxoid.Expressions;
using Fluxoid.Pumps;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>A job's objective and requirements, parsed.</summary>
internal sealed class DesignGoal
{
    /// <summary>
    /// Past the threshold an oscillator shows as fine a gain as any amplifier, so a driven design needs this. The hertz
    /// lets a lossless mode pass.
    /// </summary>
    private static readonly Condition IsStable = new(
        PumpQuantities.GrowthFormula,
        Relation.AtMost,
        Formula.Parse("1 Hz"),
        "growth <= 1 Hz"
    );

    public DesignGoal(DesignJob job, RunOptions run)
    {
        if (job.Maximize is not null && job.Minimize is not null)
            throw job.Places.GetValueOrDefault(job.Minimize).Error("give maximize or minimize, not both");
        Conditions = [.. job.Require.SelectMany(text => Condition.Parse(text, job.Places.GetValueOrDefault(text)))];
        Objective = (job.Maximize ?? job.Minimize) is { } text
            ? Formula.Parse(text, job.Places.GetValueOrDefault(text))
            : null;
        Sense = job.Maximize is null ? 1 : -1;
        if (Conditions.Count == 0 && Objective is null)
            throw new InputException("a design needs a requirement or an objective");
        if (NeedsStability(job, run))
            Conditions.Add(IsStable);
        Smooth = Conditions.FindAll(condition =>
            !condition.Difference.Names.Any(name => Text.Same(name, "minima") || Text.Same(name, "modes"))
        );
    }

    public List<Condition> Conditions { get; }

    /// <summary>The conditions that have gradients; those on a count are only true or false.</summary>
    public List<Condition> Smooth { get; }

    public Formula? Objective { get; }

    /// <summary>The factor that makes the objective one to minimise.</summary>
    public double Sense { get; }

    /// <summary>Everything that a design is judged by.</summary>
    public Formula[] Formulas =>
        [.. new[] { Objective }.OfType<Formula>(), .. Conditions.Select(condition => condition.Difference)];

    private static bool CanCheck(Circuit circuit, RunOptions run)
    {
        var log = WarningLog.ForExploring();
        new Plan(circuit.Ask([PumpQuantities.GrowthFormula], [])).EvaluateRows(
            [
                [],
            ],
            run,
            log
        );
        return !log.Concerns().Exists(pair => pair.Key == PumpConcerns.Unchecked);
    }

    /// <summary>A design that is too large to check goes without, and its answer says so.</summary>
    private bool NeedsStability(DesignJob job, RunOptions run) =>
        Catalogue.SeePumpedState(Formulas)
        && job.Circuits.Any(circuit => circuit.Drives.Count > 0)
        && job.Circuits.All(circuit => CanCheck(circuit, run));
}
