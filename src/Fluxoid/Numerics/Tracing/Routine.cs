using System.Diagnostics;

namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// A smooth function of one variable x and some coefficients, lifted off its tape so that it runs over any
/// <see cref="IScalar{T}"/>. Routines with the same operations are equal.
/// </summary>
internal sealed partial class Routine : IEquatable<Routine>
{
    /// <summary>
    /// The operand that stands for x in a step that loads a symbol; any other is a coefficient's number.
    /// </summary>
    private const int Variable = -1;

    private readonly Step[] steps;

    /// <summary>An operation on earlier steps.</summary>
    private readonly record struct Step(Op Op, int A = 0, int B = 0, double Constant = 0);

    private enum Parity
    {
        Neither,
        Even,
        Odd,
    }

    private Routine(Step[] steps) => this.steps = steps;

    /// <summary>
    /// Whether every operation on x is smooth; abs, comparisons and rounding are not. Only then can it run.
    /// </summary>
    public bool IsSmooth =>
        Array.TrueForAll(steps, step => step.Op is not (Op.Abs or Op.Round or Op.Floor or Op.Less or Op.Select));

    public bool UsesVariable => steps.Contains(new Step(Op.Symbol, Variable));

    /// <summary>Whether the operations alone show that f(-x) = f(x), whatever the coefficients.</summary>
    public bool IsEven
    {
        get
        {
            var parities = new Parity[steps.Length];
            for (int i = 0; i < steps.Length; i++)
                parities[i] = ParityOf(steps[i], parities);
            return parities[^1] == Parity.Even;
        }
    }

    /// <summary>
    /// Lifts a term. Its largest parts that do not depend on x become coefficients, and join the list.
    /// </summary>
    public static Routine Lift(Tape tape, Term result, Term x, List<Term> coefficients)
    {
        var varies = new bool[tape.Count];
        varies[x.Id] = true;
        var steps = new List<Step>();
        var stepOf = new Dictionary<int, int>();
        foreach (int id in tape.Cone([result]))
        {
            var (op, a, b, c) = tape[id];
            if (!(varies[a] || varies[b] || varies[c]))
                continue;
            varies[id] = true;
            Append(id, new(op, Operand(a), Operand(b)));
        }
        Operand(tape.IdOf(result));
        return new([.. steps]);

        int Append(int id, Step step)
        {
            stepOf[id] = steps.Count;
            steps.Add(step);
            return stepOf[id];
        }

        int Operand(int id)
        {
            if (stepOf.TryGetValue(id, out int known))
                return known;
            var term = tape.Term(id);
            if (term.IsConstant)
                return Append(id, new(Op.Constant, Constant: term.Value));
            if (term != x && !coefficients.Contains(term))
                coefficients.Add(term);
            return Append(id, new(Op.Symbol, term == x ? Variable : coefficients.IndexOf(term)));
        }
    }

    public T Run<T>(T x, T[] coefficients)
        where T : struct, IScalar<T>
    {
        var values = new T[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            var (op, a, b, constant) = steps[i];
            values[i] = op switch
            {
                Op.Constant => T.Rounded(constant),
                Op.Symbol => a == Variable ? x : coefficients[a],
                Op.Add => values[a] + values[b],
                Op.Subtract => values[a] - values[b],
                Op.Multiply => a == b ? T.Square(values[a]) : values[a] * values[b],
                Op.Divide => values[a] / values[b],
                Op.Negate => -values[a],
                Op.Sqrt => T.Sqrt(values[a]),
                Op.Exp => T.Exp(values[a]),
                Op.Log => T.Log(values[a]),
                Op.Asinh => T.Asinh(values[a]),
                Op.Sin => T.Sin(values[a]),
                Op.Cos => T.Cos(values[a]),
                Op.Atan2 or Op.Angle => T.Atan2(values[a], values[b]),
                _ => throw new UnreachableException($"{op} is not smooth."),
            };
        }
        return values[^1];
    }

    private static Parity ParityOf(Step step, Parity[] earlier)
    {
        if (step.Op is Op.Constant or Op.Symbol)
            return step == new Step(Op.Symbol, Variable) ? Parity.Odd : Parity.Even;

        // An operand that is not used is the constant 0, which is even.
        Parity first = earlier[step.A];
        Parity second = earlier[step.B];
        if (first == Parity.Neither || second == Parity.Neither)
            return Parity.Neither;
        return step.Op switch
        {
            Op.Add or Op.Subtract => first == second ? first : Parity.Neither,
            Op.Multiply or Op.Divide => first == second ? Parity.Even : Parity.Odd,
            Op.Negate or Op.Sin or Op.Asinh => first,
            Op.Cos => Parity.Even,
            _ => first == Parity.Even && second == Parity.Even ? Parity.Even : Parity.Neither,
        };
    }

    public bool Equals(Routine? other) =>
        ReferenceEquals(this, other) || (other is not null && steps.SequenceEqual(other.steps));

    public override bool Equals(object? obj) => Equals(obj as Routine);

    public override int GetHashCode() => steps.Length;
}
