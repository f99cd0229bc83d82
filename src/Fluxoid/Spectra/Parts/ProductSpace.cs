using System.Numerics;
using System.Runtime.InteropServices;

namespace Fluxoid.Spectra;

/// <summary>An operator that acts on one subsystem.</summary>
internal readonly record struct Leg(int Subsystem, BareOperator Operator);

/// <summary>A factor times an operator of one subsystem, or of each of two.</summary>
internal sealed record ProductTerm(Complex Factor, Leg First, Leg? Second = null);

/// <summary>A subsystem's new bare level.</summary>
internal readonly record struct Jump(short Subsystem, short Level);

/// <summary>A term's element from one product of bare levels to another, which its jumps lead to.</summary>
internal readonly record struct Hop(ulong Key, Complex Value, Jump First, Jump Second);

/// <summary>
/// Some products of the subsystems' bare levels. Each has the key Σ level × stride, with random 64-bit strides, so
/// that a neighbour's key takes one addition however many subsystems there are. Even among a million products, two
/// share a key with a chance below 1e-7.
/// </summary>
internal sealed class ProductSpace(BareStates[] parts)
{
    private readonly ulong[] strides = Arrays.Fill(parts.Length, part => SeededRandom.Mix((ulong)part + 1) | 1);
    private readonly Dictionary<ulong, int> index = [];
    private readonly List<ulong> keys = [];
    private readonly List<short> levels = [];
    private readonly List<double> energies = [];
    private readonly List<Hop> hops = [];
    private readonly short[] highest = new short[parts.Length];

    public BareStates[] Parts => parts;
    public Amplitudes Amplitudes { get; } = new(parts.Any(part => part.IsComplex));
    public int Count => keys.Count;

    /// <summary>The sums of the bare levels.</summary>
    public ReadOnlySpan<double> Energies => CollectionsMarshal.AsSpan(energies);

    public ReadOnlySpan<short> LevelsOf(int product) =>
        CollectionsMarshal.AsSpan(levels).Slice(product * parts.Length, parts.Length);

    /// <summary>-1 for a product outside the space.</summary>
    public int IndexOf(ulong key) => index.TryGetValue(key, out int product) ? product : -1;

    /// <summary>Every product in the order of its energy, with that energy.</summary>
    public static IEnumerable<(short[] Levels, double Energy)> Rising(double[][] bare)
    {
        // Each product is reached once, by raising the subsystems from the first to the last.
        var next = new PriorityQueue<(short[] Levels, int Raised), double>();
        next.Enqueue((new short[bare.Length], 0), bare.Sum(own => own[0]));
        while (next.TryDequeue(out var product, out double energy))
        {
            yield return (product.Levels, energy);
            for (int part = product.Raised; part < bare.Length; part++)
            {
                short[] raised = [.. product.Levels];
                if (++raised[part] < bare[part].Length)
                    next.Enqueue((raised, part), energy + (bare[part][raised[part]] - bare[part][raised[part] - 1]));
            }
        }
    }

    /// <summary>Returns the product's number, which it may have had already.</summary>
    public int Add(ReadOnlySpan<short> product)
    {
        ulong key = 0;
        double energy = 0;
        for (int part = 0; part < parts.Length; part++)
        {
            key += (ulong)product[part] * strides[part];
            energy += parts[part].Energies[product[part]];
            highest[part] = Math.Max(highest[part], product[part]);
        }
        if (!index.TryAdd(key, Count))
            return index[key];
        keys.Add(key);
        levels.AddRange(product);
        energies.Add(energy);
        return Count - 1;
    }

    public void Add(int from, Jump first, Jump second)
    {
        Span<short> product = stackalloc short[parts.Length];
        LevelsOf(from).CopyTo(product);
        product[first.Subsystem] = first.Level;
        product[second.Subsystem] = second.Level;
        Add(product);
    }

    /// <summary>The hop of some jumps, with no value.</summary>
    public Hop HopFrom(int from, Jump first, Jump second) =>
        new(
            keys[from] + KeyChange(LevelsOf(from), first) + (second == first ? 0 : KeyChange(LevelsOf(from), second)),
            0,
            first,
            second
        );

