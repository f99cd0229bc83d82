using System.Runtime.CompilerServices;

namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// Trigonometry without branches, right to about two units in the last place. The polynomials are Chebyshev fits in z =
/// r².
/// </summary>
internal static class LaneMath<TOps, T>
    where TOps : ILanes<T>
    where T : struct
{
    /// <summary>Makes the angle of the origin 0 rather than 0 / 0, and changes no other.</summary>
    private const double LeastDivisor = 1e-300;

    /// <summary>
    /// Reduces x to r within π/4 of a multiple of π/2, with π/2 in two parts: good for |x| up to 1e15.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCos(T x, out T sin, out T cos)
    {
        T quarters = TOps.Round(TOps.Multiply(x, TOps.Create(2 / Math.PI)));
        T r = TOps.Fma(quarters, TOps.Create(-6.123233995736766e-17), TOps.Fma(quarters, TOps.Create(-Math.PI / 2), x));
        T z = TOps.Multiply(r, r);
        T s = TOps.Create(1.5917988979397204e-10);
        s = TOps.Fma(s, z, TOps.Create(-2.505112989645018e-08));
        s = TOps.Fma(s, z, TOps.Create(2.7557316093198404e-06));
        s = TOps.Fma(s, z, TOps.Create(-0.00019841269836740532));
        s = TOps.Fma(s, z, TOps.Create(0.008333333333330936));
        s = TOps.Fma(s, z, TOps.Create(-0.16666666666666666));
        s = TOps.Fma(TOps.Multiply(s, z), r, r);
        T c = TOps.Create(-1.1367896347141843e-11);
        c = TOps.Fma(c, z, TOps.Create(2.0875885001628902e-09));
        c = TOps.Fma(c, z, TOps.Create(-2.7557315555381283e-07));
        c = TOps.Fma(c, z, TOps.Create(2.480158729366189e-05));
        c = TOps.Fma(c, z, TOps.Create(-0.0013888888888880734));
        c = TOps.Fma(c, z, TOps.Create(0.04166666666666664));
        c = TOps.Fma(c, z, TOps.Create(-0.5));
        c = TOps.Fma(c, z, TOps.Create(1));

        // Turn by q quarters, with q in -2..2: (cos, sin) of that turn is (1 - |q|, q (2 - |q|)).
        T q = TOps.Fma(TOps.Round(TOps.Multiply(quarters, TOps.Create(0.25))), TOps.Create(-4), quarters);
        T turnCos = TOps.Subtract(TOps.Create(1), TOps.Abs(q));
        T turnSin = TOps.Fma(q, turnCos, q);
        sin = TOps.Fma(s, turnCos, TOps.Multiply(c, turnSin));
        cos = TOps.Fma(c, turnCos, TOps.Negate(TOps.Multiply(s, turnSin)));
    }

    /// <summary>Reduces to |r| ≤ tan(π/8) with one division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Atan2(T y, T x)
    {
        T zero = TOps.Create(0);
        T up = TOps.Abs(y);
        T across = TOps.Abs(x);
        T small = TOps.IfLess(across, up, across, up);
        T large = TOps.IfLess(across, up, up, across);
        T edge = TOps.Multiply(large, TOps.Create(0.41421356237309503));
        T r = TOps.Divide(
            TOps.IfLess(edge, small, TOps.Subtract(small, large), small),
            TOps.IfLess(edge, small, TOps.Add(small, large), TOps.Add(large, TOps.Create(LeastDivisor)))
        );
        T z = TOps.Multiply(r, r);
        T p = TOps.Create(-0.019162068915809672);
        p = TOps.Fma(p, z, TOps.Create(0.03921955253246738));
        p = TOps.Fma(p, z, TOps.Create(-0.05085030492807691));
        p = TOps.Fma(p, z, TOps.Create(0.05858068756860806));
        p = TOps.Fma(p, z, TOps.Create(-0.06664502215671353));
        p = TOps.Fma(p, z, TOps.Create(0.0769218253511664));
        p = TOps.Fma(p, z, TOps.Create(-0.09090904549884611));
        p = TOps.Fma(p, z, TOps.Create(0.11111111014561013));
        p = TOps.Fma(p, z, TOps.Create(-0.14285714284657894));
        p = TOps.Fma(p, z, TOps.Create(0.1999999999999548));
        p = TOps.Fma(p, z, TOps.Create(-0.3333333333333333));
        p = TOps.Add(TOps.Fma(TOps.Multiply(p, z), r, r), TOps.IfLess(edge, small, TOps.Create(Math.PI / 4), zero));
        p = TOps.IfLess(across, up, TOps.Subtract(TOps.Create(Math.PI / 2), p), p);
        p = TOps.IfLess(x, zero, TOps.Subtract(TOps.Create(Math.PI), p), p);
        return TOps.IfLess(y, zero, TOps.Negate(p), p);
    }
}
