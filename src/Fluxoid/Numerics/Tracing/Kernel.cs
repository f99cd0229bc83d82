namespace Fluxoid.Numerics.Tracing;

/// <summary>An operation on registers. A negative operand is the complement of a constant's index.</summary>
internal readonly record struct Instruction(Op Op, int Target, int A, int B = 0, int C = 0, int D = 0, int E = 0);

/// <summary>
/// Terms compiled for a <see cref="Machine"/>: only what the outputs need, with products fused into sums and registers
/// reused. It is immutable. The first registers hold the inputs, then the state, then each stage's outputs.
/// A stage can run many times while the caller changes the state; what does not depend on the state is in <see cref="Setup"/>.
/// </summary>
internal sealed class Kernel
{
    private readonly int[] firstOutput;

    public Kernel(Tape tape, IReadOnlyList<Term> inputs, IReadOnlyList<Term> outputs) : this(tape, [], inputs, [outputs]) { }

    public Kernel(Tape tape, IReadOnlyList<Term> inputs, IReadOnlyList<Term> state, IReadOnlyList<IReadOnlyList<Term>> stages)
    {
        var compiler = new Compiler(tape);
        foreach (var symbol in inputs.Concat(state)) compiler.Pin(symbol.Id);
        firstOutput = [.. stages.Select(stage => compiler.Reserve(stage.Count))];

        var shared = stages.Count > 1 ? Invariants(tape, state, stages) : [];
        int firstShared = compiler.Reserve(shared.Count);
        Setup = compiler.Compile(shared, firstShared);
        for (int i = 0; i < shared.Count; i++) compiler.Pin(shared[i].Id, firstShared + i);
        Stages = [.. stages.Select((stage, i) => compiler.Compile(stage, firstOutput[i]))];
        (Registers, Constants) = (compiler.Registers, [.. compiler.Constants]);
    }

    public Instruction[] Setup { get; }
    public Instruction[][] Stages { get; }
    public double[] Constants { get; }
    public int Registers { get; }

    public int OutputRegister(int stage, int output) => firstOutput[stage] + output;

    /// <summary>The terms that do not depend on the state but feed one that does.</summary>
    private static List<Term> Invariants(Tape tape, IReadOnlyList<Term> state, IReadOnlyList<IReadOnlyList<Term>> stages)
    {
        var varies = new bool[tape.Count];
        foreach (var symbol in state) varies[symbol.Id] = true;
        var shared = new SortedSet<int>();
        foreach (int id in tape.Cone(stages.SelectMany(stage => stage)))
        {
            var (_, a, b, c) = tape[id];
            if (!(varies[id] |= varies[a] || varies[b] || varies[c])) continue;
            foreach (int operand in (ReadOnlySpan<int>)[a, b, c])
                if (!varies[operand] && tape[operand].Op is not (Op.Constant or Op.Symbol)) shared.Add(operand);
        }
        return [.. shared.Select(tape.Term)];
    }

    private sealed class Compiler(Tape tape)
    {
        private readonly Dictionary<int, int> pinned = [];
        private readonly Dictionary<double, int> constantIndex = [];
        private readonly Stack<int> free = [];

        public List<double> Constants { get; } = [];
        public int Registers { get; private set; }

        public int Reserve(int count) => (Registers += count) - count;

        public void Pin(int id, int? register = null) => pinned[id] = register ?? Reserve(1);

