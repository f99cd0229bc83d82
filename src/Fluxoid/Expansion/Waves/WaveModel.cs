using Fluxoid.Circuits;

namespace Fluxoid.Expansion;

/// <summary>
/// Small oscillations of a circuit with lines or losses. Its dynamic stiffness D(f) is on the tape, but its solutions
/// and poles need row swaps and a search, and so are found outside. Their derivatives are terms again:
/// <code>
/// D x = b    gives   D x' = b' - D' x;        D(f) v = 0    gives   f' = -vᵀ (∂D/∂p) v / vᵀ (∂D/∂f) v.
/// </code>
/// </summary>
internal sealed class WaveModel(LocalModel model) : IEigenSource
{
    private readonly List<WaveStep> steps = [];
    private readonly Dictionary<int, (Phasor<Term> Frequency, Mask IsDegenerate)> poles = [];
    private readonly Dictionary<int, Phasor<Term>[]> vectors = [];
    private readonly Dictionary<Phasor<Term>, Phasor<Term>[]> entries = [];
    private readonly Dictionary<ModeRequest, Term> estimates = [];
    private readonly List<(WaveStep.Solution Step, Phasor<Term>[] Phases)> solutions = [];
    private Term? count;

    public WaveLayout Layout => field ??= new(model.Netlist);
    public IReadOnlyList<Term> Symbols => [.. steps.SelectMany(step => step.Answers)];
    public bool NeedsState => true;

    /// <summary>
    /// Whether a mode's vector is shown to the user, and not only used for its frequency's derivatives.
    /// </summary>
    public HashSet<int> ShownShapes { get; } = [];

    public Term Count => count ??= Ask(1, answers => new WaveStep.Count(answers))[0];

    private WaveValues<Term> Values => field ??= Layout.Values(model.Curvatures);

    /// <summary>A frequency that nothing moves, for partial derivatives.</summary>
    private Phasor<Term>[] Free => field ??= [new(model.Tape.Symbol(), model.Tape.Symbol())];

    public static Phasor<Term> Across(Incidence[] row, Phasor<Term>[] x) =>
        row.Aggregate(default(Phasor<Term>), (sum, term) =>
            term.Sign > 0 ? sum + x[term.Coordinate] : sum - x[term.Coordinate]
        );

    public static Phasor<Term> Sum(IEnumerable<Phasor<Term>> terms)
    {
        var all = terms.ToList();
        return new(Term.Sum(all.Select(term => term.Real)), Term.Sum(all.Select(term => term.Imaginary)));
    }

    /// <summary>A mode's frequency, and half its linewidth.</summary>
    public Phasor<Term> Pole(int mode)
    {
        if (!poles.ContainsKey(mode))
        {
            var answers = Ask(3, symbols => new WaveStep.Pole(symbols, mode));
            poles[mode] = (Declare(answers[..2], parameter => [PoleSlope(mode, parameter)])[0], new(answers[2]));
        }
        return model.Netlist.IsDamped ? poles[mode].Frequency : poles[mode].Frequency with { Imaginary = 0 };
    }

    /// <summary>A mode's vector, of any length. Its largest entry does not move with the parameters.</summary>
    public Phasor<Term>[] Vector(int mode)
    {
        if (vectors.TryGetValue(mode, out var known))
            return known;
        var pole = Pole(mode);
        var answers = Ask(2 * Layout.Size, symbols => new WaveStep.Shape(symbols, mode));
        return vectors[mode] = Declare(answers, parameter =>
            Solve(pole, Apply(Slopes(EntriesAt(pole), parameter), vectors[mode]).Map(current => -current), mode)
        );
    }

    /// <summary>The phases that some currents into the unknowns make at a frequency.</summary>
    public Phasor<Term>[] Solve(Phasor<Term> frequency, Phasor<Term>[] currents, int? atMode = null)
    {
        if (Array.TrueForAll(currents, current => current.Real.IsZero && current.Imaginary.IsZero))
            return currents;
        int same = solutions.FindIndex(each =>
            (each.Step.Frequency, each.Step.Mode) == (frequency, atMode) && each.Step.Currents.SequenceEqual(currents)
        );
        if (same >= 0)
            return solutions[same].Phases;

        var answers = Ask(2 * Layout.Size, symbols => new WaveStep.Solution(symbols, frequency, currents, atMode));
        int number = solutions.Count;
        solutions.Add(((WaveStep.Solution)steps[^1], Declare(answers, Slope)));
        return solutions[number].Phases;

        Phasor<Term>[] Slope(int parameter)
        {
            var taken = Apply(Slopes(EntriesAt(frequency), parameter), solutions[number].Phases);
            return Solve(frequency, [.. Slopes(currents, parameter).Zip(taken, (given, lost) => given - lost)], atMode);
        }
    }

