using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fluxoid.Numerics;

/// <summary>
/// Vector and row-major matrix kernels for the inner loops, where a general library's overhead would dominate.
/// </summary>
internal static class Dense
{
    /// <summary>Work space for up to this many rows, a few kilobytes, is taken from the stack.</summary>
    public const int LargestOnStack = 256;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double x = ref MemoryMarshal.GetReference(a);
        ref double y = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector<double> even = default;
        Vector<double> odd = default;
        nuint i = 0;
        nuint width = (nuint)Vector<double>.Count;
        nuint length = (nuint)a.Length;
        for (; i + 2 * width <= length; i += 2 * width)
        {
            even = Vector.FusedMultiplyAdd(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), even);
            odd = Vector.FusedMultiplyAdd(
                Vector.LoadUnsafe(ref x, i + width),
                Vector.LoadUnsafe(ref y, i + width),
                odd
            );
        }
        double sum = Vector.Sum(even + odd);
        for (; i < length; i++)
            sum += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>y += factor x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double y = ref MemoryMarshal.GetReference(target);
        ref double x = ref MemoryMarshal.GetReference(source[..target.Length]);
        nuint i = 0;
        nuint width = (nuint)Vector<double>.Count;
        nuint length = (nuint)target.Length;
        var scale = new Vector<double>(factor);
        for (; i + width <= length; i += width)
            Vector
                .FusedMultiplyAdd(scale, Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i))
                .StoreUnsafe(ref y, i);
        for (; i < length; i++)
            Unsafe.Add(ref y, i) += factor * Unsafe.Add(ref x, i);
    }

    /// <summary>y += factor |x|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSizes(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var words = MemoryMarshal.Cast<double, Vector<double>>(target);
        var others = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int i = 0; i < words.Length; i++)
            words[i] += factor * Vector.Abs(others[i]);
        for (int i = words.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += factor * Math.Abs(source[i]);
    }

    /// <summary>y += a u + b v, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(
        Span<double> target,
        double a,
        ReadOnlySpan<double> first,
        double b,
        ReadOnlySpan<double> second
    )
    {
        ref double y = ref MemoryMarshal.GetReference(target);
        ref double u = ref MemoryMarshal.GetReference(first[..target.Length]);
        ref double v = ref MemoryMarshal.GetReference(second[..target.Length]);
        nuint i = 0;
        nuint width = (nuint)Vector<double>.Count;
        nuint length = (nuint)target.Length;
        Vector<double> wideA = new(a);
        Vector<double> wideB = new(b);
        for (; i + width <= length; i += width)
        {
            Vector
                .FusedMultiplyAdd(
                    wideB,
                    Vector.LoadUnsafe(ref v, i),
                    Vector.FusedMultiplyAdd(wideA, Vector.LoadUnsafe(ref u, i), Vector.LoadUnsafe(ref y, i))
                )
                .StoreUnsafe(ref y, i);
        }
        for (; i < length; i++)
            Unsafe.Add(ref y, i) += a * Unsafe.Add(ref u, i) + b * Unsafe.Add(ref v, i);
    }

    /// <summary>
    /// C = A B, for A of rows × inner and B of inner × columns, in tiles that stay in registers. Edge tiles overlap
    /// their neighbours.
    /// </summary>
    public static unsafe void Multiply(
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        Span<double> product,
        int rows,
        int inner,
        int columns
    )
    {
        int width = Vector<double>.Count;
        if (rows < 4 || columns < width)
        {
            product[..(rows * columns)].Clear();
            for (int i = 0; i < rows * inner; i++)
                AddScaled(product.Slice(i / inner * columns, columns), left[i], right[(i % inner * columns)..]);
            return;
        }
        fixed (
            double* a = left[..(rows * inner)],
                b = right[..(inner * columns)],
                c = product[..(rows * columns)]
        )
        {
            for (int column = 0; column < columns; column += 2 * width)
            {
                int j = Math.Min(column, columns - width);
                int next = Math.Min(column + width, columns - width) - j;
                for (int row = 0; row < rows; row += 4)
                {
                    int i = Math.Min(row, rows - 4);
                    Vector<double> s0 = default;
                    Vector<double> s1 = s0;
                    Vector<double> s2 = s0;
                    Vector<double> s3 = s0;
                    Vector<double> t0 = s0;
                    Vector<double> t1 = s0;
                    Vector<double> t2 = s0;
                    Vector<double> t3 = s0;
                    for (double* x = a + (nint)i * inner, end = x + inner, y = b + j; x < end; x++, y += columns)
                    {
                        Vector<double> first = Vector.Load(y);
                        Vector<double> second = Vector.Load(y + next);
                        Vector<double> x0 = new(x[0]);
                        Vector<double> x1 = new(x[inner]);
                        Vector<double> x2 = new(x[2 * inner]);
                        Vector<double> x3 = new(x[3 * inner]);
                        (s0, t0) = (Vector.FusedMultiplyAdd(x0, first, s0), Vector.FusedMultiplyAdd(x0, second, t0));
                        (s1, t1) = (Vector.FusedMultiplyAdd(x1, first, s1), Vector.FusedMultiplyAdd(x1, second, t1));
                        (s2, t2) = (Vector.FusedMultiplyAdd(x2, first, s2), Vector.FusedMultiplyAdd(x2, second, t2));
                        (s3, t3) = (Vector.FusedMultiplyAdd(x3, first, s3), Vector.FusedMultiplyAdd(x3, second, t3));
                    }
                    double* z = c + (nint)i * columns + j;
                    s0.Store(z);
                    t0.Store(z + next);
                    s1.Store(z + columns);
                    t1.Store(z + columns + next);
                    s2.Store(z + 2 * columns);
                    t2.Store(z + 2 * columns + next);
                    s3.Store(z + 3 * columns);
                    t3.Store(z + 3 * columns + next);
                }
            }
        }
    }

    public static void Scale(Span<double> a, double factor)
    {
        var words = MemoryMarshal.Cast<double, Vector<double>>(a);
        foreach (ref var word in words)
            word *= factor;
        foreach (ref double value in a[(words.Length * Vector<double>.Count)..])
            value *= factor;
    }

    public static double Largest(ReadOnlySpan<double> a)
    {
        double largest = 0;
        foreach (double value in a)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>A square matrix by rows.</summary>
    public static double[] Matrix(int size, Func<int, int, double> entry) =>
        Arrays.Fill(size * size, at => entry(at / size, at % size));

    public static double[] Identity(int size) => Matrix(size, (row, column) => row == column ? 1 : 0);

    /// <summary>A x, for a square A.</summary>
    public static double[] Times(double[] matrix, double[] x) =>
        Arrays.Fill(x.Length, row => Dot(x, matrix.AsSpan(row * x.Length)));

    /// <summary>leftᵀ A right.</summary>
    public static double Form(double[] matrix, double[] left, double[] right) => Dot(left, Times(matrix, right));

    /// <summary>x + distance × direction, as a new vector.</summary>
    public static double[] Moved(double[] x, double distance, double[] direction)
    {
        double[] moved = [.. x];
        AddScaled(moved, distance, direction);
        return moved;
    }

    /// <summary>Takes from x its parts along some orthonormal vectors, and returns it.</summary>
    public static double[] ProjectOut(double[] x, IReadOnlyList<double[]> vectors)
    {
        for (int i = 0; i < vectors.Count; i++)
            AddScaled(x, -Dot(vectors[i], x), vectors[i]);
        return x;
    }

    /// <summary>Σ weight × vector, as a new vector.</summary>
    public static double[] Combination(IReadOnlyList<double[]> vectors, double[] weights)
    {
        var sum = new double[vectors[0].Length];
        for (int i = 0; i < weights.Length; i++)
            AddScaled(sum, weights[i], vectors[i]);
        return sum;
    }

    public static double[] Difference(double[] a, double[] b) => Moved(a, -1, b);

    /// <summary>
    /// Inverts an n by n matrix in place, by Gauss-Jordan with row pivoting. False if it is singular.
    /// </summary>
    public static bool TryInvert(Span<double> a, int n)
    {
        Span<int> swaps = n <= LargestOnStack ? stackalloc int[n] : new int[n];
        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
            {
                if (Math.Abs(a[i * n + k]) > Math.Abs(a[best * n + k]))
                    best = i;
            }
            swaps[k] = best;
            for (int j = 0; j < n && best != k; j++)
                (a[k * n + j], a[best * n + j]) = (a[best * n + j], a[k * n + j]);
            if (!TryPivot(a, n, k))
                return false;
        }

        // Swapped rows of the matrix are swapped columns of its inverse.
        for (int k = n - 1; k >= 0; k--)
        {
            int other = swaps[k];
            for (int i = 0; i < n && other != k; i++)
                (a[i * n + k], a[i * n + other]) = (a[i * n + other], a[i * n + k]);
        }
        return true;
    }

    /// <summary>Inverts a symmetric matrix in place. False unless it is positive definite.</summary>
    public static bool TryInvertPositive(Span<double> a, int n)
    {
        for (int k = 0; k < n; k++)
        {
            if (!(a[k * n + k] > 0) || !TryPivot(a, n, k))
                return false;
        }
        return true;
    }

    /// <summary>Clears column k, and leaves the inverse's column in its place.</summary>
    private static bool TryPivot(Span<double> a, int n, int k)
    {
        var row = a.Slice(k * n, n);
        double inverse = 1 / row[k];
        if (!double.IsFinite(inverse))
            return false;
        row[k] = 1;
        Scale(row, inverse);
        for (int i = 0; i < n; i++)
        {
            double factor = a[i * n + k];
            if (i == k || factor == 0)
                continue;
            a[i * n + k] = 0;
            AddScaled(a.Slice(i * n, n), -factor, row);
        }
        return true;
    }
}
