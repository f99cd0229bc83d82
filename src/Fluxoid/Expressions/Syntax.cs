namespace Fluxoid.Expressions;

internal abstract record Syntax
{
    public sealed record Number(double Value) : Syntax;

    public sealed record Name(string Word) : Syntax;

    public sealed record Call(string Function, Syntax[] Arguments) : Syntax;

    public sealed record Negation(Syntax Operand) : Syntax;

    public sealed record Binary(char Operator, Syntax Left, Syntax Right) : Syntax;

    /// <summary>A value followed by a unit, or by pi.</summary>
    public sealed record Suffixed(Syntax Value, string Word, Syntax? Power) : Syntax;

    /// <summary>This node and all below it.</summary>
    public List<Syntax> Nodes()
    {
        List<Syntax> all = [this];
        for (int i = 0; i < all.Count; i++)
        {
            all.AddRange(
                all[i] switch
                {
                    Call call => call.Arguments,
                    Negation negation => [negation.Operand],
                    Binary binary => [binary.Left, binary.Right],
                    Suffixed { Power: { } power } suffixed => [suffixed.Value, power],
                    Suffixed suffixed => [suffixed.Value],
                    _ => [],
                }
            );
        }
        return all;
    }
}

/// <summary>An expression as the user wrote it, parsed.</summary>
internal sealed record Formula(string Source, Syntax Root, Place Place)
{
    public static Formula Parse(string text, Place place = default) => new Parser(text, place).Formula();

    public static Formula Of(double value, Unit unit) =>
        double.IsFinite(value)
            ? Parse($"{Text.Exact(value)} {(unit.Name.StartsWith('1') ? unit.Name[1..] : unit.Name)}".TrimEnd())
            : throw new InputException($"{Text.Number(value)} is not a finite number");

    public IEnumerable<string> Names => Root.Nodes().OfType<Syntax.Name>().Select(name => name.Word);

    public InputException Error(string cause) => Place.Error($"in {Text.Quote(Source)}: {cause}");
}

internal enum Relation
{
    Equal,
    AtMost,
    AtLeast,
    Below,
    Above,
}

/// <summary>A comparison of two expressions.</summary>
internal sealed record Condition(Formula Left, Relation Relation, Formula Right, string Source)
{
    /// <summary>One comparison, or two for a range such as <c>4 GHz &lt; f &lt; 5 GHz</c>.</summary>
    public static List<Condition> Parse(string text, Place place = default) => new Parser(text, place).Conditions();

    /// <summary>Left less right.</summary>
    public Formula Difference => new(Source, new Syntax.Binary('-', Left.Root, Right.Root), Left.Place);

    /// <summary>How far inside the condition a difference lies; negative outside.</summary>
    public double Margin(double difference) =>
        Relation switch
        {
            Relation.Equal => -Math.Abs(difference),
            Relation.AtMost or Relation.Below => -difference,
            _ => difference,
        };

    public bool Holds(double difference) =>
        Relation is Relation.Below or Relation.Above ? Margin(difference) > 0 : Margin(difference) >= 0;
}
