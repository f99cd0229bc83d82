using System.Runtime.CompilerServices;

namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// Runs instructions over a batch, at one width of word. Each operation is a type, so that it compiles to its own
/// unrolled loop.
/// </summary>
internal static unsafe class Interpreter<TOps, T>
    where TOps : ILanes<T>
    where T : struct
{
    private interface IOperation
    {
        static abstract T Of(double* a, double* b, double* c, double* d, double* e);
    }

    public static void Run(Instruction[] code, double* registers, nint batch, nint count)
    {
        var file = new RegisterFile(registers, batch, count);
        foreach (ref readonly var step in code.AsSpan())
        {
            switch (step.Op)
            {
                case Op.Add:
                    Each<Add>(step, file);
                    break;
                case Op.Subtract:
                    Each<Subtract>(step, file);
                    break;
                case Op.Multiply:
                    Each<Multiply>(step, file);
                    break;
                case Op.Divide:
                    Each<Divide>(step, file);
                    break;
                case Op.MultiplyAdd:
                    Each<MultiplyAdd>(step, file);
                    break;
                case Op.MultiplySubtract:
                    Each<MultiplySubtract>(step, file);
                    break;
                case Op.SubtractProduct:
                    Each<SubtractProduct>(step, file);
                    break;
                case Op.ScaledMultiplyAdd:
                    Each<ScaledMultiplyAdd>(step, file);
                    break;
                case Op.ScaledDifference:
                    Each<ScaledDifference>(step, file);
                    break;
                case Op.TwoProducts:
                    Each<TwoProducts>(step, file);
                    break;
                case Op.TwoProductsAdd:
                    Each<TwoProductsAdd>(step, file);
                    break;
                case Op.TripleProduct:
                    Each<TripleProduct>(step, file);
                    break;
                case Op.TripleProductAdd:
                    Each<TripleProductAdd>(step, file);
                    break;
                case Op.SubtractTripleProduct:
                    Each<SubtractTripleProduct>(step, file);
                    break;
                case Op.AbsAdd:
                    Each<AbsAdd>(step, file);
                    break;
                case Op.IfLess:
                    Each<IfLess>(step, file);
                    break;
                case Op.Negate:
                    Each<Negate>(step, file);
                    break;
                case Op.Sqrt:
                    Each<Sqrt>(step, file);
                    break;
                case Op.Abs:
                    Each<Abs>(step, file);
                    break;
                case Op.Round:
                    Each<Round>(step, file);
                    break;
                case Op.Floor:
                    Each<Floor>(step, file);
                    break;
                case Op.Less:
                    Each<Less>(step, file);
                    break;
                case Op.Select:
                    Each<Select>(step, file);
                    break;
                case Op.Copy:
                    Each<Copy>(step, file);
                    break;
                case Op.Sin:
                    SinCos(file[step.A], file[step.Target], file[step.B], count);
                    break;
                case Op.Angle or Op.Atan2:
                    Atan2(step, file);
                    break;
                default:
                    Exponential(step.Op, file[step.A], file[step.Target], count);
                    break;
            }
        }
    }

    /// <summary>
    /// Finds operands. A constant is one stretch below the registers, which every stretch of points reads again.
    /// </summary>
    private readonly struct RegisterFile(double* registers, nint batch, nint count)
    {
        private readonly nint width = Math.Min(batch, Machine.Stretch);

        public nint Count => count;

        public double* this[int index] => registers + (index * width + (index & Mask(index)) * (batch - width));

        public static nint Mask(int index) => ~(index >> 31);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Each<TOperation>(in Instruction step, in RegisterFile file)
        where TOperation : IOperation
    {
        double* target = file[step.Target];
        double* a = file[step.A];
        double* b = file[step.B];
        double* c = file[step.C];
        double* d = file[step.D];
        double* e = file[step.E];
        nint n = TOps.Count;
        nint pass = n == 1 ? 1 : 4 * n;
        nint byA = pass & RegisterFile.Mask(step.A);
        nint byB = pass & RegisterFile.Mask(step.B);
        nint byC = pass & RegisterFile.Mask(step.C);
        nint byD = pass & RegisterFile.Mask(step.D);
        nint byE = pass & RegisterFile.Mask(step.E);
        for (
            double* end = target + file.Count;
            target < end;
            target += pass, a += byA, b += byB, c += byC, d += byD, e += byE
        )
        {
            TOps.Store(TOperation.Of(a, b, c, d, e), target);
            if (n == 1)
                continue;
            TOps.Store(TOperation.Of(a + n, b + n, c + n, d + n, e + n), target + n);
            TOps.Store(TOperation.Of(a + 2 * n, b + 2 * n, c + 2 * n, d + 2 * n, e + 2 * n), target + 2 * n);
            TOps.Store(TOperation.Of(a + 3 * n, b + 3 * n, c + 3 * n, d + 3 * n, e + 3 * n), target + 3 * n);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SinCos(double* angle, double* sines, double* cosines, nint count)
    {
        for (nint i = 0; i < count; i += TOps.Count)
        {
            LaneMath<TOps, T>.SinCos(TOps.Load(angle + i), out var sin, out var cos);
            TOps.Store(sin, sines + i);
            TOps.Store(cos, cosines + i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Atan2(in Instruction step, in RegisterFile file)
    {
        double* target = file[step.Target];
        double* y = file[step.A];
        double* x = file[step.B];
        nint maskY = RegisterFile.Mask(step.A);
        nint maskX = RegisterFile.Mask(step.B);
        for (nint i = 0, count = file.Count; i < count; i += TOps.Count)
            TOps.Store(LaneMath<TOps, T>.Atan2(TOps.Load(y + (i & maskY)), TOps.Load(x + (i & maskX))), target + i);
    }

    private static void Exponential(Op op, double* a, double* target, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            target[i] = op switch
            {
                Op.Exp => Math.Exp(a[i]),
                Op.Log => Math.Log(a[i]),
                _ => Math.Asinh(a[i]),
            };
        }
    }

    private readonly struct Add : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Add(TOps.Load(a), TOps.Load(b));
    }

    private readonly struct Subtract : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Subtract(TOps.Load(a), TOps.Load(b));
    }

    private readonly struct Multiply : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Multiply(TOps.Load(a), TOps.Load(b));
    }

    private readonly struct Divide : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Divide(TOps.Load(a), TOps.Load(b));
    }

    private readonly struct MultiplyAdd : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Load(a), TOps.Load(b), TOps.Load(c));
    }

    private readonly struct MultiplySubtract : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Load(a), TOps.Load(b), TOps.Negate(TOps.Load(c)));
    }

    private readonly struct SubtractProduct : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Negate(TOps.Load(a)), TOps.Load(b), TOps.Load(c));
    }

    private readonly struct ScaledMultiplyAdd : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Multiply(TOps.Fma(TOps.Load(a), TOps.Load(b), TOps.Load(c)), TOps.Load(d));
    }

    private readonly struct ScaledDifference : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Multiply(TOps.Subtract(TOps.Load(a), TOps.Load(b)), TOps.Load(c));
    }

    private readonly struct TwoProducts : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Load(a), TOps.Load(b), TOps.Multiply(TOps.Load(c), TOps.Load(d)));
    }

    private readonly struct TwoProductsAdd : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Load(a), TOps.Load(b), TOps.Fma(TOps.Load(c), TOps.Load(d), TOps.Load(e)));
    }

    private readonly struct TripleProduct : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Multiply(TOps.Multiply(TOps.Load(a), TOps.Load(b)), TOps.Load(c));
    }

    private readonly struct TripleProductAdd : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Multiply(TOps.Load(a), TOps.Load(b)), TOps.Load(c), TOps.Load(d));
    }

    private readonly struct SubtractTripleProduct : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Fma(TOps.Negate(TOps.Multiply(TOps.Load(a), TOps.Load(b))), TOps.Load(c), TOps.Load(d));
    }

    private readonly struct AbsAdd : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.Add(TOps.Abs(TOps.Load(a)), TOps.Load(b));
    }

    private readonly struct IfLess : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.IfLess(TOps.Load(a), TOps.Load(b), TOps.Load(c), TOps.Load(d));
    }

    private readonly struct Negate : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) => TOps.Negate(TOps.Load(a));
    }

    private readonly struct Sqrt : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) => TOps.Sqrt(TOps.Load(a));
    }

    private readonly struct Abs : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) => TOps.Abs(TOps.Load(a));
    }

    private readonly struct Round : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) => TOps.Round(TOps.Load(a));
    }

    private readonly struct Floor : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) => TOps.Floor(TOps.Load(a));
    }

    private readonly struct Less : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.IfLess(TOps.Load(a), TOps.Load(b), TOps.Create(1), TOps.Create(0));
    }

    private readonly struct Select : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) =>
            TOps.IfLess(TOps.Create(0), TOps.Load(a), TOps.Load(b), TOps.Load(c));
    }

    private readonly struct Copy : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of(double* a, double* b, double* c, double* d, double* e) => TOps.Load(a);
    }
}
