using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>The compiled driven circuit, which all threads share.</summary>
internal sealed class PumpProgram
{
    /// <summary>The values, with the number of each in its place.</summary>
    private readonly PumpValues<Real> places;
    private readonly Real[][] staticPlaces;

    public PumpProgram(
        LocalModel model,
        PumpLayout layout,
        PumpValues<Term> values,
        Inquiry[] inquiries,
        Compile compile,
        IReadOnlyList<Term> state,
        Term[] earlier
    )
    {
        Layout = layout;
        Inquiries = inquiries;
        Space = new(inquiries.SelectMany(inquiry => inquiry.Answers.Keys));

        // The amplitudes come last, each on its own, so that a change in them alone can be seen.
        var numbers = new OrderedDictionary<Term, int>();
        Term[][] statics = [model.Curvatures, model.Network.Couplings, [.. model.Netlist.Capacitances.Values]];
        staticPlaces = statics.Map(terms => terms.Map(Number));
        places = (values with { Amplitudes = [] }).Map(Number);
        FirstAmplitude = numbers.Count;
        places = places with
        {
            Amplitudes = Arrays.Fill<Real>(values.Amplitudes.Length, drive => FirstAmplitude + drive),
        };

        Term[] terms = [.. numbers.Keys, .. values.Amplitudes];
        Values = terms.Length;
        ValueKernel = compile(
            [.. Space.All.SelectMany(orders => terms.Select(term => model.Coefficient(term, orders)))],
            state
        );
        ArgumentKernel = compile([.. inquiries.SelectMany(CoefficientsOf)], [.. state, .. earlier]);
        Arguments = inquiries.Sum(inquiry => inquiry.Question.Arguments.Length);

        Real Number(Term term)
        {
            numbers.TryAdd(term, numbers.Count);
            return numbers[term];
        }
    }

    public PumpLayout Layout { get; }
    public Inquiry[] Inquiries { get; }
    public JetSpace Space { get; }

    /// <summary>From the inputs and a state to all the values, and then to their coefficients of each order.</summary>
    public Kernel ValueKernel { get; }
    public int Values { get; }
    public int FirstAmplitude { get; }

    /// <summary>From those and the other sources' answers to each argument's coefficients.</summary>
    public Kernel ArgumentKernel { get; }
    public int Arguments { get; }

    public PumpValues<T> ValuesIn<T>(double[] outputs)
        where T : struct, IScalar<T>, ITaylor<T> =>
        places.Map(place => T.Of(Space, outputs.AsSpan((int)place.Value), Values));

    public StaticValues StaticsIn(double[] outputs)
    {
        double[][] read = staticPlaces.Map(some => some.Map(place => outputs[(int)place.Value]));
        return new(Layout.Netlist, read[0], read[1], read[2]);
    }

    /// <summary>A coefficient that a question's own derivatives do not use is left at 0.</summary>
    private IEnumerable<Term> CoefficientsOf(Inquiry inquiry) =>
        from argument in Enumerable.Range(0, inquiry.Question.Arguments.Length)
        from orders in Space.All
        select inquiry.Arguments.GetValueOrDefault(orders)?[argument] ?? 0;
}
