namespace Fluxoid.Spectra;

/// <summary>The charge states inside an ellipsoid, listed so that state i and state Count - 1 - i are opposite.</summary>
internal sealed class ChargeBasis
{
    private readonly Dictionary<long, int> index = [];
    private readonly Dictionary<long, int[]> shifts = [];
    private readonly double[] spread;
    private readonly int dimensions;

    /// <summary>The ellipsoid is nᵀ spread⁻¹ n ≤ 1.</summary>
    public ChargeBasis(double[] spread, int dimensions)
    {
        (this.spread, this.dimensions) = (spread, dimensions);
        double[] metric = [.. spread];
        Dense.Invert(metric, dimensions);
        int[] reach = Maths.Fill(dimensions, a => (int)Math.Sqrt(spread[a * dimensions + a]));
        if (reach.Aggregate(1.0, (box, n) => box * (2 * n + 1)) > 5e7 || reach.Any(n => n > 10_000)) throw new NoAnswerException("the levels did not settle before the charge basis outgrew memory");
        var n = new double[dimensions];
        Visit(0);

        void Visit(int axis)
        {
            if (axis < dimensions)
            {
                for (n[axis] = -reach[axis]; n[axis] <= reach[axis]; n[axis]++) Visit(axis + 1);
                return;
            }
            double square = 0;
            for (int a = 0; a < dimensions; a++) square += n[a] * Dense.Dot(n, metric.AsSpan(a * dimensions));
            if (square > 1) return;
            index[Key(n)] = States.Count;
            States.Add([.. n]);
            Depths.Add(Math.Sqrt(square));
        }
    }

    public List<double[]> States { get; } = [];

    /// <summary>Each state's distance from the centre, with the surface at 1.</summary>
    public List<double> Depths { get; } = [];

    public int Count => States.Count;

    /// <summary>A larger basis that holds this one, and reaches at least one charge further on every axis.</summary>
    public ChargeBasis Grown(double factor) => dimensions == 0 ? this : new(Maths.Fill(spread.Length, i =>
        Math.Max(factor * factor * spread[i], i % (dimensions + 1) == 0 ? Math.Pow(Math.Floor(Math.Sqrt(spread[i])) + 1.2, 2) : double.NegativeInfinity)), dimensions);

    private static long Key(double[] n) => n.Aggregate(0L, (key, charge) => key * 65536 + (long)charge);

    public int IndexOf(double[] n) => index.GetValueOrDefault(Key(n), -1);

    /// <summary>For each state n, the place of n - m, or -1 outside the basis.</summary>
    public int[] Before(double[] m) => shifts.TryGetValue(Key(m), out var known) ? known
        : shifts[Key(m)] = [.. States.Select(n => index.GetValueOrDefault(Key(n) - Key(m), -1))];
}
