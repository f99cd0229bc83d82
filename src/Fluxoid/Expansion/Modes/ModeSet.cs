namespace Fluxoid.Expansion;

/// <summary>
/// A circuit's modes as numbers, with rough couplings between them. They serve only to estimate errors; the couplings
/// that users see come from <see cref="ModeCouplings"/>.
/// </summary>
/// <param name="frequencies">Each direction's frequency, rising; infinite for a massless one.</param>
/// <param name="shifts">Each direction's shift of each nonlinear branch, for vᵀ K v = 1.</param>
/// <param name="taylor">Those branches' derivatives.</param>
internal sealed class ModeSet(double[] frequencies, double[][] shifts, BranchTaylor<Real> taylor)
{
    /// <summary>A mode this many times faster than another is beyond its resonances, and follows it at once.</summary>
    public const double FollowingRatio = 3;

    /// <summary>A mode that is not much faster answers a cubic term with 60 g3²/f, not the static 108 g3²/f.</summary>
    private const double DynamicShare = 60.0 / 108;

    private readonly double[]?[] shapes = new double[frequencies.Length][];
    private readonly Dictionary<(int, int), double[]> forces = [];

    public int Count { get; } = frequencies.Count(double.IsFinite);

    /// <summary>The variance that modes outside the set put on each branch, if there are any.</summary>
    public double[]? Unseen { get; init; }

    public double[] Frequencies => frequencies;
    public BranchTaylor<Real> Taylor => taylor;
    public int Branches => taylor.Third.Length;

    /// <summary>The branches' zero-point phases z in a mode.</summary>
    public double[] Shape(int mode) =>
        shapes[mode] ??= shifts[mode].Map(shift => shift * Math.Sqrt(frequencies[mode] / 2));

    /// <summary>Σ U''' z_i z_j z_k.</summary>
    public double Cubic(int i, int j, int k) => Forces(i, j)[k] * Math.Sqrt(frequencies[k] / 2);

    /// <summary>Σ U'''' z_i z_j z_k z_l.</summary>
    public double Quartic(int i, int j, int k, int l)
    {
        double[] a = Shape(i);
        double[] b = Shape(j);
        double[] c = Shape(k);
        double[] d = Shape(l);
        double sum = 0;
        for (int e = 0; e < a.Length; e++)
            sum += taylor.Fourth[e].Value * a[e] * b[e] * c[e] * d[e];
        return sum;
    }

    /// <summary>Σ U⁽⁵⁾ z_i⁴ z_k.</summary>
    public double Quintic(int i, int k) =>
        Shape(i).Select((z, b) => taylor.Fifth[b].Value * Math.Pow(z, 4) * Shape(k)[b]).Sum();

    /// <summary>What the cubic terms take from <see cref="Quartic"/>, away from their resonances.</summary>
    public double Relaxation(int i, int j, int k, int l)
    {
        double fast = FollowingRatio * frequencies[Math.Max(Math.Max(i, j), Math.Max(k, l))];
        return Pair(Forces(i, j), Forces(k, l)) + Pair(Forces(i, k), Forces(j, l)) + Pair(Forces(i, l), Forces(j, k));

        double Pair(double[] left, double[] right)
        {
            double sum = 0;
            for (int m = 0; m < left.Length; m++)
                sum += (frequencies[m] > fast ? 1 : DynamicShare) * left[m] * right[m];
            return sum;
        }
    }

    /// <summary>χ_ijkl, such that χ_iijj is about the cross-Kerr, and χ_iiii twice the self-Kerr.</summary>
    public double Kerr(int i, int j, int k, int l) => Quartic(i, j, k, l) - Relaxation(i, j, k, l);

    /// <summary>A mode alone, with the much faster ones following it.</summary>
    public Anharmonicity<Real> Alone(int mode)
    {
        var a = Shape(mode).AsReals();
        var second = taylor.SecondOrderCurrents(a);
        var b = Follow(second);
        var c = Follow(taylor.ThirdOrderCurrents(a, b));
        double g4 = Quartic(mode, mode, mode, mode) / 24 + Dense.Dot(second.AsDoubles(), b.AsDoubles()) / 2;
        return new(
            frequencies[mode],
            Cubic(mode, mode, mode) / 6,
            g4,
            Sum(taylor.FifthOrderEnergies(a, b)),
            Sum(taylor.SixthOrderEnergies(a, b, c)),
            Sum(taylor.EighthDerivatives(a)) / Maths.Factorial(8)
        );

        static double Sum(Real[] parts) => parts.Sum(part => part.Value);

        Real[] Follow(Real[] currents) => Respond(currents, FollowingRatio * frequencies[mode]);
    }

    /// <summary>The static shifts for some currents, of the directions faster than a frequency.</summary>
    public Real[] Respond(Real[] currents, double slowest)
    {
        double[] pushes = currents.AsDoubles();
        double[] moved = new double[pushes.Length];
        for (int m = 0; m < shifts.Length; m++)
        {
            if (frequencies[m] > slowest)
                Dense.AddScaled(moved, -Dense.Dot(shifts[m], pushes), shifts[m]);
        }
        return moved.AsReals();
    }

    /// <summary>The mean square phase that all the modes but one put on each branch.</summary>
    public Real[] Variances(int? except)
    {
        double[] variances = Unseen is null ? new double[Branches] : [.. Unseen];
        foreach (int mode in Arrays.Where(Count, mode => mode != except))
        {
            for (int b = 0; b < variances.Length; b++)
                variances[b] += Maths.Square(Shape(mode)[b]);
        }
        return variances.AsReals();
    }

    /// <summary>Each branch's compliance through the modes faster than a frequency.</summary>
    public Real[] Compliances(double slowest) =>
        Arrays.Fill<Real>(Branches, b =>
            Enumerable.Range(0, Count).Sum(mode => frequencies[mode] > slowest ? Maths.Square(shifts[mode][b]) : 0)
        );

    /// <summary>
    /// The same modes with the branches changed, and two of them reshaped by the directions that follow them.
    /// </summary>
    public ModeSet With(Dressing<Real> dressing, int first, int second)
    {
        double[][] reshaped = [.. shifts];
        foreach (int mode in (int[])[first, second])
        {
            var currents = Arrays.Fill(Branches, b => dressing.Second[b] * (Real)shifts[mode][b]);
            reshaped[mode] = Dense.Moved(
                shifts[mode],
                1,
                Respond(currents, FollowingRatio * frequencies[second]).AsDoubles()
            );
        }
        return new(
            frequencies,
            reshaped,
            new(
                order =>
                    order switch
                    {
                        3 => [.. taylor.Third.Zip(dressing.Third, (own, change) => own + change)],
                        4 => [.. taylor.Fourth.Zip(dressing.Fourth, (own, change) => own + change)],
                        _ => [],
                    },
                make => Arrays.Fill(Branches, make)
            )
        );
    }

    /// <summary>The force on each direction from the currents U''' z_i z_j.</summary>
    private double[] Forces(int i, int j)
    {
        var key = (Math.Min(i, j), Math.Max(i, j));
        if (forces.TryGetValue(key, out var known))
            return known;
        double[] first = Shape(i);
        double[] second = Shape(j);
        var currents = Arrays.Fill(Branches, e => taylor.Third[e].Value * first[e] * second[e]);
        forces[key] = shifts.Map(shift => Dense.Dot(shift, currents));
        return forces[key];
    }
}
