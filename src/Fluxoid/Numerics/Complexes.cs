using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fluxoid.Numerics;

/// <summary>Vectors of complex numbers, and views of phasors as such.</summary>
internal static class Complexes
{
    public static Span<Complex> AsComplex(this Phasor<Real>[] phasors) =>
        MemoryMarshal.Cast<Phasor<Real>, Complex>(phasors.AsSpan());

    /// <summary>The real and imaginary parts in turn.</summary>
    public static Span<double> AsParts(this Phasor<Real>[] phasors) =>
        MemoryMarshal.Cast<Phasor<Real>, double>(phasors.AsSpan());

    public static Complex ToComplex<T>(this Phasor<T> phasor)
        where T : struct, IScalar<T>, ITaylor<T> => new(phasor.Real.Value, phasor.Imaginary.Value);

    public static Phasor<Real> ToPhasor(this Complex value) => new(value.Real, value.Imaginary);

    /// <summary>x + distance direction.</summary>
    public static Phasor<Real>[] Moved(this Phasor<Real>[] x, double distance, Phasor<Real>[] direction)
    {
        Phasor<Real>[] moved = [.. x];
        Dense.AddScaled(moved.AsParts(), distance, direction.AsParts());
        return moved;
    }

    /// <summary>y += factor x.</summary>
    public static void AddScaled(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source)
    {
        var y = MemoryMarshal.Cast<Complex, Vector128<double>>(target);
        var x = MemoryMarshal.Cast<Complex, Vector128<double>>(source)[..y.Length];
        var real = Vector128.Create(factor.Real);
        var turning = Vector128.Create(-factor.Imaginary, factor.Imaginary);
        for (int i = 0; i < y.Length; i++)
            y[i] += real * x[i] + turning * Swapped(x[i]);
    }

    /// <summary>Σ a b, with neither conjugated.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        var x = MemoryMarshal.Cast<Complex, Vector128<double>>(a);
        var y = MemoryMarshal.Cast<Complex, Vector128<double>>(b)[..x.Length];
        Vector128<double> alike = default;
        Vector128<double> crossed = default;
        for (int i = 0; i < x.Length; i++)
        {
            alike += x[i] * y[i];
            crossed += x[i] * Swapped(y[i]);
        }
        return new(alike[0] - alike[1], crossed[0] + crossed[1]);
    }

    /// <summary>y += factor x, for a few numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ref Complex target, double factor, ref Complex source, int count)
    {
        ref double y = ref Unsafe.As<Complex, double>(ref target);
        ref double x = ref Unsafe.As<Complex, double>(ref source);
        var scale = Vector256.Create(factor);
        nuint i = 0;
        for (; i + 4 <= 2 * (nuint)count; i += 4)
            (Vector256.LoadUnsafe(ref y, i) + scale * Vector256.LoadUnsafe(ref x, i)).StoreUnsafe(ref y, i);
        if (count % 2 == 1)
            (Vector128.LoadUnsafe(ref y, i) + scale.GetLower() * Vector128.LoadUnsafe(ref x, i)).StoreUnsafe(ref y, i);
    }

    /// <summary>A number's two parts, exchanged.</summary>
    public static Vector128<double> Swapped(Vector128<double> value) =>
        Vector128.Shuffle(value, Vector128.Create(1L, 0L));
}
