using Fluxoid.Circuits;
using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Floquet;
using Fluxoid.Pumps;
using Fluxoid.Spectra;

namespace Fluxoid.Quantities;

/// <summary>A quantity as a term in its output unit.</summary>
/// <param name="Formula">As it was written.</param>
/// <param name="Term">Its value.</param>
/// <param name="Unit">Its output unit.</param>
/// <param name="Gap">
/// What to say where it has no value; null if a warning already says why it has none anywhere.
/// </param>
internal sealed record BoundQuantity(Formula Formula, Term Term, Unit Unit, Concern? Gap)
{
    public Column Column => new(Formula.Source, Unit.Name);
}

/// <summary>
/// Binds expressions of quantities, parameters and element values, building each expansion when it is first needed.
/// </summary>
internal sealed class QuantityBinder(LocalModel model, RequestKnobs knobs, Request request) : Binder
{
    private PortExpansion? port;
    private IModes? modes;
    private LevelSource? levels;
    private PumpModel? pumps;
    private FloquetSource? floquet;
    private int derivativeOrder;
    private bool gapIsExplained;

    public LocalModel Model => model;
    public Survey<Term> Survey { get; } = new(model.Tape.Symbol(), model.Tape.Symbol(), model.Tape.Symbol());
    public List<Warning> Warnings { get; } = [];
    public List<Caution> Cautions { get; } = [];
    public bool UsesModeSigns { get; set; }
    public bool TracesFlux => request.TracesFlux;
    public IModes Modes => modes ??= model.HasWaves ? new WaveModes(model) : new NormalModes(model);
    public LevelSource Levels => levels ??= new(model, request.LevelTolerance);
    public PortCautions PortCautions => field ??= new(model, port!, Survey.PortGap);
    public Modulation Modulation => field ??= new(model.Tape, name => model.Tangents[ParameterNumber(name)]);
    public FloquetSource Floquet =>
        floquet ??= new(model, Levels.Lumped, Modulation, parameter =>
            model.Netlist.Knobs[knobs.OfTangents[parameter]]
        );
    public PumpModel Pumps =>
        pumps ??= new(model, Modulation)
        {
            ChecksStability = !request.Exploring,
            EarlierSymbols = () => Sources.TakeWhile(source => source != pumps).SelectMany(source => source.Symbols),
        };

    /// <summary>In the order in which they are solved.</summary>
    public IEnumerable<IEigenSource> Sources =>
        new object?[] { modes, levels, floquet, model.Waves, pumps }
            .OfType<IEigenSource>()
            .Where(source => source.Symbols.Count > 0);

    protected override bool AllowsUndefined => true;
    protected override bool ScalesLevels => true;

    protected override IEnumerable<string> KnownNames =>
        [
            .. Catalogue.Entries.Where(entry => entry.MostArguments == 0).Select(entry => entry.Name.Replace('N', '3')),
            .. Parameters.Keys,
        ];

    protected override IEnumerable<string> KnownFunctions =>
        [.. Catalogue.Entries.Where(entry => entry.MostArguments > 0).Select(entry => entry.Name), .. Functions];

    private Dictionary<string, Value> Parameters => model.Netlist.Parameters.Values;

    /// <summary>The symbols in the values whose being zero took an element out.</summary>
    private HashSet<Term> VanishedSymbols => field ??= model.Tape.SymbolsIn(model.Netlist.Findings.Vanished);

    public BoundQuantity BindQuantity(Formula formula)
    {
        gapIsExplained = false;
        derivativeOrder = 0;
        var value = request.Lenient ? BindOrExplain(formula) : Bind(formula);

        // A parameter asked for by name comes in the unit that it is written in.
        bool isParameter = formula.Root is Syntax.Name name && Parameters.GetValueOrDefault(name.Word) == value;
        var unit = isParameter ? value.Unit : value.Unit.Output;
        var gap = new Concern(
            WarningKind.NoValue,
            $"{formula.Source} has no value: the expression divides by zero, overflows, is undefined, or has "
                + "no derivative",
            Quantity: formula.Source
        );
        return new(formula, value.Term / unit.Scale, unit, gapIsExplained ? null : gap);
    }

    /// <summary>A state, as quasi_level takes it.</summary>
    public StateName BindState(Formula formula) =>
        Within(formula, () => LevelQuantities.StateOf(new(this, "a state", [formula.Root]), 0));

    public PortExpansion Port(string purpose) => port ??= new(model, model.Netlist.JoinedPort(purpose));

