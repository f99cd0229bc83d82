using System.Runtime.InteropServices;

namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// Power series arithmetic on a tape: as the symbols move along a path in t, gives any term's coefficient of t^m as a
/// new term. Coefficients are terms, so series nest, which gives mixed derivatives. Order m costs O(m) operations a
/// node.
/// </summary>
/// <param name="tape">The tape of the terms.</param>
/// <param name="path">A symbol's coefficient at an order from 1, unless it is one of the constrained unknowns.</param>
internal sealed class Series(Tape tape, Func<Term, int, Term> path)
{
    private readonly Dictionary<int, List<int>> coefficients = [];
    private readonly Dictionary<int, int> unknownIndex = [];
    private readonly List<Term[]> solved = [];
    private Func<int, Term[]>? solve;
    private List<int>? provisional;

    /// <summary>The path along which one symbol rises at unit speed.</summary>
    public static Series Along(Tape tape, Term symbol) =>
        new(tape, (other, order) => other == symbol && order == 1 ? 1 : 0);

    /// <summary>
    /// Makes some symbols follow implicit equations, one order at a time. While <paramref name="solveOrder"/> runs, the
    /// unknowns' coefficients at that order read as 0, so that it sees each equation's remainder; it returns the true
    /// ones.
    /// </summary>
    public Series Constrain(IReadOnlyList<Term> unknowns, Func<int, Term[]> solveOrder)
    {
        for (int i = 0; i < unknowns.Count; i++)
            if (!unknowns[i].IsConstant)
                unknownIndex.TryAdd(unknowns[i].Id, i);
        solve = solveOrder;
        return this;
    }

    /// <summary>Solves the constraints up to an order.</summary>
    public void Advance(int order)
    {
        while (solved.Count < order)
            SolveOrder(solved.Count + 1);
    }

    public Term Derivative(Term term, int order) => Maths.Factorial(order) * Coefficient(term, order);

    public Term Coefficient(Term term, int order)
    {
        if (order == 0)
            return term;
        if (term.IsConstant)
            return 0;
        if (Known(term.Id) < order)
            Extend(term.Id, order);
        return At(term.Id, order);
    }

    private int Known(int id) =>
        tape[id].Op == Op.Constant ? int.MaxValue
        : coefficients.TryGetValue(id, out var list) ? list.Count
        : 0;

    private Term At(int id, int order) =>
        order == 0 ? tape.Term(id)
        : tape[id].Op == Op.Constant ? 0
        : tape.Term(coefficients[id][order - 1]);

    // Sums of thousands of terms nest too deeply for recursion.
    private void Extend(int target, int targetOrder)
    {
        var work = new Stack<(int Id, int Order)>();
        work.Push((target, targetOrder));
        while (work.TryPeek(out var top))
        {
            Interruption.Poll();
            int id = top.Id;
            int order = Known(id) + 1;
            if (order > top.Order)
            {
                work.Pop();
                continue;
            }
            var node = tape[id];
            if (unknownIndex.ContainsKey(id) && provisional is null && solved.Count < order)
            {
                SolveOrder(order);
                continue;
            }
            var (byA, byB) = Partials(id, node);
            bool flat = node.Op is Op.Round or Op.Floor or Op.Less;
            int pending = work.Count;
            Need(flat || node.Op == Op.Select ? 0 : node.A, order);
            Need(flat ? 0 : node.B, order);
            Need(node.C, order);
            Need(byA.Id, order - 1);
            Need(byB.Id, order - 1);
            if (work.Count > pending)
                continue;
            int next = tape.IdOf(flat ? 0 : Next(id, node, order, byA, byB));
            ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(coefficients, id, out _);
            known ??= [];
            known.Add(next);
            if (order > solved.Count)
                provisional?.Add(id);
        }

        void Need(int id, int order)
        {
            if (Known(id) < order)
                work.Push((id, order));
        }
    }

    private void SolveOrder(int order)
    {
        provisional = [];
        try
        {
            solved.Add(solve!(order));
        }
        finally
        {
            // Also when interrupted: coefficients made from the unknowns' stand-in zeros must not stay.
            foreach (int id in provisional)
                coefficients[id].RemoveAt(coefficients[id].Count - 1);
            provisional = null;
        }
    }

    /// <summary>A function's derivatives by its operands, for those that expand by the chain rule.</summary>
    private (Term ByA, Term ByB) Partials(int id, Node node)
    {
        Term a = tape.Term(node.A);
        Term b = tape.Term(node.B);
        return node.Op switch
        {
            Op.Sin => (Term.Cos(a), 0),
            Op.Cos => (-Term.Sin(a), 0),
            Op.Exp => (tape.Term(id), 0),
            Op.Log => (1 / a, 0),
            Op.Asinh => (1 / Term.Sqrt(1 + a * a), 0),
            Op.Abs => (Term.Sign(a), 0),
            Op.Angle or Op.Atan2 => (b / (a * a + b * b), -a / (a * a + b * b)),
            _ => default((Term, Term)),
        };
    }

    // Each sum takes the operands' order m last, so that a remainder and the full coefficient share all but one step.
    private Term Next(int id, Node node, int m, Term byA, Term byB)
    {
        var (op, a, b, c) = node;
        Term sum = 0;
        switch (op)
        {
            case Op.Symbol:
                if (!unknownIndex.TryGetValue(id, out int index))
                    return path(tape.Term(id), m);
                return m <= solved.Count ? solved[m - 1][index] : 0;
            case Op.Add:
                return At(a, m) + At(b, m);
            case Op.Subtract:
                return At(a, m) - At(b, m);
            case Op.Negate:
                return -At(a, m);
            case Op.Select:
                return Term.Select(tape.Term(a), At(b, m), At(c, m));
            case Op.Multiply:
                for (int j = 1; j <= m; j++)
                    sum += At(a, j) * At(b, m - j);
                return sum + At(a, 0) * At(b, m);
            case Op.Divide: // q b = a
                for (int j = 1; j <= m; j++)
                    sum += At(b, j) * At(id, m - j);
                return (At(a, m) - sum) * (1 / At(b, 0));
            case Op.Sqrt: // q q = a
                for (int j = 1; j < m; j++)
                    sum += At(id, j) * At(id, m - j);
                return (At(a, m) - sum) * (0.5 / At(id, 0));
            default: // q' = a' byA + b' byB
                for (int j = 1; j <= m; j++)
                    sum = sum + j * At(a, j) * Coefficient(byA, m - j) + j * At(b, j) * Coefficient(byB, m - j);
                return sum / m;
        }
    }
}
