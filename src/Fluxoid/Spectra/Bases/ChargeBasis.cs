namespace Fluxoid.Spectra;

/// <summary>
/// The charge states inside an ellipsoid, listed so that state i and state Count - 1 - i are opposite.
/// </summary>
internal sealed class ChargeBasis
{
    /// <summary>The most states in the ellipsoid's box, all of which are visited: about a second's work.</summary>
    private const double LargestBox = 5e7;

    /// <summary>A state's key holds each charge in one digit, of up to this many bits.</summary>
    private const int MostKeyBits = 16;

    /// <summary>
    /// A grown axis passes the next whole charge by this much, so that states off the axis come in too.
    /// </summary>
    private const double Overshoot = 0.2;

    private readonly Dictionary<long, int> index = [];
    private readonly Dictionary<long, int[]> shifts = [];
    private readonly double[] spread;
    private readonly double[] metric;
    private readonly int[] reach;

    /// <summary>The ellipsoid is nᵀ spread⁻¹ n ≤ 1.</summary>
    public ChargeBasis(double[] spread, int dimensions)
    {
        this.spread = spread;
        metric = Oscillators.Inverse(spread, dimensions);
        reach = Arrays.Fill(dimensions, a => (int)Math.Sqrt(spread[a * dimensions + a]));
        if (
            reach.Aggregate(1.0, (box, n) => box * (2.0 * n + 1)) > LargestBox
            || reach.Any(n => n > LargestCharge(dimensions))
        )
            throw new NoAnswerException("the levels did not settle before the charge basis outgrew memory");
        Visit(new double[dimensions], 0);
    }

    public List<double[]> States { get; } = [];

    /// <summary>Each state's distance from the centre, with the surface at 1.</summary>
    public List<double> Depths { get; } = [];

    public int Count => States.Count;

    /// <summary>A larger basis that holds this one, and reaches at least one charge further on every axis.</summary>
    public ChargeBasis Grown(double factor)
    {
        if (reach.Length == 0)
            return this;
        var grown = spread.Map(entry => factor * factor * entry);
        for (int a = 0; a < reach.Length; a++)
            grown[a * reach.Length + a] = Math.Max(grown[a * reach.Length + a], Maths.Square(reach[a] + 1 + Overshoot));
        return new(grown, reach.Length);
    }

    public int IndexOf(double[] n) => index.GetValueOrDefault(Key(n), -1);

    /// <summary>For each state n, the place of n - m, or -1 outside the basis.</summary>
    public int[] Before(double[] m)
    {
        long step = Key(m);
        if (!shifts.ContainsKey(step))
            shifts[step] = [.. States.Select(n => index.GetValueOrDefault(Key(n) - step, -1))];
        return shifts[step];
    }

    private static int KeyBits(int dimensions) => Math.Min(MostKeyBits, 64 / dimensions);

    /// <summary>The rest of a digit is room for the harmonics' steps.</summary>
    private static int LargestCharge(int dimensions) => (1 << KeyBits(dimensions)) / 6;

    private static long Key(double[] n)
    {
        long key = 0;
        foreach (double charge in n)
            key = (key << KeyBits(n.Length)) + (long)charge;
        return key;
    }

    private void Visit(double[] n, int axis)
    {
        if (axis < n.Length)
        {
            Interruption.Poll();
            for (n[axis] = -reach[axis]; n[axis] <= reach[axis]; n[axis]++)
                Visit(n, axis + 1);
            return;
        }

        double square = 0;
        for (int a = 0; a < n.Length; a++)
            square += n[a] * Dense.Dot(n, metric.AsSpan(a * n.Length));
        if (square > 1)
            return;
        index[Key(n)] = States.Count;
        States.Add([.. n]);
        Depths.Add(Math.Sqrt(square));
    }
}
