namespace Fluxoid.Expansion;

/// <summary>
/// The lowest modes of a large circuit. With λ = 1/μ, K - λ C has as many negative pivots as there are modes below λ
/// and free directions, so bisection on that count finds each λ and can miss none. Inverse iteration then gives the
/// vectors, of close modes together. Every step is one sparse factorisation, whose time grows as the length of a line.
/// </summary>
internal sealed class SparseModes(ModeLayout layout, SparsePattern pattern) : ModeBasis
{
    /// <summary>
    /// A bracket is narrowed to this share of λ. Next to a double λ an early pivot vanishes too, and the count is right
    /// only to about the root of the rounding error.
    /// </summary>
    private const double BracketShare = 1e-8;

    /// <summary>Solving is shifted off λ by this share, so that such a pivot costs no more than seven digits.</summary>
    private const double OffsetShare = 1e-7;

    /// <summary>Modes within this share of each other are found together.</summary>
    private const double ClusterShare = 3e-6;

    /// <summary>Each pass leaves the offset's share of the distance to the next mode.</summary>
    private const int FewestPasses = 4;
    private const int MostPasses = 40;

    /// <summary>
    /// Elimination without pivoting can fail, so a solution must meet its equation to this share of its terms.
    /// </summary>
    private const double ResidualShare = 1e-9;

    /// <summary>The first bracket grows by this factor, from 1 GHz, at most this many times.</summary>
    private const double Growth = 16;
    private const int MostGrowths = 40;

    /// <summary>A mode with more close neighbours than this is not separated from them.</summary>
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
        List<double[]> vectors = [];
        while (vectors.Count < Math.Min(layout.Wanted, layout.Modes))
        {
            if (NextCluster(vectors) is not { } cluster)
                return false;
            vectors.AddRange(cluster);
        }
        Vectors = [.. vectors];
        Values = Vectors.Map(vector => Dense.Dot(vector, Charges(vector)));
        return true;
    }

    public override double[] Resolve(int mode, double[] rest)
    {
        List<double[]> known = [.. Vectors];
        double[] outside = [.. rest];
        foreach (var vector in known)
            Dense.AddScaled(outside, -Dense.Dot(vector, rest), Currents(vector));

        // C - μ K = -μ (K - λ C), and refinement takes the offset out again.
        double mu = Values[mode];
        var factored = Factor((1 - OffsetShare) / mu);
        var change = new double[size];
        for (int pass = 0; ; pass++)
        {
            var left = Dense.Difference(outside, Miss(change, mu));
            if (pass >= FewestPasses && IsRounding(left, change, mu, Dense.Largest(rest)))
                break;
            if (pass == MostPasses)
                return change.Map(_ => double.NaN);
            Dense.AddScaled(change, -1 / mu, factored.Solve(left.AsReals()).AsDoubles());
            RemoveParts(change, known);
        }
        foreach (int k in Arrays.Where(Vectors.Length, k => !AreEqual(k, mode)))
            Dense.AddScaled(change, Dense.Dot(Vectors[k], rest) / (Values[k] - mu), Vectors[k]);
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

    /// <summary>The next mode, with every one that a chain of close neighbours joins to it.</summary>
    private double[][]? NextCluster(List<double[]> earlier)
    {
        if (Bracket(earlier.Count) is not { } lowest)
            return null;
        int end = earlier.Count + 1;
        for (double highest = lowest; CountBelow(highest * (1 + ClusterShare)) is int below && below > end; end = below)
        {
            if (below > earlier.Count + MostEqual || Bracket(below - 1) is not { } next)
                return null;
            highest = next;
        }

        var factored = Factor(lowest * (1 - OffsetShare));
        var random = new SeededRandom(earlier.Count);
        var vectors = Arrays.Fill(end - earlier.Count, _ => Arrays.Fill(size, _ => random.Signed()));
        vectors = Separated(vectors.Map(x => Solve(Charges(x))), earlier);
        for (int pass = 1; pass < MostPasses; pass++)
        {
            // x - (K - σ C)⁻¹ (K - λ C) x is along (K - σ C)⁻¹ C x, and forgives an inexact solution.
            double[] values = vectors.Map(x => Dense.Dot(x, Charges(x)));
            var misses = Arrays.Fill(vectors.Length, k => Miss(vectors[k], values[k]));
            if (
                pass >= FewestPasses
                && misses.Index().All(miss => IsRounding(miss.Item, vectors[miss.Index], values[miss.Index], 0))
            )
                return vectors;
            vectors = Separated(
                Arrays.Fill(vectors.Length, k => Dense.Moved(vectors[k], 1 / values[k], Solve(misses[k]))),
                earlier
            );
        }
        return null;

        double[] Solve(double[] x) => factored.Solve(x.AsReals()).AsDoubles();
    }

    /// <summary>
    /// The best modes among some vectors' combinations, slowest first, with no part along earlier ones.
    /// </summary>
    private double[][] Separated(double[][] vectors, List<double[]> earlier)
    {
        List<double[]> done = [.. earlier];
        foreach (var vector in vectors)
        {
            RemoveParts(vector, done);
            Dense.Scale(vector, 1 / Math.Sqrt(Dense.Dot(vector, Currents(vector))));
            done.Add(vector);
        }
        if (vectors.Length == 1)
            return vectors;
        var charges = vectors.Map(Charges);
        var eigen = new SymmetricEigen(
            Dense.Matrix(vectors.Length, (i, j) => -Dense.Dot(vectors[i], charges[j])),
            vectors.Length
        );
        return eigen.Vectors(eigen.Lowest(vectors.Length)).Map(mix => Dense.Combination(vectors, mix));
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
