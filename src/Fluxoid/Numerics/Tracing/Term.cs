namespace Fluxoid.Numerics.Tracing;

/// <summary>
/// A number that records the arithmetic done on it. It is a constant (the default is 0) or a node of a
/// <see cref="Tracing.Tape"/>. Constants fold and equal operations are shared, so equal terms mean equal values.
/// </summary>
internal readonly record struct Term(Tape? Tape, int Id, double Value) : IScalar<Term>
{
    public bool IsConstant => Tape is null;
    public bool IsZero => Is(0);
    public Op Op => Tape is null ? Op.Constant : Tape[Id].Op;
    private Term A => Tape!.Term(Tape[Id].A);
    private Term B => Tape!.Term(Tape[Id].B);

    private bool Is(double constant) => Tape is null && Value == constant;

    public static implicit operator Term(double value) => new(null, 0, value);

    public static Term Rounded(double value) => value;

    // Signs are moved outward, so that terms that differ only in sign share their operations.
    public static Term operator +(Term a, Term b)
    {
        if (a.IsZero)
            return b;
        if (b.IsZero)
            return a;
        if (b.Op == Op.Negate)
            return a - b.A;
        if (a.Op == Op.Negate)
            return b - a.A;
        return Commuting(Op.Add, a, b);
    }

    public static Term operator -(Term a, Term b)
    {
        if (b.IsZero)
            return a;
        if (a.IsZero)
            return -b;
        if (a == b && !a.IsConstant)
            return 0;
        if (b.Op == Op.Negate)
            return a + b.A;
        if (a.Op == Op.Negate)
            return -(a.A + b);
        return Record(Op.Subtract, a, b);
    }

    public static Term operator -(Term a) =>
        a.IsZero ? a
        : a.Op == Op.Negate ? a.A
        : Record(Op.Negate, a);

    public static Term operator *(Term a, Term b)
    {
        if (b.IsConstant)
            (a, b) = (b, a);
        if (b.IsConstant)
            return a.Value * b.Value;
        if (a.IsZero)
            return 0;
        if (a.Is(1))
            return b;
        if (a.IsConstant && a.Value < 0)
            return -(-a.Value * b);
        if (a.Op == Op.Negate)
            return -(a.A * b);
        if (b.Op == Op.Negate)
            return -(a * b.A);
        if (a.IsConstant && b.Op == Op.Multiply && b.A.IsConstant)
            return a.Value * b.A.Value * b.B;
        return Commuting(Op.Multiply, a, b);
    }

    public static Term operator /(Term a, Term b)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Value / b.Value;
        if (a.IsZero)
            return 0;
        if (b.IsConstant)
            return a * (1 / b.Value);
        if (a.Is(1) && b.Op == Op.Divide && b.A.Is(1))
            return b.B;
        return Record(Op.Divide, a, b);
    }

    public static Term Square(Term a) => a * a;

    public static Term Sqrt(Term a) => Record(Op.Sqrt, a);

    public static Term Abs(Term a) => Record(Op.Abs, a.Op == Op.Negate ? a.A : a);

    public static Term Exp(Term a) => Record(Op.Exp, a);

    public static Term Log(Term a) => Record(Op.Log, a);

    public static Term Asinh(Term a) => Record(Op.Asinh, a);

    public static Term Round(Term a) => Record(Op.Round, a);

    public static Term Floor(Term a) => Record(Op.Floor, a);

    public static Term Sin(Term a) =>
        a.Op == Op.Angle ? a.A
        : a.Op == Op.Negate ? -Sin(a.A)
        : Record(Op.Sin, a);

    public static Term Cos(Term a) =>
        a.Op == Op.Angle ? a.B
        : a.Op == Op.Negate ? Cos(a.A)
        : Record(Op.Cos, a);

    /// <summary>The angle of a point on the unit circle, which remembers its sine and cosine.</summary>
    public static Term Angle(Term sin, Term cos) => Record(Op.Angle, sin, cos);

    public static Term Atan2(Term y, Term x) => Record(Op.Atan2, y, x);

    /// <summary>1 if a &lt; b, else 0 (also if either is not a number).</summary>
    public static Term Less(Term a, Term b) => a == b ? 0 : Record(Op.Less, a, b);

    /// <summary>A choice by a condition that is 0 or 1. The other branch may be anything, even not a number.</summary>
    public static Term Select(Term condition, Term yes, Term no)
    {
        if (yes == no)
            return yes;
        if (condition.IsConstant)
            return condition.IsZero ? no : yes;
        if (yes.Op == Op.Negate && no.Op == Op.Negate)
            return -Select(condition, yes.A, no.A);
        return Record(Op.Select, condition, yes, no);
    }

    /// <summary>For each term, 1 if it is the first of the least ones, else 0.</summary>
    public static Term[] FirstLeast(IReadOnlyList<Term> terms)
    {
        Term least = terms.Aggregate(Min);
        Term unclaimed = 1;
        return Arrays.Fill(terms.Count, i =>
        {
            Term isLeast = i == terms.Count - 1 ? unclaimed : unclaimed * (1 - Less(least, terms[i]));
            unclaimed -= isLeast;
            return isLeast;
        });
    }

    /// <summary>The smaller; <paramref name="a"/> if they tie or either is not a number.</summary>
    public static Term Min(Term a, Term b) => Select(Less(b, a), b, a);

    public static Term Max(Term a, Term b) => Select(Less(a, b), b, a);

    public static Term Sign(Term a) => Less(0, a) - Less(a, 0);

    /// <summary>The same angle in (-π, π]; one within rounding of -π counts as π.</summary>
    public static Term Wrap(Term angle) => angle + Math.Tau * Floor(0.5 + 4 * Maths.Epsilon - angle * (1 / Math.Tau));

    public static Term Power(Term a, Term exponent)
    {
        if (a.IsConstant && exponent.IsConstant)
            return Math.Pow(a.Value, exponent.Value);
        double n = exponent.Value;
        // Whole powers, halves and quarters are products of square roots, which are faster and hold at 0 and below.
        const double LargestByProducts = 1024;
        bool byProducts = exponent.IsConstant && Math.Abs(n) <= LargestByProducts && double.IsInteger(4 * n);
        if (!byProducts)
            return Exp(exponent * Log(a));
        if (n < 0)
            return 1 / Power(a, -n);
        if (!double.IsInteger(n))
            return Power(Sqrt(a), 2 * n);
        return n == 0 ? 1
            : n % 2 == 1 ? a * Power(a, n - 1)
            : Square(Power(a, n / 2));
    }

    /// <summary>
    /// A sum in which a term that repeats costs one multiplication, and opposite terms cancel exactly.
    /// </summary>
    public static Term Sum(IEnumerable<Term> terms)
    {
        var counts = new Dictionary<Term, int>();
        foreach (var term in terms)
        {
            var (size, sign) = term.Op == Op.Negate || term.Value < 0 ? (-term, -1) : (term, 1);
            counts[size] = counts.GetValueOrDefault(size) + sign;
        }
        Term sum = 0;
        foreach (var (term, count) in counts)
            sum += count * term;
        return sum;
    }

    /// <summary>Any operation, with the same simplifications as its operator.</summary>
    public static Term Apply(Op op, Term a, Term b, Term c) =>
        op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Negate => -a,
            Op.Abs => Abs(a),
            Op.Sin => Sin(a),
            Op.Cos => Cos(a),
            Op.Less => Less(a, b),
            Op.Select => Select(a, b, c),
            _ => Record(op, a, b, c),
        };

    private static Term Commuting(Op op, Term a, Term b) =>
        b.IsConstant || (!a.IsConstant && b.Id < a.Id) ? Record(op, b, a) : Record(op, a, b);

    private static Term Record(Op op, Term a, Term b = default, Term c = default) =>
        (a.Tape ?? b.Tape ?? c.Tape) is { } tape ? tape.Record(op, a, b, c) : Fold(op, a.Value, b.Value);

    private static double Fold(Op op, double a, double b) =>
        op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Negate => -a,
            Op.Sqrt => Math.Sqrt(a),
            Op.Abs => Math.Abs(a),
            Op.Exp => Math.Exp(a),
            Op.Log => Math.Log(a),
            Op.Asinh => Math.Asinh(a),
            Op.Round => Math.Round(a),
            Op.Floor => Math.Floor(a),
            Op.Sin => Math.Sin(a),
            Op.Cos => Math.Cos(a),
            Op.Angle or Op.Atan2 => Math.Atan2(a, b),
            Op.Less => a < b ? 1 : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
}
