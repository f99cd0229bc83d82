namespace Fluxoid.Quantities;

/// <summary>
/// Shares proofs among the single points of an optimiser. Once its steps are short, the values round the latest point
/// are proved as a family, which then serves for as long as the points stay in it.
/// </summary>
internal sealed class Approach
{
    /// <summary>A family reaches this far to either side, in radians of flux or as a share of a value.</summary>
    private const double Reach = 0.03;

    /// <summary>It is tried after a step below this share of that, and is expected to serve this many points.</summary>
    private const double ShortStep = 0.5;
    private const int ExpectedPoints = 20;

    private double[]? before;
    private Interval[]? family;
    private Basin[][]? basins;

    /// <summary>The stretch of the batch's first point alone, if a family holds it.</summary>
    public List<Stretch> Prove(NetworkLanes lanes, Batch batch, double budget)
    {
        if (lanes.Prover.ValuesAt(batch, 0) is not { } values)
            return [];
        bool isCovered = family is not null && Holds(family, values);
        if (!isCovered && before is not null && Holds(lanes.Prover.Around(before, ShortStep * Reach), values))
        {
            family = lanes.Prover.Around(values, Reach);
            basins = lanes.Prover.Prove(family, ExpectedPoints, lanes.ForGround(budget));
            isCovered = true;
        }
        before = values;
        return isCovered && basins is not null ? [new([0], basins)] : [];
    }

    private static bool Holds(Interval[] ranges, double[] values) =>
        ranges.Zip(values).All(pair => pair.First.Contains(Interval.Exactly(pair.Second)));
}
