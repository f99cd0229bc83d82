using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>One way to write a value. Keys of one slot are alternatives; a reciprocal one is that constant over the slot's value.</summary>
internal sealed record ValueKey(string Name, string Slot, Unit Unit, double Reciprocal = 0)
{
    /// <summary>From the key's value to the slot's, or back.</summary>
    public Term Convert(Term value) => Reciprocal == 0 ? value : Reciprocal / value;
}

/// <summary>The catalogue of elements: the values that each takes, and which it must have.</summary>
internal sealed record ElementType(string Name, string[] Required, ValueKey[] Keys)
{
    private static readonly ValueKey Count = new("count", "count", Unit.None), Flux = new("flux", "flux", Units.Phi0);

    private static readonly ValueKey[] Capacitance = [new("C", "C", Units.Farads), new("EC", "C", Units.GHz, Units.ChargingTimesCapacitance)];

    public static ElementType Junction { get; } = new("junction", ["EJ"],
    [
        new("EJ", "EJ", Units.GHz), new("Ic", "EJ", Units.Amperes), new("LJ", "EJ", Units.Henries, 1), .. Capacitance, Flux, Count,
        .. Enumerable.Range(2, Limits.Harmonics - 1).Select(k => new ValueKey($"EJ{k}", $"EJ{k}", Units.GHz)),
    ]);

    public static ElementType Nanowire { get; } = new("nanowire", ["gap", "transparency"],
        [new("gap", "gap", Units.GHz), new("transparency", "transparency", Unit.None), Flux, Count]);

    public static ElementType Inductor { get; } = new("inductor", ["EL"], [new("L", "EL", Units.Henries, 1), new("EL", "EL", Units.GHz), Flux, Count]);
    public static ElementType Capacitor { get; } = new("capacitor", ["C"], [.. Capacitance, Count]);
    public static ElementType Mutual { get; } = new("mutual", ["M"], [new("k", "M", Unit.None), new("M", "M", Units.Henries)]);
    public static ElementType Source { get; } = new("current", ["I"], [new("I", "I", Units.Amperes)]);
    public static ElementType Cell { get; } = new("cell", [], [Flux, Count]);

    public static ElementType[] BuiltIn { get; } = [Junction, Nanowire, Inductor, Capacitor, Mutual, Source];

    public static ElementType? Named(string name) => Array.Find(BuiltIn, type => Text.Same(type.Name, name));

    public static ElementType Of(Declaration element) => Named(element.Type) ?? Cell;

    public ValueKey? Key(string name) => Array.Find(Keys, key => Text.Same(key.Name, name));

    /// <summary>Makes a declaration from keys in any letter case, refusing unknown, doubled and missing values.</summary>
    public Declaration Declare(string name, string type, string from, string to, IEnumerable<(string Key, Formula Value)> values, Place place)
    {
        var given = new OrderedDictionary<string, Formula>();
        foreach (var (word, value) in values)
        {
            var key = Key(word) ?? throw value.Place.Error(UnknownKey(name, word));
            if (given.Keys.FirstOrDefault(other => Key(other)!.Slot == key.Slot) is { } rival)
                throw value.Place.Error($"{name} has both {rival} and {key.Name}, which give the same value; keep one");
            given[key.Name] = value;
        }
        foreach (string slot in Required.Where(slot => !given.Keys.Any(key => Key(key)!.Slot == slot)))
            throw place.Error($"{Name} {name} needs {string.Join(" or ", Keys.Where(key => key.Slot == slot).Select(key => key.Name))}");
        return new(name, this == Cell ? type : Name, from, to, given, place);
    }

    public string UnknownKey(string element, string word) =>
        $"{Name} {element} has no key '{word}'{Text.Suggest(word, Keys.Take(9).Select(key => key.Name).Append(this == Mutual ? "inductors" : "nodes"))}";
}
