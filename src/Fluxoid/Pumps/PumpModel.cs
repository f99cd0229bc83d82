using Fluxoid.Circuits;
using Fluxoid.Expansion;

namespace Fluxoid.Pumps;

/// <summary>
/// A question with the quantities that use it, and the symbols for its answer and each derivative of that.
/// </summary>
internal sealed record Inquiry(Question Question)
{
    public HashSet<string> Quantities { get; } = [];
    public OrderedDictionary<Orders, Phasor<Term>> Answers { get; } = [];

    /// <summary>The Taylor coefficients of the question's arguments.</summary>
    public Dictionary<Orders, Term[]> Arguments { get; } = [];
}

/// <summary>
/// The classical state of a driven circuit, as the tape sees it. How many harmonics it needs is known only at each
/// point, so all of it is found outside, derivatives too. The tape gives the solver the values' Taylor coefficients.
/// </summary>
internal sealed class PumpModel : IEigenSource
{
    private readonly LocalModel model;
    private readonly DriveTerms terms;
    private readonly OrderedDictionary<Question, Inquiry> inquiries = [];

    /// <param name="model">The circuit about an equilibrium.</param>
    /// <param name="modulation">How its driven parameters enter it.</param>
    public PumpModel(LocalModel model, Modulation modulation)
    {
        if (model.Netlist.Wiring.Nodes > Limits.PumpedNodes)
            throw new InputException(
                $"a driven circuit is limited to {Limits.PumpedNodes:N0} nodes, and this has "
                    + $"{model.Netlist.Wiring.Nodes:N0}"
            );
        this.model = model;
        Layout = new(model.Netlist, model.Waves.Layout);
        terms = new(model, Layout, modulation);
    }

    public PumpLayout Layout { get; }

    /// <summary>Whether each state's stability is checked, even if its growth is not asked for.</summary>
    public required bool ChecksStability { get; init; }

    /// <summary>
    /// The symbols that the other sources fill in first, such as modes, which a signal's frequency may use.
    /// </summary>
    public required Func<IEnumerable<Term>> EarlierSymbols { get; init; }

    public IReadOnlyList<Term> Symbols =>
        [
            .. inquiries
                .Values.SelectMany(inquiry => inquiry.Answers.Values)
                .SelectMany(answer => new[] { answer.Real, answer.Imaginary }),
        ];

    public bool NeedsState => true;

    public Route RouteOf(Loss output, Loss input) =>
        new(Array.IndexOf(Layout.Losses, output), Array.IndexOf(Layout.Losses, input));

    /// <summary>The answer to a question, on behalf of a quantity.</summary>
    public Phasor<Term> Ask(string quantity, Question question)
    {
        if (model.Tape.SymbolsIn(question.Arguments).Overlaps(Symbols))
            throw new InputException($"the frequency in {quantity} cannot be made from another driven quantity");
        inquiries.TryAdd(question, new(question));
        inquiries[question].Quantities.Add(quantity);
        return Answer(inquiries[question], Orders.None);
    }

    public Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        var program = new PumpProgram(
            model,
            Layout,
            terms.Values(),
            [.. inquiries.Values],
            compile,
            state,
            [.. EarlierSymbols()]
        );
        return () => new PumpSolver(program, ChecksStability);
    }

    private Phasor<Term> Answer(Inquiry inquiry, Orders orders)
    {
        if (inquiry.Answers.TryGetValue(orders, out var known))
            return known;
        foreach (var lower in Orders.UpTo([orders]).Where(lower => !inquiry.Arguments.ContainsKey(lower)))
            inquiry.Arguments[lower] = inquiry.Question.Arguments.Map(term => model.Coefficient(term, lower));
        return inquiry.Answers[orders] = new(
            model.Outside((parameter, order) => Answer(inquiry, orders.Plus(parameter, order)).Real),
            model.Outside((parameter, order) => Answer(inquiry, orders.Plus(parameter, order)).Imaginary)
        );
    }
}
