using System.Diagnostics;

namespace Fluxoid.Numerics.Tracing;

/// <summary>The registers and constants that a kernel's stages share.</summary>
internal sealed class RegisterPlan
{
    private readonly Dictionary<double, int> constantIndex = [];

    /// <summary>The nodes that keep one register throughout: inputs, state and invariants.</summary>
    public Dictionary<int, int> Pinned { get; } = [];
    public Stack<int> Free { get; } = [];
    public List<double> Constants { get; } = [];
    public int Count { get; private set; }

    /// <summary>Adds some registers, and returns the first.</summary>
    public int Reserve(int count)
    {
        Count += count;
        return Count - count;
    }

    /// <summary>A constant as an operand.</summary>
    public int Constant(double value)
    {
        if (constantIndex.TryAdd(value, Constants.Count))
            Constants.Add(value);
        return ~constantIndex[value];
    }
}

/// <summary>
/// Compiles one stage in three passes over the nodes that its outputs need: count each node's uses, fuse a value that
/// is used once into its user, then emit instructions, freeing each register after its last use.
/// </summary>
internal sealed class StageCompiler(Tape tape, RegisterPlan registers, IReadOnlyList<Term> outputs, int firstOutput)
{
    /// <summary>Node 0 is the constant 0, so as a sine or cosine it means "not wanted".</summary>
    private const int Unwanted = 0;

    private readonly List<int> cone = tape.Cone(outputs, registers.Pinned.ContainsKey);
    private readonly int[] uses = new int[tape.Count];
    private readonly int[] register = new int[tape.Count];

    /// <summary>Each node as an instruction whose operands are still nodes.</summary>
    private readonly Instruction[] fused = new Instruction[tape.Count];
    private readonly bool[] absorbed = new bool[tape.Count];
    private readonly Dictionary<int, int> outputRegister = [];
    private readonly Dictionary<(Op Op, int Angle), int> waves = [];
    private readonly List<Instruction> code = [];

    public Instruction[] Compile()
    {
        CountUses();
        foreach (int id in cone)
            fused[id] = Fuse(tape[id]);
        foreach (int id in cone)
        {
            Interruption.Poll();
            if (absorbed[id] || tape[id].Op == Op.Constant)
                continue;
            if (tape[id].Op is Op.Sin or Op.Cos)
                EmitSinCos(tape[id].A);
            else
                Emit(id);
        }
        CopyOutputs();
        return [.. code];
    }

    private void CountUses()
    {
        for (int i = 0; i < outputs.Count; i++)
        {
            // An output's extra use is never released, so its register is never reused.
            if (outputRegister.TryAdd(outputs[i].Id, firstOutput + i))
                uses[outputs[i].Id]++;
        }
        foreach (int id in cone)
        {
            var (op, a, b, c) = tape[id];
            if (op == Op.Symbol)
                throw new InvalidOperationException("A kernel depends on a symbol that is not among its inputs.");
            if (op is Op.Sin or Op.Cos)
                waves[(op, a)] = id;
            uses[a]++;
            uses[b]++;
            uses[c]++;
        }
    }

    /// <summary>
    /// A value used once can be made inside the instruction that uses it, which saves a store and a load.
    /// </summary>
    private Instruction Fuse(Node node)
    {
        var (op, a, b, c) = node;
        var combined = op switch
        {
            Op.Subtract => FuseDifference(a, b),
            Op.Multiply => FuseProduct(a, b) ?? FuseProduct(b, a),
            Op.Add => FuseSum(a, b) ?? FuseSum(b, a) ?? FuseOtherSum(a, b) ?? FuseOtherSum(b, a),
            Op.Select when TryAbsorb(a, Op.Less) => fused[a] with { Op = Op.IfLess, C = b, D = c },
            _ => null,
        };
        return combined ?? new(op, 0, a, b, c);
    }

    private Instruction? FuseDifference(int left, int right)
    {
        if (TryAbsorb(right, Op.Multiply))
            return fused[right] with { Op = Op.SubtractProduct, C = left };
        if (TryAbsorb(left, Op.Multiply))
            return fused[left] with { Op = Op.MultiplySubtract, C = right };
        if (TryAbsorb(right, Op.TripleProduct))
            return fused[right] with { Op = Op.SubtractTripleProduct, D = left };
        return null;
    }