        public Instruction[] Compile(IReadOnlyList<Term> outputs, int firstOutput)
        {
            var cone = tape.Cone(outputs, pinned.ContainsKey);
            int[] uses = new int[tape.Count], register = new int[tape.Count];
            var outputOf = new Dictionary<int, int>();
            for (int i = 0; i < outputs.Count; i++)
                if (outputOf.TryAdd(outputs[i].Id, firstOutput + i)) uses[outputs[i].Id]++;
            var waves = new Dictionary<(Op, int), int>();
            foreach (int id in cone)
            {
                var (op, a, b, c) = tape[id];
                if (op == Op.Symbol) throw new InvalidOperationException("A kernel depends on a symbol that is not among its inputs.");
                if (op is Op.Sin or Op.Cos) waves[(op, a)] = id;
                uses[a]++;
                uses[b]++;
                uses[c]++;
            }

            // A value used once can be made inside the instruction that uses it, which saves a store and a load.
            var fused = new Instruction[tape.Count];
            var absorbed = new bool[tape.Count];
            foreach (int id in cone) fused[id] = Fuse(tape[id]);

            var code = new List<Instruction>();
            foreach (int id in cone)
            {
                if (absorbed[id] || tape[id].Op == Op.Constant) continue;
                var (op, _, a, b, c, d, e) = fused[id];
                if (op is Op.Sin or Op.Cos)
                {
                    // One instruction writes the sine to its target and the cosine to B.
                    int sine = waves.GetValueOrDefault((Op.Sin, a)), cosine = waves.GetValueOrDefault((Op.Cos, a));
                    code.Add(new(Op.Sin, Allocate(sine), Read(a), Allocate(cosine)));
                    foreach (int wave in (ReadOnlySpan<int>)[sine, cosine])
                    {
                        absorbed[wave] = true;
                        if (wave == 0) free.Push(register[0]);
                        else Release(a);
                    }
                    continue;
                }
                var instruction = new Instruction(op, 0, Read(a), Read(b), Read(c), Read(d), Read(e));
                foreach (int operand in (ReadOnlySpan<int>)[a, b, c, d, e]) Release(operand);
                code.Add(instruction with { Target = Allocate(id) });
            }
            for (int i = 0; i < outputs.Count; i++)
            {
                int source = outputs[i].IsConstant ? Constant(outputs[i].Value) : Read(outputs[i].Id);
                if (source != firstOutput + i) code.Add(new(Op.Copy, firstOutput + i, source));
            }
            return [.. code];

            bool Absorb(int id, Op op) => fused[id].Op == op && uses[id] == 1 && (absorbed[id] = true);

            Instruction Fuse(Node node)
            {
                var (op, a, b, c) = node;
                if (op == Op.Subtract && Absorb(b, Op.Multiply)) return fused[b] with { Op = Op.SubtractProduct, C = a };
                if (op == Op.Subtract && Absorb(a, Op.Multiply)) return fused[a] with { Op = Op.MultiplySubtract, C = b };
                for (int turn = 0; turn < 2; turn++, (a, b) = (b, a))
                {
                    if (op == Op.Multiply && Absorb(b, Op.MultiplyAdd)) return fused[b] with { Op = Op.ScaledMultiplyAdd, D = a };
                    if (op == Op.Multiply && Absorb(b, Op.Subtract)) return fused[b] with { Op = Op.ScaledDifference, C = a };
                    if (op != Op.Add || !Absorb(b, Op.Multiply)) continue;
                    return Absorb(a, Op.Multiply) ? fused[b] with { Op = Op.TwoProducts, C = fused[a].A, D = fused[a].B }
                        : Absorb(a, Op.MultiplyAdd) ? fused[b] with { Op = Op.TwoProductsAdd, C = fused[a].A, D = fused[a].B, E = fused[a].C }
                        : fused[b] with { Op = Op.MultiplyAdd, C = a };
                }
                return new(op, 0, a, b, c);
            }

            int Read(int id) => tape[id].Op == Op.Constant ? Constant(tape.Term(id).Value) : pinned.GetValueOrDefault(id, register[id]);

            int Allocate(int id) => register[id] = id != 0 && outputOf.TryGetValue(id, out int output) ? output : free.TryPop(out int spare) ? spare : Reserve(1);

            void Release(int id)
            {
                if (--uses[id] == 0 && tape[id].Op != Op.Constant && !pinned.ContainsKey(id)) free.Push(register[id]);
            }
        }

        private int Constant(double value)
        {
            if (constantIndex.TryAdd(value, Constants.Count)) Constants.Add(value);
            return ~constantIndex[value];
        }
    }
}
