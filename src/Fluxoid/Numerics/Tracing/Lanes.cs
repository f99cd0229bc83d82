using System.Runtime.Intrinsics;
using V128 = System.Runtime.Intrinsics.Vector128<double>;
using V256 = System.Runtime.Intrinsics.Vector256<double>;
using V512 = System.Runtime.Intrinsics.Vector512<double>;

namespace Fluxoid.Numerics.Tracing;

/// <summary>A machine word of doubles. Every width rounds alike, so results do not depend on which one runs.</summary>
internal unsafe interface ILanes<T>
    where T : struct
{
    static abstract int Count { get; }
    static abstract T Create(double value);
    static abstract T Load(double* source);
    static abstract void Store(T a, double* target);
    static abstract T Add(T a, T b);
    static abstract T Subtract(T a, T b);
    static abstract T Multiply(T a, T b);
    static abstract T Divide(T a, T b);
    static abstract T Negate(T a);
    static abstract T Fma(T a, T b, T c);
    static abstract T Sqrt(T a);
    static abstract T Abs(T a);
    static abstract T Round(T a);
    static abstract T Floor(T a);

    /// <summary>Where a &lt; b takes <paramref name="yes"/>, elsewhere <paramref name="no"/>.</summary>
    static abstract T IfLess(T a, T b, T yes, T no);
}

internal readonly unsafe struct Lanes64 : ILanes<double>
{
    public static int Count => 1;

    public static double Create(double value) => value;

    public static double Load(double* source) => *source;

    public static void Store(double a, double* target) => *target = a;

    public static double Add(double a, double b) => a + b;

    public static double Subtract(double a, double b) => a - b;

    public static double Multiply(double a, double b) => a * b;

    public static double Divide(double a, double b) => a / b;

    public static double Negate(double a) => -a;

    public static double Fma(double a, double b, double c) => Math.FusedMultiplyAdd(a, b, c);

    public static double Sqrt(double a) => Math.Sqrt(a);

    public static double Abs(double a) => Math.Abs(a);

    public static double Round(double a) => Math.Round(a);

    public static double Floor(double a) => Math.Floor(a);

    public static double IfLess(double a, double b, double yes, double no) => a < b ? yes : no;
}

internal readonly unsafe struct Lanes128 : ILanes<V128>
{
    public static int Count => V128.Count;

    public static V128 Create(double value) => Vector128.Create(value);

    public static V128 Load(double* source) => Vector128.Load(source);

    public static void Store(V128 a, double* target) => a.Store(target);

    public static V128 Add(V128 a, V128 b) => a + b;

    public static V128 Subtract(V128 a, V128 b) => a - b;

    public static V128 Multiply(V128 a, V128 b) => a * b;

    public static V128 Divide(V128 a, V128 b) => a / b;

    public static V128 Negate(V128 a) => -a;

    public static V128 Fma(V128 a, V128 b, V128 c) => Vector128.FusedMultiplyAdd(a, b, c);

    public static V128 Sqrt(V128 a) => Vector128.Sqrt(a);

    public static V128 Abs(V128 a) => Vector128.Abs(a);

    public static V128 Round(V128 a) => Vector128.Round(a);

    public static V128 Floor(V128 a) => Vector128.Floor(a);

    public static V128 IfLess(V128 a, V128 b, V128 yes, V128 no) =>
        Vector128.ConditionalSelect(Vector128.LessThan(a, b), yes, no);
}

internal readonly unsafe struct Lanes256 : ILanes<V256>
{
    public static int Count => V256.Count;

    public static V256 Create(double value) => Vector256.Create(value);

    public static V256 Load(double* source) => Vector256.Load(source);

    public static void Store(V256 a, double* target) => a.Store(target);

    public static V256 Add(V256 a, V256 b) => a + b;

    public static V256 Subtract(V256 a, V256 b) => a - b;

    public static V256 Multiply(V256 a, V256 b) => a * b;

    public static V256 Divide(V256 a, V256 b) => a / b;

    public static V256 Negate(V256 a) => -a;

    public static V256 Fma(V256 a, V256 b, V256 c) => Vector256.FusedMultiplyAdd(a, b, c);

    public static V256 Sqrt(V256 a) => Vector256.Sqrt(a);

    public static V256 Abs(V256 a) => Vector256.Abs(a);

    public static V256 Round(V256 a) => Vector256.Round(a);

    public static V256 Floor(V256 a) => Vector256.Floor(a);

    public static V256 IfLess(V256 a, V256 b, V256 yes, V256 no) =>
        Vector256.ConditionalSelect(Vector256.LessThan(a, b), yes, no);
}

internal readonly unsafe struct Lanes512 : ILanes<V512>
{
    public static int Count => V512.Count;

    public static V512 Create(double value) => Vector512.Create(value);

    public static V512 Load(double* source) => Vector512.Load(source);

    public static void Store(V512 a, double* target) => a.Store(target);

    public static V512 Add(V512 a, V512 b) => a + b;

    public static V512 Subtract(V512 a, V512 b) => a - b;

    public static V512 Multiply(V512 a, V512 b) => a * b;

    public static V512 Divide(V512 a, V512 b) => a / b;

    public static V512 Negate(V512 a) => -a;

    public static V512 Fma(V512 a, V512 b, V512 c) => Vector512.FusedMultiplyAdd(a, b, c);

    public static V512 Sqrt(V512 a) => Vector512.Sqrt(a);

    public static V512 Abs(V512 a) => Vector512.Abs(a);

    public static V512 Round(V512 a) => Vector512.Round(a);

    public static V512 Floor(V512 a) => Vector512.Floor(a);

    public static V512 IfLess(V512 a, V512 b, V512 yes, V512 no) =>
        Vector512.ConditionalSelect(Vector512.LessThan(a, b), yes, no);
}
