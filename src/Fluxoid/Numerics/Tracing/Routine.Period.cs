namespace Fluxoid.Numerics.Tracing;

internal sealed partial class Routine
{
    /// <summary>
    /// How a value changes when x grows by a turn: it becomes Sign times itself, plus Turns times 2π. A sign of 0 means
    /// that nothing is known. Constant is its value, if it does not depend on x.
    /// </summary>
    private readonly record struct Shift(int Sign, double Turns = 0, double? Constant = null)
    {
        public static Shift Unknown => new(0);

        public bool Repeats => Sign == 1 && Turns == 0;

        /// <summary>The same, or the same but for its sign.</summary>
        public bool IsBounded => Sign != 0 && Turns == 0;

        public Shift Times(double factor) => new(Sign, Turns * factor);
    }

    /// <summary>Whether the operations alone show that f(x + 2π) = f(x), at some coefficients.</summary>
    public bool RepeatsEachTurn(Real[] coefficients)
    {
        var shifts = new Shift[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            shifts[i] = steps[i] switch
            {
                { Op: Op.Symbol, A: Variable } => new(1, Turns: 1),
                { Op: Op.Symbol, A: var number } => new(1, Constant: coefficients[number].Value),
                { Op: Op.Constant, Constant: var constant } => new(1, Constant: constant),
                var step => ShiftOf(step.Op, shifts[step.A], shifts[step.B]),
            };
        }
        return shifts[^1].Repeats;
    }

    /// <summary>An operand that is not used is the constant 0, which repeats.</summary>
    private static Shift ShiftOf(Op op, Shift a, Shift b) =>
        op switch
        {
            Op.Add when a.Sign == b.Sign => new(a.Sign, a.Turns + b.Turns),
            Op.Subtract when a.Sign == b.Sign => new(a.Sign, a.Turns - b.Turns),
            Op.Negate => a.Times(-1),
            Op.Multiply when a.Constant is { } factor => b.Times(factor),
            Op.Multiply when b.Constant is { } factor => a.Times(factor),
            Op.Divide when b.Constant is { } divisor => a.Times(1 / divisor),
            Op.Multiply or Op.Divide when a.IsBounded && b.IsBounded => new(a.Sign * b.Sign),

            // Half a turn negates a sine or a cosine.
            Op.Sin or Op.Cos when a.Sign == 1 && double.IsInteger(2 * a.Turns) => new(
                double.IsInteger(a.Turns) ? 1 : -1
            ),
            Op.Sin or Op.Asinh when a.IsBounded => new(a.Sign),
            Op.Cos when a.IsBounded => new(1),
            _ => a.Repeats && b.Repeats ? new(1) : Shift.Unknown,
        };
}
