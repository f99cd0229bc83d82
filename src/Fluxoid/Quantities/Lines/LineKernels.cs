using Fluxoid.Equilibria;
using Fluxoid.Expansion;

namespace Fluxoid.Quantities;

/// <summary>The kernel of one kind of cell, and its inputs for every cell of that kind.</summary>
/// <param name="Kernel">
/// Its results are as in <see cref="CellKernels"/>, with the cell's parts of the sums for its phases.
/// </param>
/// <param name="Constants">For each input, its value in each cell.</param>
/// <param name="Outputs">
/// For each input, the output of the values' kernel that replaces that, or -1; null if none does.
/// </param>
internal sealed record KindKernel(LaneKernel Kernel, double[][] Constants, int[]?[] Outputs);

/// <summary>What computes a <see cref="CellLine"/>'s sums. Threads may share it.</summary>
internal sealed class LineKernels
{
    private readonly TracedRequest trace;
    private readonly OrderedDictionary<Term, int> varying = [];

    /// <summary>One of a cell's inputs, or a derivative of it.</summary>
    private readonly record struct CellValue(int Input, Orders Orders);

    public LineKernels(TracedRequest trace, Func<IReadOnlyList<Term>, Kernel> compile)
    {
        this.trace = trace;
        Kinds = trace.Line!.Kinds.ConvertAll(Compile);
        Varying = varying.Count;
        Values = compile([.. varying.Keys, trace.Possible.Indicator]);
    }

    public List<KindKernel> Kinds { get; }

    /// <summary>From the inputs to the cells' values that vary, and then whether all values are possible.</summary>
    public Kernel Values { get; }
    public int Varying { get; }

    private KindKernel Compile(CellKind kind)
    {
        var tape = new Tape(Limits.Tape);
        var inputs = new OutsideValues<CellValue>(tape, (value, parameter, more) =>
            value with
            {
                Orders = value.Orders.Plus(parameter, more),
            }
        );
        var cell = kind.Pattern.With(Arrays.Fill(kind.Pattern.Inputs.Length, i => inputs[new(i, Orders.None)]));
        var tangents = trace.Knobs.Tangents.Map(_ => tape.Symbol());
        var model = new LocalModel(tape, trace.Netlist.With(cell, [], []), tangents, Circuits.Copies.Separate);
        inputs.Join(model);

        var port = new PortExpansion(model, kind.Terminals);
        int highest = trace.LineSums.Select(sum => sum.Power).Append(1).Max();
        Term[] parts =
        [
            model.Energy,
            .. PowerSeries.Invert(Arrays.Fill(highest, k => port.U(k + 2) / Maths.Factorial(k + 1))),
        ];
        var results = trace.LineSums.Map(sum => sum.Orders.Factorial * model.Coefficient(parts[sum.Power], sum.Orders));

        var solver = LaneSolver.ForOneBlock(tape, kind.Pattern.Block, cell, trace.CountsMinima)!;
        var solved = model.Phases.Zip(solver.Phases).ToDictionary();
        solved[model.IsDegenerate.Indicator] = 0;

        // A derivative that is zero in every cell need not be carried.
        var columns = inputs.Symbols.ToDictionary(pair => pair.Value, pair => ColumnOf(pair.Key, kind));
        foreach (var (symbol, _) in columns.Where(pair => Array.TrueForAll(pair.Value, term => term.IsZero)).ToList())
        {
            solved[symbol] = 0;
            columns.Remove(symbol);
        }
        return new(
            new(
                tape,
                [.. columns.Keys],
                solver,
                [solver.Minima, solver.WellGaps[0], .. tape.Substitute(results, solved)]
            ),
            [.. columns.Values.Select(column => column.Map(term => term.Value))],
            [
                .. columns.Values.Select(column =>
                    Array.TrueForAll(column, term => term.IsConstant) ? null : column.Map(OutputOf)
                ),
            ]
        );
    }

    private Term[] ColumnOf(CellValue value, CellKind kind) =>
        [.. kind.Cells.Select(cell => Derivative(cell[value.Input], value.Orders))];

    private Term Derivative(Term value, Orders orders) =>
        orders.IsNone ? value
        : value.IsConstant ? 0
        : orders.Factorial * trace.Local.Coefficient(value, orders);

    private int OutputOf(Term value)
    {
        if (value.IsConstant)
            return -1;
        varying.TryAdd(value, varying.Count);
        return varying[value];
    }
}
