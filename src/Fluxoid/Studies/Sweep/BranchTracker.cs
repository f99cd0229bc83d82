using Fluxoid.Equilibria;
using Fluxoid.Quantities;

namespace Fluxoid.Studies;

/// <summary>
/// Gives each minimum of a sweep the number of the one that it continues, so that plots can draw branches apart.
/// </summary>
internal sealed class BranchTracker
{
    /// <summary>Neighbouring wells are at least about twice this many radians apart.</summary>
    private const double LongestStep = 1.2;

    /// <summary>With more pairs than this to compare, every minimum starts a new branch.</summary>
    private const int MostPairs = 1_000_000;

    private const int Unpaired = -1;

    private RowState[] before = [];
    private int[] labels = [];
    private int branches;

    public void Restart()
    {
        before = [];
        labels = [];
    }

    /// <summary>The branches of the next point's minima.</summary>
    public int[] Label(ReadOnlySpan<RowState> minima)
    {
        if (AreInSameBasins(minima))
            return labels;
        if ((long)minima.Length * before.Length > MostPairs)
            Restart();
        RowState[] now = [.. minima];
        labels = Pair(now);
        before = now;
        return labels;
    }

    /// <summary>Points that share a proof have the very same arrays of phases.</summary>
    private bool AreInSameBasins(ReadOnlySpan<RowState> minima)
    {
        bool areSame = minima.Length == before.Length;
        for (int m = 0; areSame && m < minima.Length; m++)
            areSame = minima[m].Phases == before[m].Phases;
        return areSame;
    }

    /// <summary>
    /// Pairs minima with the last point's, nearest first; one that has no partner starts a new branch.
    /// </summary>
    private int[] Pair(RowState[] now)
    {
        var pairs =
            from own in Enumerable.Range(0, now.Length)
            from old in Enumerable.Range(0, before.Length)
            where before[old].Phases.Length == now[own].Phases.Length
            let distance = now[own].Wiring.Distance(now[own].Phases, before[old].Phases)
            where distance < LongestStep
            orderby distance
            select (own, old);

        int[] next = now.Map(_ => Unpaired);
        var isTaken = new bool[before.Length];
        foreach (var (own, old) in pairs)
        {
            if (next[own] != Unpaired || isTaken[old])
                continue;
            next[own] = labels[old];
            isTaken[old] = true;
        }
        return next.Map(label => label == Unpaired ? branches++ : label);
    }
}
