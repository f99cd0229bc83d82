using System.Numerics;

namespace Fluxoid.Numerics;

/// <summary>
/// Makes U⁻ᵀ c and L⁻¹ P b in their own places. Both run forward, so their product cᵀ M⁻¹ b needs no factors kept.
/// </summary>
internal readonly struct TransferSink(Complex[] output, Complex[] input) : IPivotSink
{
    public void Take(in Pivot pivot)
    {
        pivot.Forward(input);
        pivot.ForwardTransposed(output);
    }
}

/// <summary>The logarithm of a determinant, up to a multiple of 2πi, from its pivots.</summary>
internal sealed class DeterminantSink : IPivotSink
{
    /// <summary>The running product is brought back to 1 when its size leaves this range.</summary>
    private const double LargestProduct = 1e100;

    private Complex product = 1;
    private double logarithm;

    public Complex Logarithm => -(logarithm + Complex.Log(product));

    public void Take(in Pivot pivot) => Take(pivot.Swapped == pivot.Number ? pivot.Inverse : -pivot.Inverse);

    /// <summary>Takes a pivot's inverse, negated if its row was swapped.</summary>
    public void Take(Complex inverse)
    {
        product *= inverse;
        double scale = Math.Abs(product.Real) + Math.Abs(product.Imaginary);
        if (scale is < LargestProduct and > 1 / LargestProduct)
            return;
        logarithm += Math.Log(scale);
        product /= scale;
    }
}
