namespace Fluxoid.Expansion;

/// <summary>
/// Estimates the error of a leading-order Kerr, as a share of its largest term. It holds while every Kerr is small
/// beside every detuning, so the estimate adds what each kind of detuning does: between states of two photons, between
/// one photon and two, and to the mode's own higher orders.
/// </summary>
internal sealed class ModeErrors(ModeSet modes)
{
    /// <summary>
    /// The most modes whose two-photon states are diagonalised: 21 states, which take tens of microseconds.
    /// </summary>
    private const int MostPartners = 6;

    /// <summary>Three waves are near resonance if they miss it by less than this share of the slowest.</summary>
    private const double NearShare = 0.5;

    /// <summary>
    /// Where a flux takes both terms of a self-Kerr through zero, as in a ring modulator, its error is measured against
    /// this share of the size that they have at other fluxes.
    /// </summary>
    private const double NullShare = 0.05;

    private double[] Frequencies => modes.Frequencies;

    /// <summary>The least detuning that the estimate under way has met.</summary>
    private double nearest;

    /// <summary>For modes i ≤ j.</summary>
    public ErrorEstimate OfKerr(int i, int j)
    {
        nearest = NearShare * Frequencies[0];
        int[] partners = Partners(i, j);
        var (resonantTerms, resonantError) = ThreeWave(i, j);
        double largestTerm = Math.Max(Math.Abs(modes.Quartic(i, i, j, j)), Math.Abs(modes.Relaxation(i, i, j, j)));
        double least =
            Anharmonicity<Real>.NegligibleKerr * Frequencies[i] + (i == j ? NullShare * NaturalKerr(i, i) : 0);
        double scale = Math.Max(Math.Max(largestTerm, resonantTerms), least);

        double ownOrders = i == j ? OwnError(i) / scale : Math.Max(Pull(i, j), Pull(j, i)) * largestTerm / scale;
        double mixing =
            TwoPhoton(i, j, partners)
            + resonantError
            + Decay(i, j, partners)
            + Decay(j, i, partners)
            + Displacement(i, j, partners);
        double ofOthers = (mixing + ZeroPoint(i, j, largestTerm)) / scale;

        // Each part is right to first order only, so their cross terms are added.
        double size = ownOrders + ofOthers * (1 + ofOthers + 2 * ownOrders);

        // A mode's shape turns faster near another mode, and a Kerr changes faster where its terms cancel.
        double uncancelled = Math.Min(1, scale / (NaturalKerr(i, j) + Maths.Tiny));
        double fastest = (ModeSet.FollowingRatio + NearShare) * Frequencies[j];
        return new(size, nearest, uncancelled * nearest / Frequencies[j], fastest);
    }

    /// <summary>As for the port's g3: normal ordering, and the change of the spread with the frequency.</summary>
    public double OfCouplings(int mode)
    {
        var alone = modes.Alone(mode);
        return Math.Max(0.5 * MeanVariance(mode), alone.KerrScale / alone.Frequency);
    }

    /// <summary>The error of twice a mode's self-Kerr, from its own next order.</summary>
    private double OwnError(int mode)
    {
        var alone = modes.Alone(mode);
        return 2 * alone.KerrScale * alone.KerrError;
    }

    /// <summary>
    /// The share by which a mode's own next order moves its Kerr with another: half that of its self-Kerr, which has
    /// the mode's phase twice as often.
    /// </summary>
    private double Pull(int mode, int other)
    {
        var alone = modes.Alone(mode);
        return 0.5
            * alone.KerrScale
            * alone.KerrError
            / Math.Max(alone.KerrScale, Math.Abs(modes.Quartic(mode, mode, other, other)));
    }

    /// <summary>The two modes, and the others that mix with them most, in order.</summary>
    private int[] Partners(int i, int j)
    {
        int[] near = Arrays.Where(modes.Count, k => Frequencies[k] <= ModeSet.FollowingRatio * Frequencies[j]);
        return near.Length <= MostPartners ? near : [.. near.OrderByDescending(Mixing).Take(MostPartners).Order()];

        double Mixing(int k) => k == i || k == j ? double.PositiveInfinity : Math.Max(Toward(k, i), Toward(k, j));

        double Toward(int k, int mode) =>
            (Math.Abs(modes.Quartic(k, mode, mode, mode)) + Math.Abs(modes.Quartic(k, k, k, mode)))
            / (Math.Abs(Frequencies[k] - Frequencies[mode]) + Maths.Tiny);
    }

