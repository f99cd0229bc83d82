using System.Collections.Concurrent;

namespace Fluxoid.Spectra;

/// <summary>
/// The points at which position is diagonal in n oscillator states (a discrete variable representation).
/// </summary>
internal sealed class HermiteGrid
{
    /// <summary>The dense eigenproblem on a grid this large takes seconds.</summary>
    public const int Largest = 1500;

    /// <summary>
    /// The cache is emptied when it would pass this: room for the two largest grids, or for all small ones.
    /// </summary>
    private const long CacheBytes = 128 << 20;

    /// <summary>The recurrence is rescaled by this whenever it passes it, far from overflow.</summary>
    private const double Rescale = 1e50;

    private static readonly ConcurrentDictionary<int, HermiteGrid> Cache = [];

    private HermiteGrid(int n)
    {
        Points = new SymmetricEigen(
            Dense.Matrix(n, (row, column) => column == row - 1 ? Math.Sqrt(row / 2.0) : 0),
            n
        ).Lowest(n);
        ToGrid = [.. Points.SelectMany(x => Normalised(Functions(x, n)))];
        ToStates = Dense.Matrix(n, (row, column) => ToGrid[column * n + row]);

        static double[] Normalised(double[] row)
        {
            Dense.Scale(row, 1 / Dense.Norm(row));
            return row;
        }
    }

    public double[] Points { get; }

    /// <summary>The orthogonal matrix, by rows, from states to points.</summary>
    public double[] ToGrid { get; }

    /// <summary>Its transpose.</summary>
    public double[] ToStates { get; }

    /// <summary>a†a + 1/2 on the points; lower triangle only.</summary>
    public double[] Oscillator => field ??= MakeOscillator();

    public static HermiteGrid Of(int n)
    {
        if (Cache.TryGetValue(n, out var known))
            return known;
        if (Cache.Keys.Append(n).Sum(size => 3L * sizeof(double) * size * size) > CacheBytes)
            Cache.Clear();
        return Cache.GetOrAdd(n, size => new(size));
    }

    /// <summary>
    /// The first n oscillator wavefunctions at x. The Gaussian is applied last, as it underflows where high states do
    /// not.
    /// </summary>
    public static double[] Functions(double x, int n)
    {
        var values = new double[n];
        double logScale = -x * x / 2 - Math.Log(Math.PI) / 4;
        double before = 0;
        double here = 1;
        for (int k = 0; k < n; k++)
        {
            values[k] = here * Math.Exp(logScale);
            (before, here) = (here, (Math.Sqrt(2) * x * here - Math.Sqrt(k) * before) / Math.Sqrt(k + 1));
            if (Math.Abs(here) <= Rescale)
                continue;
            before /= Rescale;
            here /= Rescale;
            logScale += Math.Log(Rescale);
        }
        return values;
    }

    private double[] MakeOscillator()
    {
        int n = Points.Length;
        var matrix = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            Interruption.Poll();
            var weighted = Arrays.Fill(n, k => (k + 0.5) * ToGrid[i * n + k]);
            for (int j = 0; j <= i; j++)
                matrix[i * n + j] = Dense.Dot(weighted, ToGrid.AsSpan(j * n));
        }
        return matrix;
    }
}
