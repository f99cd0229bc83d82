using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>A circuit's parameters, evaluated in the order in which they need each other.</summary>
internal sealed class ParameterScope : Binder
{
    private readonly OrderedDictionary<string, Formula> formulas;

    public ParameterScope(OrderedDictionary<string, Formula> formulas, KnobPanel knobs)
    {
        this.formulas = formulas;
        var open = new OrderedDictionary<string, bool>();
        foreach (string first in formulas.Keys.Where(name => !Values.ContainsKey(name)))
        {
            open[first] = true;
            while (open.Count > 0)
            {
                string name = open.GetAt(open.Count - 1).Key;
                var formula = formulas[name];
                if (
                    formula.Names.FirstOrDefault(word => formulas.ContainsKey(word) && !Values.ContainsKey(word)) is
                    { } needed
                )
                {
                    if (open.TryAdd(needed, true))
                        continue;
                    string circle = string.Join(" -> ", open.Keys.Skip(open.IndexOf(needed)).Take(20).Append(needed));
                    throw formula.Place.Error($"circular parameters: {circle}; give one of them a value");
                }
                var value = Bind(formula);
                value = value with { Unit = WrittenUnit(formula.Root) ?? value.Unit.Output };
                Values[name] = value with { Term = knobs.Parameter(name, value) };
                open.RemoveAt(open.Count - 1);
            }
        }
    }

    /// <summary>Each parameter's value, with the unit that users give it in.</summary>
    public Dictionary<string, Value> Values { get; } = [];

    protected override IEnumerable<string> KnownNames => formulas.Keys;

    protected override Value? Lookup(string name)
    {
        if (Values.TryGetValue(name, out var value))
            return value;
        return name == CopyNumber.Name ? throw Current.Error(CopyNumber.OnlyInCells) : null;
    }

    /// <summary>The unit of a number that is simply followed by one.</summary>
    public static Unit? WrittenUnit(Syntax syntax) =>
        syntax switch
        {
            Syntax.Negation negation => WrittenUnit(negation.Operand),
            Syntax.Suffixed { Power: null } suffixed
                when suffixed
                    .Value.Nodes()
                    .TrueForAll(node =>
                        node switch
                        {
                            Syntax.Name name => Parser.IsPi(name.Word),
                            Syntax.Suffixed inner => Parser.IsPi(inner.Word),
                            _ => true,
                        }
                    ) => Units.AnyCase(suffixed.Word),
            _ => null,
        };
}
