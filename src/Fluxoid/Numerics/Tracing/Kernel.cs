namespace Fluxoid.Numerics.Tracing;

/// <summary>An operation on registers. A negative operand is the complement of a constant's index.</summary>
internal readonly record struct Instruction(Op Op, int Target, int A, int B, int C);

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

            var fused = new Dictionary<int, Node>();
            var absorbed = new bool[tape.Count];
            foreach (int id in cone)
            {
                var (op, a, b, _) = tape[id];
                if (op is not (Op.Add or Op.Subtract)) continue;
                if (Absorb(b)) fused[id] = tape[b] with { Op = op == Op.Add ? Op.MultiplyAdd : Op.SubtractProduct, C = a };
                else if (Absorb(a)) fused[id] = tape[a] with { Op = op == Op.Add ? Op.MultiplyAdd : Op.MultiplySubtract, C = b };
            }

            var code = new List<Instruction>();
            foreach (int id in cone)
            {
                if (absorbed[id] || tape[id].Op == Op.Constant) continue;
                var (op, a, b, c) = fused.GetValueOrDefault(id, tape[id]);
                if (op is Op.Sin or Op.Cos)
                {
                    // One instruction writes the sine to its target and the cosine to B.
                    int sine = waves.GetValueOrDefault((Op.Sin, a)), cosine = waves.GetValueOrDefault((Op.Cos, a));
                    code.Add(new(Op.Sin, Allocate(sine), Read(a), Allocate(cosine), 0));
                    foreach (int wave in (ReadOnlySpan<int>)[sine, cosine])
                    {
                        absorbed[wave] = true;
                        if (wave == 0) free.Push(register[0]);
                        else Release(a);
                    }
                    continue;
                }
                var instruction = new Instruction(op, 0, Read(a), Read(b), Read(c));
                Release(a);
                Release(b);
                Release(c);
                code.Add(instruction with { Target = Allocate(id) });
            }
            for (int i = 0; i < outputs.Count; i++)
            {
                int source = outputs[i].IsConstant ? Constant(outputs[i].Value) : Read(outputs[i].Id);
                if (source != firstOutput + i) code.Add(new(Op.Copy, firstOutput + i, source, 0, 0));
            }
            return [.. code];

            bool Absorb(int id) => absorbed[id] = tape[id].Op == Op.Multiply && uses[id] == 1 && !pinned.ContainsKey(id);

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
