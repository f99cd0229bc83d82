using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// One thread's registers for a <see cref="Kernel"/>. Each instruction runs over a batch of points in SIMD lanes, so
/// the cost of interpreting it is shared among them, and a run allocates nothing.
/// </summary>
internal sealed unsafe class Machine
{
    /// <summary>The points in one pass of an unrolled loop at the widest word.</summary>
    public const int Stretch = 32;

    public const int LongestBatch = 128;

    /// <summary>
    /// Up to these many registers, batches of 128 and of 64 points stay in the second- and third-level cache.
    /// </summary>
    private const int FewRegisters = 256;
    public const int ManyRegisters = 8192;
    private const int CacheLineBytes = 64;

    [ThreadStatic]
    private static int forcedLanes;

    private readonly Kernel kernel;
    private readonly double[] memory;
    private readonly int start;

    public Machine(Kernel kernel, int wanted = int.MaxValue)
    {
        this.kernel = kernel;

        // A long batch hides the cost of each instruction, as long as the registers stay in cache.
        int longest =
            kernel.Registers <= FewRegisters ? LongestBatch
            : kernel.Registers <= ManyRegisters ? 64
            : Stretch;
        Batch = wanted <= 1 ? 1 : (Math.Min(longest, wanted) + Stretch - 1) / Stretch * Stretch;
        int width = Math.Min(Batch, Stretch);
        int constants = kernel.Constants.Length * width;
        memory = GC.AllocateArray<double>(
            constants + kernel.Registers * Batch + CacheLineBytes / sizeof(double),
            pinned: Batch > 1
        );
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory));
        int bytesToNextLine = (int)(-address & (CacheLineBytes - 1));
        start = constants + bytesToNextLine / sizeof(double);
        for (int i = 0; i < kernel.Constants.Length; i++)
            memory.AsSpan(start + ~i * width, width).Fill(kernel.Constants[i]);
    }

    /// <summary>
    /// Doubles in a word on this thread: the widest that the processor has, unless set to 1, 2, 4 or 8.
    /// </summary>
    public static int Lanes
    {
        get =>
            forcedLanes > 0 ? forcedLanes
            : Vector512.IsHardwareAccelerated ? 8
            : Vector256.IsHardwareAccelerated ? 4
            : Vector128.IsHardwareAccelerated ? 2
            : 1;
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
        for (int i = 0; i < inputs.Length; i++)
            Input(i)[0] = inputs[i];
        Run(1);
        for (int i = 0; i < outputs.Length; i++)
            outputs[i] = Output(i)[0];
    }

    private void Run(Instruction[] code, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Batch);
        fixed (double* registers = &memory[start])
        {
            switch (count == 1 ? 1 : Lanes)
            {
                case 8:
                    Interpreter<Lanes512, Vector512<double>>.Run(code, registers, Batch, count);
                    break;
                case 4:
                    Interpreter<Lanes256, Vector256<double>>.Run(code, registers, Batch, count);
                    break;
                case 2:
                    Interpreter<Lanes128, Vector128<double>>.Run(code, registers, Batch, count);
                    break;
                default:
                    Interpreter<Lanes64, double>.Run(code, registers, Batch, count);
                    break;
            }
        }
    }
}
