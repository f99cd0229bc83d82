using Fluxoid.Expressions;

namespace Fluxoid.Studies;

/// <summary>
/// Scales every function by its median size within the bounds, so that no weights are needed, and judges a point on
/// that scale.
/// </summary>
internal sealed class DesignScales(DesignGoal goal, List<DesignValues> samples)
{
    /// <summary>Inequalities are aimed at from this far inside, so that rounding leaves them true.</summary>
    private const double Inset = 1e-10;

    /// <summary>
    /// The shares of its target by which an equality and an inequality may be missed: the optimiser's accuracy, and
    /// rounding.
    /// </summary>
    private const double EqualityMiss = 1e-7;
    private const double InequalityMiss = 1e-12;

    /// <summary>A target below this share of the scale is a zero, and the scale stands in for it.</summary>
    private const double ZeroTarget = 1e-9;

    /// <summary>An inequality within this share of its scale holds the design back.</summary>
    private const double ActiveMargin = 1e-6;

    private readonly double[] scales = Arrays.Fill(1 + goal.Smooth.Count, f =>
        Median(samples.Select(sample => Math.Abs(sample.Smooth[f].Value)))
    );

    /// <summary>
    /// The point as the optimiser sees it: an objective to lower, and constraints that are 0 or at least 0.
    /// </summary>
    public Trial ToTrial(double[] x, DesignValues values)
    {
        var factors = Arrays.Fill(scales.Length, f => Direction(f) / scales[f]);
        bool isAdmissible = goal
            .Conditions.Zip(values.Conditions)
            .All(each => goal.Smooth.Contains(each.First) || each.First.Holds(each.Second.Difference));
        return new(
            x,
            Arrays.Fill(scales.Length, f => factors[f] * values.Smooth[f].Value - (IsInequality(f) ? Inset : 0)),
            Arrays.Fill(scales.Length, f => values.Smooth[f].Gradient.Map(slope => factors[f] * slope)),
            isAdmissible
        );
    }

    public List<Requirement> Standing(DesignValues values) => [.. goal.Conditions.Zip(values.Conditions, Judge)];

    private static double Median(IEnumerable<double> sizes)
    {
        var sorted = sizes.Order().ToList();
        return sorted[sorted.Count / 2] > 0 ? sorted[sorted.Count / 2] : 1;
    }

    private bool IsInequality(int function) => function > 0 && goal.Smooth[function - 1].Relation != Relation.Equal;

    private double Direction(int function) =>
        function == 0 ? goal.Sense
        : IsInequality(function) ? goal.Smooth[function - 1].Margin(1)
        : 1;

    private Requirement Judge(Condition condition, Sides sides)
    {
        double margin = condition.Margin(sides.Difference);
        var exactly = new Requirement(
            condition.Source,
            sides.Left,
            margin,
            sides.Unit,
            condition.Holds(sides.Difference),
            Active: false
        );
        if (!goal.Smooth.Contains(condition))
            return exactly;

        double scale = scales[1 + goal.Smooth.IndexOf(condition)];
        double target = Math.Min(Math.Abs(sides.Left), Math.Abs(sides.Left - sides.Difference));
        bool isEquality = condition.Relation == Relation.Equal;
        double allowedMiss =
            (isEquality ? EqualityMiss : InequalityMiss) * (target > ZeroTarget * scale ? target : scale);
        bool isMet = margin >= -allowedMiss;
        return exactly with { Met = isMet, Active = isMet && !isEquality && margin <= ActiveMargin * scale };
    }
}
