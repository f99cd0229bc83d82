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

    private double[] Frequencies => modes.Frequencies;

    /// <summary>For modes i ≤ j.</summary>
    public double OfKerr(int i, int j)
    {
        int[] partners = Partners(i, j);
        var (resonantTerms, resonantError) = ThreeWave(i, j);
        double largestTerm = Math.Max(Math.Abs(modes.Quartic(i, i, j, j)), Math.Abs(modes.Relaxation(i, i, j, j)));
        double scale = Math.Max(
            Math.Max(largestTerm, resonantTerms),
            Anharmonicity<Real>.NegligibleKerr * Frequencies[i]
        );

        double ownOrders = i == j ? OwnError(i) / scale : Math.Max(Pull(i, j), Pull(j, i)) * largestTerm / scale;
        double mixing = TwoPhoton(i, j, partners) + resonantError + Decay(i, j, partners) + Decay(j, i, partners);
        return mixing / scale + ownOrders + 0.5 * Variance(i, j, partners);
    }

    /// <summary>As for the port's g3: normal ordering, and the change of the spread with the frequency.</summary>
    public double OfCouplings(int mode)
    {
        var alone = modes.Alone(mode);
        return Math.Max(0.5 * Variance(mode, mode, []), alone.KerrScale / alone.Frequency);
    }

    /// <summary>The error of twice a mode's self-Kerr, from its own next order.</summary>
    private double OwnError(int mode)
    {
        var alone = modes.Alone(mode);
        return 2 * alone.KerrScale * alone.KerrError;
    }

    /// <summary>
    /// The share by which a mode's own next order moves its Kerr with another: that of its self-Kerr, if it has one to
    /// speak of.
    /// </summary>
    private double Pull(int mode, int other)
    {
        var alone = modes.Alone(mode);
        return alone.KerrScale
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
            LevelsOfStates(two, pairs.Length)[Array.IndexOf(pairs, (first, second))] - singles[first] - singles[second];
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
            double moved = Math.Max(0, detuning - Shift(i) - Shift(j) - Shift(k) - Math.Abs(modes.Kerr(i, i, j, j)));
            largest = Math.Max(largest, term);

            // Where two of the three are one mode, its second photon doubles the squared coupling.
            error += Math.Max(
                Math.Abs(Repulsion(coupling, moved) - term),
                Math.Abs(Repulsion(2 * coupling, detuning) / 4 - term)
            );
        }
        return (largest, error);

        static double Repulsion(double coupling, double detuning) =>
            2 * coupling * coupling / (detuning + double.Hypot(detuning, 2 * coupling) + Maths.Tiny);
    }

    /// <summary>
    /// A photon near resonance with two others spends some time as them, and then has their Kerrs with the other mode.
    /// </summary>
    private double Decay(int mode, int other, int[] partners)
    {
        double error = 0;
        foreach (int k in partners.Where(k => k < mode && k != other))
        {
            foreach (int l in partners.Where(l => l <= k && l != other))
            {
                double detuning = Math.Abs(Frequencies[mode] - Frequencies[k] - Frequencies[l]);
                if (detuning >= NearShare * Frequencies[l])
                    continue;
                double square = Maths.Square(modes.Cubic(k, l, mode));
                double moved = Math.Max(0, detuning - Shift(mode) - Shift(k) - Shift(l));
                double weight = square / (moved * moved + 2 * square + Maths.Tiny);
                error +=
                    weight
                    * (
                        KerrWithOther(k)
                        + KerrWithOther(l)
                        + KerrWithOther(mode)
                        + (mode == other ? Shift(k) + Shift(l) : 0)
                    );
            }
        }
        return error;

        double KerrWithOther(int k) => Math.Abs(modes.Kerr(k, k, other, other));
    }

    /// <summary>How far a mode's own Kerr moves its first level.</summary>
    private double Shift(int mode) => Math.Abs(modes.Kerr(mode, mode, mode, mode)) / 2;

    /// <summary>
    /// The mean square phase that all but some modes put on the branches that make a Kerr. It weakens a junction by
    /// half as much, and any other law by that times its |U⁽⁶⁾ / U⁽⁴⁾|.
    /// </summary>
    private double Variance(int i, int j, int[] except)
    {
        var variances = new double[modes.Branches];
        foreach (int k in Arrays.Where(modes.Count, k => !except.Contains(k)))
        {
            foreach (var (b, phase) in modes.Shape(k).Index())
                variances[b] += phase * phase;
        }

        double change = 0;
        double whole = Maths.Tiny;
        var taylor = modes.Taylor;
        for (int b = 0; b < variances.Length; b++)
        {
            double weight = Maths.Square(modes.Shape(i)[b] * modes.Shape(j)[b]);
            change += weight * double.Hypot(taylor.Fifth[b], taylor.Sixth[b]) * variances[b];
            whole += weight * double.Hypot(taylor.Third[b], taylor.Fourth[b]);
        }
        return change / whole;
    }
}
