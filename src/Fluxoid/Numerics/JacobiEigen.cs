namespace Fluxoid.Numerics;

/// <summary>
/// All solutions of A v = λ B v with vᵀ B v = 1 for very small matrices, allocating nothing. The unit vectors are made
/// orthonormal under B, and pairs of them are then rotated until A is diagonal between them.
/// </summary>
internal sealed class JacobiEigen(int size)
{
    /// <summary>Beyond this size Householder's reduction is faster.</summary>
    public const int Largest = 8;

    /// <summary>Each sweep squares what is left off the diagonal, so about five are needed.</summary>
    private const int MostSweeps = 30;

    /// <summary>Full matrices by rows, for the caller to fill. Solving overwrites them.</summary>
    public double[] A { get; } = new double[size * size];
    public double[] B { get; } = new double[size * size];

    /// <summary>Largest first.</summary>
    public double[] Values { get; } = new double[size];
    public double[][] Vectors { get; } = Arrays.Fill(size, _ => new double[size]);

    /// <summary>False if B is not positive definite, or the rotations do not settle.</summary>
    public bool TrySolve()
    {
        if (!TryOrthonormalise())
            return false;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            bool rotated = false;
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                    rotated |= TryRotate(p, q);
            }
            if (rotated)
                continue;
            Sort();
            return true;
        }
        return false;
    }

    /// <summary>Gaussian elimination on B, with each step made on the vectors and on both sides of A too.</summary>
    private bool TryOrthonormalise()
    {
        for (int i = 0; i < size; i++)
        {
            Array.Clear(Vectors[i]);
            Vectors[i][i] = 1;
        }
        for (int p = 0; p < size; p++)
        {
            if (!(B[p * size + p] > 0))
                return false;
            double scale = 1 / Math.Sqrt(B[p * size + p]);
            Combine(p, scale, p, 0);
            for (int q = p + 1; q < size; q++)
            {
                double overlap = B[p * size + q] * scale;
                Combine(q, 1, p, -overlap);
                for (int r = q; r < size; r++)
                    B[q * size + r] -= overlap * (B[p * size + r] * scale);
            }
        }
        return true;
    }

    /// <summary>Replaces vector p by a times itself plus b times vector q.</summary>
    private void Combine(int p, double a, int q, double b)
    {
        double[] matrix = A;
        double[] own = Vectors[p];
        double[] other = Vectors[q];
        for (int i = 0; i < size; i++)
        {
            own[i] = a * own[i] + b * other[i];
            matrix[p * size + i] = a * matrix[p * size + i] + b * matrix[q * size + i];
        }
        for (int i = 0; i < size; i++)
            matrix[i * size + p] = a * matrix[i * size + p] + b * matrix[i * size + q];
    }

    /// <summary>False if the pair's entry is already lost in the rounding of their diagonal.</summary>
    private bool TryRotate(int p, int q)
    {
        double[] matrix = A;
        double link = matrix[p * size + q];
        double first = matrix[p * size + p];
        double second = matrix[q * size + q];
        if (Math.Abs(link) <= 0.5 * Maths.Epsilon * Math.Min(Math.Abs(first), Math.Abs(second)) + Maths.Tiny)
            return false;

        double half = 0.5 * (second - first);
        double tan = link / (half + Math.CopySign(Math.Sqrt(half * half + link * link), half));
        double cos = 1 / Math.Sqrt(1 + tan * tan);
        double sin = tan * cos;
        double[] u = Vectors[p];
        double[] v = Vectors[q];
        for (int i = 0; i < size; i++)
        {
            (u[i], v[i]) = (cos * u[i] - sin * v[i], sin * u[i] + cos * v[i]);
            double x = matrix[p * size + i];
            double y = matrix[q * size + i];
            if (i == p || i == q)
                continue;
            matrix[p * size + i] = matrix[i * size + p] = cos * x - sin * y;
            matrix[q * size + i] = matrix[i * size + q] = sin * x + cos * y;
        }
        matrix[p * size + p] = first - tan * link;
        matrix[q * size + q] = second + tan * link;
        matrix[p * size + q] = matrix[q * size + p] = 0;
        return true;
    }

    private void Sort()
    {
        for (int i = 0; i < size; i++)
        {
            Values[i] = A[i * size + i];
            for (int j = i; j > 0 && Values[j] > Values[j - 1]; j--)
            {
                (Values[j], Values[j - 1]) = (Values[j - 1], Values[j]);
                (Vectors[j], Vectors[j - 1]) = (Vectors[j - 1], Vectors[j]);
            }
        }
    }
}
