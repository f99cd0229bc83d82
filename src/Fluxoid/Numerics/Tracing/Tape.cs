using System.Runtime.InteropServices;

namespace Fluxoid.Numerics.Tracing;

internal enum Op : byte
{
    Constant,
    Symbol,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Sqrt,
    Abs,
    Exp,
    Log,
    Asinh,
    Round,
    Floor,
    Sin,
    Cos,
    Angle,
    Atan2,
    Less,
    Select,

    // Only in a compiled kernel: a b + c, a b - c, c - a b, (a b + c) d, (a - b) c, a b + c d, a b + c d + e, and a.
    MultiplyAdd,
    MultiplySubtract,
    SubtractProduct,
    ScaledMultiplyAdd,
    ScaledDifference,
    TwoProducts,
    TwoProductsAdd,
    Copy,

    // Also: a b c, a b c + d, d - a b c, |a| + b, and a < b ? c : d.
    TripleProduct,
    TripleProductAdd,
    SubtractTripleProduct,
    AbsAdd,
    IfLess,
}

/// <summary>An operation on earlier nodes. An operand that is not used is node 0, the constant 0.</summary>
internal readonly record struct Node(Op Op, int A, int B, int C)
{
    public override int GetHashCode() =>
        (int)((uint)A * 0x9E3779B1 + (uint)B * 0x85EBCA6B + (uint)C * 0xC2B2AE35 + (uint)Op);
}

/// <summary>The record of a computation, in an order in which it can run. One thread uses a tape at a time.</summary>
internal sealed class Tape
{
    private const int LongestList = 6;

    /// <summary>Operations between looks at the limit and the cancellation token: about a millisecond.</summary>
    private const int PollPeriod = 1 << 14;

    /// <summary>Operations that turn out to be on the tape already take time too, but far less memory.</summary>
    private const int AttemptsPerNode = 2;

    private readonly WorkLimit limit;
    private long attempts;
    private readonly List<double> values = [];
    private readonly Dictionary<double, int> constants = [];
    private readonly Dictionary<Node, int> overflow = [];
    private Entry[] entries = new Entry[64];

    /// <summary>
    /// To find an equal operation, each node lists the first few whose newest operand it is; they are near it in
    /// memory, which a hash table's are not. Next links that list, or is a constant's place among the values.
    /// </summary>
    private record struct Entry(Node Node, int FirstUser, int Next);

    public Tape(WorkLimit limit)
    {
        this.limit = limit;
        IdOf(0);
    }

    public int Count { get; private set; }

    public Node this[int id] => entries[id].Node;

    /// <summary>A new unknown, whose value a kernel is given when it runs.</summary>
    public Term Symbol() => Term(Add(new(Op.Symbol, 0, 0, 0), 0));

    public Term Term(int id) => this[id].Op == Op.Constant ? values[entries[id].Next] : new Term(this, id, 0);

    public int IdOf(Term term)
    {
        if (!term.IsConstant)
            return term.Id;
        ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(constants, term.Value, out bool exists);
        if (exists)
            return id;
        values.Add(term.Value);
        id = Add(default, values.Count - 1);
        return id;
    }

    public Term Record(Op op, Term a, Term b, Term c)
    {
        if (++attempts % PollPeriod == 0)
        {
            Interruption.Poll();
            limit.Enforce(Math.Max(Count, attempts / AttemptsPerNode));
        }
        var node = new Node(op, IdOf(a), b.IsZero ? 0 : IdOf(b), c.IsZero ? 0 : IdOf(c));
        int newest = Math.Max(node.A, Math.Max(node.B, node.C));
        int length = 0;
        for (int user = entries[newest].FirstUser; user != 0; user = entries[user].Next, length++)
            if (entries[user].Node == node)
                return new(this, user, 0);
        if (length < LongestList)
        {
            int added = Add(node, entries[newest].FirstUser);
            entries[newest].FirstUser = added;
            return new(this, added, 0);
        }
        ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(overflow, node, out bool exists);
        if (!exists)
            id = Add(node, 0);
        return new(this, id, 0);
    }

    private int Add(Node node, int next)
    {
        if (Count == entries.Length)
            Array.Resize(ref entries, 2 * Count);
        entries[Count] = new(node, 0, next);
        return Count++;
    }

    /// <summary>
    /// The nodes that the terms are made from, in running order. The search stops at nodes that are given.
    /// </summary>
    public List<int> Cone(IEnumerable<Term> terms, Func<int, bool>? given = null)
    {
        var needed = new bool[Count];
        foreach (var term in terms)
            needed[term.Id] = true;
        var cone = new List<int>();
        for (int id = needed.Length - 1; id > 0; id--)
        {
            if (!needed[id] || given?.Invoke(id) == true)
                continue;
            cone.Add(id);
            needed[this[id].A] = needed[this[id].B] = needed[this[id].C] = true;
        }
        cone.Reverse();
        return cone;
    }

    public HashSet<Term> SymbolsIn(IEnumerable<Term> terms) =>
        [.. Cone(terms).Where(id => this[id].Op == Op.Symbol).Select(Term)];

    /// <summary>The terms computed again from other terms for their symbols, which may be on another tape.</summary>
    public Term[] Replay(IReadOnlyList<Term> terms, Func<Term, Term> symbolValue)
    {
        var image = new Term[Count];
        foreach (int id in Cone(terms))
        {
            var (op, a, b, c) = this[id];
            image[id] = op switch
            {
                Op.Constant => Term(id),
                Op.Symbol => symbolValue(Term(id)),
                _ => Tracing.Term.Apply(op, image[a], image[b], image[c]),
            };
        }
        return [.. terms.Select(term => term.IsConstant ? term : image[term.Id])];
    }

    /// <summary>The terms with some symbols replaced, simplified afresh.</summary>
    public Term[] Substitute(IReadOnlyList<Term> terms, IReadOnlyDictionary<Term, Term> replacements)
    {
        int[] image = Arrays.Fill(Count, id => id);
        foreach (int id in Cone(terms))
        {
            var (op, a, b, c) = this[id];
            if (op == Op.Symbol && replacements.TryGetValue(Term(id), out var replacement))
                image[id] = IdOf(replacement);
            else if (image[a] != a || image[b] != b || image[c] != c)
                image[id] = IdOf(Tracing.Term.Apply(op, Term(image[a]), Term(image[b]), Term(image[c])));
        }
        return [.. terms.Select(term => term.IsConstant ? term : Term(image[term.Id]))];
    }
}