    /// <summary>
    /// Diagonalises H = Σ (f_k δ_kl + Σ χ_klmm / 2) a_k† a_l + Σ χ_klmn a_k† a_l† a_m a_n / 4 among the states of one
    /// photon and of two, and returns how far the Kerr that it gives is from χ_iijj.
    /// </summary>
    private double TwoPhoton(int i, int j, int[] partners)
    {
        if (partners.Length == 1)
            return 0;
        var single = Dense.Matrix(partners.Length, (k, l) =>
            (k == l ? Frequencies[partners[k]] - Frequencies[i] : 0)
            + 0.5 * partners.Sum(m => modes.Kerr(partners[k], partners[l], m, m))
        );
        (int A, int B)[] pairs =
        [
            .. from a in Enumerable.Range(0, partners.Length)
            from b in Enumerable.Range(a, partners.Length - a)
            select (a, b),
        ];
        var two = Dense.Matrix(pairs.Length, (row, column) => column > row ? 0 : Element(pairs[row], pairs[column]));

        int first = Array.IndexOf(partners, i);
        int second = Array.IndexOf(partners, j);
        var singles = LevelsOfStates(single, partners.Length);
        double kerr =
            Level(LevelsOfStates(two, pairs.Length), Array.IndexOf(pairs, (first, second)))
            - Level(singles, first)
            - Level(singles, second);
        return Math.Abs((i == j ? 2 : 1) * kerr - modes.Kerr(i, i, j, j));

        double Element((int A, int B) bra, (int A, int B) ket)
        {
            double hops =
                Hop(bra.A, ket.A, bra.B, ket.B)
                + Hop(bra.A, ket.B, bra.B, ket.A)
                + Hop(bra.B, ket.A, bra.A, ket.B)
                + Hop(bra.B, ket.B, bra.A, ket.A);
            double norm = (bra.A == bra.B ? 2 : 1) * (ket.A == ket.B ? 2 : 1);
            return (hops + modes.Kerr(partners[bra.A], partners[bra.B], partners[ket.A], partners[ket.B]))
                / Math.Sqrt(norm);
        }

        // One photon hops while the other stays.
        double Hop(int to, int from, int stays, int stayed) =>
            stays == stayed ? single[to * partners.Length + from] : 0;
    }

    /// <summary>For each basis state, the level that overlaps it most.</summary>
    private static double[] LevelsOfStates(double[] matrix, int size)
    {
        var eigen = new SymmetricEigen([.. matrix], size);
        var values = eigen.Lowest(size);
        var vectors = eigen.Vectors(values);
        return Arrays.Fill(size, state => values[Enumerable.Range(0, size).MaxBy(k => Math.Abs(vectors[k][state]))]);
    }

    /// <summary>
    /// Near f_k = f_j ± f_i the Kerr has a term V²/Δ. Returns the largest, and what they miss of the two-level shift
    /// once the modes' Kerrs have moved Δ as near to 0 as they can.
    /// </summary>
    private (double Largest, double Error) ThreeWave(int i, int j)
    {
        double largest = 0;
        double error = 0;
        for (int k = 0; k < modes.Count; k++)
        {
            double detuning = Math.Min(
                Math.Abs(Frequencies[j] + Frequencies[i] - Frequencies[k]),
                Math.Abs(Frequencies[j] - Frequencies[i] - Frequencies[k])
            );
            if (detuning >= NearShare * Frequencies[Math.Min(i, k)])
                continue;
            double coupling = Math.Abs(modes.Cubic(i, j, k));
            double term = coupling * coupling / (detuning + Maths.Tiny);
            double shifts =
                Shift(i) + Shift(j) + (k == i || k == j ? 2 : 1) * Shift(k) + Math.Abs(modes.Kerr(i, i, j, j));
            double moved = Math.Max(0, detuning - shifts);
            nearest = Math.Min(nearest, moved);
            largest = Math.Max(largest, term);

            // Zero-point motion weakens V by half the variance.
            error += term * MeanVariance(i);

            // Where two of the three are one mode, its second photon doubles the squared coupling.
            error += Math.Max(
                Math.Abs(Repulsion(coupling, moved) - term),
                Math.Abs(Repulsion(2 * coupling, detuning) / 4 - term)
            );
        }
        return (largest, error);
    }

