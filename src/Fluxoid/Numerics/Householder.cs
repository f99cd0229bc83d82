using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Fluxoid.Numerics;

/// <summary>
/// Reduces a symmetric matrix to a tridiagonal one. From the last row up, row i becomes a vector u with |u|² = 2, and
/// the block above it becomes (1 - u uᵀ) A (1 - u uᵀ) = A - u wᵀ - w uᵀ, where w = p - (uᵀp / 2) u and p = A u. Each
/// step's update is made in the same pass over the matrix as the next step's product.
/// </summary>
internal sealed class Householder
{
    /// <summary>A row shorter than this is zero already; its square would underflow.</summary>
    private const double ShortestRow = 1e-140;

    /// <summary>
    /// The lower triangle is held in whole square tiles of this size, so that no loop has a remainder.
    /// </summary>
    private const int Tile = 4;

    private readonly int stride;
    private readonly double[] rows;

    /// <param name="size">The number of rows.</param>
    /// <param name="writeRow">Writes a row up to the diagonal, over zeros.</param>
    public Householder(int size, Action<int, Span<double>> writeRow)
    {
        stride = (size + Tile - 1) / Tile * Tile;
        rows = new double[stride * stride];
        for (int i = 0; i < size; i++)
        {
            writeRow(i, rows.AsSpan(i * stride, i + 1));
            for (int j = i / Tile * Tile; j < i; j++)
                rows[j * stride + i] = rows[i * stride + j];
        }
        Diagonal = new double[size];
        Beside = new double[size];
        Reduce(size);
    }

    public double[] Diagonal { get; }

    /// <summary>The entries next to the diagonal, and then a 0.</summary>
    public double[] Beside { get; }

    /// <summary>Turns a vector of the tridiagonal matrix into one of the original.</summary>
    public void TurnBack(double[] x)
    {
        for (int i = 1; i < x.Length; i++)
        {
            var u = rows.AsSpan(i * stride, i);
            Dense.AddScaled(x.AsSpan(0, i), -Dense.Dot(u, x), u);
        }
    }

    private void Reduce(int size)
    {
        double[] u = new double[stride];
        double[] w = new double[stride];
        double[] next = new double[stride];
        double[] product = new double[stride];
        for (int i = size - 1; i >= 0; i--)
        {
            Interruption.Poll();
            Dense.AddScaled(rows.AsSpan(i * stride, i + 1), -u[i], w, -w[i], u);
            Diagonal[i] = rows[i * stride + i];
            u[i] = w[i] = 0;

            var reflector = rows.AsSpan(i * stride, i);
            MakeReflector(reflector);
            reflector.CopyTo(next);
            next.AsSpan(i).Clear();
            Array.Clear(product);
            for (int first = 0; first < i; first += Tile)
                UpdateAndMultiply(first, u, w, next, product);
            product.AsSpan(i).Clear();
            Dense.AddScaled(product, -0.5 * Dense.Dot(product, next), next);
            (u, w, next, product) = (next, product, u, w);
        }
    }

    private void MakeReflector(Span<double> row)
    {
        double norm = Dense.Norm(row);
        if (norm < ShortestRow)
        {
            row.Clear();
            return;
        }
        Beside[row.Length - 1] = -Math.CopySign(norm, row[^1]);
        row[^1] -= Beside[row.Length - 1];
        Dense.Scale(row, 1 / Math.Sqrt(norm * Math.Abs(row[^1])));
    }

    /// <summary>For one row of tiles and its mirror image: A -= u wᵀ + w uᵀ, and then p += A v.</summary>
    private unsafe void UpdateAndMultiply(int first, double[] us, double[] ws, double[] vs, double[] ps)
    {
        fixed (
            double* a = &rows[first * stride],
                u = us,
                w = ws,
                v = vs,
                p = ps
        )
        {
            Vector256<double> dot0 = default;
            Vector256<double> dot1 = default;
            Vector256<double> dot2 = default;
            Vector256<double> dot3 = default;
            for (int column = 0; column <= first; column += Tile)
            {
                var own = new TileVectors(
                    Vector256.Load(u + column),
                    Vector256.Load(w + column),
                    Vector256.Load(v + column)
                );
                var row0 = Updated(a + column, u[first], w[first], own);
                var row1 = Updated(a + stride + column, u[first + 1], w[first + 1], own);
                var row2 = Updated(a + 2 * stride + column, u[first + 2], w[first + 2], own);
                var row3 = Updated(a + 3 * stride + column, u[first + 3], w[first + 3], own);
                var sum = Add(Add(Vector256.Load(p + column), v[first], row0), v[first + 1], row1);
                Add(Add(sum, v[first + 2], row2), v[first + 3], row3).Store(p + column);

                // A tile on the diagonal is its own mirror image.
                if (column == first)
                    break;
                dot0 = Vector256.FusedMultiplyAdd(row0, own.V, dot0);
                dot1 = Vector256.FusedMultiplyAdd(row1, own.V, dot1);
                dot2 = Vector256.FusedMultiplyAdd(row2, own.V, dot2);
                dot3 = Vector256.FusedMultiplyAdd(row3, own.V, dot3);
            }
            var dots = Vector256.Create(
                Vector256.Sum(dot0),
                Vector256.Sum(dot1),
                Vector256.Sum(dot2),
                Vector256.Sum(dot3)
            );
            (Vector256.Load(p + first) + dots).Store(p + first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<double> Updated(double* entries, double u, double w, in TileVectors columns)
    {
        var updated = Vector256.Load(entries) - Add(u * columns.W, w, columns.U);
        updated.Store(entries);
        return updated;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Add(Vector256<double> sum, double factor, Vector256<double> x) =>
        Vector256.FusedMultiplyAdd(Vector256.Create(factor), x, sum);

    /// <summary>The entries of u, w and v at a tile's columns.</summary>
    private readonly record struct TileVectors(Vector256<double> U, Vector256<double> W, Vector256<double> V);
}
