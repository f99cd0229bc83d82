using System.Collections.Concurrent;

namespace Fluxoid.Spectra;

/// <summary>The points at which position is diagonal in n oscillator states (a discrete variable representation).</summary>
internal sealed class HermiteGrid
{
    public const int Largest = 1500;

    private static readonly ConcurrentDictionary<int, HermiteGrid> Cache = [];

    private HermiteGrid(int n)
    {
        var position = new double[n * n];
        for (int k = 1; k < n; k++) position[k * n + k - 1] = Math.Sqrt(k / 2.0);
        Points = new SymmetricEigen(position, n).Lowest(n);
        ToGrid = [.. Points.SelectMany(x => Functions(x, n) is var row && Dense.Norm(row) is var norm ? row.Select(value => value / norm) : [])];
        ToStates = Maths.Fill(n * n, i => ToGrid[i % n * n + i / n]);
    }

    public double[] Points { get; }

    /// <summary>The orthogonal matrices, by rows, from states to points and back.</summary>
    public double[] ToGrid { get; }

    public double[] ToStates { get; }

    /// <summary>a†a + 1/2 on the points; lower triangle only.</summary>
    public double[] Oscillator => field ??= MakeOscillator();

    public static HermiteGrid Of(int n)
    {
        if (Cache.Count > 200) Cache.Clear();
        return Cache.GetOrAdd(n, size => new(size));
    }

    /// <summary>The first n oscillator wavefunctions at x. The Gaussian is applied last, as it underflows where high states do not.</summary>
    public static double[] Functions(double x, int n)
    {
        var values = new double[n];
        double logScale = -x * x / 2 - Math.Log(Math.PI) / 4, before = 0, here = 1;
        for (int k = 0; k < n; k++)
        {
            values[k] = here * Math.Exp(logScale);
            (before, here) = (here, (Math.Sqrt(2) * x * here - Math.Sqrt(k) * before) / Math.Sqrt(k + 1));
            if (Math.Abs(here) > 1e50) (before, here, logScale) = (before * 1e-50, here * 1e-50, logScale + 50 * Math.Log(10));
        }
        return values;
    }

    private double[] MakeOscillator()
    {
        int n = Points.Length;
        var matrix = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            var weighted = Maths.Fill(n, k => (k + 0.5) * ToGrid[i * n + k]);
            for (int j = 0; j <= i; j++) matrix[i * n + j] = Dense.Dot(weighted, ToGrid.AsSpan(j * n));
        }
        return matrix;
    }
}
