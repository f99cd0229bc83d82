namespace Fluxoid.Numerics;

internal static class PowerSeries
{
    /// <summary>
    /// For y = c_1 x + c_2 x² + ..., the d_k of x = d_1 y + d_2 y² + ..., both from the first power on. The coefficient
    /// of yᵐ in Σ c_k x(y)ᵏ vanishes for m above 1, and holds d_m only as c_1 d_m.
    /// </summary>
    public static T[] Invert<T>(T[] c)
        where T : struct, IScalar<T>
    {
        // powers[k][m] is the coefficient of y^(m + 1) in x^(k + 1).
        var powers = Arrays.Fill(c.Length, _ => new T[c.Length]);
        T[] d = powers[0];
        d[0] = 1 / c[0];
        for (int m = 1; m < c.Length; m++)
        {
            T rest = 0;
            for (int k = 1; k <= m; k++)
            {
                for (int j = 0; j <= m - k; j++)
                    powers[k][m] += d[j] * powers[k - 1][m - 1 - j];
                rest += c[k] * powers[k][m];
            }
            d[m] = -rest * d[0];
        }
        return d;
    }
}
