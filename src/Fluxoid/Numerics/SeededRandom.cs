namespace Fluxoid.Numerics;

/// <summary>
/// SplitMix64. Each (seed, stream) pair has its own sequence, so a sample's draws do not depend on who makes them.
/// </summary>
internal struct SeededRandom(long seed, long stream = 0)
{
    private ulong state = Mix(Mix((ulong)seed + Golden) ^ ((ulong)stream * 0xD1342543DE82EF95));
    private double spare = double.NaN;

    private const ulong Golden = 0x9E3779B97F4A7C15;

    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double Next() => (long)(Mix(state += Golden) >> 11) * (Maths.Epsilon / 2);

    /// <summary>Uniform on [-1, 1).</summary>
    public double Signed() => 2 * Next() - 1;

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        double x = spare;
        double y;
        double square;
        spare = double.NaN;
        if (!double.IsNaN(x))
            return x;
        do
        {
            (x, y) = (Signed(), Signed());
            square = x * x + y * y;
        } while (square is >= 1 or 0);
        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spare = y * scale;
        return x * scale;
    }

    /// <summary>Points of the unit cube with one in every slice of every axis.</summary>
    public double[][] LatinHypercube(int count, int dimensions)
    {
        var points = Arrays.Fill(count, _ => new double[dimensions]);
        for (int axis = 0; axis < dimensions; axis++)
        {
            for (int i = 0; i < count; i++)
            {
                int other = (int)(Next() * (i + 1));
                points[i][axis] = points[other][axis];
                points[other][axis] = (i + Next()) / count;
            }
        }
        return points;
    }
}