    public double EnergyAfter(int from, in Hop hop) =>
        energies[from] + Rise(from, hop.First) + (hop.Second == hop.First ? 0 : Rise(from, hop.Second));

    /// <summary>
    /// The elements of some terms from a product that are above a size. They last until the next call.
    /// </summary>
    /// <param name="terms">The terms.</param>
    /// <param name="from">The product.</param>
    /// <param name="least">The size.</param>
    /// <param name="ceilings">For each subsystem, the highest bare level that is wanted; null for all.</param>
    public ReadOnlySpan<Hop> Hops(ProductTerm[] terms, int from, double least, short[]? ceilings = null)
    {
        hops.Clear();
        var own = LevelsOf(from);
        foreach (var (factor, first, second) in terms)
        {
            double floor = least / (Math.Abs(factor.Real) + Math.Abs(factor.Imaginary));
            var others = second is { } leg ? leg.Operator[own[leg.Subsystem]].Elements : null;
            double largestOther =
                others is null ? 1
                : others.Length > 0 ? others[0].Size
                : 0;
            foreach (ref readonly var element in first.Operator[own[first.Subsystem]].Elements.AsSpan())
            {
                if (element.Size * largestOther <= floor)
                    break;
                if (element.Level > ceilings?[first.Subsystem])
                    continue;
                var jump = new Jump((short)first.Subsystem, (short)element.Level);
                var hop = new Hop(keys[from] + KeyChange(own, jump), factor * element.Value, jump, jump);
                if (others is null)
                    hops.Add(hop);
                else
                    AddSecondJumps(hop, own, (short)second!.Value.Subsystem, others, floor / element.Size);
            }
        }
        return CollectionsMarshal.AsSpan(hops);
    }

    /// <summary>
    /// Some terms applied to a vector of another space of the same subsystems, or of this one, as far as the result
    /// lies in this one.
    /// </summary>
    public Complex[] Apply(ProductTerm[] terms, ProductSpace source, double[] x)
    {
        var image = new Complex[Count];
        for (int from = 0; from < source.Count; from++)
        {
            var amplitude = source.Amplitudes.At(x, from);
            if (amplitude == 0)
                continue;
            foreach (ref readonly var hop in source.Hops(terms, from, least: 0, highest))
            {
                if (index.TryGetValue(hop.Key, out int to))
                    image[to] += hop.Value * amplitude;
            }
        }
        return image;
    }

    /// <summary>The same within this space, for terms that keep its vectors real if they are.</summary>
    public double[] Apply(ProductTerm[] terms, double[] x)
    {
        var y = new double[x.Length];
        foreach (var (to, value) in Apply(terms, this, x).Index())
            Amplitudes.Add(y, to, value);
        return y;
    }

    /// <summary>⟨left|image⟩.</summary>
    public Complex Overlap(double[] left, Complex[] image)
    {
        Complex sum = 0;
        for (int i = 0; i < Count; i++)
            sum += Complex.Conjugate(Amplitudes.At(left, i)) * image[i];
        return sum;
    }

    private void AddSecondJumps(
        in Hop half,
        ReadOnlySpan<short> own,
        short subsystem,
        BareElement[] elements,
        double floor
    )
    {
        foreach (ref readonly var element in elements.AsSpan())
        {
            if (element.Size <= floor)
                return;
            var jump = new Jump(subsystem, (short)element.Level);
            hops.Add(new(half.Key + KeyChange(own, jump), half.Value * element.Value, half.First, jump));
        }
    }

    private ulong KeyChange(ReadOnlySpan<short> own, Jump jump) =>
        (ulong)(jump.Level - own[jump.Subsystem]) * strides[jump.Subsystem];

    private double Rise(int from, Jump jump) =>
        parts[jump.Subsystem].Energies[jump.Level] - parts[jump.Subsystem].Energies[LevelsOf(from)[jump.Subsystem]];
}
