using Fluxoid.Circuits;
using Fluxoid.Equilibria;

namespace Fluxoid.Studies;

/// <summary>Gives each minimum of a sweep the number of the one that it continues, so that plots can draw branches apart.</summary>
internal sealed class BranchTracker
{
    private const double LongestStep = 1.2;
    private const int MostPairs = 1_000_000;

    private List<Minimum> before = [];
    private int branches;

    public sealed record Minimum(double[] Row, int BranchColumn, Network<Real> Network, double[] Phases);

    /// <summary>Pairs minima with the last point's, nearest first; one that has no partner starts a new branch.</summary>
    public void Label(List<Minimum> minima, bool restart)
    {
        var pairs = restart || (long)minima.Count * before.Count > MostPairs ? [] :
            from now in minima
            from old in before
            where old.Phases.Length == now.Phases.Length
            let distance = now.Network.Distance(now.Phases, old.Phases)
            where distance < LongestStep
            orderby distance
            select (now, old);
        var paired = new HashSet<Minimum>(ReferenceEqualityComparer.Instance);
        foreach (var (now, old) in pairs.Where(pair => !paired.Contains(pair.now) && !paired.Contains(pair.old)))
        {
            now.Row[now.BranchColumn] = old.Row[old.BranchColumn];
            paired.UnionWith([now, old]);
        }
        foreach (var fresh in minima.Where(minimum => !paired.Contains(minimum))) fresh.Row[fresh.BranchColumn] = branches++;
        before = minima;
    }
}
