using Fluxoid.Expansion;
using Fluxoid.Expressions;
using Fluxoid.Spectra;

namespace Fluxoid.Quantities;

/// <summary>Binds expressions of quantities, parameters and element values, building each expansion when it is first needed.</summary>
/// <param name="model">The circuit about an equilibrium.</param>
/// <param name="tangents">The names and units of the parameters that the model can differentiate by.</param>
/// <param name="elementValues">The element values that the expressions name.</param>
/// <param name="levelTolerance">How closely quantum levels must settle.</param>
internal sealed class QuantityBinder(LocalModel model, List<(string Name, Unit Unit)> tangents, Dictionary<string, Value> elementValues, double levelTolerance) : Binder
{
    private PortExpansion? port;
    private NormalModes? modes;
    private ModeCouplings? couplings;
    private LevelOracle? levels;
    private Graph? inductive;
    private int derivativeOrder;

    public LocalModel Model => model;
    public Term Minima { get; } = model.Tape.Symbol();
    public HashSet<string> Warnings { get; } = [];
    public Graph Inductive => inductive ??= model.Network.InductiveGraph();
    public NormalModes Modes => modes ??= new(model);
    public ModeCouplings Couplings => couplings ??= new(model, Modes);
    public LevelOracle Levels => levels ??= new(model, levelTolerance);
    public IEnumerable<IOracle> Oracles => new IOracle?[] { modes, levels }.OfType<IOracle>().Where(oracle => oracle.Symbols.Count > 0);

    protected override bool AllowsUndefined => true;

    protected override IEnumerable<string> KnownNames =>
        [.. Catalogue.Entries.Where(entry => entry.MostArguments == 0).Select(entry => entry.Name.Replace('N', '3')), .. model.Netlist.Parameters.Values.Keys];

    protected override IEnumerable<string> KnownFunctions => [.. Catalogue.Entries.Where(entry => entry.MostArguments > 0).Select(entry => entry.Name), .. Functions];

    public PortExpansion Port(string purpose) => port ??= new(model, model.Netlist.JoinedPort(purpose));

    public InputException Error(string cause) => Current.Error(cause);

    public Value Argument(Syntax syntax) => Bind(syntax);

    public Term Argument(Syntax syntax, Unit unit, string what) => Require(Bind(syntax), unit, what, Current);

    public int ParameterNumber(string name) => tangents.FindIndex(tangent => tangent.Name == name);

    public Unit ParameterUnit(int parameter) => tangents[parameter].Unit;

    public Unit PerParameter(Unit unit, int parameter, int order) => Enumerable.Range(0, order).Aggregate(unit, (inner, _) => inner.Per(ParameterUnit(parameter)));

    public Value Differentiate(Value value, int parameter, int order) => new(model.Along(parameter).Derivative(value.Term, order), PerParameter(value.Unit, parameter, order));

    protected override Value? Lookup(string name)
    {
        bool isParameter = model.Netlist.Parameters.Values.TryGetValue(name, out var value) || elementValues.TryGetValue(name, out value);
        bool anyCase = !isParameter && Units.Exact(name) is null;
        if (Catalogue.Find(anyCase ? name.ToLowerInvariant() : name) is not { } entry || (isParameter && entry.MostArguments > 0)) return isParameter ? value : null;
        if (isParameter) Warnings.Add($"'{name}' is taken as the quantity, not the parameter of that name");
        return Use(entry, name.ToLowerInvariant(), []);
    }

    protected override Value? Invoke(string function, Syntax[] arguments) => Catalogue.Find(function) is { } entry ? Use(entry, function, arguments) : null;

    private Value Use(Catalogue.Entry entry, string name, Syntax[] arguments)
    {
        if (arguments.Length < entry.LeastArguments || arguments.Length > entry.MostArguments) throw Error($"write {name} as {entry.Usage}");
        int order = name == "d" ? arguments.Length - 1 : 0;
        if ((derivativeOrder += order) > Limits.DerivativeOrder) throw Error($"derivatives are limited to order {Limits.DerivativeOrder}");
        var value = entry.Bind(new(this, name, arguments));
        derivativeOrder -= order;
        return value;
    }
}
