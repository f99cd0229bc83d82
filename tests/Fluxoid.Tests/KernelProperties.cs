using Fluxoid.Numerics;
using Fluxoid.Numerics.Tracing;

namespace Fluxoid.Tests;

/// <summary>Random programs, traced and compiled, against the same steps on plain doubles.</summary>
public class KernelProperties
{
    private const int Inputs = 4;
    private const int Points = 19;

    private sealed record Operation(Func<Term, Term, Term, Term> Traced, Func<double, double, double, double> Plain);

    /// <summary>A value on the tape, and what it should be at each point.</summary>
    private sealed record Value(Term Term, double[] Expected);

    /// <summary>Each is continuous in its operands, so that rounding cannot change a result by much.</summary>
    private static readonly Operation[] Operations =
    [
        new((a, b, _) => a + b, (a, b, _) => a + b),
        new((a, b, _) => a - b, (a, b, _) => a - b),
        new((a, b, _) => a * b, (a, b, _) => a * b),
        new((a, _, _) => -a, (a, _, _) => -a),
        new((a, b, c) => a * b + c, (a, b, c) => a * b + c),
        new((a, b, c) => a * b - c, (a, b, c) => a * b - c),
        new((a, b, c) => c - a * b, (a, b, c) => c - a * b),
        new((a, b, c) => (a - b) * c, (a, b, c) => (a - b) * c),
        new((a, b, c) => (a * b + c) * a, (a, b, c) => (a * b + c) * a),
        new((a, b, c) => a * b + b * c, (a, b, c) => a * b + b * c),
        new((a, b, c) => a * b + a * c + b, (a, b, c) => a * b + a * c + b),
        new((a, b, _) => a / (1 + b * b), (a, b, _) => a / (1 + b * b)),
        new((a, _, _) => Term.Sqrt(1 + Term.Abs(a)), (a, _, _) => Math.Sqrt(1 + Math.Abs(a))),
        new((a, _, _) => Term.Exp(a), (a, _, _) => Math.Exp(a)),
        new((a, _, _) => Term.Log(1 + a * a), (a, _, _) => Math.Log(1 + a * a)),
        new((a, _, _) => Term.Asinh(a), (a, _, _) => Math.Asinh(a)),
        new((a, _, _) => Term.Sin(a), (a, _, _) => Math.Sin(a)),
        new((a, _, _) => Term.Cos(a), (a, _, _) => Math.Cos(a)),
        new((a, b, _) => Term.Sin(a) * b + Term.Cos(a), (a, b, _) => Math.Sin(a) * b + Math.Cos(a)),
        new((a, b, _) => Term.Atan2(a, 1 + b * b), (a, b, _) => Math.Atan2(a, 1 + b * b)),
        new((a, b, _) => Term.Min(a, b), (a, b, _) => Math.Min(a, b)),
        new((a, b, _) => Term.Max(a, b), (a, b, _) => Math.Max(a, b)),
        new((a, _, _) => Term.Power(a, 3), (a, _, _) => a * a * a),
        new((a, b, c) => Term.Sum([a, b, -c, a]), (a, b, c) => 2 * a + b - c),
    ];

    public static TheoryData<int> Many => Seeds(60);

    private static List<Value> Trace(Tape tape, Random random)
    {
        List<Value> values =
        [
            .. Arrays.Fill(Inputs, _ => new Value(tape.Symbol(), Arrays.Fill(Points, _ => random.Between(-2, 2)))),
        ];
        values.AddRange(
            new[] { 0, 1, -1, 2, 0.5, 0.37 }.Select(constant => new Value(constant, Arrays.Fill(Points, _ => constant)))
        );
        int length = random.Next(15, 200);
        while (values.Count < length)
        {
            var (traced, plain) = random.OneOf(Operations);
            var (a, b, c) = (Operand(), Operand(), Operand());
            var expected = Arrays.Fill(Points, p => plain(a.Expected[p], b.Expected[p], c.Expected[p]));
            if (expected.Max(Math.Abs) < 8)
                values.Add(new(traced(a.Term, b.Term, c.Term), expected));
        }
        return values;

        // Recent values make chains that can be fused, and old ones make registers live long.
        Value Operand() => values[^(1 + random.Next(random.OneOf(3, values.Count)))];
    }

    private static void Load(Machine machine, List<Value> values, int from)
    {
        for (int i = from; i < Inputs; i++)
            values[i].Expected.CopyTo(machine.Input(i));
    }

    [Theory, MemberData(nameof(Many))]
    public void EveryStageGivesThePlainValuesAtEveryWidth(int seed)
    {
        var random = new Random(seed);
        var tape = new Tape(Limits.Tape);
        var values = Trace(tape, random);
        var stages = Arrays.Fill(random.Next(1, 4), _ => random.GetItems([.. values], random.Next(1, 12)));
        Term[] symbols = [.. values.Take(Inputs).Select(value => value.Term)];
        int fixedInputs = random.Next(Inputs);
        var kernel = new Kernel(
            tape,
            symbols[..fixedInputs],
            symbols[fixedInputs..],
            stages.Map(stage => stage.Map(value => value.Term))
        );
        foreach (int lanes in new[] { 1, 2, 4, 8 })
        {
            Machine.Lanes = lanes;
            var machine = new Machine(kernel, Points);

            // The setup must not depend on the state, which is given its values only afterwards.
            Load(machine, values, 0);
            for (int i = fixedInputs; i < Inputs; i++)
                machine.Input(i).Fill(double.NaN);
            machine.Setup(Points);
            Load(machine, values, fixedInputs);
            foreach (int stage in Enumerable.Range(0, stages.Length).Append(0))
                machine.Run(Points, stage);
            Machine.Lanes = 0;

            foreach (var (stage, outputs) in stages.Index())
            {
                foreach (var (i, output) in outputs.Index())
                    Close(output.Expected, machine.Output(i, stage)[..Points].ToArray(), 0, 1e-9);
            }
        }
    }
}
