namespace Fluxoid.Numerics;

internal static class BoxQuadratic
{
    /// <summary>Minimises xᵀQx/2 + cᵀx within bounds that hold 0, for a small positive definite Q given by rows, by active sets.</summary>
    public static double[] Minimise(double[] q, double[] c, double[] low, double[] high)
    {
        int n = c.Length;
        var x = new double[n];
        var free = Enumerable.Range(0, n).Where(i => low[i] < 0 && high[i] > 0).ToList();
        for (int iteration = 0; iteration < 20 + 10 * n; iteration++)
        {
            int m = free.Count, blocking = -1;
            double[] inverse = Maths.Fill(m * m, i => q[free[i / m] * n + free[i % m]]), slope = Maths.Fill(m, i => Slope(free[i]));
            if (!Dense.Invert(inverse, m)) break;
            var step = Maths.Fill(m, i => -Dense.Dot(slope, inverse.AsSpan(i * m)));
            double share = 1;
            for (int i = 0; i < m; i++)
            {
                double room = ((step[i] > 0 ? high[free[i]] : low[free[i]]) - x[free[i]]) / step[i];
                if (step[i] != 0 && room < share) (share, blocking) = (room, i);
            }
            for (int i = 0; i < m; i++) x[free[i]] = i == blocking ? (step[i] > 0 ? high[free[i]] : low[free[i]]) : x[free[i]] + share * step[i];
            if (blocking >= 0)
            {
                free.RemoveAt(blocking);
                continue;
            }
            var (pull, released) = Enumerable.Range(0, n).Where(i => !free.Contains(i) && low[i] < high[i]).Select(i => (x[i] == low[i] ? -Slope(i) : Slope(i), i)).DefaultIfEmpty().Max();
            if (!(pull > 1e-14 * (1 + Math.Abs(c[released])))) break;
            free.Add(released);
        }
        return x;

        double Slope(int i) => c[i] + Dense.Dot(x, q.AsSpan(i * n));
    }
}
