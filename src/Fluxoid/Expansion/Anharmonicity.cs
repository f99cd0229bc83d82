namespace Fluxoid.Expansion;

/// <summary>The third to sixth derivatives of each branch's potential.</summary>
internal sealed record BranchTaylor<T>(T[] Third, T[] Fourth, T[] Fifth, T[] Sixth)
    where T : struct, IScalar<T>
{
    /// <summary>The coefficient of t² in each branch's current on the path x = a t, beyond its linear part.</summary>
    public T[] SecondOrderCurrents(T[] a) => Arrays.Fill(a.Length, e => 0.5 * Third[e] * T.Square(a[e]));

    /// <summary>That of t³, on the path x = a t + b t².</summary>
    public T[] ThirdOrderCurrents(T[] a, T[] b) =>
        Arrays.Fill(a.Length, e => a[e] * (Third[e] * b[e] + Fourth[e] * T.Square(a[e]) / 6));

    /// <summary>
    /// Each branch's part in the coefficient of t⁵ of the relaxed potential, on the path x = a t + b t² + c t³ + ...
    /// The potential is stationary in the inner nodes, so by Wigner's 2n + 1 rule it needs only a and b.
    /// </summary>
    public T[] FifthOrderEnergies(T[] a, T[] b) => Arrays.Fill(a.Length, e =>
        {
            T square = T.Square(a[e]);
            return a[e] * (square * (Fifth[e] * square / 120 + Fourth[e] * b[e] / 6) + 0.5 * Third[e] * T.Square(b[e]));
        });

    /// <summary>The same for t⁶, which needs c too.</summary>
    public T[] SixthOrderEnergies(T[] a, T[] b, T[] c)
    {
        var currents = ThirdOrderCurrents(a, b);
        return Arrays.Fill(a.Length, e =>
        {
            T square = T.Square(a[e]);
            T steep = T.Square(square) * (Sixth[e] * square / 720 + Fifth[e] * b[e] / 24);
            T bent = T.Square(b[e]) * (0.25 * Fourth[e] * square + Third[e] * b[e] / 6);
            return steep + bent + 0.5 * currents[e] * c[e];
        });
    }
}

/// <summary>One oscillator, H = f a†a + Σ g_n (a + a†)ⁿ, and how far its leading order is from its levels.</summary>
internal readonly record struct Anharmonicity<T>(T Frequency, T G3, T G4, T G5, T G6)
    where T : struct, IScalar<T>
{
    /// <summary>
    /// The order after the next is about this times A² / S, where A is the sum of the sizes of the next order's terms
    /// and S the leading order's size. For a transmon the factor is 0.26.
    /// </summary>
    private const double LaterOrders = 0.3;

    /// <summary>
    /// A Kerr below this share of the frequency, a few hertz, counts as none: it may be all rounding error.
    /// </summary>
    public const double NegligibleKerr = 1e-9;

    /// <summary>The larger of the two terms of the Kerr.</summary>
    public T KerrScale => T.Max(T.Max(12 * T.Abs(G4), CubicKerr), NegligibleKerr * Frequency);

    public T CubicKerr => 60 * T.Square(G3) / Frequency;

    /// <summary>
    /// The error of the Kerr, as a share of <see cref="KerrScale"/>, from the next order of perturbation theory.
    /// </summary>
    public T KerrError
    {
        get
        {
            T inverse = 1 / Frequency;
            T cubic = T.Square(G3) * inverse;
            T[] terms =
            [
                -25380 * (T.Square(cubic) * inverse),
                16200 * (cubic * G4 * inverse),
                -612 * (T.Square(G4) * inverse),
                -2520 * (G3 * G5 * inverse),
                180 * G6,
            ];
            T sum = 0;
            T sizes = 0;
            foreach (T term in terms)
            {
                sum += term;
                sizes += T.Abs(term);
            }
            T perScale = 1 / KerrScale;
            return T.Abs(sum) * perScale + LaterOrders * T.Square(sizes * perScale);
        }
    }

    /// <summary>f12 - f01 to leading order. To that order it is also f01 - f.</summary>
    public static T KerrOf(T frequency, T g3, T g4) => 12 * g4 - 60 * T.Square(g3) / frequency;
}
