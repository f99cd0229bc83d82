namespace Fluxoid.Numerics;

internal static class Maths
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Added to a size that may be 0 before dividing by it. Its square is still a normal number.</summary>
    public const double Tiny = 1e-100;

    /// <summary>
    /// Its multiples spread evenly round the circle, and share no symmetry with a circuit or a drive.
    /// </summary>
    public const double GoldenAngle = 2.399963;

    /// <summary>The same angle in [-π, π].</summary>
    public static double Wrap(double angle) => angle - Math.Tau * Math.Round(angle / Math.Tau);

    public static double Square(double value) => value * value;

    public static double SquaredSize(System.Numerics.Complex value) => Square(value.Real) + Square(value.Imaginary);

    public static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    public static double Binomial(int n, int k)
    {
        double result = 1;
        for (int i = 1; i <= Math.Min(k, n - k) && double.IsFinite(result); i++)
            result = Math.Round(result * (n - i + 1) / i);
        return result;
    }
}
