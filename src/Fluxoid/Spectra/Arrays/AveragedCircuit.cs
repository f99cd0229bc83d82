using Fluxoid.Circuits;

namespace Fluxoid.Spectra;

/// <summary>
/// A circuit with its arrays' fast modes averaged out. Their zero-point motion softens each of N junctions by the
/// factor 1 - (1 - 1/N)(1 - 1/χ), with χ one quantum junction's static susceptibility over its classical one. The inner
/// nodes then follow the ends, each by its share of the inductance, and their capacitors act between the ends.
/// </summary>
internal sealed class AveragedCircuit
{
    /// <summary>
    /// χ as a series in z = √(8 EC / EJ), from perturbation theory in the cosine. The last two terms are fitted.
    /// </summary>
    private static readonly double[] Susceptibility = [1, 1.0 / 4, 11.0 / 144, 257.0 / 9216, 0.01177, 0.0057];

    private readonly Netlist whole;

    /// <summary>For each inner node, the array's ends and its share of the way from the first to the second.</summary>
    private readonly Dictionary<int, (int From, int To, Term Share)> between = [];

    public AveragedCircuit(Netlist whole, List<JunctionArray> arrays)
    {
        this.whole = whole;
        Arrays = arrays;
        Branch<Term>[] branches = [.. whole.Network.Branches];
        foreach (var array in arrays)
        {
            foreach (var (place, b) in array.Branches.Index())
                branches[b] = branches[b] with { Law = branches[b].Law.With([Softened(array, place)]) };
            Interpolate(array, branches);
        }
        Netlist = whole.With(
            new(whole.Wiring, branches, whole.Network.Couplings),
            Projected(),
            Array.FindAll(whole.OffsetCharges, offset => !between.ContainsKey(offset.Node))
        );
    }

    public Netlist Netlist { get; }
    public List<JunctionArray> Arrays { get; }

    /// <summary>The first term of χ that is left out is below the last that is kept.</summary>
    public static double SeriesError(double z) => Susceptibility[^1] * Math.Pow(z, Susceptibility.Length - 1);

    /// <summary>A node's phase as a weighted sum of the phases of nodes that have kept their capacitance.</summary>
    public NodeWeight[] WeightsOf(int node) =>
        between.TryGetValue(node, out var place)
            ? [new(place.From, 1 - place.Share), new(place.To, place.Share)]
            : [new(node, 1)];

    private Term Total(int[] capacitors) => Term.Sum(capacitors.Select(c => whole.Capacitors[c].Capacitance));

    private Term Softened(JunctionArray array, int place)
    {
        Term energy = whole.Network.Branches[array.Chain.Edges[place].Edge].Law.Strength;
        Term own = Total(array.Own[place]);
        Term z = JunctionArray.Impedance(energy, own);

        // Stray capacitance slows the long waves, to f / √(1 + stray / (4 own sin²(k/2))); this is the mean over k.
        if (array.Strays.Length > 0)
            z *= 2 / Math.PI * Term.Atan2(2, Term.Sqrt(Term.Abs(Total(array.Strays)) / (array.Inner.Length * own)));
        Term susceptibility = Enumerable.Reverse(Susceptibility).Aggregate((Term)0, (sum, next) => sum * z + next);
        return energy * (1 - (1 - 1.0 / array.Length) * (1 - 1 / susceptibility));
    }

    private void Interpolate(JunctionArray array, Branch<Term>[] branches)
    {
        Term[] inductances = [.. array.Branches.Select(b => 1 / branches[b].Law.Strength)];
        Term all = Term.Sum(inductances);
        Term passed = 0;
        foreach (var (place, node) in array.Inner.Index())
        {
            passed += inductances[place];
            between[node] = (array.Chain.From, array.Chain.To, passed / all);
        }
    }

    private Capacitor[] Projected()
    {
        var sums = new CapacitorSums();
        foreach (var (from, to, capacitance, _, _) in whole.Capacitors)
            sums.Add(
                capacitance,
                WeightsOf(from).Concat(WeightsOf(to).Select(each => each with { Weight = -each.Weight }))
            );
        return sums.Capacitors;
    }
}