    private Instruction? FuseProduct(int scale, int inner)
    {
        if (TryAbsorb(inner, Op.MultiplyAdd))
            return fused[inner] with { Op = Op.ScaledMultiplyAdd, D = scale };
        if (TryAbsorb(inner, Op.Subtract))
            return fused[inner] with { Op = Op.ScaledDifference, C = scale };
        if (TryAbsorb(inner, Op.Multiply))
            return fused[inner] with { Op = Op.TripleProduct, C = scale };
        return null;
    }

    private Instruction? FuseOtherSum(int rest, int term)
    {
        if (TryAbsorb(term, Op.TripleProduct))
            return fused[term] with { Op = Op.TripleProductAdd, D = rest };
        if (TryAbsorb(term, Op.Abs))
            return fused[term] with { Op = Op.AbsAdd, B = rest };
        return null;
    }

    private Instruction? FuseSum(int rest, int product)
    {
        if (!TryAbsorb(product, Op.Multiply))
            return null;
        var other = fused[rest];
        if (TryAbsorb(rest, Op.Multiply))
            return fused[product] with { Op = Op.TwoProducts, C = other.A, D = other.B };
        if (TryAbsorb(rest, Op.MultiplyAdd))
            return fused[product] with { Op = Op.TwoProductsAdd, C = other.A, D = other.B, E = other.C };
        return fused[product] with { Op = Op.MultiplyAdd, C = rest };
    }

    private bool TryAbsorb(int id, Op op)
    {
        if (fused[id].Op != op || uses[id] != 1)
            return false;
        absorbed[id] = true;
        return true;
    }

    /// <summary>The operands are released first, so the result may take the place of one of them.</summary>
    private void Emit(int id)
    {
        var node = fused[id];
        var instruction = new Instruction(
            node.Op,
            0,
            Read(node.A),
            Read(node.B),
            Read(node.C),
            Read(node.D),
            Read(node.E)
        );
        foreach (int operand in (ReadOnlySpan<int>)[node.A, node.B, node.C, node.D, node.E])
            Release(operand);
        code.Add(instruction with { Target = Allocate(id) });
    }

    /// <summary>One instruction writes the sine to its target and the cosine to B.</summary>
    private void EmitSinCos(int angle)
    {
        int sine = waves.GetValueOrDefault((Op.Sin, angle), Unwanted);
        int cosine = waves.GetValueOrDefault((Op.Cos, angle), Unwanted);
        code.Add(new(Op.Sin, Allocate(sine), Read(angle), Allocate(cosine)));
        foreach (int wave in (ReadOnlySpan<int>)[sine, cosine])
        {
            absorbed[wave] = true;
            if (wave == Unwanted)
                registers.Free.Push(register[Unwanted]);
            else
                Release(angle);
        }
    }

    /// <summary>
    /// For outputs that are constants, inputs or repeats, and so were not made in their own register.
    /// </summary>
    private void CopyOutputs()
    {
        for (int i = 0; i < outputs.Count; i++)
        {
            int source = outputs[i].IsConstant ? registers.Constant(outputs[i].Value) : Read(outputs[i].Id);
            if (source != firstOutput + i)
                code.Add(new(Op.Copy, firstOutput + i, source));
        }
    }

    private int Read(int id)
    {
        if (tape[id].Op == Op.Constant)
            return registers.Constant(tape.Term(id).Value);
        Debug.Assert(uses[id] > 0 || registers.Pinned.ContainsKey(id), "A register is read after it was freed.");
        return registers.Pinned.GetValueOrDefault(id, register[id]);
    }

    private int Allocate(int id)
    {
        if (id != Unwanted && outputRegister.TryGetValue(id, out int output))
            register[id] = output;
        else
            register[id] = registers.Free.TryPop(out int spare) ? spare : registers.Reserve(1);
        return register[id];
    }

    private void Release(int id)
    {
        uses[id]--;
        if (uses[id] == 0 && tape[id].Op != Op.Constant && !registers.Pinned.ContainsKey(id))
            registers.Free.Push(register[id]);
    }
}
