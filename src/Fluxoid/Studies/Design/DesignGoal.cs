using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>A job's objective and requirements, parsed.</summary>
internal sealed class DesignGoal
{
    public DesignGoal(DesignJob job)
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
}
