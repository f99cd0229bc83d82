using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// One thread's registers for a <see cref="Kernel"/>. Each instruction runs over a batch of points in SIMD lanes, so the
/// cost of interpreting it is shared among them, and a run allocates nothing.
/// </summary>
internal sealed unsafe class Machine
{
    private const int WidestLanes = 8;

    [ThreadStatic]
    private static int forcedLanes;

    private readonly Kernel kernel;
    private readonly double[] memory;
    private readonly int start;

    public Machine(Kernel kernel, int wanted = int.MaxValue)
    {
        this.kernel = kernel;

        // Small kernels should stay in the first-level cache, and large ones in a few megabytes.
        int batch = kernel.Registers <= 100 ? 128 : kernel.Registers <= 8192 ? 64 : WidestLanes;
        Batch = (Math.Min(batch, Math.Max(wanted, 1)) + WidestLanes - 1) / WidestLanes * WidestLanes;
        int constants = kernel.Constants.Length * WidestLanes;
        memory = GC.AllocateArray<double>(constants + kernel.Registers * Batch + WidestLanes, pinned: true);
        start = constants + (int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory)) & 63) / sizeof(double);
        for (int i = 0; i < kernel.Constants.Length; i++) memory.AsSpan(start + ~i * WidestLanes, WidestLanes).Fill(kernel.Constants[i]);
    }

    /// <summary>Doubles in a word on this thread: the widest that the processor has, unless set to 1, 2, 4 or 8.</summary>
    public static int Lanes
    {
        get => forcedLanes > 0 ? forcedLanes : Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;
        set => forcedLanes = value;
    }

    /// <summary>The most points in one run.</summary>
    public int Batch { get; }

    /// <summary>The register of an input; the state follows the inputs.</summary>
    public Span<double> Input(int index) => memory.AsSpan(start + index * Batch, Batch);

    public Span<double> Output(int index, int stage = 0) => Input(kernel.OutputRegister(stage, index));

    public void Setup(int count) => Run(kernel.Setup, count);

    public void Run(int count, int stage = 0) => Run(kernel.Stages[stage], count);

    /// <summary>Runs the first stage at one point.</summary>
    public void Run(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        for (int i = 0; i < inputs.Length; i++) Input(i)[0] = inputs[i];
        Run(1);
        for (int i = 0; i < outputs.Length; i++) outputs[i] = Output(i)[0];
    }

    private void Run(Instruction[] code, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Batch);
        fixed (double* registers = &memory[start])
        {
            switch (count == 1 ? 1 : Lanes)
            {
                case 8: Run<Lanes512, Vector512<double>>(code, registers, Batch, count); break;
                case 4: Run<Lanes256, Vector256<double>>(code, registers, Batch, count); break;
                case 2: Run<Lanes128, Vector128<double>>(code, registers, Batch, count); break;
                default: Run<Lanes64, double>(code, registers, Batch, count); break;
            }
        }
    }

    private static void Run<TOps, T>(Instruction[] code, double* registers, nint batch, nint count) where TOps : ILanes<T> where T : struct
    {
        foreach (ref readonly var step in code.AsSpan())
        {
            // A constant is one word below the registers; its mask of 0 makes every point read that word.
            nint maskA = ~(step.A >> 31), maskB = ~(step.B >> 31), maskC = ~(step.C >> 31);
            double* target = registers + step.Target * batch;
            double* a = registers + step.A * (step.A < 0 ? WidestLanes : batch);
            double* b = registers + step.B * (step.B < 0 ? WidestLanes : batch);
            double* c = registers + step.C * (step.C < 0 ? WidestLanes : batch);
            switch (step.Op)
            {
                case Op.Add:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Add(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB))), target + i);
                    break;
                case Op.Subtract:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Subtract(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB))), target + i);
                    break;
                case Op.Multiply:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Multiply(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB))), target + i);
                    break;
                case Op.Divide:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Divide(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB))), target + i);
                    break;
                case Op.MultiplyAdd:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Fma(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB)), TOps.Load(c + (i & maskC))), target + i);
                    break;
                case Op.MultiplySubtract:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Fma(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB)), TOps.Negate(TOps.Load(c + (i & maskC)))), target + i);
                    break;
                case Op.SubtractProduct:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Fma(TOps.Negate(TOps.Load(a + (i & maskA))), TOps.Load(b + (i & maskB)), TOps.Load(c + (i & maskC))), target + i);
                    break;
                case Op.Copy:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Load(a + (i & maskA)), target + i);
                    break;
                case Op.Negate:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Negate(TOps.Load(a + i)), target + i);
                    break;
                case Op.Sqrt:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Sqrt(TOps.Load(a + i)), target + i);
                    break;
                case Op.Abs:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Abs(TOps.Load(a + i)), target + i);
                    break;
                case Op.Round:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Round(TOps.Load(a + i)), target + i);
                    break;
                case Op.Floor:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.Floor(TOps.Load(a + i)), target + i);
                    break;
                case Op.Less:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.IfLess(TOps.Load(a + (i & maskA)), TOps.Load(b + (i & maskB)), TOps.Create(1), TOps.Create(0)), target + i);
                    break;
                case Op.Select:
                    for (nint i = 0; i < count; i += TOps.Count) TOps.Store(TOps.IfLess(TOps.Create(0), TOps.Load(a + i), TOps.Load(b + (i & maskB)), TOps.Load(c + (i & maskC))), target + i);
                    break;
                case Op.Sin:
                    SinCos<TOps, T>(a, target, b, count);
                    break;
                case Op.Angle or Op.Atan2:
                    Atan2<TOps, T>(a, maskA, b, maskB, target, count);
                    break;
                default:
                    Exponential(step.Op, a, target, count);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SinCos<TOps, T>(double* angle, double* sines, double* cosines, nint count) where TOps : ILanes<T> where T : struct
    {
        for (nint i = 0; i < count; i += TOps.Count)
        {
            LaneMath<TOps, T>.SinCos(TOps.Load(angle + i), out var sin, out var cos);
            TOps.Store(sin, sines + i);
            TOps.Store(cos, cosines + i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Atan2<TOps, T>(double* y, nint maskY, double* x, nint maskX, double* target, nint count) where TOps : ILanes<T> where T : struct
    {
        for (nint i = 0; i < count; i += TOps.Count) TOps.Store(LaneMath<TOps, T>.Atan2(TOps.Load(y + (i & maskY)), TOps.Load(x + (i & maskX))), target + i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Exponential(Op op, double* a, double* target, nint count)
    {
        for (nint i = 0; i < count; i++) target[i] = op == Op.Exp ? Math.Exp(a[i]) : Math.Log(a[i]);
    }
}
