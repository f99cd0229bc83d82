using System.Numerics;
using System.Runtime.InteropServices;

namespace Fluxoid.Spectra;

/// <summary>
/// The Hamiltonian within a <see cref="ProductSpace"/>, and its elements to the products just outside. An element is
/// left out if it cannot matter, as the states have so little weight on both its products.
/// </summary>
internal sealed class Fringe
{
    /// <summary>A product has about this many elements that matter, inward and outward each.</summary>
    private const int UsualElements = 8;

    private readonly ProductSpace space;
    private readonly Dictionary<ulong, int> index = [];
    private readonly List<Outsider> outsiders = [];
    private readonly List<SparseEntry> outward = [];

    /// <param name="space">The products.</param>
    /// <param name="couplings">The Hamiltonian beside the bare levels.</param>
    /// <param name="weights">The most weight that any state has on each product.</param>
    /// <param name="negligible">The size of an element times such a weight that can be dropped.</param>
    /// <param name="limit">Is told the number of elements, as it grows.</param>
    public Fringe(
        ProductSpace space,
        ProductTerm[] couplings,
        List<double> weights,
        double negligible,
        Action<int> limit
    )
    {
        this.space = space;
        double[] diagonal = [.. space.Energies];
        var inside = new List<SparseEntry>(UsualElements * diagonal.Length);
        outward.Capacity = inside.Capacity;
        for (int from = 0; from < diagonal.Length; from++)
        {
            foreach (ref readonly var hop in space.Hops(couplings, from, negligible / weights[from]))
            {
                // Of two products the heavier lists their element, as it has the lower threshold.
                int to = space.IndexOf(hop.Key);
                if (to < 0)
                    outward.Add(new(Meet(from, hop), from, hop.Value));
                else if (to == from)
                    diagonal[from] += hop.Value.Real;
                else if (weights[from] > weights[to] || (weights[from] == weights[to] && from < to))
                    inside.Add(new(to, from, hop.Value));
            }
            limit(inside.Count + outward.Count);
        }
        Inside = new(diagonal, inside, space.Amplitudes);
    }

    public SparseHermitian Inside { get; }
    public int Count => outsiders.Count;

    public double EnergyOf(int outsider) => outsiders[outsider].Energy;

    public void Admit(int outsider) =>
        space.Add(outsiders[outsider].From, outsiders[outsider].First, outsiders[outsider].Second);

    /// <summary>
    /// What the couplings make of a vector outside the space, and some other terms of other vectors. Those may reach
    /// new products; their elements are dropped below a size.
    /// </summary>
    public Complex[] Spill(double[] x, IEnumerable<Push> others, double least)
    {
        var amplitudes = space.Amplitudes;
        List<(int To, Complex Value)> pushed = [];
        foreach (var (terms, vector) in others)
        {
            for (int from = 0; from < Inside.Count; from++)
            {
                var amplitude = amplitudes.At(vector, from);
                foreach (ref readonly var hop in space.Hops(terms, from, least / amplitude.Magnitude))
                {
                    if (space.IndexOf(hop.Key) < 0)
                        pushed.Add((Meet(from, hop), hop.Value * amplitude));
                }
            }
        }

        var spill = new Complex[Count];
        foreach (var (to, value) in pushed)
            spill[to] += value;
        foreach (ref readonly var entry in CollectionsMarshal.AsSpan(outward))
            spill[entry.Row] += entry.Value * amplitudes.At(x, entry.Column);
        return spill;
    }

    private int Meet(int from, in Hop hop)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(index, hop.Key, out bool isKnown);
        if (isKnown)
            return number;
        number = outsiders.Count;
        outsiders.Add(new(space.EnergyAfter(from, hop), from, hop.First, hop.Second));
        return number;
    }

    private readonly record struct Outsider(double Energy, int From, Jump First, Jump Second);
}

/// <summary>Some terms, applied to a vector.</summary>
internal readonly record struct Push(ProductTerm[] Terms, double[] Vector);
