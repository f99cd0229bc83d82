using Fluxoid.Expressions;

namespace Fluxoid.Circuits;

/// <summary>
/// One way to write a value. Keys of one slot are alternatives; a reciprocal one is that constant over the slot's
/// value. A key without a unit is text that the element reads itself, and cannot be set or swept. The default is
/// the slot's value where a file gives none.
/// </summary>
internal sealed record ValueKey(string Name, string Slot, Unit? Unit, double Reciprocal = 0, double Default = 0)
{
    /// <summary>From the key's value to the slot's, or back.</summary>
    public Term Convert(Term value) => Reciprocal == 0 ? value : Reciprocal / value;
}

/// <summary>What one copy of an element puts between its nodes, apart from a capacitance.</summary>
internal readonly record struct Device(Law<Term>? Law, bool IsShort = false)
{
    /// <summary>The time that a wave takes along it, if it is a line.</summary>
    public Term? Delay { get; init; }

    public static Device Open => default;
    public static Device Short => new(null, IsShort: true);
}

/// <summary>
/// A kind of element: the values that it takes, and what it makes of them. Each kind is one file in Elements/, with
/// its law, and one entry in <see cref="BuiltIn"/>.
/// </summary>
internal class ElementType(string name, string[] required, ValueKey[] keys)
{
    public const string CountSlot = "count";
    public const string FluxSlot = "flux";
    public const string CapacitanceSlot = "C";

    /// <summary>Suggestions list this many keys, which leaves out a junction's many harmonics.</summary>
    private const int MostKeysListed = 12;

    protected static readonly ValueKey Count = new("count", CountSlot, Unit.None);
    protected static readonly ValueKey Flux = new("flux", FluxSlot, Units.Phi0);
    protected static readonly ValueKey[] Capacitance =
    [
        new("C", CapacitanceSlot, Units.Farads),
        new("EC", CapacitanceSlot, Units.GHz, Units.ChargingTimesCapacitance),
    ];

    public static ElementType Junction { get; } = new JunctionElement();
    public static ElementType Inductor { get; } = new InductorElement();
    public static ElementType Capacitor { get; } =
        new("capacitor", [CapacitanceSlot], [.. Capacitance, LossKeys.Quality, Count]);
    public static ElementType Line { get; } = new LineElement();
    public static ElementType Resistor { get; } = ResistorElement.Plain();
    public static ElementType Feed { get; } = ResistorElement.ToOutside();
    public static ElementType Mutual { get; } =
        new("mutual", ["M"], [new("k", "M", Unit.None), new("M", "M", Units.Henries)]);
    public static ElementType Cell { get; } = new("cell", [], [Flux, Count]);

    public static ElementType[] BuiltIn { get; } =
    [
        Junction,
        new NanowireElement(),
        Inductor,
        Capacitor,
        Mutual,
        new SourceElement(),
        new NonlinearElement(),
        Line,
        Resistor,
        Feed,
    ];

    public string Name => name;

    public bool CarriesStaticCurrent => this != Capacitor && this != Mutual && this != Resistor && this != Feed;

    /// <summary>The key that holds its two ends.</summary>
    public string EndsKey => this == Mutual ? "inductors" : "nodes";

    /// <summary>
    /// True for a type added after format 1 was released, as files may already have a cell of its name.
    /// </summary>
    public virtual bool YieldsToCells => false;

    public static ElementType? Named(string word) => Array.Find(BuiltIn, type => Text.Same(type.Name, word));

    public ValueKey? Key(string word) => Array.Find(keys, key => Text.Same(key.Name, word));

    /// <summary>Checks one copy's values, and makes its law.</summary>
    public virtual Device Make(ElementValues values) => Device.Open;

    /// <summary>Checks one copy's losses, and lists them.</summary>
    public virtual LossValue[] Losses(ElementValues values) => LossKeys.OfDielectric(values);

    /// <summary>
    /// Makes a declaration from keys in any letter case, refusing unknown, doubled and missing values.
    /// </summary>
    public Declaration Declare(
        string element,
        string typeName,
        Ends ends,
        IEnumerable<(string Key, Formula Value)> values,
        Place place
    )
    {
        var given = new OrderedDictionary<string, Formula>();
        foreach (var (word, value) in values)
        {
            var key = Key(word) ?? throw value.Place.Error(UnknownKey(element, word));
            if (GivenFor(key.Slot) is { } rival)
                throw value.Place.Error(
                    $"{element} has both {rival} and {key.Name}, which give the same value; keep one"
                );
            given[key.Name] = value;
        }
        if (Array.Find(required, slot => GivenFor(slot) is null) is { } missing)
        {
            var choices = keys.Where(key => key.Slot == missing).Select(key => key.Name);
            throw place.Error($"{Name} {element} needs {string.Join(" or ", choices)}");
        }
        return new(element, this, this == Cell ? typeName : Name, ends.From, ends.To, given, place);

        string? GivenFor(string slot) => given.Keys.FirstOrDefault(word => Key(word)!.Slot == slot);
    }

    public string UnknownKey(string element, string word) =>
        $"{Name} {element} has no key '{word}'"
        + Text.Suggest(word, keys.Take(MostKeysListed).Select(key => key.Name).Append(EndsKey));
}
