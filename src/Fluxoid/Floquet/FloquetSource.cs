using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Spectra;

namespace Fluxoid.Floquet;

/// <summary>
/// A question with the quantities that use it, and the symbols for its answer and for each derivative of that.
/// </summary>
internal sealed record FloquetInquiry(FloquetQuestion Question, Term[] Answer)
{
    public HashSet<string> Quantities { get; } = [];
    public OrderedDictionary<int, Term[]> Slopes { get; } = [];
}

/// <summary>
/// Gives expressions the driven levels. Their first derivatives are central differences, so here the tangents are not
/// set to zero: they become more inputs, which the solver moves.
/// </summary>
/// <param name="model">The circuit.</param>
/// <param name="lumped">As its levels see it.</param>
/// <param name="modulation">How its driven parameters enter it.</param>
/// <param name="valueOf">The value of a parameter that has a tangent.</param>
internal sealed class FloquetSource(
    LocalModel model,
    LumpedCircuit lumped,
    Modulation modulation,
    Func<int, Value> valueOf
) : IEigenSource
{
    /// <summary>
    /// A parameter moves by this share of itself, or of the second share of its unit if that is more.
    /// </summary>
    private const double StepShare = 3e-5;
    private const double LeastShareOfUnit = 0.01;

    private readonly OrderedDictionary<FloquetQuestion, FloquetInquiry> inquiries = [];
    private readonly DriveChannels channels = new(lumped, model.Netlist, modulation);

    public IReadOnlyList<Term> Symbols =>
        [
            .. inquiries
                .Values.SelectMany(inquiry => inquiry.Slopes.Values.Prepend(inquiry.Answer))
                .SelectMany(terms => terms),
        ];
    public bool NeedsState => false;

    /// <summary>The answer to a question, on behalf of a quantity.</summary>
    public Term[] Ask(string quantity, FloquetQuestion question)
    {
        MethodChoice.RefuseStatic(new(lumped.Netlist, []));
        if (!inquiries.ContainsKey(question))
            inquiries[question] = new(
                question,
                Arrays.Fill(question.Count, number =>
                    model.Outside(
                        (parameter, order) => order == 1 ? SlopesOf(question, parameter)[number] : throw OnlyFirst()
                    )
                )
            );
        inquiries[question].Quantities.Add(quantity);
        return inquiries[question].Answer;
    }

    public Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        int[] moved = [.. inquiries.Values.SelectMany(inquiry => inquiry.Slopes.Keys).Distinct()];
        var shifts = moved.ToDictionary(parameter => model.Tangents[parameter], _ => model.Tape.Symbol());
        var tape = new QuantumTape(model.Tape, [], [Orders.None], (outputs, symbols) =>
            compile(model.Tape.Substitute(outputs, shifts), [.. shifts.Values, .. symbols])
        );
        Term[] steps = moved
            .Map(valueOf.Invoke)
            .Map(value =>
                StepShare * Term.Max(Term.Abs(value.Term), LeastShareOfUnit * Math.Min(value.Unit.Scale, Math.Tau))
            );
        return () =>
            tape.Traced(() =>
                new FloquetSolver(
                    new(tape, lumped, []),
                    new(tape, channels),
                    [.. inquiries.Values],
                    moved,
                    new(tape, steps)
                )
            );
    }

    private static InputException OnlyFirst() => new("quasi_level, resonance and rate have only first derivatives");

    private Term[] SlopesOf(FloquetQuestion question, int parameter)
    {
        var slopes = inquiries[question].Slopes;
        if (!slopes.ContainsKey(parameter))
            slopes[parameter] = Arrays.Fill(question.Count, _ => model.Outside((_, _) => throw OnlyFirst()));
        return slopes[parameter];
    }
}
