namespace Fluxoid.Expansion;

/// <summary>One oscillator, H = f a†a + Σ g_n (a + a†)ⁿ, and how far its leading order is from its levels.</summary>
internal readonly record struct Anharmonicity<T>(T Frequency, T G3, T G4, T G5, T G6, T G8)
    where T : struct, IScalar<T>
{
    /// <summary>
    /// The order after the next is about this times A² / S, where A is the sum of the sizes of the next order's terms
    /// and S the leading order's size. Its terms in g8 and g5² are added apart, as they can be
    /// left when A happens to vanish. For a transmon the factor is 0.21.
    /// </summary>
    private const double LaterOrders = 0.25;

    /// <summary>
    /// A Kerr below this share of the frequency, a few hertz, counts as none: it may be all rounding error.
    /// </summary>
    public const double NegligibleKerr = 1e-9;

    /// <summary>The larger of the two terms of the Kerr.</summary>
    public T KerrScale => T.Max(T.Max(12 * T.Abs(G4), CubicKerr), NegligibleKerr * Frequency);

    public T CubicKerr => 60 * (T.Square(G3) * (1 / Frequency));

    /// <summary>
    /// The sizes of what the fifth and higher orders add to f01. They are all that is left where g3 and g4 vanish.
    /// </summary>
    public T LaterShift => 90 * T.Abs(G6) + 840 * T.Abs(G8) + 4640 * (T.Square(G5) * (1 / Frequency));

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
            T later = 2520 * T.Abs(G8) + 20440 * (T.Square(G5) * inverse);
            return (T.Abs(sum) + later) * perScale + LaterOrders * T.Square(sizes * perScale);
        }
    }

    /// <summary>f12 - f01 to leading order. To that order it is also f01 - f.</summary>
    public static T KerrOf(T frequency, T g3, T g4) => 12 * g4 - 60 * (T.Square(g3) * (1 / frequency));
}