    /// <summary>The currents into the unknowns, from some along rows.</summary>
    public Phasor<Term>[] Inject(IEnumerable<(Incidence[] Row, Phasor<Term> Current)> sources)
    {
        var currents = new Phasor<Term>[Layout.Size];
        foreach (var (row, current) in sources)
        {
            foreach (var (coordinate, sign) in row)
                currents[coordinate] += sign > 0 ? current : -current;
        }
        return currents;
    }

    public Phasor<Term>[] EntriesAt(Phasor<Term> frequency)
    {
        if (entries.TryGetValue(frequency, out var known))
            return known;
        var made = new Phasor<Term>[Values.Count];
        Values.Write(frequency, made);
        return entries[frequency] = made;
    }

    /// <summary>∂D/∂f's entries.</summary>
    public Phasor<Term>[] SlopesAt(Phasor<Term> frequency)
    {
        var along = Series.Along(model.Tape, Free[0].Real);
        return At(frequency, EntriesAt(Free[0]).Map(entry => entry.Map(part => along.Coefficient(part, 1))));
    }

    /// <summary>xᵀ A x, for the matrix A of some of the entries, or of all.</summary>
    public Phasor<Term> Form(Phasor<Term>[] values, Phasor<Term>[] x, IEnumerable<int>? some = null) =>
        Sum(
            from e in some ?? Enumerable.Range(0, values.Length)
            let entry = Layout.Entries[e]
            select (Term)(entry.IsSquare ? 1 : 2) * (values[e] * (Across(entry.Left, x) * Across(entry.Right, x)))
        );

    /// <summary>An estimate of an error. Nothing differentiates it.</summary>
    public Term Estimate(ModeRequest request)
    {
        if (!estimates.ContainsKey(request))
            estimates[request] = Ask(1, answers => new WaveStep.Estimate(answers, request))[0];
        return estimates[request];
    }

    public Func<IEigenSolver> Prepare(Compile compile, IReadOnlyList<Term> state)
    {
        var program = new WaveProgram(model, Values, steps, ShownShapes, compile, state);
        return () => new WaveSolver(program);
    }

    private Term[] Ask(int answers, Func<Term[], WaveStep> step)
    {
        steps.Add(step(Arrays.Fill(answers, _ => model.Tape.Symbol())));
        return steps[^1].Answers;
    }

    /// <summary>Takes symbols in pairs as phasors, with a rule that gives all their first derivatives.</summary>
    private Phasor<Term>[] Declare(Term[] symbols, Func<int, Phasor<Term>[]> slopesBy)
    {
        var slopes = new Dictionary<int, Phasor<Term>[]>();
        foreach (var (i, symbol) in symbols.Index())
        {
            model.Declare(symbol, (parameter, order) =>
            {
                if (!slopes.ContainsKey(parameter))
                    slopes[parameter] = slopesBy(parameter);
                var slope = slopes[parameter][i / 2];
                return model.Along(parameter).Derivative(i % 2 == 0 ? slope.Real : slope.Imaginary, order - 1);
            });
        }
        return Arrays.Fill(symbols.Length / 2, i => new Phasor<Term>(symbols[2 * i], symbols[2 * i + 1]));
    }

    private Phasor<Term> PoleSlope(int mode, int parameter)
    {
        var pole = Pole(mode);
        var byParameter = At(pole, Slopes(EntriesAt(Free[0]), parameter));
        var slope = -Form(byParameter, Vector(mode)) / Form(SlopesAt(pole), Vector(mode));
        return slope.Map(part => poles[mode].IsDegenerate.Choose(double.NaN, part));
    }

    private Phasor<Term>[] Slopes(Phasor<Term>[] terms, int parameter) =>
        terms.Map(term => term.Map(part => model.Along(parameter).Coefficient(part, 1)));

    /// <summary>Some terms of the free frequency, at a given one.</summary>
    private Phasor<Term>[] At(Phasor<Term> frequency, Phasor<Term>[] terms)
    {
        var parts = model.Tape.Substitute(
            [.. terms.SelectMany(term => new[] { term.Real, term.Imaginary })],
            new Dictionary<Term, Term> { [Free[0].Real] = frequency.Real, [Free[0].Imaginary] = frequency.Imaginary }
        );
        return Arrays.Fill(terms.Length, i => new Phasor<Term>(parts[2 * i], parts[2 * i + 1]));
    }

    private Phasor<Term>[] Apply(Phasor<Term>[] values, Phasor<Term>[] x) =>
        Inject(
            Layout
                .Entries.Zip(values)
                .SelectMany(pair =>
                {
                    var (entry, value) = pair;
                    var own = (entry.Left, value * Across(entry.Right, x));
                    return entry.IsSquare ? new[] { own } : [own, (entry.Right, value * Across(entry.Left, x))];
                })
        );
}
