namespace Fluxoid.Equilibria;

/// <summary>
/// A polynomial for a loop's free phase against its flux, for when only the flux varies. It is only a starting point,
/// but a good enough one that a single step of the solver finishes. The curve is steepest at half flux, so the
/// variable is the fourth root of the distance from a point just beyond that.
/// </summary>
internal static class FirstGuess
{
    private const int Nodes = 24;

    /// <summary>
    /// How far beyond π that point may be. The one whose series falls fastest after a typical length is used.
    /// </summary>
    private static readonly double[] Gaps = [0.6, 0.15, 0.03];
    private const int TypicalLength = 14;

    /// <summary>If its last few terms are larger than this, the series has not converged and is no help.</summary>
    private const double UnconvergedTail = 1e-3;
    private const int LastTerms = 4;

    /// <summary>From an error this small, one of Halley's steps reaches rounding error.</summary>
    private const double GoodEnough = 5e-7;

    /// <summary>The guess as a term of the reduced flux in [0, π]; null if no polynomial comes close.</summary>
    public static Term? For(Term target, Func<double, double> solve)
    {
        var fits = Gaps.Select(gap =>
            (Gap: gap, Series: Chebyshev(u => solve(Math.PI + gap - Math.Pow(FourthRoot(u, gap), 4))))
        );
        var (beyond, series) = fits.MinBy(fit => Tail(fit.Series, TypicalLength));
        if (!(Tail(series, Nodes - LastTerms) < UnconvergedTail))
            return null;

        int length = Enumerable.Range(2, Nodes - 1).First(count => Tail(series, count) < GoodEnough);
        Term root = Term.Sqrt(Term.Sqrt(Math.PI + beyond - target));
        Term variable = (root - FourthRoot(0, beyond)) / (FourthRoot(1, beyond) - FourthRoot(0, beyond));
        return Enumerable
            .Reverse(Powers(series[..length]))
            .Aggregate((Term)0, (sum, coefficient) => sum * variable + coefficient);
    }

    /// <summary>The fourth root, as u runs from -1 at half flux to 1 at none.</summary>
    private static double FourthRoot(double u, double gap) =>
        ((1 - u) * Math.Sqrt(Math.Sqrt(gap)) + (1 + u) * Math.Sqrt(Math.Sqrt(Math.PI + gap))) / 2;

    private static double Tail(double[] series, int from) => series.Skip(from).Sum(Math.Abs);

    private static double[] Chebyshev(Func<double, double> f)
    {
        var values = Arrays.Fill(Nodes, j => f(Math.Cos(Angle(j))));
        return Arrays.Fill(Nodes, k =>
            values.Select((value, j) => value * Math.Cos(k * Angle(j))).Sum() * (k == 0 ? 1 : 2) / Nodes
        );

        static double Angle(int j) => Math.PI * (j + 0.5) / Nodes;
    }

    /// <summary>
    /// A Chebyshev series' coefficients of 1, u, u², ..., from T(k+1) = 2u T(k) - T(k-1), with T(-1) = u.
    /// </summary>
    private static double[] Powers(double[] series)
    {
        var sum = new double[series.Length];
        var here = Arrays.Unit(series.Length, 0);
        var before = Arrays.Unit(series.Length, 1);
        foreach (double coefficient in series)
        {
            Dense.AddScaled(sum, coefficient, here);
            double[] next = [.. before.Select((old, i) => (i == 0 ? 0 : 2 * here[i - 1]) - old)];
            before = here;
            here = next;
        }
        return sum;
    }
}
