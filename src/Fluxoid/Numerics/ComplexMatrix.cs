using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fluxoid.Numerics;

/// <summary>
/// A small square complex matrix, as its real part above its imaginary one. A product is then one real product, of
/// [[Re, -Im], [Im, Re]] with such a stack.
/// </summary>
internal sealed class ComplexMatrix
{
    private readonly double[] stack;
    private double[]? block;

    public ComplexMatrix(int size)
    {
        Size = size;
        stack = new double[2 * size * size];
    }

    public ComplexMatrix(int size, Func<int, int, Complex> entry)
        : this(size)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                Complex value = entry(row, column);
                stack[row * size + column] = value.Real;
                stack[(size + row) * size + column] = value.Imaginary;
            }
        }
    }

    public int Size { get; }
    public ComplexMatrix Adjoint => new(Size, (row, column) => Complex.Conjugate(this[column, row]));
    public double Norm => Dense.Norm(stack);

    public Complex this[int row, int column] => new(stack[row * Size + column], stack[(Size + row) * Size + column]);

    public static ComplexMatrix operator *(ComplexMatrix left, ComplexMatrix right) =>
        left.Times(right, new(left.Size));

    public static ComplexMatrix Identity(int size) => new(size, (row, column) => row == column ? 1 : 0);

    /// <summary>This times another, into a third. It must not be changed afterwards.</summary>
    public ComplexMatrix Times(ComplexMatrix right, ComplexMatrix product)
    {
        Dense.Multiply(block ??= Block(), right.stack, product.stack, 2 * Size, 2 * Size, Size);
        return product;
    }

    public Complex[] Column(int column) => Arrays.Fill(Size, row => this[row, column]);

    /// <summary>The adjoint times a vector: its amplitude on each column.</summary>
    public Complex[] AmplitudesOf(Complex[] vector)
    {
        double[] real = new double[Size];
        double[] imaginary = new double[Size];
        foreach (var (row, entry) in vector.Index())
        {
            var (ofReal, ofImaginary) = (row * Size, (Size + row) * Size);
            Dense.AddScaled(real, entry.Real, stack.AsSpan(ofReal), entry.Imaginary, stack.AsSpan(ofImaginary));
            Dense.AddScaled(imaginary, entry.Imaginary, stack.AsSpan(ofReal), -entry.Real, stack.AsSpan(ofImaginary));
        }
        return Arrays.Fill(Size, column => new Complex(real[column], imaginary[column]));
    }

    /// <summary>This plus a multiple of another.</summary>
    public ComplexMatrix Plus(double factor, ComplexMatrix other)
    {
        var sum = new ComplexMatrix(Size);
        stack.CopyTo(sum.stack, 0);
        Dense.AddScaled(sum.stack, factor, other.stack);
        return sum;
    }

    public ComplexMatrix Scaled(double factor) => new ComplexMatrix(Size).Plus(factor, this);

    /// <summary>The real part of the trace of the adjoint times another.</summary>
    public double Dot(ComplexMatrix other) => Dense.Dot(stack, other.stack);

    /// <summary>Multiplies each row, in place, by exp(i factor angle).</summary>
    public ComplexMatrix TurnRows(double factor, double[] angles)
    {
        int width = System.Numerics.Vector<double>.Count;
        for (int row = 0; row < Size; row++)
        {
            var (sin, cos) = Math.SinCos(factor * angles[row]);
            var real = stack.AsSpan(row * Size, Size);
            var imaginary = stack.AsSpan((Size + row) * Size, Size);
            int column = 0;
            for (; column + width <= Size; column += width)
            {
                System.Numerics.Vector<double> a = new(real[column..]);
                System.Numerics.Vector<double> b = new(imaginary[column..]);
                (cos * a - sin * b).CopyTo(real[column..]);
                (sin * a + cos * b).CopyTo(imaginary[column..]);
            }
            for (; column < Size; column++)
                (real[column], imaginary[column]) = (
                    cos * real[column] - sin * imaginary[column],
                    sin * real[column] + cos * imaginary[column]
                );
        }
        block = null;
        return this;
    }

    /// <summary>Null if it is singular.</summary>
    public ComplexMatrix? Inverse()
    {
        double[] whole = Block();
        int side = 2 * Size;
        return Dense.TryInvert(whole, side)
            ? new(Size, (row, column) => new(whole[row * side + column], whole[(Size + row) * side + column]))
            : null;
    }

    /// <summary>The eigenvalues of the Hermitian part, rising, and its eigenvectors as columns.</summary>
    public (double[] Values, ComplexMatrix Vectors) HermitianEigen()
    {
        var found = CreateMatrix
            .Dense(Size, Size, (row, column) => (this[row, column] + Complex.Conjugate(this[column, row])) / 2)
            .Evd(Symmetricity.Hermitian);
        return ([.. found.EigenValues.Select(value => value.Real)], new(Size, found.EigenVectors.At));
    }

    private double[] Block()
    {
        int side = 2 * Size;
        double[] whole = new double[side * side];
        for (int row = 0; row < Size; row++)
        {
            var real = stack.AsSpan(row * Size, Size);
            var imaginary = stack.AsSpan((Size + row) * Size, Size);
            real.CopyTo(whole.AsSpan(row * side));
            Dense.AddScaled(whole.AsSpan(row * side + Size, Size), -1, imaginary);
            imaginary.CopyTo(whole.AsSpan((Size + row) * side));
            real.CopyTo(whole.AsSpan((Size + row) * side + Size));
        }
        return whole;
    }
}
