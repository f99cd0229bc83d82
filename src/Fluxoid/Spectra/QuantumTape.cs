using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Spectra;

/// <summary>Where a quantum model is traced, and to which Taylor orders in the parameters.</summary>
/// <param name="Tape">The tape of the circuit's terms, which is also the lock on tracing.</param>
/// <param name="Tangents">The symbols that differentiate the parameters.</param>
/// <param name="Orders">The orders, of which the first is none.</param>
/// <param name="Compile">Makes kernels of the plan's inputs.</param>
internal sealed record QuantumTape(Tape Tape, Term[] Tangents, List<Orders> Orders, Compile Compile)
{
    private Series[] Paths => field ??= Tangents.Map(tangent => Series.Along(Tape, tangent));

    /// <summary>For a circuit whose values are all constant, with no derivatives.</summary>
    public static QuantumTape Constant()
    {
        var tape = new Tape(Limits.Tape);
        return new(tape, [], [Numerics.Orders.None], (outputs, symbols) => new(tape, symbols, outputs));
    }

    /// <summary>A Taylor coefficient of a term of the circuit's values.</summary>
    public Term Coefficient(Term term, Orders order) =>
        order.Each.Aggregate(term, (inner, each) => Paths[each.Parameter].Coefficient(inner, each.Order));

    public TResult Traced<TResult>(Func<TResult> make)
    {
        lock (Tape)
            return make();
    }
}

/// <summary>One thread's way to some terms of the circuit's values, and their Taylor coefficients.</summary>
internal sealed class TermTable
{
    private readonly Machine machine;
    private readonly int orders;
    private readonly int count;

    public TermTable(QuantumTape tape, IReadOnlyList<Term> terms)
    {
        orders = tape.Orders.Count;
        count = terms.Count;
        machine = new(
            tape.Traced(() =>
                tape.Compile([.. tape.Orders.SelectMany(order => terms.Select(t => tape.Coefficient(t, order)))], [])
            ),
            1
        );
    }

    /// <summary>For each order, each term's coefficient.</summary>
    public double[][] At(double[] inputs)
    {
        var all = new double[orders * count];
        machine.Run(inputs, all);
        return Arrays.Fill(orders, order => all.AsSpan(order * count, count).ToArray());
    }
}

/// <summary>One thread's way to a network's values.</summary>
internal sealed class NetworkTable
{
    private readonly Network<Real> numbers;

    public NetworkTable(QuantumTape tape, Network<Term> network)
    {
        var terms = new OrderedDictionary<Term, int>();
        numbers = network.Map<Real>(term => terms.TryAdd(term, terms.Count) ? terms.Count - 1 : terms[term]);
        Terms = new(tape, [.. terms.Keys]);
    }

    public TermTable Terms { get; }

    public Network<Real> At(double[] inputs) => Of(Terms.At(inputs)[0]);

    public Network<Real> Of(double[] values) => numbers.Map<Real>(number => values[(int)number.Value]);
}