    public bool IsPortFrequency(Term term) =>
        port is not null && model.Netlist.Capacitors.Length > 0 && term == port.Frequency;

    /// <summary>Adds an approximation's tests, unless the request has no use for them.</summary>
    public void Check(Func<IEnumerable<Caution>> cautions)
    {
        if (!request.Exploring)
            Cautions.AddRange(cautions());
    }

    /// <summary>The value of something that does not exist at any point, for a reason.</summary>
    public Term NoValue(string reason)
    {
        gapIsExplained = true;
        Warnings.Add(new(WarningKind.NoValue, reason));
        return double.NaN;
    }

    /// <summary>
    /// A value that exists only where a condition holds. The reason is reported wherever it does not.
    /// </summary>
    public Term OnlyWhere(Mask exists, Term value, Concern reason)
    {
        gapIsExplained = !request.Exploring;
        Check(() => [new(reason, 1 - exists.Indicator)]);
        return exists.Choose(value, double.NaN);
    }

    /// <summary>Whether a name is that of a parameter.</summary>
    public bool IsParameter(string name) => Parameters.ContainsKey(name);

    public InputException Error(string cause) => Current.Error(cause);

    public Value Argument(Syntax syntax) => Bind(syntax);

    public Term Argument(Syntax syntax, Unit unit, string what) => Require(Bind(syntax), unit, what, Current);

    public int ParameterNumber(string name) => Array.FindIndex(knobs.OfTangents, knob => knob.Name == name);

    public Unit ParameterUnit(int parameter) => model.Netlist.Knobs[knobs.OfTangents[parameter]].Unit;

    public Value Differentiate(Value value, int parameter, int order) =>
        ByParameter(value.Unit, parameter, order, () => model.Along(parameter).Derivative(value.Term, order));

    /// <summary>
    /// A derivative by a parameter, with its unit. It does not exist if the parameter would bring an element back.
    /// </summary>
    public Value ByParameter(Unit unit, int parameter, int order, Func<Term> derivative)
    {
        for (int i = 0; i < order; i++)
            unit = unit.Per(ParameterUnit(parameter));
        if (order == 0 || !VanishedSymbols.Contains(model.Tangents[parameter]))
            return new(derivative(), unit);
        string name = knobs.OfTangents[parameter].Name;
        return new(
            NoValue($"there is no derivative by {name}, as its being zero takes an element out; give it a small value"),
            unit
        );
    }

    protected override Value? Lookup(string name)
    {
        var known = ValueNamed(name);
        bool inAnyCase = known is null && Units.Exact(name) is null;
        var entry = Catalogue.Find(inAnyCase ? name.ToLowerInvariant() : name);
        if (entry is null || (known is not null && (entry.MostArguments > 0 || entry.YieldsToNames)))
            return known;
        if (known is not null)
            Warnings.Add(new(WarningKind.Input, $"'{name}' is taken as the quantity, not the parameter of that name"));
        return Use(entry, name.ToLowerInvariant(), []);
    }

    protected override Value? Invoke(string function, Syntax[] arguments) =>
        Catalogue.Find(function) is { } entry ? Use(entry, function, arguments) : null;

    private Value? ValueNamed(string name)
    {
        if (Parameters.TryGetValue(name, out var value))
            return value;
        return Array.Find(knobs.Readers, knob => knob.Name == name) is { } reader ? model.Netlist.Knobs[reader] : null;
    }

    private Value BindOrExplain(Formula formula)
    {
        try
        {
            return Bind(formula);
        }
        catch (Exception error) when (error is InputException or NoAnswerException)
        {
            string cause = (error as InputException)?.Cause ?? error.Message;
            return new(
                NoValue($"{formula.Source} has no value once the elements that are zero are taken out: {cause}"),
                Unit.None
            );
        }
    }

    private Value Use(CatalogueEntry entry, string name, Syntax[] arguments)
    {
        if (arguments.Length < entry.LeastArguments || arguments.Length > entry.MostArguments)
            throw Error($"write {name} as {entry.Usage}");
        int order = name == "d" ? arguments.Length - 1 : 0;
        derivativeOrder += order;
        if (derivativeOrder > Limits.DerivativeOrder)
            throw Error($"derivatives are limited to order {Limits.DerivativeOrder}");
        var value = entry.Bind(new(this, name, arguments));
        derivativeOrder -= order;
        return value;
    }
}
