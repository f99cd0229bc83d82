namespace Fluxoid.Equilibria;

/// <summary>What to tell a user about each doubt. The advice is only what can help.</summary>
internal static class DoubtConcerns
{
    private const string Unproved = "the search was not proved complete, so an equilibrium may be missing";

    private static readonly (Doubts Doubt, Concern Concern)[] Known =
    [
        (
            Doubts.BudgetSpent,
            new(WarningKind.Unproved, Unproved, "raise the budget (--budget on the command line) to try for a proof")
            {
                IsCutShort = true,
            }
        ),
        (
            Doubts.TooLarge,
            new(
                WarningKind.Unproved,
                $"{Unproved}: the circuit is too large to try, with too many ways to flip its elements, "
                    + $"or over {NetworkSolver.MostNonlinearArms} nonlinear chains or {NetworkSolver.MostArms} "
                    + "in all in one block"
            )
            {
                IsCutShort = true,
            }
        ),
        (
            Doubts.Unresolved,
            new(
                WarningKind.Unproved,
                $"{Unproved}: some states are too flat or too close together to tell apart",
                "a small change of a flux or a value may part them"
            )
        ),
        (
            Doubts.Degenerate,
            new(
                WarningKind.Degenerate,
                "a state is degenerate (a flat direction, as at a fold), so the list of equilibria cannot be "
                    + "proved complete, "
                    + "and derivatives and zero-point quantities do not exist in that state"
            )
        ),
        (
            Doubts.OutOfRange,
            new(
                WarningKind.Unproved,
                "a state would take a nonlinear element beyond its range, and is left out",
                "widen the range, if the energy holds that far"
            )
        ),
    ];

    public static Concern NoMinimum { get; } =
        new(WarningKind.NoValue, "the circuit has no minimum: a current source exceeds its critical current");

    public static Concern NoneFound { get; } = new(WarningKind.NoValue, "no minimum was found");

    public static IEnumerable<Concern> Concerns(this Doubts doubts) =>
        Known.Where(each => doubts.HasFlag(each.Doubt)).Select(each => each.Concern);
}
