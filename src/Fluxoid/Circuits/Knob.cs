using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>
/// A change to a parameter or element value, made while a netlist is built. Setting, sweeping, differentiating and
/// spreading are all knobs. The change gets the value in inner units and the unit that users give it in.
/// </summary>
/// <param name="Name">A parameter, or a path such as Ja.Ic or array[3].Js.Ic.</param>
/// <param name="Change">Makes the new value.</param>
/// <param name="EachCopy">Whether an element's copies are changed one by one.</param>
internal sealed record Knob(string Name, Func<Term, Unit, Term> Change, bool EachCopy = false)
{
    public string Name { get; } = Parser.Normalize(Name);

    /// <summary>The element's path; empty for a parameter.</summary>
    public string Owner => Name[..Math.Max(0, Name.LastIndexOf('.'))];
    public string Key => Name[(Name.LastIndexOf('.') + 1)..];
    public bool SplitsCopies => (EachCopy && Owner != "") || Name.Contains('[');

    public static Knob Set(string name, Term value) => new(name, (_, unit) => value * unit.Scale);

    /// <summary>Changes nothing, but makes the netlist remember the value.</summary>
    public static Knob Read(string name) => new(name, (value, _) => value);
}

/// <summary>A knob on an element, with the key that it names.</summary>
internal readonly record struct KeyedKnob(Knob Knob, ValueKey Key);

/// <summary>Finds the knobs on a value, and remembers the unit and former value of each one that it turned.</summary>
internal sealed class KnobPanel(IReadOnlyList<Knob> knobs)
{
    private readonly ILookup<string, Knob> byOwner = knobs.ToLookup(knob => Unindexed(knob.Owner));

    /// <summary>Whether any knob is on an element's value, not on a parameter.</summary>
    public bool ReachElements { get; } = knobs.Any(knob => knob.Owner != "");

    public Dictionary<Knob, Value> Turned { get; } = [];

    public Term Parameter(string name, Value value) =>
        byOwner[""]
            .Where(knob => knob.Name == name)
            .Aggregate(value.Term, (term, knob) => Turn(knob, term, value.Unit));

    /// <summary>The knobs on an element's values. The path has the indices of the copies that it is in.</summary>
    public IEnumerable<KeyedKnob> On(string path, ElementType type) =>
        !ReachElements
            ? []
            : byOwner[Unindexed(path)]
                .Where(knob => Covers(knob.Owner, path))
                .Select(knob => WithKey(knob, path, type));

    public IEnumerable<Knob> OwnedBy(string owner) => byOwner[owner];

    public bool SplitsCopiesOf(string path) => ReachElements && byOwner[Unindexed(path)].Any(knob => knob.SplitsCopies);

    public Term Turn(Knob knob, Term value, Unit unit)
    {
        Turned[knob] = new(value, unit);
        return knob.Change(value, unit);
    }

    public static string Unindexed(string path) =>
        path.Contains('[') ? string.Join('.', path.Split('.').Select(part => part.Split('[')[0])) : path;

    private static KeyedKnob WithKey(Knob knob, string path, ElementType type)
    {
        var key = type.Key(knob.Key) ?? throw new InputException(type.UnknownKey(path, knob.Key));
        return key.Unit is not null
            ? new(knob, key)
            : throw new InputException(
                $"{knob.Name} is not a number; vary a parameter that the element's energy names"
            );
    }

    /// <summary>A part of the pattern with no index covers every copy.</summary>
    private static bool Covers(string pattern, string path) =>
        pattern.Split('.').Zip(path.Split('.')).All(pair => pair.First == pair.Second || !pair.First.Contains('['));
}
