namespace Fluxoid.Numerics;

internal static class Roots
{
    /// <summary>
    /// A sign change of f, to rounding error: Newton's method, kept inside a bracket. f is below zero at
    /// <paramref name="below"/> and above it at <paramref name="above"/>, in either order. A slope that is not a number bisects.
    /// </summary>
    public static double Bracketed(Func<double, (double Value, double Slope)> f, double below, double above, double guess = double.NaN)
    {
        double x = double.IsNaN(guess) ? 0.5 * (below + above) : guess, lastStep = Math.Abs(above - below);
        for (int i = 0; i < 200; i++)
        {
            var (value, slope) = f(x);
            if (value == 0) break;
            if (value < 0) below = x;
            else above = x;
            double next = x - value / slope;
            if (next == x && double.IsFinite(slope)) break;
            if (!((next - below) * (next - above) < 0 && Math.Abs(next - x) < 0.7 * lastStep))
            {
                if (Math.Abs(next - x) <= 4 * Maths.Epsilon * Math.Abs(x) && double.IsFinite(slope)) break;
                next = 0.5 * (below + above);
                if (next == below || next == above) break;
            }
            (lastStep, x) = (Math.Abs(next - x), next);
        }
        return x;
    }
}
