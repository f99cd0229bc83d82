namespace Fluxoid.Numerics;

/// <summary>A function's value and derivative at a point.</summary>
internal readonly record struct Tangent(double Value, double Slope);

internal static class Roots
{
    /// <summary>Bisection alone takes a bracket of any sensible size to rounding error well within this.</summary>
    private const int MostSteps = 200;

    /// <summary>A Newton step that is not this much shorter than the last is doing no better than bisection.</summary>
    private const double LeastShrinking = 0.7;

    /// <summary>
    /// A sign change of f, to rounding error: Newton's method, kept inside a bracket. f is below zero at
    /// <paramref name="below"/> and above it at <paramref name="above"/>, in either order. A slope that is not a number
    /// bisects.
    /// </summary>
    public static double Bracketed(Func<double, Tangent> f, double below, double above, double guess = double.NaN)
    {
        double x = double.IsNaN(guess) ? 0.5 * (below + above) : guess;
        double lastStep = Math.Abs(above - below);
        for (int i = 0; i < MostSteps; i++)
        {
            var (value, slope) = f(x);
            if (value == 0)
                break;
            if (value < 0)
                below = x;
            else
                above = x;

            double next = x - value / slope;
            if (next == x && double.IsFinite(slope))
                break;
            bool staysInside = (next - below) * (next - above) < 0;
            if (!(staysInside && Math.Abs(next - x) < LeastShrinking * lastStep))
            {
                bool isRounding = Math.Abs(next - x) <= 4 * Maths.Epsilon * Math.Abs(x) && double.IsFinite(slope);
                next = 0.5 * (below + above);
                if (isRounding || next == below || next == above)
                    break;
            }
            lastStep = Math.Abs(next - x);
            x = next;
        }
        return x;
    }

    /// <summary>The point at which a test turns from false to true.</summary>
    public static double Edge(Func<double, bool> holds, double whereFalse, double whereTrue) =>
        Bracketed(x => new(holds(x) ? 1 : -1, double.NaN), whereFalse, whereTrue);
}
