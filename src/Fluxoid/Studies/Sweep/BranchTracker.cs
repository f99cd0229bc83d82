using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Studies;

/// <summary>A row of a sweep, with the state that it is of.</summary>
internal sealed record SweptMinimum(double[] Row, Wiring Wiring, double[] Phases);

/// <summary>
/// Gives each minimum of a sweep the number of the one that it continues, so that plots can draw branches apart.
/// </summary>
/// <param name="branchColumn">Where a row holds that number.</param>
internal sealed class BranchTracker(int branchColumn)
{
    /// <summary>Neighbouring wells are at least about twice this many radians apart.</summary>
    private const double LongestStep = 1.2;

    /// <summary>With more pairs than this to compare, every minimum starts a new branch.</summary>
    private const int MostPairs = 1_000_000;

    private SweptMinimum[] before = [];
    private int branches;

    public void Restart() => before = [];

    /// <summary>
    /// Pairs minima with the last point's, nearest first; one that has no partner starts a new branch.
    /// </summary>
    public void Label(SweptMinimum[] minima)
    {
        if (!TryCopyLabels(minima))
            Pair(minima);
        before = minima;
    }

    /// <summary>Points that share a proof have the same basins, and so the very same arrays of phases.</summary>
    private bool TryCopyLabels(SweptMinimum[] minima)
    {
        if (minima.Length != before.Length)
            return false;
        for (int m = 0; m < minima.Length; m++)
        {
            if (minima[m].Phases != before[m].Phases)
                return false;
            minima[m].Row[branchColumn] = before[m].Row[branchColumn];
        }
        return true;
    }

    private void Pair(SweptMinimum[] minima)
    {
        if ((long)minima.Length * before.Length > MostPairs)
            Restart();
        var pairs =
            from now in minima
            from old in before
            where old.Phases.Length == now.Phases.Length
            let distance = now.Wiring.Distance(now.Phases, old.Phases)
            where distance < LongestStep
            orderby distance
            select (now, old);

        var paired = new HashSet<SweptMinimum>(ReferenceEqualityComparer.Instance);
        foreach (var (now, old) in pairs)
        {
            if (paired.Contains(now) || paired.Contains(old))
                continue;
            now.Row[branchColumn] = old.Row[branchColumn];
            paired.Add(now);
            paired.Add(old);
        }
        foreach (var fresh in minima.Where(minimum => !paired.Contains(minimum)))
            fresh.Row[branchColumn] = branches++;
    }
}
