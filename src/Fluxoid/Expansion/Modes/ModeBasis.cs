namespace Fluxoid.Expansion;

/// <summary>Solutions of C v = μ K v with vᵀ K v = 1, at one point after another.</summary>
internal abstract class ModeBasis
{
    /// <summary>
    /// Two μ are equal if they differ by less than these shares of their own size and of the largest.
    /// </summary>
    protected const double SameShare = 1e-10;
    private const double SameShareOfLargest = 1e-14;

    /// <summary>Each direction's μ, largest first.</summary>
    public double[] Values { get; protected set; } = [];
    public double[][] Vectors { get; protected set; } = [];

    /// <summary>False if K is not positive definite, or the solutions could not be found.</summary>
    public abstract bool TrySolve(double[] outputs);

    /// <summary>(C - μ K)⁻¹ outside a mode's own eigenspace.</summary>
    public abstract double[] Resolve(int mode, double[] rest);

    /// <summary>
    /// An estimate of the variance that the modes which were not solved for put on each of some branches.
    /// </summary>
    public virtual double[]? UnseenVariances(int[] branches) => null;

    public bool AreEqual(int a, int b) =>
        Math.Abs(Values[a] - Values[b]) <= SameShare * Values[b] + SameShareOfLargest * Values[0];

    public bool IsDegenerate(int mode) =>
        (mode > 0 && AreEqual(mode - 1, mode)) || (mode + 1 < Values.Length && AreEqual(mode + 1, mode));
}

/// <summary>Every direction of a circuit of up to about a thousand nodes.</summary>
internal sealed class DenseModes(ModeLayout layout) : ModeBasis
{
    private readonly int size = layout.Stiffness.Size;
    private readonly JacobiEigen? small =
        layout.Stiffness.Size <= JacobiEigen.Largest ? new(layout.Stiffness.Size) : null;

    public override bool TrySolve(double[] outputs)
    {
        if (!(small is null ? TrySolveLarge(outputs) : TrySolveSmall(outputs, small)))
            return false;
        Values.AsSpan(layout.Modes).Clear();
        return true;
    }

    public override double[] Resolve(int mode, double[] rest)
    {
        var change = new double[rest.Length];
        for (int k = 0; k < Values.Length; k++)
        {
            if (!AreEqual(k, mode))
                Dense.AddScaled(change, Dense.Dot(Vectors[k], rest) / (Values[k] - Values[mode]), Vectors[k]);
        }
        return change;
    }

    private bool TrySolveSmall(double[] outputs, JacobiEigen eigen)
    {
        layout.Capacitance.Fill(outputs, eigen.A);
        layout.Stiffness.Fill(outputs, eigen.B);
        (Values, Vectors) = (eigen.Values, eigen.Vectors);
        return eigen.TrySolve();
    }

    private bool TrySolveLarge(double[] outputs)
    {
        var negated = layout.Capacitance.Fill(outputs, new double[size * size]);
        Dense.Scale(negated, -1);
        var stiffness = layout.Stiffness.Fill(outputs, new double[size * size]);
        (Values, Vectors) = SymmetricEigen.Generalised(negated, stiffness, size, size);
        Dense.Scale(Values, -1);
        return Values.Length == size;
    }
}