    /// <summary>
    /// A photon near resonance with two or three slower ones spends some time as them, and then has their Kerrs with
    /// the other mode. If one of them is that mode, its photon also strengthens the coupling.
    /// </summary>
    private double Decay(int mode, int other, int[] partners)
    {
        double error = 0;
        foreach (int[] products in Products([.. partners.Where(k => k < mode)]))
        {
            double detuning = Math.Abs(Frequencies[mode] - products.Sum(k => Frequencies[k]));
            bool isInThreeWave = products.Length == 2 && products.Contains(other);
            if (detuning >= NearShare * Frequencies[products[^1]] || isInThreeWave)
                continue;

            double term = products is [var k, var l, var m]
                ? modes.Kerr(mode, k, l, m)
                : modes.Cubic(products[0], products[1], mode);
            double square =
                term
                * term
                / products
                    .CountBy(product => product)
                    .Aggregate(1.0, (ways, same) => ways * Maths.Factorial(same.Value));
            double moved = Math.Max(0, detuning - Shift(mode) - products.Length * products.Sum(Shift));
            nearest = Math.Min(nearest, moved);
            double weight = square / (moved * moved + 2 * square + Maths.Tiny);
            double kerrs = products.Append(mode).Sum(k => Math.Abs(modes.Kerr(k, k, other, other)));
            error +=
                (mode == other ? 2 : 1) * weight * kerrs
                + products.Count(k => k == other) * Repulsion(Math.Sqrt(square), moved);
        }
        return error;
    }

    /// <summary>
    /// Photons displace each other mode k, which gives the Kerr a term 2 V_iik V_jjk / f_k. They also move f_k, by
    /// their Kerrs with it, and the term with it; the second difference over photons counts that three times. A second
    /// photon in one mode also pushes on k through the fifth derivative, W = Σ U⁽⁵⁾ z_i⁴ z_k, which adds 9 V W / f_k.
    /// </summary>
    private double Displacement(int i, int j, int[] partners) =>
        partners
            .Where(k => k != i && k != j)
            .Sum(k =>
            {
                double term = 2 * Math.Abs(modes.Cubic(i, i, k) * modes.Cubic(j, j, k)) / Frequencies[k];
                double moved = 3 * term * (Math.Abs(modes.Kerr(i, i, k, k)) + Math.Abs(modes.Kerr(j, j, k, k)));
                double pushed = i == j ? 9 * Math.Abs(modes.Cubic(i, i, k) * modes.Quintic(i, k)) : 0;
                return (moved + pushed) / Frequencies[k];
            });

    /// <summary>Every two and every three of some modes, with repeats, fastest first.</summary>
    private static IEnumerable<int[]> Products(int[] modes) =>
        from first in modes
        from second in modes.Where(second => second <= first)
        from third in modes.Where(third => third <= second).Select(third => new[] { third }).Prepend([])
        select (int[])[first, second, .. third];

    /// <summary>How far a coupling V pushes one of two levels that are Δ apart.</summary>
    private static double Repulsion(double coupling, double detuning) =>
        2 * coupling * coupling / (detuning + double.Hypot(detuning, 2 * coupling) + Maths.Tiny);

    /// <summary>How far a mode's own Kerr moves its first level.</summary>
    private double Shift(int mode) => Math.Abs(modes.Kerr(mode, mode, mode, mode)) / 2;

    /// <summary>
    /// What the modes' zero-point motion does to a Kerr, through the branches' higher derivatives and through the two
    /// frequencies. A mode's effect on its own Kerr is in <see cref="OwnError"/>.
    /// </summary>
    private double ZeroPoint(int i, int j, double largestTerm)
    {
        if (modes.Count == 1)
            return 0;
        var dressing = modes.Taylor.Dress(
            modes.Variances(except: i == j ? i : null),
            modes.Compliances(ModeSet.FollowingRatio * Frequencies[j]),
            currents => modes.Respond(currents, slowest: 0)
        );
        double direct = Math.Abs(modes.With(dressing, i, j).Kerr(i, i, j, j) - modes.Kerr(i, i, j, j));
        return i == j ? direct + 3 * FrequencyShift(i) * largestTerm : direct;

        double FrequencyShift(int mode) =>
            Math.Abs(modes.Shape(mode).Select((z, b) => dressing.Second[b].Value * z * z).Sum()) / Frequencies[mode];
    }

    private double MeanVariance(int mode) =>
        modes.Taylor.MeanVariance(modes.Shape(mode).AsReals(), modes.Variances(except: null));

    /// <summary>
    /// A Kerr's quartic term if every branch were as nonlinear as it can be, and none cancelled.
    /// </summary>
    private double NaturalKerr(int i, int j) =>
        modes.Shape(i).Select((z, b) => modes.Taylor.Nonlinearity(b).Value * Maths.Square(z * modes.Shape(j)[b])).Sum();

    /// <summary>Notes how near the other levels lie to one of them.</summary>
    private double Level(double[] levels, int state)
    {
        for (int other = 0; other < levels.Length; other++)
            nearest = other == state ? nearest : Math.Min(nearest, Math.Abs(levels[other] - levels[state]));
        return levels[state];
    }
}
