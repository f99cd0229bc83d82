namespace Fluxoid.Numerics.Tracing;

/// <summary>An operation on registers. A negative operand is the complement of a constant's index.</summary>
internal readonly record struct Instruction(Op Op, int Target, int A, int B = 0, int C = 0, int D = 0, int E = 0);

/// <summary>
/// Terms compiled for a <see cref="Machine"/>: only what the outputs need, with products fused into sums and registers
/// reused. It is immutable. The first registers hold the inputs, then the state, then each stage's outputs. A stage
/// can run many times while the caller changes the state; what does not depend on the state is in <see cref="Setup"/>.
/// </summary>
internal sealed class Kernel
{
    private readonly int[] firstOutput;

    public Kernel(Tape tape, IReadOnlyList<Term> inputs, IReadOnlyList<Term> outputs)
        : this(tape, [], inputs, [outputs]) { }

    public Kernel(
        Tape tape,
        IReadOnlyList<Term> inputs,
        IReadOnlyList<Term> state,
        IReadOnlyList<IReadOnlyList<Term>> stages
    )
    {
        var registers = new RegisterPlan();
        foreach (var symbol in inputs.Concat(state))
            registers.Pinned[symbol.Id] = registers.Reserve(1);
        firstOutput = [.. stages.Select(stage => registers.Reserve(stage.Count))];

        var shared = stages.Count > 1 ? Invariants(tape, state, stages) : [];
        int firstShared = registers.Reserve(shared.Count);
        Setup = new StageCompiler(tape, registers, shared, firstShared).Compile();
        for (int i = 0; i < shared.Count; i++)
            registers.Pinned[shared[i].Id] = firstShared + i;

        Stages = [.. stages.Select((stage, i) => new StageCompiler(tape, registers, stage, firstOutput[i]).Compile())];
        Registers = registers.Count;
        Constants = [.. registers.Constants];
    }

    public Instruction[] Setup { get; }
    public Instruction[][] Stages { get; }
    public double[] Constants { get; }
    public int Registers { get; }

    public int OutputRegister(int stage, int output) => firstOutput[stage] + output;

    /// <summary>The terms that do not depend on the state but feed one that does.</summary>
    private static List<Term> Invariants(
        Tape tape,
        IReadOnlyList<Term> state,
        IReadOnlyList<IReadOnlyList<Term>> stages
    )
    {
        var varies = new bool[tape.Count];
        foreach (var symbol in state)
            varies[symbol.Id] = true;
        var shared = new SortedSet<int>();
        foreach (int id in tape.Cone(stages.SelectMany(stage => stage)))
        {
            var (_, a, b, c) = tape[id];
            varies[id] |= varies[a] || varies[b] || varies[c];
            if (!varies[id])
                continue;
            foreach (int operand in (ReadOnlySpan<int>)[a, b, c])
            {
                if (!varies[operand] && tape[operand].Op is not (Op.Constant or Op.Symbol))
                    shared.Add(operand);
            }
        }
        return [.. shared.Select(tape.Term)];
    }
}
