using System.Diagnostics;

namespace Fluxoid.Numerics;

/// <summary>
/// Minimises xᵀQx/2 + cᵀx within bounds that hold 0, for a small positive definite Q given by rows, by active sets:
/// take the Newton step in the free variables, hold one that meets its bound, and free one whose slope points inward.
/// </summary>
internal sealed class BoxQuadratic
{
    /// <summary>A slope below this share of its own terms is rounding error, and frees nothing.</summary>
    private const double SlopeNoise = 1e-14;

    private readonly double[] q;
    private readonly double[] c;
    private readonly double[] low;
    private readonly double[] high;
    private readonly double[] x;
    private readonly List<int> free;

    private BoxQuadratic(double[] q, double[] c, double[] low, double[] high)
    {
        Debug.Assert(
            low.All(bound => !(bound > 0)) && high.All(bound => !(bound < 0)),
            "The start, 0, is within bounds."
        );
        this.q = q;
        this.c = c;
        this.low = low;
        this.high = high;
        x = new double[c.Length];
        free = [.. Arrays.Where(c.Length, i => low[i] < 0 && high[i] > 0)];
    }

    public static double[] Minimise(double[] q, double[] c, double[] low, double[] high)
    {
        var problem = new BoxQuadratic(q, c, low, high);

        // Each variable changes sides only a few times, unless rounding makes the sets cycle.
        int mostChanges = 20 + 10 * c.Length;
        for (int change = 0; change < mostChanges; change++)
        {
            if (problem.NewtonStep() is not { } step)
                break;
            if (!problem.MoveUntilBlocked(step) && !problem.FreeOne())
                break;
        }
        return problem.x;
    }

    private double Slope(int i) => c[i] + Dense.Dot(x, q.AsSpan(i * x.Length));

    private double[]? NewtonStep()
    {
        var inverse = Dense.Matrix(free.Count, (i, j) => q[free[i] * x.Length + free[j]]);
        return Dense.TryInvert(inverse, free.Count) ? Dense.Times(inverse, [.. free.Select(i => -Slope(i))]) : null;
    }

    /// <summary>True if a bound cut the step short; that variable is then held.</summary>
    private bool MoveUntilBlocked(double[] step)
    {
        var bounds = Arrays.Fill(free.Count, i => step[i] > 0 ? high[free[i]] : low[free[i]]);
        double share = 1;
        int blocking = -1;
        for (int i = 0; i < free.Count; i++)
        {
            double room = (bounds[i] - x[free[i]]) / step[i];
            if (step[i] == 0 || !(room < share))
                continue;
            share = room;
            blocking = i;
        }
        for (int i = 0; i < free.Count; i++)
            x[free[i]] = i == blocking ? bounds[i] : x[free[i]] + share * step[i];
        if (blocking >= 0)
            free.RemoveAt(blocking);
        return blocking >= 0;
    }

    private bool FreeOne()
    {
        int[] held = Arrays.Where(x.Length, i => !free.Contains(i) && low[i] < high[i]);
        if (held.Length == 0)
            return false;
        int strongest = held.MaxBy(i => (InwardPull(i), i));
        if (!(InwardPull(strongest) > SlopeNoise * (1 + Math.Abs(c[strongest]))))
            return false;
        free.Add(strongest);
        return true;

        double InwardPull(int i) => x[i] == low[i] ? -Slope(i) : Slope(i);
    }
}
