namespace Fluxoid.Spectra;

/// <summary>
/// The normal modes of 4 nᵀE n + qᵀK q / 2, lowest first, each scaled so that its kinetic energy is p²/2.
/// </summary>
internal sealed record Oscillators(double[] Frequencies, double[][] Shapes)
{
    /// <summary>
    /// A flat well still confines. Its frequency is taken as at least this share of 8 EC, which is its shape squared.
    /// </summary>
    private const double LeastShare = 0.01;

    public static Oscillators Of(double[] hessian, double[] charging, int size)
    {
        if (size == 0)
            return new([], []);
        double[] mass = Inverse(charging.Map(entry => 8 * entry), size);
        var (squares, shapes) =
            size == 1
                ? (
                    [hessian[0] / mass[0]],
                    [
                        [1 / Math.Sqrt(mass[0])],
                    ]
                )
                : SymmetricEigen.Generalised(hessian, mass, size, size);
        if (squares.Length < size)
            throw IllConditioned();
        return new(
            Arrays.Fill(size, k =>
                Math.Sqrt(Math.Max(squares[k], Maths.Square(LeastShare * Dense.Dot(shapes[k], shapes[k]))))
            ),
            shapes
        );
    }

    /// <summary>The inverse of a matrix made from the circuit's capacitances or stiffnesses, as a new one.</summary>
    public static double[] Inverse(double[] matrix, int size)
    {
        double[] inverse = [.. matrix];
        return Dense.TryInvert(inverse, size) ? inverse : throw IllConditioned();
    }

    private static NoAnswerException IllConditioned() =>
        new("the capacitances or inductances span too wide a range to quantise; leave out the tiny ones");
}
