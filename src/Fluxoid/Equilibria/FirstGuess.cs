namespace Fluxoid.Equilibria;

/// <summary>
/// A polynomial for a loop's free phase against its flux, for when only the flux varies. It is only a starting point,
/// but a good enough one that a single step of the solver finishes.
/// </summary>
internal static class FirstGuess
{
    private const int Nodes = 24;

    /// <summary>The guess as a term of the reduced flux in [0, π]; null if no polynomial comes close.</summary>
    public static Term? For(Term target, Func<double, double> solve)
    {
        // The curve is steepest at half flux, so the variable is the fourth root of the distance from just beyond it.
        var (series, beyond) = new[] { 0.6, 0.15, 0.03 }.Select(gap => (Series: Chebyshev(u => solve(Math.PI + gap - Math.Pow(Root(u, gap), 4))), gap))
            .MinBy(fit => Tail(fit.Series, 14));
        if (!(Tail(series, Nodes - 4) < 1e-3)) return null;
        int terms = Enumerable.Range(2, Nodes - 1).First(count => Tail(series, count) < 5e-7);
        Term variable = (Term.Sqrt(Term.Sqrt(Math.PI + beyond - target)) - Root(0, beyond)) / (Root(1, beyond) - Root(0, beyond));
        return Powers(series[..terms]).Reverse().Aggregate((Term)0, (sum, coefficient) => sum * variable + coefficient);

        static double Root(double u, double gap) => ((1 - u) * Math.Pow(gap, 0.25) + (1 + u) * Math.Pow(Math.PI + gap, 0.25)) / 2;
        static double Tail(double[] series, int from) => series.Skip(from).Sum(Math.Abs);
    }

    private static double[] Chebyshev(Func<double, double> f)
    {
        var values = Maths.Fill(Nodes, j => f(Math.Cos(Angle(j))));
        return Maths.Fill(Nodes, k => values.Select((value, j) => value * Math.Cos(k * Angle(j))).Sum() * (k == 0 ? 1 : 2) / Nodes);

        static double Angle(int j) => Math.PI * (j + 0.5) / Nodes;
    }

    /// <summary>A Chebyshev series' coefficients of 1, u, u², ..., from T(k+1) = 2u T(k) - T(k-1).</summary>
    private static double[] Powers(double[] series)
    {
        double[] sum = new double[series.Length], here = Maths.Fill(series.Length, i => i == 0 ? 1.0 : 0), before = Maths.Fill(series.Length, i => i == 1 ? 1.0 : 0);
        foreach (double coefficient in series)
        {
            Dense.AddScaled(sum, coefficient, here);
            (before, here) = (here, [.. before.Select((old, i) => (i == 0 ? 0 : 2 * here[i - 1]) - old)]);
        }
        return sum;
    }
}
