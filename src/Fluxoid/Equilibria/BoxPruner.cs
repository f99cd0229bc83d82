using System.Runtime.CompilerServices;

namespace Fluxoid.Equilibria;

/// <summary>The rigorous tests on a box. Each only ever removes points that are not wanted equilibria.</summary>
internal sealed class BoxPruner(ArmEquations equations)
{
    private readonly Arm[] arms = equations.Arms;
    private readonly int n = equations.Arms.Length;
    private readonly Interval[] terms = new Interval[equations.Arms.Length], after = new Interval[equations.Arms.Length + 1];
    private readonly Interval[] hessian = new Interval[equations.FreeNodes * equations.FreeNodes];
    private readonly double[] middle = new double[equations.Arms.Length * equations.Arms.Length], spread = new double[equations.Arms.Length];
    private readonly double[] residual = new double[equations.Arms.Length], row = new double[equations.Arms.Length], radius = new double[equations.Arms.Length];
    private readonly double[] inverse = new double[equations.Arms.Length * equations.Arms.Length];

    // What LeastIndex leaves for KeepStable: each arm's greatest stiffness, and the inverse of the Hessian of those.
    private readonly double[] stiffest = new double[equations.Arms.Length], compliance = new double[equations.FreeNodes * equations.FreeNodes];
    private readonly double[] trial = new double[equations.FreeNodes + 1];
    private bool mayNarrow;

    /// <summary>The cost of the tests so far, in units of roughly a nanosecond, the same on every machine.</summary>
    public double Work { get; private set; }

    // At a node every weight is 1 or -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Value(in Share share, Interval phase, Interval current) =>
        share.Turns == 0 ? (share.Weight.Magnitude == 1 && share.Weight.Width == 0 ? (share.Weight.Low > 0 ? current : -current) : share.Weight * current)
        : share.Weight.Magnitude == 0 ? (share.Turns > 0 ? phase : -phase)
        : (share.Turns > 0 ? phase : -phase) + share.Weight * current;

    /// <summary>The whole numbers of turns that a loop's sum can be.</summary>
    private static Interval Turns(Interval sum) =>
        new Interval(sum.Low * (1 / Math.Tau), sum.High * (1 / Math.Tau)).Widen(Maths.Epsilon * sum.Magnitude) is var turns ? new(Math.Ceiling(turns.Low), Math.Floor(turns.High)) : default;

    /// <summary>Solves each equation for each of its arms in turn. False if the box is empty.</summary>
    public bool Propagate(Box box)
    {
        foreach (var (shares, constant, isLoop) in equations.All)
        {
            Work += 60 * shares.Length;
            after[shares.Length] = constant;
            for (int i = shares.Length - 1; i >= 0; i--)
            {
                ref readonly var over = ref box.Over(shares[i].Arm);
                after[i] = after[i + 1] + (terms[i] = Value(shares[i], over.Phase, over.Current));
            }
            Interval turns = isLoop ? Turns(after[0]) : 0;
            if (isLoop ? turns.IsEmpty : !after[0].HasZero) return false;
            Interval left = isLoop ? turns * Interval.Tau : 0;
            for (int i = 0; i < shares.Length; left -= terms[i++])
            {
                var allowed = terms[i].Intersect(left - after[i + 1]);
                if (allowed.Width < 0.93 * terms[i].Width && !Narrow(box, shares[i], allowed)) return false;
            }
        }
        return true;
    }

    private bool Narrow(Box box, in Share share, Interval allowed)
    {
        int a = share.Arm;
        Interval range = box[a], narrowed;
        Work += 150 * arms[a].Size;
        if (allowed.IsEmpty) return false;
        if (share.Turns == 0 && arms[a].Shape.Law.IsSinusoidal) narrowed = range.WhereSineIs(allowed / (share.Weight * arms[a].Shape.Critical));
        else
        {
            ref readonly var over = ref box.Over(a);
            var slope = Value(share, over.Slope, over.Curvature);
            if (slope.HasZero) return true;
            ref readonly var centre = ref box.Centre(a);
            narrowed = range.Intersect(range.Middle + (allowed - Value(share, centre.Phase, centre.Current)) / slope);
        }
        if (narrowed.Width < 0.95 * range.Width) box[a] = narrowed;
        return !narrowed.IsEmpty;
    }

