namespace Fluxoid.Circuits;

/// <summary>A node's part in a sum of phases.</summary>
internal readonly record struct NodeWeight(int Node, Term Weight);

/// <summary>
/// Writes capacitances that act on weighted sums of phases as ordinary capacitors. With Σ w = 0, the energy of C (Σ w
/// φ)² is that of a capacitor -w_a w_b C between each two nodes.
/// </summary>
internal sealed class CapacitorSums
{
    private readonly OrderedDictionary<(int From, int To), List<Term>> pairs = [];

    public Capacitor[] Capacitors =>
        [.. pairs.Select(pair => new Capacitor(pair.Key.From, pair.Key.To, Term.Sum(pair.Value), 0, -1))];

    public void Add(Term capacitance, IEnumerable<NodeWeight> sum)
    {
        var weights = sum.GroupBy(each => each.Node, each => each.Weight)
            .Select(same => new NodeWeight(same.Key, Term.Sum(same)))
            .Where(each => !each.Weight.IsZero)
            .ToList();
        foreach (var (a, b) in weights.SelectMany(a => weights.Where(b => a.Node < b.Node), (a, b) => (a, b)))
        {
            pairs.TryAdd((a.Node, b.Node), []);
            pairs[(a.Node, b.Node)].Add(-a.Weight * b.Weight * capacitance);
        }
    }
}
