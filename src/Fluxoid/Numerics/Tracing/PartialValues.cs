namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// Finds the values that terms have once some symbols are set to 0, without adding to the tape. It remembers each
/// node, so many small questions cost no more than one large one.
/// </summary>
internal sealed class PartialValues(IReadOnlyCollection<Term> zeroSymbols)
{
    private readonly Dictionary<int, double?> known = zeroSymbols.ToDictionary(symbol => symbol.Id, _ => (double?)0);

    /// <summary>Null if the term depends on another symbol.</summary>
    public double? Of(Term term)
    {
        if (term.Tape is not { } tape)
            return term.Value;
        if (zeroSymbols.Count == 0)
            return null;

        // Chains of parameters may be too long for recursion.
        var pending = new Stack<int>([term.Id]);
        while (pending.TryPeek(out int id))
        {
            var (op, a, b, c) = tape[id];
            int[] missing = op is Op.Constant or Op.Symbol
                ? []
                : Array.FindAll([a, b, c], operand => !known.ContainsKey(operand));
            foreach (int operand in missing)
                pending.Push(operand);
            if (missing.Length == 0)
                known.TryAdd(pending.Pop(), Compute(tape, id));
        }
        return known[term.Id];
    }

    private double? Compute(Tape tape, int id)
    {
        var (op, a, b, c) = tape[id];
        if (op == Op.Constant)
            return tape.Term(id).Value;
        if (op == Op.Symbol)
            return null;
        return (known[a], known[b], known[c]) is (double first, double second, double third)
            ? Term.Apply(op, first, second, third).Value
            : null;
    }
}