    public double LeastEnergy(Box box)
    {
        Interval sum = 0;
        for (int a = 0; a < n; a++) sum += box.Over(a).Energy.Low;
        return sum.Low;
    }

    /// <summary>
    /// A lower bound on the index anywhere in the box. Raising any element's curvature cannot add a downhill direction,
    /// so this counts the negative pivots of the network with every curvature at its greatest.
    /// </summary>
    public int LeastIndex(Box box, bool forMinima)
    {
        int size = equations.FreeNodes, index = 0;
        Array.Clear(hessian);
        foreach (var (i, j, value) in equations.LinearHessian) hessian[i * size + j] += value;
        bool convex = true, bounded = true;
        mayNarrow = false;
        for (int a = 0; a < n; a++)
        {
            ref readonly var over = ref box.Over(a);
            int flips = box.Sectors[a].Total;
            double curvature = over.Curvature.High;
            Interval slope = 1 + curvature * (Interval)over.Compliance.Low, stiffness = curvature / slope;
            bounded &= !slope.HasZero;
            index += slope.HasZero ? Math.Max(0, flips - 1) : Arm.Index(flips, curvature, slope.Low);
            convex &= stiffness.Low > 0;
            stiffest[a] = stiffness.High;
            int from = equations.NodeIndex[arms[a].Chain.From], to = equations.NodeIndex[arms[a].Chain.To];
            if (from == to) continue;
            if (from >= 0) hessian[from * size + from] += stiffness;
            if (to >= 0) hessian[to * size + to] += stiffness;
            if (from >= 0 && to >= 0) hessian[Math.Max(from, to) * size + Math.Min(from, to)] -= stiffness;
        }
        Work += 30 * n;
        if (!bounded) return index;
        Work += size * size * size;
        if ((mayNarrow = forMinima && index == 0 && InvertPositive(size)) || convex) return index;
        for (int k = 0; k < size && !hessian[k * size + k].HasZero; k++)
        {
            if (hessian[k * size + k].High < 0) index++;
            var reciprocal = 1 / hessian[k * size + k];
            for (int i = k + 1; i < size; i++)
            {
                if (hessian[i * size + k] == 0.0) continue;
                var factor = hessian[i * size + k] * reciprocal;
                for (int j = k + 1; j <= i; j++)
                    if (hessian[j * size + k] != 0.0) hessian[i * size + j] -= factor * hessian[j * size + k];
            }
        }
        return index;
    }

    /// <summary>Inverts the Hessian in plain doubles. False unless it is positive definite, when the intervals have nothing to count.</summary>
    private bool InvertPositive(int size)
    {
        for (int i = 0; i < size; i++)
            for (int j = 0; j <= i; j++) compliance[i * size + j] = compliance[j * size + i] = hessian[i * size + j].Middle;
        return Dense.Invert(compliance, size, positive: true);
    }

