namespace Fluxoid.Expansion;

/// <summary>
/// The lowest modes of a large circuit. With λ = 1/μ, K - λ C has as many negative pivots as there are modes below λ
/// and free directions, so bisection on that count finds each λ and can miss none. Inverse iteration then gives the
/// vector. Every step is one sparse factorisation, whose time grows as the length of a line.
/// </summary>
internal sealed class SparseModes(ModeLayout layout, SparsePattern pattern) : ModeBasis
{
    /// <summary>A bracket is narrowed to this share of λ, below the share at which two modes count as equal.</summary>
    private const double BracketShare = 1e-11;

    /// <summary>Solving is shifted off λ by this share, so that no pivot is exactly zero.</summary>
    private const double OffsetShare = 1e-10;

    /// <summary>Each pass leaves the offset's share of the distance to the next mode.</summary>
    private const int Passes = 4;

    /// <summary>
    /// Elimination without pivoting can fail, so a solution must meet its equation to this share of its terms.
    /// </summary>
    private const double ResidualShare = 1e-9;

    /// <summary>The first bracket grows by this factor, from 1 GHz, at most this many times.</summary>
    private const double Growth = 16;
    private const int MostGrowths = 40;

    /// <summary>A mode with more equals than this is not separated from them.</summary>
    private const int MostEqual = 50;

    private readonly int size = layout.Stiffness.Size;
    private readonly int[] ofStiffness = layout.Stiffness.Positions.Map(at => pattern.Entry(at.Row, at.Column));
    private readonly int[] ofCapacitance = layout.Capacitance.Positions.Map(at => pattern.Entry(at.Row, at.Column));
    private readonly double[] stiffness = new double[pattern.Entries];
    private readonly double[] capacitance = new double[pattern.Entries];
    private readonly Real[] shifted = new Real[pattern.Entries];

    /// <summary>Each λ that was tried at this point, with the number of modes below it.</summary>
    private readonly List<(double Square, int Below)> counts = [];
    private double[] outputs = [];

    public override bool TrySolve(double[] outputs)
    {
        this.outputs = outputs;
        layout.Stiffness.Scatter(outputs, ofStiffness, stiffness);
        layout.Capacitance.Scatter(outputs, ofCapacitance, capacitance);
        counts.Clear();
        counts.Add((0, 0));
        List<double> values = [];
        List<double[]> vectors = [];
        for (int mode = 0; mode < layout.Modes; mode++)
        {
            if (Bracket(mode) is not { } square || mode > layout.Wanted + MostEqual)
                return false;
            bool equalsLast = mode > 0 && Math.Abs(square * values[^1] - 1) <= SameShare;
            if (mode >= layout.Wanted && !equalsLast)
                break;
            if (VectorAt(square, vectors) is not { } vector)
                return false;
            vectors.Add(vector);
            values.Add(Dense.Dot(vector, Charges(vector)));
        }
        (Values, Vectors) = ([.. values], [.. vectors]);
        return true;
    }

    public override double[] Resolve(int mode, double[] rest)
    {
        List<double[]> own = [.. Vectors.Where((_, k) => AreEqual(k, mode))];
        double[] outside = [.. rest];
        foreach (var vector in own)
            Dense.AddScaled(outside, -Dense.Dot(vector, rest), Currents(vector));

        // C - μ K = -μ (K - λ C), and refinement takes the offset out again.
        double mu = Values[mode];
        var factored = Factor((1 + OffsetShare) / mu);
        var change = new double[size];
        for (int pass = 0; pass < Passes; pass++)
        {
            var left = Dense.Difference(outside, Miss(change, mu));
            Dense.AddScaled(change, -1 / mu, factored.Solve(left.AsReals()).AsDoubles());
            RemoveParts(change, own);
        }
        if (!IsRounding(Dense.Difference(outside, Miss(change, mu)), change, mu, Dense.Largest(rest)))
            Array.Fill(change, double.NaN);
        return change;
    }

    /// <summary>
    /// As if each branch were an oscillator of its nodes' own stiffnesses and capacitances: σ² = f / 2k.
    /// </summary>
    public override double[] UnseenVariances(int[] branches) =>
        branches.Map(branch =>
        {
            double compliance = 0;
            double elastance = 0;
            foreach (var (node, _) in layout.Coordinates.Row(branch))
            {
                compliance += 1 / stiffness[node];
                elastance += capacitance[node] > 0 ? 1 / capacitance[node] : 0;
            }
            return Math.Sqrt(compliance * elastance) / (2 * Math.Tau);
        });

    private double? Bracket(int mode)
    {
        for (int i = 0; !counts.Exists(count => count.Below > mode); i++)
        {
            if (i == MostGrowths)
                return null;
            CountBelow(Math.Max(Math.Tau * Math.Tau, Growth * counts.Max(count => count.Square)));
        }
        double high = counts.Where(count => count.Below > mode).Min(count => count.Square);
        double low = counts.Where(count => count.Below <= mode && count.Square < high).Max(count => count.Square);
        while (high - low > BracketShare * high)
        {
            double middle = low > 0 ? Math.Sqrt(low * high) : high / Growth;
            if (middle < Maths.Tiny)
                return null;
            (low, high) = CountBelow(middle) > mode ? (low, middle) : (middle, high);
        }
        return high;
    }

    private int CountBelow(double square)
    {
        var factored = Factor(square);
        int below = layout.Coordinates.Count - size;
        for (int i = 0; i < size; i++)
            below += factored.Pivot(i).Value < 0 ? 1 : 0;
        counts.Add((square, below));
        return below;
    }

    /// <summary>K - λ C, valid until the next is made.</summary>
    private SparseLdl<Real> Factor(double square)
    {
        Interruption.Poll();
        for (int i = 0; i < shifted.Length; i++)
            shifted[i] = stiffness[i] - square * capacitance[i];
        return new(pattern, shifted, (row, pivot) =>
            pivot.Value != 0 ? pivot : Maths.Epsilon * (stiffness[row] + square * capacitance[row])
        );
    }

    private double[]? VectorAt(double square, List<double[]> earlier)
    {
        var factored = Factor(square * (1 - OffsetShare));
        var random = new SeededRandom(earlier.Count);
        var vector = Arrays.Fill(size, _ => random.Signed());
        for (int pass = 0; pass < Passes; pass++)
        {
            vector = factored.Solve(Charges(vector).AsReals()).AsDoubles();
            RemoveParts(vector, earlier);
            Dense.Scale(vector, 1 / Math.Sqrt(Dense.Dot(vector, Currents(vector))));
        }
        return IsRounding(Miss(vector, 1 / square), vector, 1 / square, 0) ? vector : null;
    }

    private void RemoveParts(double[] vector, List<double[]> along)
    {
        var currents = Currents(vector);
        foreach (var other in along)
            Dense.AddScaled(vector, -Dense.Dot(other, currents), other);
    }

    /// <summary>(C - μ K) x.</summary>
    private double[] Miss(double[] x, double mu) => Dense.Moved(Charges(x), -mu, Currents(x));

    private bool IsRounding(double[] residual, double[] x, double mu, double otherTerms)
    {
        double terms = (Dense.Largest(capacitance) + mu * Dense.Largest(stiffness)) * Dense.Largest(x) + otherTerms;
        return Dense.Norm(residual) <= ResidualShare * terms * Math.Sqrt(size);
    }

    private double[] Charges(double[] x) => layout.Capacitance.Apply(outputs, Orders.None, x);

    private double[] Currents(double[] x) => layout.Stiffness.Apply(outputs, Orders.None, x);
}
