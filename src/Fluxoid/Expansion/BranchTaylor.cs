namespace Fluxoid.Expansion;

/// <summary>The changes of each branch's second, third and fourth derivatives.</summary>
internal sealed record Dressing<T>(T[] Second, T[] Third, T[] Fourth);

/// <summary>
/// Each branch's derivatives from the third on, and what they add to a potential along a path x = a t + b t² + c t³.
/// </summary>
/// <param name="derivatives">Gives those of an order.</param>
/// <param name="perBranch">Makes an array with a value for each branch.</param>
internal sealed class BranchTaylor<T>(Func<int, T[]> derivatives, Func<Func<int, T>, T[]> perBranch)
    where T : struct, IScalar<T>
{
    public static readonly int[] Orders = [3, 4, 5, 6, 8];

    public T[] Third { get; } = derivatives(3);
    public T[] Fourth { get; } = derivatives(4);
    public T[] Fifth { get; } = derivatives(5);
    public T[] Sixth { get; } = derivatives(6);
    public T[] Eighth { get; } = derivatives(8);

    /// <summary>The coefficient of t² in each branch's current, beyond its linear part.</summary>
    public T[] SecondOrderCurrents(T[] a) => perBranch(e => 0.5 * Third[e] * T.Square(a[e]));

    /// <summary>That of t³.</summary>
    public T[] ThirdOrderCurrents(T[] a, T[] b) =>
        perBranch(e => a[e] * (Third[e] * b[e] + Fourth[e] * T.Square(a[e]) / 6));

    /// <summary>
    /// Each branch's part in the coefficient of t⁵ of the relaxed potential. That is stationary in the inner nodes, so
    /// by Wigner's 2n + 1 rule it needs only a and b.
    /// </summary>
    public T[] FifthOrderEnergies(T[] a, T[] b) =>
        perBranch(e =>
        {
            T square = T.Square(a[e]);
            return a[e] * (square * (Fifth[e] * square / 120 + Fourth[e] * b[e] / 6) + 0.5 * Third[e] * T.Square(b[e]));
        });

    /// <summary>The same for t⁶, which needs c too.</summary>
    public T[] SixthOrderEnergies(T[] a, T[] b, T[] c)
    {
        var currents = ThirdOrderCurrents(a, b);
        return perBranch(e =>
        {
            T square = T.Square(a[e]);
            T steep = T.Square(square) * (Sixth[e] * square / 720 + Fifth[e] * b[e] / 24);
            T bent = T.Square(b[e]) * (0.25 * Fourth[e] * square + Third[e] * b[e] / 6);
            return steep + bent + 0.5 * currents[e] * c[e];
        });
    }

    /// <summary>8! times the leading part of that of t⁸.</summary>
    public T[] EighthDerivatives(T[] a) => perBranch(e => Eighth[e] * T.Square(T.Square(T.Square(a[e]))));

    /// <summary>
    /// The variance of the branches that make a mode's couplings, times how much faster than a junction's their
    /// derivatives grow.
    /// </summary>
    public T MeanVariance(T[] shape, T[] variances)
    {
        T change = 0;
        T whole = Maths.Tiny;
        for (int e = 0; e < shape.Length; e++)
        {
            T weight = T.Square(T.Square(shape[e]));
            change += weight * T.Sqrt(T.Square(Fifth[e]) + T.Square(Sixth[e])) * variances[e];
            whole += weight * Nonlinearity(e);
        }
        return change / whole;
    }

    /// <summary>The size of a branch's third and fourth derivatives; for a junction it is EJ at every phase.</summary>
    public T Nonlinearity(int branch) => T.Sqrt(T.Square(Third[branch]) + T.Square(Fourth[branch]));

    /// <summary>
    /// What other modes' zero-point motion does to each branch. With u the change of the branch's curvature, their
    /// zero-point energy changes by σ²/2 (u - c u²/4 + c² u³/8 - ...), and its slope shifts the equilibrium.
    /// </summary>
    /// <param name="variances">Each branch's σ².</param>
    /// <param name="compliances">Its c: the compliance of those of the modes that are fast enough to follow u.</param>
    /// <param name="respond">Gives the static shifts for some currents.</param>
    public Dressing<T> Dress(T[] variances, T[] compliances, Func<T[], T[]> respond)
    {
        var shifts = respond(perBranch(e => 0.5 * Third[e] * variances[e]));
        return new(
            Change(Third, (e, c) => Fourth[e] - 0.5 * c * T.Square(Third[e])),
            Change(Fourth, (e, c) =>
                Fifth[e] - 1.5 * c * Third[e] * Fourth[e] + 0.75 * T.Square(c * Third[e]) * Third[e]
            ),
            Change(Fifth, (e, c) =>
                Sixth[e]
                - c * (1.5 * T.Square(Fourth[e]) + 2 * Third[e] * Fifth[e])
                + 4.5 * T.Square(c * Third[e]) * Fourth[e]
            )
        );

        T[] Change(T[] next, Func<int, T, T> ofEnergy) =>
            perBranch(e => next[e] * shifts[e] + 0.5 * variances[e] * ofEnergy(e, compliances[e]));
    }
}