    /// <summary>
    /// For minima, straight after <see cref="LeastIndex"/>: no move v of the nodes may lower the energy, so an arm cannot curve
    /// down by more than the others, at their stiffest, resist that move. Any v gives a true bound, and the response to a force
    /// across the arm gives the best. False if the box is empty.
    /// </summary>
    public bool KeepStable(Box box)
    {
        int size = equations.FreeNodes;
        if (!mayNarrow) return true;
        Work += 4 * n * (n + size);
        for (int a = 0; a < n; a++)
        {
            int from = equations.NodeIndex[arms[a].Chain.From], to = equations.NodeIndex[arms[a].Chain.To];
            if (from == to || box.Over(a).Curvature.Low > 0 || !arms[a].IsSinusoidal || box.Sectors[a].Total > 0) continue;
            for (int i = 0; i < size; i++) trial[i + 1] = (from < 0 ? 0 : compliance[from * size + i]) - (to < 0 ? 0 : compliance[to * size + i]);
            double others = 0, sizes = 0, own = 0;
            foreach (var (i, j, value) in equations.LinearHessian) Resist(((i == j ? 1 : 2) * trial[i + 1] * trial[j + 1] * value).High);
            for (int b = 0; b < n; b++)
            {
                double across = trial[equations.NodeIndex[arms[b].Chain.From] + 1] - trial[equations.NodeIndex[arms[b].Chain.To] + 1];
                if (b == a) own = across * across;
                else Resist(stiffest[b] * across * across);
            }

            // The margin is far above the rounding of these sums. The arm's stiffness is k / (1 + k Z) for a free curvature k.
            double least = -(others + 1e-9 * sizes) / own;
            Interval softening = 1 - least * (Interval)box.Over(a).Compliance.Low;
            double cosine = (least / softening / arms[a].Shape.Critical).Low;
            if (!(softening.Low > 0 && cosine > -1)) continue;
            var narrowed = box[a].Intersect((box[a] + 0.5 * Interval.Pi).WhereSineIs(new(cosine, 1)) - 0.5 * Interval.Pi);
            if (narrowed.IsEmpty) return false;
            if (narrowed.Width < 0.98 * box[a].Width) box[a] = narrowed;

            void Resist(double energy) => (others, sizes) = (others + energy, sizes + Math.Abs(energy));
        }
        return true;
    }

    /// <summary>
    /// Krawczyk's image K = m - C F(m) + (I - C J)(X - m), with C near J⁻¹. It holds every root in the box, and if it
    /// lies strictly inside there is exactly one. Null unless each loop's number of turns is settled. The products are
    /// in midpoint-radius form, with the rounding of an n-term sum bounded by (n + 4) ε times its terms' sizes.
    /// </summary>
    public Interval[]? Image(Box box)
    {
        double rounding = (n + 4) * Maths.Epsilon;
        Array.Clear(middle);
        for (int a = 0; a < n; a++) radius[a] = box[a].Radius;
        for (int e = 0; e < n; e++)
        {
            var (shares, constant, isLoop) = equations.Square[e];
            Interval range = constant, centre = constant;
            double error = 0;
            foreach (ref readonly var share in shares.AsSpan())
            {
                ref readonly ArmPoint<Interval> over = ref box.Over(share.Arm), at = ref box.Centre(share.Arm);
                var slope = Value(share, over.Slope, over.Curvature);
                (range, centre) = (range + Value(share, over.Phase, over.Current), centre + Value(share, at.Phase, at.Current));
                middle[e * n + share.Arm] = slope.Middle;
                error += (slope.Radius + rounding * slope.Magnitude) * radius[share.Arm];
            }
            if (isLoop && Turns(range).Width != 0) return null;
            if (isLoop) centre -= Turns(range) * Interval.Tau;
            (residual[e], spread[e]) = (centre.Middle, error + centre.Radius + rounding * centre.Magnitude);
        }
        Work += 300 * n + 8 * n * n + 0.3 * n * n * n;
        middle.CopyTo(inverse, 0);
        if (!Dense.Invert(inverse, n)) return null;
        var image = new Interval[n];
        for (int a = 0; a < n; a++)
        {
            var c = inverse.AsSpan(a * n, n);
            Array.Clear(row);
            double reach = 0;
            for (int e = 0; e < n; e++)
            {
                foreach (ref readonly var share in equations.Square[e].Shares.AsSpan()) row[share.Arm] -= c[e] * middle[e * n + share.Arm];
                reach += Math.Abs(c[e]) * spread[e];
            }
            row[a] += 1;
            for (int j = 0; j < n; j++) reach += Math.Abs(row[j]) * radius[j];
            if (!double.IsFinite(reach)) return null;
            image[a] = ((Interval)box[a].Middle - Dense.Dot(c, residual)).Widen(reach * (1 + 4 * rounding));
        }
        return image;
    }
}
