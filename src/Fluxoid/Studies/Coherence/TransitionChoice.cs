using Fluxoid.Expressions;
using Fluxoid.Quantities;
using Fluxoid.Spectra;

namespace Fluxoid.Studies;

/// <summary>Finds the transition that a coherence budget is of.</summary>
internal sealed class TransitionChoice(Circuit circuit, DegreesOfFreedom freedom, RunOptions run, WarningLog log)
{
    /// <summary>Two solutions give one level to within this share of it: ten times what each settles to.</summary>
    private const double SameLevel = 10 * SpectrumMethods.UsualTolerance;

    private readonly Subsystems parts = new(freedom, Division.Parts);

    public Transition Choose(CoherenceOptions options)
    {
        if (options is { Levels: not null, Part: not null })
            throw new InputException("choose the transition by its levels or by a part, not by both");
        if (options.Levels is var (first, second))
            return Between(Math.Min(first, second), Math.Max(first, second));
        string? part = options.Part ?? (parts.Count > 1 ? FirstNonlinearPart() : null);
        return part is null ? Between(0, 1) : FirstExcitation(part);
    }

    private string? FirstNonlinearPart()
    {
        var branches = circuit.Netlist.Network.Branches;
        var nonlinear =
            from b in circuit.Netlist.Wiring.Inductive.Edges
            where branches[b].Law.IsNonlinear && parts.OfBranch(b) >= 0
            select parts.OfBranch(b);
        return nonlinear.Order().Select(parts.NameOf).FirstOrDefault();
    }

    private Transition Between(int lower, int upper)
    {
        if (lower == upper || lower < 0 || upper >= Limits.Levels)
            throw new InputException($"a transition needs two different levels, from 0 to {Limits.Levels - 1}");
        return parts.Count > 1 ? Labelled(lower, upper, Lowest(upper + 1)) : new(lower, upper, []);
    }

    /// <summary>dressed gives the level's height, and the spectrum then its number.</summary>
    private Transition FirstExcitation(string part)
    {
        var dressed = new Syntax.Call("dressed", [new Syntax.Name(Parser.Normalize(part)), new Syntax.Number(1)]);
        List<Warning> doubts = [];
        var quietly = run with { Progress = null, OnWarning = doubts.Add };
        double height = Differentiator.Ground(circuit, [new($"dressed({part}, 1)", dressed, default)], quietly).Values[
            0
        ];
        if (double.IsNaN(height))
            throw new NoAnswerException(string.Join("; ", doubts));

        var spectrum = Lowest(2);
        while (spectrum.Levels[^1] < height * (1 - SameLevel))
        {
            if (spectrum.Levels.Count == Limits.Levels)
                throw new NoAnswerException(
                    $"the first excitation of {part} is above the {Limits.Levels} lowest levels"
                );
            spectrum = Lowest(Math.Min(2 * spectrum.Levels.Count, Limits.Levels));
        }
        int upper = spectrum.Levels.Index().Skip(1).MinBy(level => Math.Abs(level.Item - height)).Index;
        var transition = Labelled(0, upper, spectrum);

        // A mixed label has had its own warning, which says the same.
        if (!transition.Labels.Any(label => label.IsMixed))
            log.Add(doubts);
        return transition;
    }

    /// <summary>The budget's own quantities solve for these levels again, and give their warnings then.</summary>
    private Spectrum Lowest(int levels) =>
        circuit.Spectrum(new() { Levels = levels }, run with { Progress = null, OnWarning = null });

    private Transition Labelled(int lower, int upper, Spectrum spectrum)
    {
        if (spectrum.Labels.Count == 0)
            return new(lower, upper, []);
        foreach (int level in new[] { lower, upper }.Where(level => spectrum.Labels[level].IsMixed))
        {
            log.Add(
                WarningKind.Study,
                $"level {level} is mixed: it is no more than half the state {spectrum.Labels[level]}, so this budget "
                    + "is not that state's alone; the spectrum shows the levels that share it"
            );
        }
        return new(lower, upper, [spectrum.Labels[lower], spectrum.Labels[upper]]);
    }
}
